stacked_on: static-1.25m
given: {zone: port, draught: 10 m, static_ukc: 4 m}
cases:
  - title: At sea, 2.00 m passes.
    given: {zone: sea, net_ukc: 2.00 m}
    verdict: approved
    fails: []
  - title: At sea, 1.99 m is refused.
    given: {zone: sea, net_ukc: 1.99 m}
    verdict: refused
    fails: [at-sea]
  - title: In a fairway, 1.50 m passes.
    given: {zone: fairway, net_ukc: 1.50 m}
    verdict: approved
    fails: []
  - title: In a fairway, 1.49 m is refused.
    given: {zone: fairway, net_ukc: 1.49 m}
    verdict: refused
    fails: [in-fairways]
  - title: In port, 1.00 m passes.
    given: {net_ukc: 1.00 m}
    verdict: approved
    fails: []
  - title: In port, 0.99 m is refused.
    given: {net_ukc: 0.99 m}
    verdict: refused
    fails: [in-port]
  - title: Moored with a beam of 40 m, 0.60 m passes.
    given: {berth: true, beam: 40 m, net_ukc: 0.60 m}
    verdict: approved
    fails: []
  - title: Moored with a beam of 40 m, 0.59 m is refused.
    given: {berth: true, beam: 40 m, net_ukc: 0.59 m}
    verdict: refused
    fails: [moored]
  - title: Moored with a beam of 15 m, 0.30 m passes.
    given: {berth: true, beam: 15 m, net_ukc: 0.30 m}
    verdict: approved
    fails: []
  - title: Moored with a beam of 15 m, 0.29 m is refused.
    given: {berth: true, beam: 15 m, net_ukc: 0.29 m}
    verdict: refused
    fails: [moored]
  - title: A stricter local rule prevails.
    given: {net_ukc: 1.00 m, static_ukc: 1.20 m}
    verdict: refused
    fails: [static-minimum]
