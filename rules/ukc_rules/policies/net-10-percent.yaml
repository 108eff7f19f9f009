name: Net clearance of 10% of draught
version: "1"
description: >-
  At least 10% of draught under the keel, after squat, heel and allowances.
rules:
  - id: net-minimum
    quantity: net_ukc
    at_least: 10% of draught
