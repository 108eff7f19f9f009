# A transit to edit. Try it with:  ukc check transit.yaml
# Write every quantity with its unit: 7.76 m, 25'6", 8 kn, 2 NM, 10700 t.
ship:
  name: Example Trader
  lpp: 118 m                 # length between perpendiculars
  beam: 17.1 m
  draught: 7.76 m            # or {forward: 7.6 m, midships: 7.8 m, aft: 7.9 m}
  block_coefficient: 0.667   # or displacement: 10700 t
  propellers: 1              # leave these three out, and the worst case is taken
  bulbous_bow: true
  transom_stern: true

policy: policy.yaml          # a file, or a name from 'ukc policies'
departure: 2027-01-15T06:30+01:00   # with its time zone; Z is UTC

legs:
  - name: Approach
    zone: sea                # rules can depend on it
    distance: 3 NM
    depth: 11 m              # least depth below chart datum
    # A typed level above datum holds for this departure only. Add "steady: true" if it is regulated.
    water_level: 0.4 m       # or tide: {file: tide.csv, unit: m, timezone: UTC, datum: chart}
    speed: 10 kn             # through the water
    channel: unrestricted
  - name: Canal
    zone: canal
    distance: 2 NM
    depth: 10 m
    water_level: 0 m
    speed: 8 kn
    channel: {type: canal, width: 123 m}   # at the bottom
    # A dredged trench: {type: restricted, width: 150 m, bank_slope: 3, trench_height: 4 m}
