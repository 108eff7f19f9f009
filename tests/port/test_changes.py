"""The sentences that say what changed in a port, and which changes must be confirmed."""

import pytest

from support import MIDNIGHT, edit
from support.register import with_notices
from ukc.plugins.catalogue import installed_catalogue
from ukc.port.changes.ports import changes_between
from ukc.port.ports import read_port

PORT, POLICY = "port.yaml", "policy.yaml"
WATER, RULES = "more water", "laxer rules"
SHORT_CUT = "{distance: 1 NM, zone: sea, channel: unrestricted, tide: Exemplar Bar"
NOTICES = (
    "{name: Wreck, leg: The Bar, from: 2027-01-01T00:00Z, before: 2027-02-01T00:00Z, depth: 7.5 m}",
    "{name: Divers, leg: Town Reach, from: 2027-01-01T00:00Z, speed_limit: 4 kn}",
    "{name: Regatta, leg: Town Reach, from: 2026-06-01T00:00Z, before: 2026-06-02T00:00Z, closed: true}",
)


@pytest.fixture
def changes(port):
    with_notices(port, *NOTICES)

    def changes(file, *olds_and_news):
        before = read_port(port / PORT, installed_catalogue())
        for old, new in zip(olds_and_news[::2], olds_and_news[1::2], strict=True):
            edit(port / file, old, new)
        after = read_port(port / PORT, installed_catalogue())
        return changes_between(before, after, MIDNIGHT.timestamp(), installed_catalogue())

    return changes


@pytest.mark.parametrize(
    "file, old, new, sentence",
    [
        (PORT, "depth: 8.2 m", "depth: 7.9 m", "The Bar: depth 8.2 m to 7.9 m."),
        (PORT, "depth: 8.2 m", "depth: 25 ft", "The Bar: depth 8.2 m to 7.62 m."),
        (PORT, "distance: 4 NM", "distance: 3704 m", "Outer Approach: distance 4 NM to 2 NM."),
        (PORT, "duration: 13 h", "duration: 900 min", "Town Quay: stay 13 h to 15 h."),
        (PORT, "Europe/London", "Europe/Lisbon", "The port: time zone Europe/London to Europe/Lisbon."),
        (
            PORT,
            "and a tide alongside:",
            "and berth:",
            "The route Main Channel and a tide alongside is renamed Main Channel and berth.",
        ),
        (
            POLICY,
            "at_most: 6 kn",
            "at_most: 5 kn",
            "Port Exemplar Directions: rule harbour-speed said “Where the zone is harbour, the speed through the water "
            "must be at most 6 kn.” It now says “Where the zone is harbour, the speed through the water must be at "
            "most 5 kn.”",
        ),
        (
            "tide.csv",
            "00:20,0.85",
            "00:20,0.87",
            "Tide at Exemplar Bar: from 10 Jan 2027 00:20 GMT its heights rise by up to 0.02 m.",
        ),
    ],
)
def test_the_sentence(changes, file, old, new, sentence):
    assert changes(file, old, new)[0].sentence == sentence


@pytest.mark.parametrize(
    "file, old, new",
    [
        (PORT, "depth: 14 m", "Depth: 14,00 m  # as before"),
        (PORT, "channel: unrestricted", "channel: {type: unrestricted}"),
        ("tide.csv", "00:20,0.85", "00:20,0.850"),
    ],
)
def test_another_spelling_is_no_change(changes, file, old, new):
    assert changes(file, old, new) == []


@pytest.mark.parametrize(
    "file, old, new, words",
    [
        (PORT, "depth: 8.2 m", "depth: 8.7 m", None),
        (PORT, "depth: 8.2 m", "depth: 8.71 m", WATER),
        (PORT, "depth: 8.2 m", "depth: 8.2 m\n      later_depths: [{from: 2028-01-01T00:00Z, depth: 9 m}]", WATER),
        (PORT, "clearance: 46 m", "clearance: 46.4 m", None),
        (PORT, "clearance: 46 m", "clearance: 151 m", WATER),
        (PORT, "reference_level: 5.6 m", "reference_level: 18 m", WATER),
        (PORT, "overhead: {name: Narrows Bridge", "# ", WATER),
        (PORT, "width: 220 m", "width: 240 m", None),
        (PORT, "width: 220 m", "width: 720 m", WATER),
        (PORT, "{type: canal, width: 200 m, bank_slope: 2}", "unrestricted", WATER),
        (PORT, "allowances: {siltation: 0.15 m}", "", WATER),
        (PORT, "catzoc: A2", "catzoc: B", None),
        (PORT, "catzoc: A2", "catzoc: A1", WATER),
        (PORT, "catzoc: A2", "catzoc: A2\n      sheltered: true", WATER),
        (PORT, "1.008 t/m3", "1.025 t/m3", WATER),
        (PORT, "    - *bar\n", "", WATER),
        (PORT, "tide: Exemplar Bar", "water_level: 6 m", WATER),
        (PORT, "height: 0.2 m}", "height: 0.4 m}", None),
        (PORT, "height: 0.2 m}", "height: 2 m}", WATER),
        (PORT, "time: 20 min", "time: 3 h", WATER),
        (PORT, "Exemplar Bar: tide.csv", "Exemplar Bar: {file: tide.csv, surge: 0.8 m}", None),
        (PORT, "distance: 1.5 NM", "distance: 1.4 NM", None),
        (PORT, "      current: The Narrows\n", "", WATER),
        (PORT, "- *bar", "- {<<: *bar, name: Bar Channel}", WATER),
        (PORT, "- *narrows", "- {<<: *narrows, name: The Gut}", None),
        (PORT, "- *reach", "- {<<: *reach, name: Long Reach}", RULES),
        (PORT, "and a tide alongside:\n    - *approach\n    - *bar", "and berth:\n    - *approach", WATER),
        (PORT, "routes:\n", f"routes:\n  Side: [{SHORT_CUT}, name: the bar, depth: 8.5 m}}]\n", WATER),
        (PORT, "routes:\n", f"routes:\n  Side: [{SHORT_CUT}, name: Swatchway, depth: 27 m}}]\n", None),
        (PORT, "notices:\n", "notices:\n  - {name: Bank, leg: The Bar, from: 2027-01-01T00:00Z, depth: 25 m}\n", WATER),
        ("current.csv", "(kn)", "(cm/s)", RULES),
        ("current.csv", "00:00,-0.80", "00:00,-0.70", None),
        (PORT, "Europe/London", "Europe/Oslo", RULES),
        (PORT, "zone: sea", "zone: river", RULES),
        (PORT, "depth: 7.5 m}", "depth: 7.4 m}", None),
        (PORT, "before: 2027-02-01", "before: 2027-03-01", None),
        (PORT, "before: 2027-02-01", "before: 2027-01-20", WATER),
        (PORT, "Wreck, leg: The Bar", "Wreck, leg: The Narrows", WATER),
        (PORT, "speed_limit: 4 kn", "speed_limit: 8 kn", RULES),
        (PORT, f"  - {NOTICES[2]}\n", "", None),
        (POLICY, "at_least: 0.3 m", "at_least: 0.25 m", None),
        (POLICY, "at_least: 0.3 m", "at_least: 0.3 ft", RULES),
        (POLICY, "at_least: 0.3 m", "at_least: 3 m", None),
        (POLICY, "at_least: 0.3 m", "at_least: 0.3 m\n    advisory: true", RULES),
        (POLICY, "at_least: 0.3 m", "at_least: 0.3 m\n    otherwise: refer", RULES),
        (POLICY, "at_least: 0.3 m", "at_least: 0.3 m\n    in_force: {from: 2028-01-01}", RULES),
        (POLICY, "quantity: net_ukc", "quantity: static_ukc", RULES),
        (POLICY, "15% of draught", "1.5% of draught", RULES),
        (POLICY, "[10% of draught, 1.0 m]", "1.0 m", RULES),
        (POLICY, "[10% of draught, 1.0 m]", "[10% of draught, 1.2 m]", None),
        (POLICY, "at_most: 6 kn", "at_most: 6 m/s", RULES),
        (POLICY, "when: {zone: sea}", "when: {zone: sea, loa: {above: 200 m}}", RULES),
        (POLICY, "    when: {zone: harbour}\n", "", None),
        (POLICY, "id: under-way", "id: moving", None),
        (POLICY, "at_most: 1.5 kn", "at_most: 5 kn", None),
        (POLICY, "wave_factor: 0.5", "wave_factor: 0.2", RULES),
        (POLICY, "  tide_prediction: 0.1 m\n", "", RULES),
        (POLICY, "[density, survey, waves]", "[density, survey]", RULES),
        (POLICY, "allowances:", "formulas: [norrbin]\nallowances:", RULES),
    ],
)
def test_what_must_be_confirmed(changes, file, old, new, words):
    found = changes(file, old, new)
    assert found and {each.gives for each in found} - {None} == {words} - {None}
    assert all(bool(each.gives) == bool(each.warning) for each in found)


def to_confirm(found):
    return " ".join(each.warning for each in found if each.gives)


def test_new_names_for_a_route_and_its_leg_hide_no_new_depth(changes):
    renamed = ("Main Channel:", "Fairway:", "alongside:", "at the quay:", "name: Outer Approach", "name: Roads")
    assert "Was 46 ft meant" in to_confirm(changes(PORT, *renamed, "depth: 14 m", "depth: 46 m"))


def test_a_leg_that_becomes_a_berth(changes):
    assert to_confirm(changes(PORT, "distance: 1.5 NM", "duration: 10 min", "      speed: 8 kn\n", ""))


def test_a_leg_that_is_renamed_on_one_route_escapes_no_rule_unseen(changes):
    changes(POLICY, "when: {zone: river}", "when: {leg: The Narrows}")
    assert "rules that name The Narrows" in to_confirm(changes(PORT, "- *narrows", "- {<<: *narrows, name: The Gut}"))


def test_a_sounding_that_a_later_depth_would_hide(changes):
    changes(PORT, "depth: 8.2 m", "depth: 7.5 m\n      later_depths: [{from: 2026-12-01T00:00Z, depth: 8.2 m}]")
    assert "6.5 m has no effect on The Bar" in to_confirm(changes(PORT, "depth: 7.5 m\n", "depth: 6.5 m\n"))
    moved = changes(PORT, "2026-12-01", "2027-03-01")
    assert "The Bar: depth 6.5 m to 8.2 m, from 1 Mar 2027 00:00 GMT." in [each.sentence for each in moved]
    assert "is still to have 8.2 m" in to_confirm(changes(PORT, "depth: 6.5 m", "depth: 6 m"))


def test_a_legs_own_tide_file_is_not_changed_by_a_new_station(changes):
    changes(PORT, "tide: Exemplar Bar", "tide: tide.csv")
    (change,) = changes(PORT, "tide_stations:\n", "tide_stations:\n  Creek: tide.csv\n")
    assert change.sentence.startswith("The tide at Creek is added.")
