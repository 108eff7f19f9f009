name: EXAMPLE, not in force - Durban
version: "1"
description: >-
  An example taken from public pages of unknown age, not verified and not any port's rule in force. The source
  gives no basis, so the stricter one, net, is used.
timezone: Africa/Johannesburg
rules:
  - id: old-minimum
    in_force: {before: 2014-09-26}
    quantity: net_ukc
    at_least: 0.30 m
  - id: minimum
    in_force: {from: 2014-09-26}
    quantity: net_ukc
    at_least: 0.60 m
