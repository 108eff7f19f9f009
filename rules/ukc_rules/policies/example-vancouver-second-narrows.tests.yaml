stacked_on: static-1.0m
position: 49 17.7 N 123 01.5 W
given: {static_ukc: 2 m, ship_type: tanker, loading: laden, loa: 185 m}
cases:
  - title: In mid-January, a laden tanker may move at 07:30, before sunrise but in civil twilight.
    at: 2027-01-15T07:30-08:00
    verdict: approved
    fails: []
  - title: At 07:20 it is still dark.
    at: 2027-01-15T07:20-08:00
    verdict: refused
    fails: [laden-tankers-by-day]
  - title: She may move at 17:15, after sunset.
    at: 2027-01-15T17:15-08:00
    verdict: approved
    fails: []
  - title: At 17:25 it is dark again.
    at: 2027-01-15T17:25-08:00
    verdict: refused
    fails: [laden-tankers-by-day]
  - title: A slightly shorter tanker may move at night.
    given: {loa: 184.9 m, daylight: false}
    verdict: approved
    fails: []
  - title: So may one in ballast.
    given: {loading: ballast, daylight: false}
    verdict: approved
    fails: []
  - title: So may a bulk carrier.
    given: {ship_type: bulk carrier, daylight: false}
    verdict: approved
    fails: []
