name: P
timezone: UTC
chart_datum: LAT
policies: policy.yaml
tide_stations: {Bar: {file: ../tide.csv, surge: 0.6 m}}
routes:
  Main:
    - {name: Bar, distance: 1 NM, depth: 6.8 m, channel: unrestricted, tide: Bar, speed: 6 kn}
  Deep:
    - {name: Bar, distance: 1 NM, depth: 10.7 m, channel: unrestricted, tide: Bar, speed: 6 kn}
