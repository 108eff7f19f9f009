stacked_on: static-1.0m
given: {static_ukc: 1.5 m}
cases:
  - title: In Ambrose Channel, 36 in passes.
    given: {zone: Ambrose Channel, net_ukc: 36 in}
    verdict: approved
    fails: []
  - title: In Ambrose Channel, 35 in is advised against, but passes.
    given: {zone: Ambrose Channel, net_ukc: 35 in}
    verdict: approved
    fails: [ambrose-channel]
  - title: Elsewhere, 24 in passes.
    given: {zone: Upper Bay, net_ukc: 24 in}
    verdict: approved
    fails: []
  - title: Elsewhere, 23 in is advised against, but passes.
    given: {zone: Upper Bay, net_ukc: 23 in}
    verdict: approved
    fails: [elsewhere]
