# The ship and depth of Hoque and Mahmud (2023), "A comparative analysis for predicting ship squat in shallow water".
ship: {name: Ship of Hoque and Mahmud, lpp: 320 m, beam: 55 m, draught: 13.5 m, block_coefficient: 0.8}
policy: net-1.0m
departure: 2027-01-15T06:30Z
legs:
  - {name: Open water, distance: 1 NM, depth: 16 m, water_level: 0 m, speed: 9 kn, channel: unrestricted}
