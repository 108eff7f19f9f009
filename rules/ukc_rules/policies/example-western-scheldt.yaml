name: EXAMPLE, not in force - Western Scheldt
version: "1"
description: >-
  An example taken from public pages of unknown age, not verified and not any port's rule in force.
rules:
  - id: at-sea
    when: {zone: sea}
    quantity: static_ukc
    at_least: 15% of draught
  - id: on-the-river
    when: {zone: river}
    quantity: static_ukc
    at_least: 12.5% of draught
  - id: in-port
    when: {zone: port}
    quantity: static_ukc
    at_least: 10% of draught
