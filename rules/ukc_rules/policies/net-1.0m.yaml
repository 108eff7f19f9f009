name: Net clearance of 1.0 m
version: "1"
description: >-
  At least 1.0 m under the keel, after squat, heel and allowances.
rules:
  - id: net-minimum
    quantity: net_ukc
    at_least: 1.0 m
