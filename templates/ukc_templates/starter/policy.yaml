# A policy to edit. Read it back with:  ukc policy show policy.yaml
name: Example Harbour
version: "2027.1"
rules:
  - id: static-minimum
    source: General Direction 4.1        # optional; printed in the report
    quantity: static_ukc                 # depth + water level - draught
    at_least: [10% of draught, 1.0 m]    # the greater of the two
  - id: under-way
    quantity: net_ukc                    # what is left after squat, heel and allowances
    at_least: 0.5 m
  - id: river-speed
    when: {zone: river}                  # so every leg must say which zone it is in
    quantity: speed
    at_most: 4 kn

# allowances: {siltation: 0.1 m, wave_factor: 0.5, require: [survey]}
# formulas: [barrass-2004, huuska-guliev]   # all the default set if left out; see 'ukc formulas'
