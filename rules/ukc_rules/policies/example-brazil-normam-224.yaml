name: EXAMPLE, not in force - Brazil, NORMAM-224
version: "1"
description: >-
  An example taken from public pages of unknown age, not verified and not any port's rule in force.
rules:
  - id: manoeuvrability-margin
    source: NORMAM-224
    quantity: dynamic_ukc
    at_least: [5% of draught, 0.6 m]
