stacked_on: static-1.0m
given: {static_ukc: 2 m, speed: 8 kn, dangerous_goods: false}
cases:
  - title: She may move at 21:59.
    at: 2027-07-01T21:59+01:00
    verdict: approved
    fails: []
  - title: She may not at 22:00 on the port's clock, which in summer is 21:00 UTC.
    at: 2027-07-01T21:00Z
    verdict: refused
    fails: [closed-at-night]
  - title: She may not at 05:59.
    at: 2027-07-02T05:59+01:00
    verdict: refused
    fails: [closed-at-night]
  - title: She may at 06:00.
    at: 2027-07-02T06:00+01:00
    verdict: approved
    fails: []
  - title: Dangerous goods may move on a Friday.
    given: {dangerous_goods: true}
    at: 2027-07-02T12:00+01:00
    verdict: approved
    fails: []
  - title: They may not on a Saturday.
    given: {dangerous_goods: true}
    at: 2027-07-03T12:00+01:00
    verdict: refused
    fails: [no-dangerous-goods-at-weekends]
  - title: Other ships may.
    at: 2027-07-03T12:00+01:00
    verdict: approved
    fails: []
  - title: Dangerous goods may not move on a Sunday.
    given: {dangerous_goods: true}
    at: 2027-07-04T12:00+01:00
    verdict: refused
    fails: [no-dangerous-goods-at-weekends]
  - title: They may again on a Monday.
    given: {dangerous_goods: true}
    at: 2027-07-05T12:00+01:00
    verdict: approved
    fails: []
  - title: On 31 October she may make 8.1 kn.
    given: {speed: 8.1 kn}
    at: 2027-10-31T12:00Z
    verdict: approved
    fails: []
  - title: On 1 November she may not.
    given: {speed: 8.1 kn}
    at: 2027-11-01T12:00Z
    verdict: refused
    fails: [winter-speed]
  - title: At New Year she may make 8 kn.
    at: 2028-01-01T12:00Z
    verdict: approved
    fails: []
  - title: On 31 March she still may not make 8.1 kn.
    given: {speed: 8.1 kn}
    at: 2028-03-31T12:00+01:00
    verdict: refused
    fails: [winter-speed]
  - title: On 1 April she may.
    given: {speed: 8.1 kn}
    at: 2028-04-01T12:00+01:00
    verdict: approved
    fails: []
