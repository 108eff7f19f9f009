name: Static clearance of 10% of draught
version: "1"
description: >-
  At least 10% of draught under the keel, before squat.
rules:
  - id: static-minimum
    quantity: static_ukc
    at_least: 10% of draught
