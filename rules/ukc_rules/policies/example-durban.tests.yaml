cases:
  - title: On 25 September 2014, 0.30 m passes.
    given: {net_ukc: 0.30 m}
    at: 2014-09-25T23:59+02:00
    verdict: approved
    fails: []
  - title: On 25 September 2014, 0.29 m is refused.
    given: {net_ukc: 0.29 m}
    at: 2014-09-25T23:59+02:00
    verdict: refused
    fails: [old-minimum]
  - title: From 26 September 2014, 0.60 m passes.
    given: {net_ukc: 0.60 m}
    at: 2014-09-26T00:00+02:00
    verdict: approved
    fails: []
  - title: From 26 September 2014, 0.59 m is refused.
    given: {net_ukc: 0.59 m}
    at: 2014-09-26T00:00+02:00
    verdict: refused
    fails: [minimum]
