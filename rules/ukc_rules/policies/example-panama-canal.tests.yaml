stacked_on: static-1.0m
given: {static_ukc: 2 m}
cases:
  - title: Until the first advisory, she may draw 15.00 m.
    given: {tropical_fresh_water_draught: 15.00 m}
    at: 2027-03-01T00:00-05:00
    verdict: approved
    fails: []
  - title: She may not draw 15.01 m.
    given: {tropical_fresh_water_draught: 15.01 m}
    at: 2027-03-01T00:00-05:00
    verdict: refused
    fails: [greatest-draught]
  - title: Once it begins, she may not draw 14.51 m.
    given: {tropical_fresh_water_draught: 14.51 m}
    at: 2027-03-01T00:01-05:00
    verdict: refused
    fails: [first-advisory]
  - title: Until it ends, she may draw 14.50 m.
    given: {tropical_fresh_water_draught: 14.50 m}
    at: 2027-04-15T11:59-05:00
    verdict: approved
    fails: []
  - title: Once the second begins, she may not draw 14.01 m.
    given: {tropical_fresh_water_draught: 14.01 m}
    at: 2027-04-15T12:00-05:00
    verdict: refused
    fails: [second-advisory]
  - title: Until it ends, she may draw 14.00 m.
    given: {tropical_fresh_water_draught: 14.00 m}
    at: 2027-06-30T23:59-05:00
    verdict: approved
    fails: []
  - title: After that, she may draw 15.00 m again.
    given: {tropical_fresh_water_draught: 15.00 m}
    at: 2027-07-01T00:00-05:00
    verdict: approved
    fails: []
