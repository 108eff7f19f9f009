stacked_on: example-sydney
given: {draught: 12 m, ship_type: container}
cases:
  - title: A swell of exactly 3 m adds nothing.
    given: {swell_height: 3 m, static_ukc: 1.20 m}
    verdict: approved
    fails: []
  - title: In a swell of 3.01 m, 4.21 m passes.
    given: {swell_height: 3.01 m, static_ukc: 4.21 m}
    verdict: approved
    fails: []
  - title: In a swell of 3.01 m, 4.20 m is refused.
    given: {swell_height: 3.01 m, static_ukc: 4.20 m}
    verdict: refused
    fails: [heavy-swell]
  - title: With no swell given she is referred.
    given: {static_ukc: 5 m}
    verdict: referred
    fails: []
