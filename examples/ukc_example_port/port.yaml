# A fictional port. Its positions, depths, tides, ships and rules are made up: never navigate by them.
name: Port Exemplar (fictional)
timezone: Europe/London
chart_datum: LAT
# A rule on daylight needs the port's latitude and longitude, such as 50.10 -5.05, under the key "position".
policies: policy.yaml
ships: ships                 # a folder; a transit can then name a ship by her name
logo: logo.svg

tide_stations:
  Exemplar Bar: tide.csv     # its header states unit, time zone and datum
  Town Quay:                 # a secondary port
    follows: Exemplar Bar
    high_water: {time: 20 min, height: 0.2 m}
    low_water: {time: 30 min, height: 0 m}

current_stations:
  The Narrows: current.csv   # positive inbound

routes:
  Main Channel:              # in order inbound; an outbound ship sails it in reverse
    - &approach
      name: Outer Approach
      zone: sea
      distance: 4 NM
      track: 49.30000 -9.30000; 49.32054 -9.20309
      half_width: 150 m      # survey.tif has depths to try "ukc route survey" on
      depth: 14 m
      surveyed: 2025-05-12
      catzoc: A2
      channel: unrestricted
      tide: Exemplar Bar
      water_density: 1.025 t/m3
      bend_radius: straight
      speed: 10 kn           # the usual speed; a transit can give its own
    - &bar
      name: The Bar
      zone: sea
      distance: 1.5 NM
      track: 49.32054 -9.20309; 49.32141 -9.16490
      half_width: 110 m
      depth: 8.2 m
      surveyed: 2026-10-02
      catzoc: A1
      channel: {type: restricted, width: 220 m, bank_slope: 5, trench_height: 3 m}
      tide: Exemplar Bar
      water_density: 1.025 t/m3
      bend_radius: straight
      allowances: {siltation: 0.15 m}
      speed: 8 kn
    - &narrows
      name: The Narrows
      zone: river
      distance: 2.5 NM
      track: 49.32141 -9.16490; 49.32737 -9.13306; 49.33796 -9.10713
      half_width: 90 m
      depth: 9.0 m
      surveyed: 2026-08-19
      catzoc: A1
      channel: {type: restricted, width: 180 m, bank_slope: 4, trench_height: 5 m}
      tide: Exemplar Bar
      current: The Narrows
      water_density: 1.015 t/m3
      bend_radius: 1500 m
      sheltered: true
      overhead: {name: Narrows Bridge, clearance: 46 m, reference_level: 5.6 m, position: 49.33023 -9.12606}
      speed: 7 kn
    - &reach
      name: Town Reach
      zone: harbour
      distance: 1 NM
      track: 49.33796 -9.10713; 49.34473 -9.08385
      half_width: 100 m
      depth: 8.4 m
      surveyed: 2026-11-03
      catzoc: A1
      channel: {type: canal, width: 200 m, bank_slope: 2}
      tide: Town Quay
      water_density: 1.008 t/m3
      bend_radius: straight
      sheltered: true
      speed: 5 kn

  Main Channel and a tide alongside:
    - *approach
    - *bar
    - *narrows
    - *reach
    - name: Town Quay
      zone: harbour
      duration: 13 h         # a berth: she lies here through a low water
      track: 49.34473 -9.08385
      half_width: 130 m
      depth: 12.6 m
      surveyed: 2026-11-03
      catzoc: A1
      tide: Town Quay
      water_density: 1.008 t/m3
      sheltered: true
