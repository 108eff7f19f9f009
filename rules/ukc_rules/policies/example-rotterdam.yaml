name: EXAMPLE, not in force - Rotterdam, as modelled by TU Delft
version: "1"
description: >-
  An example taken from public pages of unknown age, not verified and not any port's rule in force. Which reach
  takes which figure is made up here. The added percentages stand in for fresh water, so the legs should give no
  water density.
rules:
  - id: outer-reach
    when: {zone: outer reach}
    quantity: static_ukc
    at_least: 10% of draught + 1% of draught
  - id: inner-reach
    when: {zone: inner reach}
    quantity: static_ukc
    at_least: 1.0 m + 2.5% of draught
  - id: current-for-large-ships
    when: {direction: inbound, loa: {at_least: 180 m}, draught: {at_least: 11.0 m}}
    quantity: current_speed
    at_most: 2 kn
