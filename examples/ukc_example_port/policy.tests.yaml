given:
  {zone: sea, draught: 10 m, loa: 150 m, static_ukc: 3 m, net_ukc: 1 m, speed: 5 kn, overhead_clearance: 9 m}
cases:
  - {title: "At sea, a ship of 10 m draught needs 1.50 m.", given: {static_ukc: 1.50 m}, verdict: approved}
  - {title: "At sea, 1.49 m is too little.", given: {static_ukc: 1.49 m}, verdict: refused, fails: [static-at-sea]}
  - {title: "On the river, 1.00 m is enough.", given: {zone: river, static_ukc: 1.00 m}, verdict: approved}
  - {title: "On the river, 0.99 m is not.", given: {zone: river, static_ukc: 0.99 m}, verdict: refused}
  - {title: "Under way, 0.30 m must be left.", given: {net_ukc: 0.30 m}, verdict: approved}
  - {title: "Under way, 0.29 m is too little.", given: {net_ukc: 0.29 m}, verdict: refused, fails: [under-way]}
  - {title: "Alongside, 0.80 m is enough.", given: {zone: harbour, berth: true, static_ukc: 0.80 m}, verdict: approved}
  - {title: "Alongside, 0.79 m is not.", given: {zone: harbour, berth: true, static_ukc: 0.79 m}, verdict: refused}
  - {title: "Under the bridge, 2.00 m is enough.", given: {zone: river, overhead_clearance: 2 m}, verdict: approved}
  - {title: "Under the bridge, 1.99 m is not.", given: {zone: river, overhead_clearance: 1.99 m}, verdict: refused}
  - {title: "In the harbour, she may make 6 kn.", given: {zone: harbour, speed: 6 kn}, verdict: approved}
  - {title: "In the harbour, 6.1 kn is too fast.", given: {zone: harbour, speed: 6.1 kn}, verdict: refused}
  - title: A long ship in a strong stream is warned, but not refused.
    given: {zone: river, loa: 181 m, current_speed: 1.6 kn}
    verdict: approved
    fails: [narrows-stream]
  - {title: "At 1.5 kn she is not warned.", given: {zone: river, loa: 181 m, current_speed: 1.5 kn}, verdict: approved, fails: []}
  - {title: "Nor is a ship of 180 m.", given: {zone: river, loa: 180 m, current_speed: 1.6 kn}, verdict: approved, fails: []}
