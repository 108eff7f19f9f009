name: EXAMPLE, not in force - St Lawrence Seaway
version: "1"
description: >-
  An example taken from public pages of unknown age, not verified and not any port's rule in force. The source
  allows a greater draught to ships with a bow thruster. Both draughts here are invented. Stack it on a policy that
  sets a clearance.
facts:
  bow_thruster: {kind: yes/no, description: "Has she a working bow thruster?"}
rules:
  - id: greatest-draught
    source: The figure is invented.
    quantity: fresh_water_draught
    at_most: 8.10 m
  - id: without-a-bow-thruster
    source: The figure is invented.
    when: {fresh_water_draught: {above: 8.00 m}}
    quantity: bow_thruster
    is: true
