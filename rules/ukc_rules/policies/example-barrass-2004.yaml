name: EXAMPLE, not in force - Barrass (2004)
version: "1"
description: >-
  An example taken from public pages of unknown age, not verified and not any port's rule in force. The paper
  reports 10% of mean draught, 1.0 m and 1.25 m as different authorities' minimums; the other two ship as
  static-1.0m and static-1.25m.
rules:
  - id: static-minimum
    source: Barrass (2004)
    quantity: static_ukc
    at_least: 10% of mean draught
  - id: river-speed
    source: Barrass (2004)
    when: {zone: river}
    quantity: speed
    at_most: 4 kn
