stacked_on: static-1.0m
given: {static_ukc: 2 m, loading: laden, beam: 50 m, draught: 10 m, wind_speed: 5 kn}
cases:
  - title: Laden with a beam of 50 m, she may draw 20.00 m.
    given: {draught: 20.00 m}
    verdict: approved
    fails: []
  - title: She may not draw 20.01 m.
    given: {draught: 20.01 m}
    verdict: refused
    fails: [draught-by-beam]
  - title: With a beam of 50.1 m the row for 55 m counts, so she may draw 18.00 m.
    given: {beam: 50.1 m, draught: 18.00 m}
    verdict: approved
    fails: []
  - title: She may then not draw 18.01 m.
    given: {beam: 50.1 m, draught: 18.01 m}
    verdict: refused
    fails: [draught-by-beam]
  - title: In ballast with a beam of 75 m, she may draw 11.00 m.
    given: {loading: ballast, beam: 75 m, draught: 11.00 m}
    verdict: approved
    fails: []
  - title: She may then not draw 11.01 m.
    given: {loading: ballast, beam: 75 m, draught: 11.01 m}
    verdict: refused
    fails: [draught-by-beam]
  - title: A beam of 75.1 m is outside the table, so she is referred.
    given: {beam: 75.1 m}
    verdict: referred
    fails: []
  - title: With a beam of over 210 ft, a wind of 10 kn passes.
    given: {beam: 210.1 ft, wind_speed: 10 kn}
    verdict: approved
    fails: []
  - title: A wind of 10.1 kn is then refused.
    given: {beam: 210.1 ft, wind_speed: 10.1 kn}
    verdict: refused
    fails: [wind-on-wide-ships]
  - title: With a beam of exactly 210 ft, it is not.
    given: {beam: 210 ft, wind_speed: 10.1 kn}
    verdict: approved
    fails: []
