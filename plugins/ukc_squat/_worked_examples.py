"""The ships and waterways of the published worked examples."""

Given = dict[str, str | float | bool]

SERBAN_CANAL: Given = {
    "lpp": "118 m",
    "beam": "17.1 m",
    "draught": "7.76 m",
    "block_coefficient": 0.667,
    "speed": "8 kn",
    "water_depth": "10 m",
    "channel": "canal",
    "channel_width": "123 m",
}
HOQUE_OPEN_WATER: Given = {
    "lpp": "320 m",
    "beam": "55 m",
    "draught": "13.5 m",
    "block_coefficient": 0.8,
    "speed": "9 kn",
    "water_depth": "16 m",
}
# Barrass gives only h/T 1.25 and a river 3.55 beams wide; any ship with those ratios will do.
BARRASS_RIVER: Given = {
    "lpp": "200 m",
    "beam": "30 m",
    "draught": "10 m",
    "block_coefficient": 0.575,
    "speed": "6 kn",
    "water_depth": "12.5 m",
    "channel": "canal",
    "channel_width": "106.5 m",
}
