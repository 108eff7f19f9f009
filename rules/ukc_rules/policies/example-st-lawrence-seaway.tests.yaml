stacked_on: static-1.0m
given: {static_ukc: 2 m}
cases:
  - title: Any ship may draw 8.00 m, and need not say whether she has a bow thruster.
    given: {fresh_water_draught: 8.00 m}
    verdict: approved
    fails: []
  - title: Without one, she may not draw 8.01 m.
    given: {fresh_water_draught: 8.01 m, bow_thruster: false}
    verdict: refused
    fails: [without-a-bow-thruster]
  - title: If that is not known, she is referred.
    given: {fresh_water_draught: 8.01 m}
    verdict: referred
    fails: []
  - title: With one, she may draw 8.10 m.
    given: {fresh_water_draught: 8.10 m, bow_thruster: true}
    verdict: approved
    fails: []
  - title: She may not draw 8.11 m.
    given: {fresh_water_draught: 8.11 m, bow_thruster: true}
    verdict: refused
    fails: [greatest-draught]
