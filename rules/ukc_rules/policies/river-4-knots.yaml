name: River at 4 knots
version: "1"
description: >-
  At most 4 kn through the water on every leg, with 10% of draught under the keel before squat.
rules:
  - id: static-minimum
    quantity: static_ukc
    at_least: 10% of draught
  - id: river-speed
    quantity: speed
    at_most: 4 kn
