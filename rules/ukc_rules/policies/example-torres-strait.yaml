name: EXAMPLE, not in force - Torres Strait
version: "2"
description: >-
  An example taken from public pages of unknown age, not verified and not any port's rule in force.
timezone: Australia/Brisbane
rules:
  - id: net-minimum
    quantity: net_ukc
    at_least: 1.0 m
  - id: prince-of-wales
    when: {zone: Prince of Wales Channel, draught: {at_least: 11.90 m}}
    quantity: net_ukc
    at_least: 10% of draught
  - id: greatest-draught
    quantity: salt_water_draught
    at_most: 12.50 m
  - id: container-draught
    when: {ship_type: container}
    in_force: {before: 2021-11-01}
    temporary: true
    quantity: salt_water_draught
    at_most: 12.2 m
