port: port.yaml
ship: {known: Example Bulker, draught: {forward: 10.3 m, aft: 10.5 m}}
route: Main Channel
direction: inbound
departure: 2027-01-15T09:30Z
speeds: {The Bar: 7.5 kn}    # the port's usual speeds elsewhere
weather: {wind_speed: 15 kn, wave_height: 0.8 m}
