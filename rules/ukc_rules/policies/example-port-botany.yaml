name: EXAMPLE, not in force - Port Botany
version: "1"
description: >-
  An example taken from public pages of unknown age, not verified and not any port's rule in force. This is the
  swell rule alone, to stack on example-sydney.
rules:
  - id: heavy-swell
    when: {swell_height: {above: 3 m}}
    quantity: static_ukc
    at_least: 10% of draught + swell height
