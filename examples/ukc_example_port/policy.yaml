name: Port Exemplar Directions
version: "2027.1"
description: The made-up rules of a fictional port.
rules:
  - id: static-at-sea
    source: Direction 4.1
    when: {zone: sea}
    quantity: static_ukc
    at_least: 15% of draught
  - id: static-inside
    source: Direction 4.2
    when: {zone: [river, harbour], berth: false}
    quantity: static_ukc
    at_least: [10% of draught, 1.0 m]
  - id: under-way
    source: Direction 4.3
    when: {berth: false}
    quantity: net_ukc
    at_least: 0.3 m
  - id: alongside
    source: Direction 4.4
    when: {berth: true}
    quantity: static_ukc
    at_least: 0.8 m
  - id: under-the-bridge
    source: Direction 5
    when: {zone: river}
    quantity: overhead_clearance
    at_least: 2 m
  - id: harbour-speed
    source: Direction 6
    when: {zone: harbour}
    quantity: speed
    at_most: 6 kn
  - id: narrows-stream
    advisory: true
    when: {zone: river, loa: {above: 180 m}}
    quantity: current_speed
    at_most: 1.5 kn
allowances:
  wave_factor: 0.5
  tide_prediction: 0.1 m
  draught_reading: 0.05 m
  require: [density, survey, waves]
