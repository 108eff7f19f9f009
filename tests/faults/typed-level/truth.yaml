ship: {name: Bulker, type: bulk carrier, lpp: 183 m, loa: 190 m, beam: 32.2 m, draught: 10.5 m, block_coefficient: 0.8}
policy: policy.yaml
departure: 2027-01-15T18:00Z
legs:
  - {name: Approach, distance: 2 NM, depth: 16 m, channel: unrestricted, tide: ../tide.csv, speed: 8 kn}
  - {name: Sill, distance: 0.5 NM, depth: 7.5 m, channel: unrestricted, tide: ../tide.csv, speed: 5 kn}
