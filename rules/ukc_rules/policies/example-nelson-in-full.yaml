name: EXAMPLE, not in force - Nelson, in full
version: "1"
description: >-
  An example taken from public pages of unknown age, not verified and not any port's rule in force. It is example-
  nelson with the rule for long ships as it depends on the range of the tide.
rules:
  - id: in-the-channel
    when: {berth: false}
    quantity: static_ukc
    at_least: 10% of draught
  - id: at-the-berth
    when: {berth: true}
    quantity: static_ukc
    at_least: 5% of draught
  - id: on-the-flood
    when: {loa: {above: 130 m}, berth: false}
    quantity: tide_state
    is: flood
  - id: small-range
    when: {loa: {above: 130 m}, berth: false, tidal_range: {at_most: 2.9 m}}
    quantity: time_to_high_water
    at_least: 1 h
  - id: great-range
    when: {loa: {above: 130 m}, berth: false, tidal_range: {above: 2.9 m}, time_since_low_water: {above: 2 h}}
    quantity: time_to_high_water
    at_most: 2 h
