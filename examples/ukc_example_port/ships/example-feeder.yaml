# A fictional ship. Each transit gives her draught of the day.
name: Example Feeder
type: container
lpp: 160 m
loa: 170 m
beam: 27 m
draught: 9.2 m
block_coefficient: 0.66
air_draught: 41 m
tpc: 36 t/cm
propellers: 1
bulbous_bow: true
transom_stern: true
gm: 1.4 m
kg: 11.2 m
windage_area: 3100 m2
