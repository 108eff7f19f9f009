name: EXAMPLE, not in force - a shipping company
version: "1"
description: >-
  An example taken from public pages of unknown age, not verified and not any port's rule in force. Stack it on
  the port's policy, and the stricter prevails. The source gives no basis, so the stricter one, net, is used.
rules:
  - id: at-sea
    when: {zone: sea, berth: false}
    quantity: net_ukc
    at_least: 20% of draught
  - id: in-fairways
    when: {zone: fairway, berth: false}
    quantity: net_ukc
    at_least: 15% of draught
  - id: in-port
    when: {zone: port, berth: false}
    quantity: net_ukc
    at_least: 10% of draught
  - id: moored
    when: {berth: true}
    quantity: net_ukc
    at_least: [1.5% of beam, 0.3 m]
