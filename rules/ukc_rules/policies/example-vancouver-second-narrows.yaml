name: EXAMPLE, not in force - Vancouver, Second Narrows
version: "1"
description: >-
  An example taken from public pages of unknown age, not verified and not any port's rule in force. The source keeps
  some movements to the day, which civil twilight defines. Which movements those are is invented here, as is the
  length of 185 m. Stack it on a policy that sets a clearance.
daylight: civil twilight
rules:
  - id: laden-tankers-by-day
    when: {ship_type: tanker, loading: laden, loa: {at_least: 185 m}, berth: false}
    quantity: daylight
    is: true
