ship: {name: Bulker, type: bulk carrier, lpp: 183 m, loa: 190 m, beam: 32.2 m, draught: 10.5 m, block_coefficient: 0.8, air_draught: 39.99 m}
policy: policy.yaml
departure: 2027-01-15T12:00Z
legs:
  - {name: Channel, distance: 2 NM, depth: 13 m, channel: unrestricted, tide: ../tide.csv, speed: 8 kn, overhead: {name: High Bridge, clearance: 40 m, reference_level: 4.5 m}}
