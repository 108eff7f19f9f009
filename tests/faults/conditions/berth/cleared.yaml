ship: {name: Bulker, type: bulk carrier, lpp: 183 m, loa: 190 m, beam: 32.2 m, draught: 10.5 m, block_coefficient: 0.8}
policy: policy.yaml
departure: 2027-01-15T10:00Z
legs:
  - {name: Approach, distance: 2 NM, depth: 14 m, channel: unrestricted, tide: ../../tide.csv, speed: 8 kn}
  - {name: Quay, duration: 3 h, depth: 8.5 m, tide: ../../tide.csv}
