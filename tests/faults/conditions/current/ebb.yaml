ship: {name: Bulker, type: bulk carrier, lpp: 183 m, loa: 190 m, beam: 32.2 m, draught: 10.5 m, block_coefficient: 0.8}
policy: policy.yaml
departure: 2027-01-15T11:30Z
legs:
  - {name: Estuary, distance: 20 NM, depth: 16 m, channel: unrestricted, tide: ../../tide.csv, speed: 8 kn, current: -2 kn}
  - {name: Bar, distance: 1 NM, depth: 8.3 m, channel: unrestricted, tide: ../../tide.csv, speed: 8 kn, current: -2 kn}
