name: EXAMPLE, not in force - invented rules on hours and seasons
version: "1"
description: >-
  Every rule and figure here is invented, and none is any port's rule in force. It shows closed hours, closed days
  and a season. Stack it on a policy that sets a clearance.
timezone: Europe/London
facts:
  dangerous_goods: {kind: yes/no, description: "Does she carry dangerous goods?"}
rules:
  - id: closed-at-night
    when: {berth: false}
    quantity: time_of_day
    is_not: 22:00 to 06:00
  - id: no-dangerous-goods-at-weekends
    when: {day_of_week: Saturday to Sunday, berth: false}
    quantity: dangerous_goods
    is: false
  - id: winter-speed
    when: {season: 1 Nov to 31 Mar}
    quantity: speed
    at_most: 8 kn
