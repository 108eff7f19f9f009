given: {draught: 12 m, ship_type: container}
cases:
  - title: In transit, 1.20 m passes.
    given: {static_ukc: 1.20 m}
    verdict: approved
    fails: []
  - title: In transit, 1.19 m is refused.
    given: {static_ukc: 1.19 m}
    verdict: refused
    fails: [in-transit]
  - title: At the berth, 0.50 m passes.
    given: {berth: true, static_ukc: 0.50 m}
    verdict: approved
    fails: []
  - title: At the berth, 0.49 m is refused.
    given: {berth: true, static_ukc: 0.49 m}
    verdict: refused
    fails: [at-the-berth]
  - title: For a tanker in transit, 1.40 m passes.
    given: {ship_type: tanker, static_ukc: 1.40 m}
    verdict: approved
    fails: []
  - title: For a tanker in transit, 1.39 m is refused.
    given: {ship_type: tanker, static_ukc: 1.39 m}
    verdict: refused
    fails: [tanker-planning]
