# A fictional ship. Each transit gives her draught of the day.
name: Example Trader
type: general cargo
lpp: 118 m
loa: 126 m
beam: 17.1 m
draught: 7.76 m
block_coefficient: 0.667
air_draught: 29 m
tpc: 17 t/cm
propellers: 1
bulbous_bow: true
transom_stern: true
gm: 0.9 m
kg: 6.3 m
windage_area: 1000 m2
