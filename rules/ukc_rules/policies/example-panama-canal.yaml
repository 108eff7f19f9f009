name: EXAMPLE, not in force - Panama Canal
version: "1"
description: >-
  An example taken from public pages of unknown age, not verified and not any port's rule in force. The source
  states the greatest draught in tropical fresh water, of 0.9954 t/m3, and changes it by dated advisories. The
  draughts and the dates here are invented. Stack it on a policy that sets a clearance.
timezone: America/Panama
rules:
  - id: greatest-draught
    source: The figure is invented.
    quantity: tropical_fresh_water_draught
    at_most: 15.00 m
  - id: first-advisory
    source: The figure and the dates are invented.
    in_force: {from: "2027-03-01 00:01", before: "2027-04-15 12:00"}
    quantity: tropical_fresh_water_draught
    at_most: 14.50 m
  - id: second-advisory
    source: The figure and the dates are invented.
    in_force: {from: "2027-04-15 12:00", before: 2027-07-01}
    temporary: true
    quantity: tropical_fresh_water_draught
    at_most: 14.00 m
