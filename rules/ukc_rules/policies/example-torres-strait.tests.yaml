given: {zone: Varzin Passage, ship_type: tanker, draught: 12 m, salt_water_draught: 12 m, net_ukc: 2 m}
cases:
  - title: Outside the channel, 1.00 m passes.
    given: {net_ukc: 1.00 m}
    at: 2027-01-15T12:00+10:00
    verdict: approved
    fails: []
  - title: Outside the channel, 0.99 m is refused.
    given: {net_ukc: 0.99 m}
    at: 2027-01-15T12:00+10:00
    verdict: refused
    fails: [net-minimum]
  - title: In the channel at 11.90 m draught, 1.19 m passes.
    given: {zone: Prince of Wales Channel, draught: 11.90 m, net_ukc: 1.19 m}
    at: 2027-01-15T12:00+10:00
    verdict: approved
    fails: []
  - title: In the channel at 11.90 m draught, 1.18 m is refused.
    given: {zone: Prince of Wales Channel, draught: 11.90 m, net_ukc: 1.18 m}
    at: 2027-01-15T12:00+10:00
    verdict: refused
    fails: [prince-of-wales]
  - title: In the channel at 11.89 m draught, 1.00 m is enough.
    given: {zone: Prince of Wales Channel, draught: 11.89 m, net_ukc: 1.00 m}
    at: 2027-01-15T12:00+10:00
    verdict: approved
    fails: []
  - title: As a salt water draught, 12.50 m passes.
    given: {salt_water_draught: 12.50 m}
    at: 2027-01-15T12:00+10:00
    verdict: approved
    fails: []
  - title: As a salt water draught, 12.51 m is refused.
    given: {salt_water_draught: 12.51 m}
    at: 2027-01-15T12:00+10:00
    verdict: refused
    fails: [greatest-draught]
  - title: For a container ship on 31 October 2021, 12.20 m passes.
    given: {ship_type: container, salt_water_draught: 12.20 m}
    at: 2021-10-31T23:59+10:00
    verdict: approved
    fails: []
  - title: For a container ship on 31 October 2021, 12.21 m is refused.
    given: {ship_type: container, salt_water_draught: 12.21 m}
    at: 2021-10-31T23:59+10:00
    verdict: refused
    fails: [container-draught]
  - title: From 1 November 2021 a container ship may draw 12.50 m.
    given: {ship_type: container, salt_water_draught: 12.50 m}
    at: 2021-11-01T00:00+10:00
    verdict: approved
    fails: []
