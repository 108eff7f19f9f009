name: EXAMPLE, not in force - invented rules on tugs and weather
version: "1"
description: >-
  Every rule and figure here is invented, and none is any port's rule in force. It shows tugs by length and by
  deadweight, a least visibility and a limit on the cross-current. Stack it on a policy that sets a clearance.
tables:
  tugs_by_length:
    by: loa
    rows: {0 m: 0, 120 m: 0, 180 m: 1, 250 m: 2, 330 m: 3}
rules:
  - id: tugs-by-length
    when: {berth: false}
    quantity: tugs
    at_least: tugs_by_length
  - id: tugs-for-large-tankers
    when: {ship_type: [tanker, gas carrier], loading: laden, deadweight: {above: 60000 t}, berth: false}
    quantity: tugs
    at_least: 3
  - id: least-visibility
    when: {berth: false}
    quantity: visibility
    at_least: 0.25 NM
  - id: poor-visibility
    when: {berth: false}
    quantity: visibility
    at_least: 1 NM
    otherwise: refer
  - id: cross-current
    when: {loa: {above: 180 m}, berth: false}
    quantity: cross_current
    at_most: 1 kn
