name: EXAMPLE, not in force - Sydney
version: "1"
description: >-
  An example taken from public pages of unknown age, not verified and not any port's rule in force. The harbour
  master may approve less, which in ukc is a dispensation.
rules:
  - id: in-transit
    when: {berth: false}
    quantity: static_ukc
    at_least: 10% of draught
  - id: at-the-berth
    when: {berth: true}
    quantity: static_ukc
    at_least: 0.5 m
  - id: tanker-planning
    when: {ship_type: tanker, berth: false}
    quantity: static_ukc
    at_least: 10% of draught + 0.2 m
