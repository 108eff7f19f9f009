given: {draught: 12 m}
cases:
  - title: A ship drawing 12 m passes with exactly 1.25 m.
    given: {static_ukc: 1.25 m}
    verdict: approved
    fails: []
  - title: One centimetre less is refused.
    given: {static_ukc: 1.24 m}
    verdict: refused
    fails: [static-minimum]
