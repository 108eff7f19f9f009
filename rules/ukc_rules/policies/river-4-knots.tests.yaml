given: {draught: 8 m}
cases:
  - title: Exactly 4 kn and exactly 10% pass.
    given: {speed: 4 kn, static_ukc: 0.80 m}
    verdict: approved
    fails: []
  - title: A tenth of a knot more is refused.
    given: {speed: 4.1 kn, static_ukc: 0.80 m}
    verdict: refused
    fails: [river-speed]
  - title: A centimetre less water is refused.
    given: {speed: 4 kn, static_ukc: 0.79 m}
    verdict: refused
    fails: [static-minimum]
