name: EXAMPLE, not in force - Nelson
version: "1"
description: >-
  An example taken from public pages of unknown age, not verified and not any port's rule in force.
rules:
  - id: in-the-channel
    when: {berth: false}
    quantity: static_ukc
    at_least: 10% of draught
  - id: at-the-berth
    when: {berth: true}
    quantity: static_ukc
    at_least: 5% of draught
  - id: long-ships-on-the-flood
    when: {loa: {above: 130 m}, berth: false}
    quantity: tide_state
    is: flood
  - id: long-ships-before-high-water
    when: {loa: {above: 130 m}, berth: false}
    quantity: time_to_high_water
    at_least: 1 h
