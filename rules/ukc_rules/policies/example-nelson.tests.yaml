given: {draught: 8 m, loa: 130 m, static_ukc: 2 m}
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
  - title: A ship of exactly 130 m may sail on the ebb.
    given: {tide_state: ebb, time_to_high_water: 10 h}
    verdict: approved
    fails: []
  - title: A longer one may not.
    given: {loa: 130.1 m, tide_state: ebb, time_to_high_water: 10 h}
    verdict: refused
    fails: [long-ships-on-the-flood]
  - title: For a longer ship before high water, 60 min passes.
    given: {loa: 130.1 m, tide_state: flood, time_to_high_water: 60 min}
    verdict: approved
    fails: []
  - title: For a longer ship before high water, 59 min is refused.
    given: {loa: 130.1 m, tide_state: flood, time_to_high_water: 59 min}
    verdict: refused
    fails: [long-ships-before-high-water]
