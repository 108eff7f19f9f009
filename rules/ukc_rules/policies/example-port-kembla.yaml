name: EXAMPLE, not in force - Port Kembla
version: "1"
description: >-
  An example taken from public pages of unknown age, not verified and not any port's rule in force. These are
  least draughts, to stack on a policy that sets a clearance.
rules:
  - id: forward-draught
    quantity: forward_draught
    at_least: 2% of length overall
  - id: aft-draught
    quantity: aft_draught
    at_least: 3% of length overall
