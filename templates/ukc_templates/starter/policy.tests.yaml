# Cases on both sides of each threshold. Run them with:  ukc policy test policy.yaml
# To find the thresholds that they miss, and other slips:  ukc policy check policy.yaml
given: {zone: sea, draught: 12 m, static_ukc: 2 m, net_ukc: 1 m, speed: 8 kn}
cases:
  - title: A ship of 12 m draught may sail with 1.20 m under her keel.
    given: {static_ukc: 1.20 m}
    verdict: approved
  - title: She may not with 1.19 m.
    given: {static_ukc: 1.19 m}
    verdict: refused
    fails: [static-minimum]
  - title: A ship of 8 m draught may sail with 1.00 m.
    given: {draught: 8 m, static_ukc: 1.00 m}
    verdict: approved
  - title: She may not with 0.99 m.
    given: {draught: 8 m, static_ukc: 0.99 m}
    verdict: refused
    fails: [static-minimum]
  - title: A net clearance of 0.50 m is enough.
    given: {net_ukc: 0.50 m}
    verdict: approved
  - title: One of 0.49 m is not.
    given: {net_ukc: 0.49 m}
    verdict: refused
    fails: [under-way]
  - title: On the river, she may make 4 kn.
    given: {zone: river, speed: 4 kn}
    verdict: approved
  - title: On the river, 4.1 kn is too fast.
    given: {zone: river, speed: 4.1 kn}
    verdict: refused
    fails: [river-speed]
