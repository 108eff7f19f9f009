# The general cargo ship and canal of Serban and Panaitescu, "Comparison between formulas of maximum ship squat".
# The paper gives no name, fittings or date. Approved.
ship:
  name: Example Trader
  lpp: 118 m
  beam: 17.1 m
  draught: 7.76 m
  block_coefficient: 0.667
  propellers: 1
  bulbous_bow: true
  transom_stern: true
policy: [static-10-percent, net-1.0m]
departure: 2027-01-15T06:30+01:00
legs:
  - name: Canal
    distance: 2 NM
    depth: 10 m
    water_level: 0 m
    speed: 8 kn
    channel: {type: canal, width: 123 m}
