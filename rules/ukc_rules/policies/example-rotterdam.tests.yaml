given: {zone: outer reach, direction: inbound, loa: 200 m, draught: 12 m, current_speed: 1 kn, static_ukc: 3 m}
cases:
  - title: In the outer reach, 1.32 m passes.
    given: {static_ukc: 1.32 m}
    verdict: approved
    fails: []
  - title: In the outer reach, 1.31 m is refused.
    given: {static_ukc: 1.31 m}
    verdict: refused
    fails: [outer-reach]
  - title: In the inner reach, 1.30 m passes.
    given: {zone: inner reach, static_ukc: 1.30 m}
    verdict: approved
    fails: []
  - title: In the inner reach, 1.29 m is refused.
    given: {zone: inner reach, static_ukc: 1.29 m}
    verdict: refused
    fails: [inner-reach]
  - title: As a current for an inbound ship of 180 m drawing 11.0 m, 2 kn passes.
    given: {loa: 180 m, draught: 11.0 m, current_speed: 2 kn}
    verdict: approved
    fails: []
  - title: As a current for an inbound ship of 180 m drawing 11.0 m, 2.1 kn is refused.
    given: {loa: 180 m, draught: 11.0 m, current_speed: 2.1 kn}
    verdict: refused
    fails: [current-for-large-ships]
  - title: A slightly shorter ship may come in on any current.
    given: {loa: 179.9 m, current_speed: 3 kn}
    verdict: approved
    fails: []
  - title: So may a slightly lighter one.
    given: {draught: 10.99 m, current_speed: 3 kn}
    verdict: approved
    fails: []
  - title: An outbound ship may sail on any current.
    given: {direction: outbound, current_speed: 3 kn}
    verdict: approved
    fails: []
