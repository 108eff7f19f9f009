name: EXAMPLE, not in force - New York
version: "1"
description: >-
  An example taken from public pages of unknown age, not verified and not any port's rule in force. It is a
  recommendation, to stack on a policy that binds. The source gives no basis, so the stricter one, net, is used.
rules:
  - id: ambrose-channel
    advisory: true
    when: {zone: Ambrose Channel}
    quantity: net_ukc
    at_least: 3 ft
  - id: elsewhere
    advisory: true
    when: {zone: {is_not: Ambrose Channel}}
    quantity: net_ukc
    at_least: 2 ft
