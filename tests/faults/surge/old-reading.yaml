ship: {name: Bulker, type: bulk carrier, lpp: 183 m, loa: 190 m, beam: 32.2 m, draught: 10.5 m, block_coefficient: 0.8}
policy: static-10-percent
departure: 2027-01-15T12:00Z
observed: {at: 2027-01-15T00:00Z, height: 5.25 m}
legs:
  - {name: Channel, distance: 1 NM, speed: 6 kn, depth: 6.8 m, channel: unrestricted, tide: ../tide.csv}
