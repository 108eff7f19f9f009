stacked_on: static-1.0m
given: {static_ukc: 2 m, ship_type: container, loa: 180 m, tugs: 3, visibility: 5 NM, cross_current: 0 kn}
cases:
  - title: A ship of 120 m needs no tug.
    given: {loa: 120 m, tugs: 0}
    verdict: approved
    fails: []
  - title: A slightly longer one does.
    given: {loa: 120.1 m, tugs: 0}
    verdict: refused
    fails: [tugs-by-length]
  - title: One tug is enough at 180 m.
    given: {tugs: 1}
    verdict: approved
    fails: []
  - title: It is not enough at 180.1 m.
    given: {loa: 180.1 m, tugs: 1}
    verdict: refused
    fails: [tugs-by-length]
  - title: A ship of over 330 m is outside the table, and is referred.
    given: {loa: 330.1 m}
    verdict: referred
    fails: []
  - title: A laden tanker of over 60,000 t may come with three tugs.
    given: {ship_type: tanker, loading: laden, deadweight: 60001 t}
    verdict: approved
    fails: []
  - title: She may not with two.
    given: {ship_type: tanker, loading: laden, deadweight: 60001 t, tugs: 2}
    verdict: refused
    fails: [tugs-for-large-tankers]
  - title: Nor may an LNG carrier, which is a gas carrier.
    given: {ship_type: LNG carrier, loading: laden, deadweight: 60001 t, tugs: 2}
    verdict: refused
    fails: [tugs-for-large-tankers]
  - title: A tanker of exactly 60,000 t may.
    given: {ship_type: tanker, loading: laden, deadweight: 60000 t, tugs: 2}
    verdict: approved
    fails: []
  - title: So may a larger one in ballast.
    given: {ship_type: tanker, loading: ballast, deadweight: 60001 t, tugs: 2}
    verdict: approved
    fails: []
  - title: A visibility of 1 NM passes.
    given: {visibility: 1 NM}
    verdict: approved
    fails: []
  - title: With 0.99 NM, the harbour master decides.
    given: {visibility: 0.99 NM}
    verdict: referred
    fails: [poor-visibility]
  - title: That is still so with 0.25 NM.
    given: {visibility: 0.25 NM}
    verdict: referred
    fails: [poor-visibility]
  - title: With 0.24 NM, she is refused.
    given: {visibility: 0.24 NM}
    verdict: refused
    fails: [least-visibility, poor-visibility]
  - title: For a ship of over 180 m, a cross-current of 1 kn passes.
    given: {loa: 180.1 m, cross_current: 1 kn}
    verdict: approved
    fails: []
  - title: One of 1.1 kn is refused.
    given: {loa: 180.1 m, cross_current: 1.1 kn}
    verdict: refused
    fails: [cross-current]
  - title: It does not stop a ship of exactly 180 m.
    given: {cross_current: 1.1 kn}
    verdict: approved
    fails: []
