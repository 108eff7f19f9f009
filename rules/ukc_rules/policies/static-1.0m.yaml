name: Static clearance of 1.0 m
version: "1"
description: >-
  At least 1.0 m under the keel, before squat.
rules:
  - id: static-minimum
    quantity: static_ukc
    at_least: 1.0 m
