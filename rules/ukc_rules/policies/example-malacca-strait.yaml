name: EXAMPLE, not in force - Malacca Strait
version: "1"
description: >-
  An example taken from public pages of unknown age, not verified and not any port's rule in force. Deep draught
  is taken as 15 m or more; lighter ships need another policy stacked on this. The source gives no basis, so the
  stricter one, net, is used.
rules:
  - id: deep-draught
    when: {draught: {at_least: 15 m}}
    quantity: net_ukc
    at_least: 3.5 m
  - id: speed-over-ground
    when: {zone: speed-limited stretch}
    quantity: speed_over_ground
    at_most: 12 kn
