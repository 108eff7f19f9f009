given: {zone: strait, draught: 15 m, net_ukc: 5 m}
cases:
  - title: At 15 m draught, 3.50 m passes.
    given: {net_ukc: 3.50 m}
    verdict: approved
    fails: []
  - title: At 15 m draught, 3.49 m is refused.
    given: {net_ukc: 3.49 m}
    verdict: refused
    fails: [deep-draught]
  - title: At 14.99 m no clearance rule covers her, so she is referred.
    given: {draught: 14.99 m, net_ukc: 3 m}
    verdict: referred
    fails: []
  - title: On a speed-limited stretch, 12 kn passes.
    given: {zone: speed-limited stretch, speed_over_ground: 12 kn}
    verdict: approved
    fails: []
  - title: On a speed-limited stretch, 12.1 kn is refused.
    given: {zone: speed-limited stretch, speed_over_ground: 12.1 kn}
    verdict: refused
    fails: [speed-over-ground]
  - title: Elsewhere she may go faster.
    given: {speed_over_ground: 15 kn}
    verdict: approved
    fails: []
