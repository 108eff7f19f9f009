cases:
  - title: At 10 m draught, 0.60 m passes.
    given: {draught: 10 m, dynamic_ukc: 0.60 m}
    verdict: approved
    fails: []
  - title: At 10 m draught, 0.59 m is refused.
    given: {draught: 10 m, dynamic_ukc: 0.59 m}
    verdict: refused
    fails: [manoeuvrability-margin]
  - title: At 16 m draught, 0.80 m passes.
    given: {draught: 16 m, dynamic_ukc: 0.80 m}
    verdict: approved
    fails: []
  - title: At 16 m draught, 0.79 m is refused.
    given: {draught: 16 m, dynamic_ukc: 0.79 m}
    verdict: refused
    fails: [manoeuvrability-margin]
