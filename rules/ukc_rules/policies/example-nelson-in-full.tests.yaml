given:
  draught: 8 m
  static_ukc: 2 m
  loa: 130.1 m
  tide_state: flood
  tidal_range: 2.9 m
  time_since_low_water: 3 h
  time_to_high_water: 3 h
cases:
  - title: In the channel, 0.80 m passes.
    given: {static_ukc: 0.80 m}
    verdict: approved
    fails: []
  - title: In the channel, 0.79 m is refused.
    given: {static_ukc: 0.79 m}
    verdict: refused
    fails: [in-the-channel]
  - title: At the berth, 0.40 m passes.
    given: {berth: true, static_ukc: 0.40 m}
    verdict: approved
    fails: []
  - title: At the berth, 0.39 m is refused.
    given: {berth: true, static_ukc: 0.39 m}
    verdict: refused
    fails: [at-the-berth]
  - title: A long ship may not sail on the ebb.
    given: {tide_state: ebb, time_to_high_water: 10 h}
    verdict: refused
    fails: [on-the-flood]
  - title: A ship of exactly 130 m may.
    given: {loa: 130 m, tide_state: ebb, time_to_high_water: 10 h}
    verdict: approved
    fails: []
  - title: With a range of 2.9 m, a long ship may sail at half flood.
    verdict: approved
    fails: []
  - title: She may sail until an hour before high water.
    given: {time_to_high_water: 60 min}
    verdict: approved
    fails: []
  - title: She may not sail 59 minutes before it.
    given: {time_to_high_water: 59 min}
    verdict: refused
    fails: [small-range]
  - title: With a range of 2.91 m, she may not sail at half flood.
    given: {tidal_range: 2.91 m}
    verdict: refused
    fails: [great-range]
  - title: A ship of exactly 130 m may do that too.
    given: {tidal_range: 2.91 m, loa: 130 m}
    verdict: approved
    fails: []
  - title: A long ship may then sail two hours after low water.
    given: {tidal_range: 2.91 m, time_since_low_water: 120 min}
    verdict: approved
    fails: []
  - title: She may not a minute later.
    given: {tidal_range: 2.91 m, time_since_low_water: 121 min}
    verdict: refused
    fails: [great-range]
  - title: She may sail again two hours before high water.
    given: {tidal_range: 2.91 m, time_to_high_water: 120 min}
    verdict: approved
    fails: []
  - title: She may not a minute sooner.
    given: {tidal_range: 2.91 m, time_to_high_water: 121 min}
    verdict: refused
    fails: [great-range]
