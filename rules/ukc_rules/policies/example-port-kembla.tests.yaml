stacked_on: static-1.0m
given: {loa: 200 m, static_ukc: 3 m}
cases:
  - title: Forward on a 200 m ship, 4.00 m passes.
    given: {aft_draught: 7 m, forward_draught: 4.00 m}
    verdict: approved
    fails: []
  - title: Forward on a 200 m ship, 3.99 m is refused.
    given: {aft_draught: 7 m, forward_draught: 3.99 m}
    verdict: refused
    fails: [forward-draught]
  - title: Aft on a 200 m ship, 6.00 m passes.
    given: {forward_draught: 5 m, aft_draught: 6.00 m}
    verdict: approved
    fails: []
  - title: Aft on a 200 m ship, 5.99 m is refused.
    given: {forward_draught: 5 m, aft_draught: 5.99 m}
    verdict: refused
    fails: [aft-draught]
