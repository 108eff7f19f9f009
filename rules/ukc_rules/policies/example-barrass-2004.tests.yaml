given: {forward_draught: 9 m, aft_draught: 11 m}
cases:
  - title: At a mean draught of 10 m, 1.00 m passes.
    given: {zone: sea, speed: 12 kn, static_ukc: 1.00 m}
    verdict: approved
    fails: []
  - title: At a mean draught of 10 m, 0.99 m is refused.
    given: {zone: sea, speed: 12 kn, static_ukc: 0.99 m}
    verdict: refused
    fails: [static-minimum]
  - title: On the river, 4 kn passes.
    given: {zone: river, static_ukc: 2 m, speed: 4 kn}
    verdict: approved
    fails: []
  - title: On the river, 4.1 kn is refused.
    given: {zone: river, static_ukc: 2 m, speed: 4.1 kn}
    verdict: refused
    fails: [river-speed]
  - title: A leg with no zone is referred.
    given: {speed: 3 kn, static_ukc: 2 m}
    verdict: referred
    fails: []
