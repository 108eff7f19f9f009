# A fictional ship. Each transit gives her draught of the day.
name: Example Bulker
type: bulk carrier
lpp: 183 m
loa: 190 m
beam: 32.2 m
draught: 10.5 m
block_coefficient: 0.8
air_draught: 38 m
tpc: 54 t/cm
propellers: 1
bulbous_bow: true
transom_stern: true
gm: 3.2 m
kg: 10.1 m
windage_area: 2100 m2
