name: EXAMPLE, not in force - Suez Canal
version: "1"
description: >-
  An example taken from public pages of unknown age, not verified and not any port's rule in force. The source has a
  table of the greatest draught by beam. Every figure in this table is invented. Stack it on a policy that sets a
  clearance.
tables:
  draught_by_beam:
    by: [beam, loading]
    file: example-suez-canal.csv
rules:
  - id: draught-by-beam
    source: The figures are invented.
    quantity: draught
    at_most: draught_by_beam
  - id: wind-on-wide-ships
    when: {beam: {above: 210 ft}}
    quantity: wind_speed
    at_most: 10 kn
