given: {draught: 12 m}
cases:
  - title: A ship drawing 12 m passes with exactly 1.20 m.
    given: {static_ukc: 1.20 m}
    verdict: approved
    fails: []
  - title: One centimetre less is refused.
    given: {static_ukc: 1.19 m}
    verdict: refused
    fails: [static-minimum]
