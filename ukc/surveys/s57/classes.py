"""The classes of feature in S-57 that bear on a ship's passage, with the words for each."""

DEPTH_AREAS = {"DEPARE": "depth area", "DRGARE": "dredged area"}
SOUNDINGS = {"SOUNDG": "sounding"}
HAZARDS = {"OBSTRN": "obstruction", "WRECKS": "wreck", "UWTROC": "rock"}
UNSURVEYED = {"UNSARE": "unsurveyed area"}
STRUCTURES = {
    "LNDARE": "land",
    "SLCONS": "pier or shore works",
    "PONTON": "pontoon",
    "PILPNT": "pile",
    "MORFAC": "mooring",
    "PYLONS": "bridge support",
    "HULKES": "hulk",
    "FLODOC": "floating dock",
    "DRYDOC": "dry dock",
    "GRIDRN": "gridiron",
    "GATCON": "gate",
    "DAMCON": "dam",
    "DYKCON": "dyke",
    "CAUSWY": "causeway",
    "OFSPLF": "platform",
    "OILBAR": "oil barrier",
    "LOGPON": "log pond",
    "FSHFAC": "fishing stakes",
    "MARCUL": "marine farm",
    **dict.fromkeys(("BCNCAR", "BCNISD", "BCNLAT", "BCNSAW", "BCNSPP"), "beacon"),
}
OVERHEAD = {"BRIDGE": "bridge", "CBLOHD": "overhead cable", "PIPOHD": "overhead pipe", "CONVYR": "conveyor"}
COVERAGE, QUALITY, SOUNDING_DATUM, HEIGHT_DATUM = "M_COVR", "M_QUAL", "M_SDAT", "M_VDAT"
WORDS = DEPTH_AREAS | SOUNDINGS | HAZARDS | UNSURVEYED | STRUCTURES | OVERHEAD
