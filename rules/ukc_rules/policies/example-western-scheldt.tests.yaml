given: {draught: 12 m}
cases:
  - title: At sea, 1.80 m passes.
    given: {zone: sea, static_ukc: 1.80 m}
    verdict: approved
    fails: []
  - title: At sea, 1.79 m is refused.
    given: {zone: sea, static_ukc: 1.79 m}
    verdict: refused
    fails: [at-sea]
  - title: On the river, 1.50 m passes.
    given: {zone: river, static_ukc: 1.50 m}
    verdict: approved
    fails: []
  - title: On the river, 1.49 m is refused.
    given: {zone: river, static_ukc: 1.49 m}
    verdict: refused
    fails: [on-the-river]
  - title: In port, 1.20 m passes.
    given: {zone: port, static_ukc: 1.20 m}
    verdict: approved
    fails: []
  - title: In port, 1.19 m is refused.
    given: {zone: port, static_ukc: 1.19 m}
    verdict: refused
    fails: [in-port]
  - title: A zone that no rule covers is referred.
    given: {zone: lake, static_ukc: 5 m}
    verdict: referred
    fails: []
