# The six formulas of Xia, Zou, Wang and Zou, "Sensitivity analysis for ship squat predictions using Sobol' indices".
# They publish no ranges. These are ukc's own: large ships in a canal, always afloat and below the critical speed.
formulas: [barrass-1981, eryuzlu-1994, huuska-guliev, yoshimura, romisch, ankudinov]
fixed: {channel: canal}
ranges:
  lpp: [200 m, 260 m]
  beam: [32 m, 40 m]
  draught: [10.5 m, 12.5 m]
  block_coefficient: [0.6, 0.85]
  speed: [3 kn, 10 kn]
  water_depth: [14 m, 18 m]
  channel_width: [200 m, 350 m]
  bank_slope: [0, 4]
  bulbous_bow: [no, yes]
  transom_stern: [no, yes]
  propellers: [1, 2]
