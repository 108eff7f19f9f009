"""A few made-up tides in each agency's layout: the file, the options that it needs, and one height."""

import json

BARE = ("--unit", "m", "--timezone", "UTC", "--datum", "chart")
TURNS = [("03:00", 1.0, False), ("09:10", 4.0, True), ("15:20", 1.1, False), ("21:30", 4.2, True)]
LAYOUTS = {
    "noaa-json": (
        json.dumps(
            {"predictions": [{"t": f"2027-01-15 {t}", "v": str(v), "type": "LH"[high]} for t, v, high in TURNS]}
        ),
        BARE,
        ("09:10Z", 4.0),
    ),
    "noaa-text": (
        "NOAA/NOS/CO-OPS\nUnits: feet(ft)\nTime Zone: LST/LDT\nDatum: MLLW\n\n"
        "Date \tDay\tTime\tPred(Ft)\tPred(cm)\tHigh/Low\n"
        "2027/01/15\tFri\t06:10 AM\t1.0\t30\tL\n2027/01/15\tFri\t12:20 PM\t10.0\t305\tH\n",
        ("--timezone", "America/Los_Angeles"),
        ("20:20Z", 3.048),
    ),
    "noaa-xml": (
        "<datainfo><dataUnits>Meters</dataUnits><Timezone>GMT</Timezone><Datum>MLLW</Datum><data>"
        + "".join(
            f"<item><date>2027/01/15</date><time>{t}</time><pred>{v}</pred><highlow>{'LH'[high]}</highlow></item>"
            for t, v, high in TURNS
        )
        + "</data></datainfo>",
        (),
        ("09:10Z", 4.0),
    ),
    "noaa-api-xml": (
        '<data><metadata id="1" name="Nowhere"/><observations>'
        + "".join(f'<wl t="2027-01-15 0{h}:00" v="1.{h}" s="0.01" f="1,0,0,0" q="p"/>' for h in range(4))
        + "</observations></data>",
        BARE,
        ("02:00Z", 1.2),
    ),
    "rws-dia": (
        "[IDT;*DIF*;A;;20261201]\n[W3H]\nLOC;NERGNS;Nergens\nTYP;TN\n[MUX]\nMXE;1;T;DIMSLS\nMXE;2;I;cm\nMXH;2;NAP\n[WRD]\n"
        + "".join(f"20270115;{t.replace(':', '')};{2 - high}/0;{v * 100 - 200:.0f}:\n" for t, v, high in TURNS),
        ("--timezone", "UTC+01:00", "--datum-offset", "2 m"),
        ("08:10Z", 4.0),
    ),
    "chs-iwls": (
        json.dumps([{"eventDate": f"2027-01-15T{t}:00Z", "value": v} for t, v, _ in TURNS]),
        ("--datum", "chart"),
        ("09:10Z", 4.0),
    ),
    "ukho": (
        json.dumps(
            [
                {"EventType": ("LowWater", "HighWater")[h], "DateTime": f"2027-01-15T{t}:00", "Height": v}
                for t, v, h in TURNS
            ]
        ),
        BARE[2:],
        ("06:05Z", 2.5),
    ),
    "bsh": (
        "I_E#X#\nC03#Niveau:#PNP#\nC05#Einheit:# m#\nD03#SKN:#  3.02 #\n"
        + "".join(f"VB2#X# #{'NH'[high]}#Fr#15. 1.2027#{t}# {v + 3:.2f} # # 15#+ 1:00#\n" for t, v, high in TURNS),
        (),
        ("08:10Z", 3.98),
    ),
    "linz": (
        "001,Nowhere,36°S,174°E\nReference date:,01-Jan-2006\nLocal Std or Daylight Time,Tidal heights in metres.\n"
        f"15,Fr,1,2027,{','.join(f'{t},{v}' for t, v, _ in TURNS)}\n".encode("latin-1"),
        ("--timezone", "Pacific/Auckland", "--datum", "chart"),
        ("08:30Z", 4.2),
    ),
    "kartverket": (
        "<tide><reflevelcode>CD</reflevelcode>"
        + "".join(
            f'<data type="{kind}" unit="cm">'
            + "".join(f'<waterlevel value="{base + h}" time="2027-01-15T0{h}:00:00+01:00"/>' for h in range(4))
            + "</data>"
            for kind, base in (("observation", 150), ("prediction", 100))
        )
        + "</tide>",
        (),
        ("01:00Z", 1.02),
    ),
}
