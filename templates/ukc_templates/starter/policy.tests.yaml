# Cases on both sides of each threshold. Run them with:  ukc policy test policy.yaml
given: {zone: sea, draught: 12 m, static_ukc: 2 m, net_ukc: 1 m, speed: 8 kn}
cases:
  - title: A ship of 12 m draught may sail with 1.20 m under her keel.
    given: {static_ukc: 1.20 m}
    verdict: approved
  - title: She may not with 1.19 m.
    given: {static_ukc: 1.19 m}
    verdict: refused
    fails: [static-minimum]
  - title: On the river, 4.1 kn is too fast.
    given: {zone: river, speed: 4.1 kn}
    verdict: refused
    fails: [river-speed]
