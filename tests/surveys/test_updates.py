"""Cells that are whole and up to date, and those that GDAL would read without a word though they are not."""

import hashlib
import shutil
import zlib
from pathlib import Path

import pytest

from support import write
from support.s57 import Cell, catalogue, feature, s101, water, without_last_records
from support.surveys import verdict

CUT = (-100, -100, 100, 100)


@pytest.fixture
def files():
    """A channel dredged to 12 m and then 11.7 m, in which a wreck at 5 m is found, and a rock is disproved."""
    channel, rock = feature("DRGARE", CUT, DRVAL1=12), feature("UWTROC", (20, 0))
    cell = Cell([*water(), channel, rock], folder="ENC_ROOT/ZZ5TEST1", edition=4)
    return [
        cell.path,
        cell.update({channel: {"DRVAL1": 11.7}}),
        cell.update(delete=[rock]),
        cell.update(insert=[feature("BOYLAT", (0, 90)), feature("WRECKS", (0, 0), VALSOU=5)]),
    ]


@pytest.mark.parametrize("given", ["update", "zip"])
def test_every_update_is_applied_and_is_part_of_the_digest(survey, files, given):
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in files)).hexdigest()
    catalogue("ENC_ROOT", files)
    write("ENC_ROOT/README.TXT", "Invented charts.\r\n")
    if given == "zip":
        shutil.make_archive("charts", "zip", ".", "ENC_ROOT")
        shutil.rmtree("ENC_ROOT")
    answer = survey("charts.zip" if given == "zip" else files[1])
    assert verdict(answer) == (5,)
    (source,) = answer["sources"]
    assert "ZZ5TEST1" in source["name"]
    assert (source["sha256"], int(source["edition"]), int(source["update"])) == (digest, 4, 3)


def test_gdals_settings_can_neither_turn_updates_off_nor_hide_a_dredged_area(survey, monkeypatch):
    cell = Cell([*water(), channel := feature("DRGARE", CUT, DRVAL1=12)])
    cell.update({channel: {"DRVAL1": 11.7}})
    classes = '"Code","ObjectClass","Acronym","Attribute_A","Attribute_B","Attribute_C","Class","Primitives"\n'
    attributes = '"Code","Attribute","Acronym","Attributetype","Class"\n'
    for profile in ("", "_iw"):
        write(f"tables/s57objectclasses{profile}.csv", f"{classes}42,Depth area,DEPARE,DRVAL1;,,,G,Area;\n")
        write(f"tables/s57attributes{profile}.csv", f"{attributes}87,Depth range value 1,DRVAL1,F,F\n")
    monkeypatch.setenv("OGR_S57_OPTIONS", "UPDATES=ON")
    monkeypatch.setenv("S57_CSV", str(Path("tables").resolve()))
    monkeypatch.setenv("S57_PROFILE", "Inland_Waterways")
    assert verdict(survey(cell.path)) == (11.7,)


def test_an_update_to_a_reissue_is_applied(survey):
    """GDAL looks for update 1, and stops there."""
    cell = Cell([*water(), channel := feature("DRGARE", CUT, DRVAL1=12)])
    cell.update({channel: {"DRVAL1": 11.7}}).unlink()
    cell.reissue()
    cell.update({channel: {"DRVAL1": 10.5}})
    answer = survey(cell.path)
    assert verdict(answer) == (10.5,)
    assert int(answer["sources"][0]["update"]) == 2


@pytest.mark.parametrize(
    ("number", "damage"),
    [
        pytest.param(2, Path.unlink, id="missing update"),
        pytest.param(3, lambda path: write(path, b""), id="empty update"),
        pytest.param(3, lambda path: write(path, path.read_bytes()[:-9]), id="update cut within a record"),
        pytest.param(3, without_last_records, id="update cut between records"),
    ],
)
def test_a_missing_or_damaged_update_is_refused_by_name(refusal, files, number, damage):
    damage(files[number])
    assert files[number].name in refusal(files[0])


def test_a_base_cell_cut_between_records_is_refused(refusal):
    cell = Cell([*water(50), feature("WRECKS", (0, 0), VALSOU=5)])
    assert "ZZ5TEST1.000" in refusal(without_last_records(cell.path))


def test_an_update_to_another_edition_is_refused(refusal):
    cell = Cell(water(), edition=4)
    cell.edition = 5
    assert cell.update(insert=[feature("WRECKS", (0, 0), VALSOU=5)]).name in refusal(cell.path)


def test_a_cancelled_cell_is_refused(refusal):
    (cell := Cell(water())).cancel()
    assert "ZZ5TEST1" in refusal(cell.path)


def test_a_last_update_that_the_catalogue_lists_must_be_there(refusal, files):
    catalogue("ENC_ROOT", files)
    files[3].unlink()
    assert files[3].name in refusal("ENC_ROOT")


def test_a_changed_digit_is_caught_by_the_catalogues_crc_though_only_the_cell_was_named(refusal, files):
    catalogue("ENC_ROOT", files)
    write(files[1], files[1].read_bytes().replace(b"11.7", b"17.7"))
    error = refusal(files[0])
    assert files[1].name in error and "CRC" in error


def test_a_catalogue_may_drop_a_crcs_leading_zeros_and_cover_only_some_cells(survey):
    cells = (Cell(water(), "ZZ5FIRST", "ENC_ROOT/ZZ5FIRST", edition=edition) for edition in range(1, 999))
    listed = next(cell for cell in cells if zlib.crc32(cell.path.read_bytes()) < 0x1000_0000)
    catalogue("ENC_ROOT", [listed.path])
    Cell(water(14), "ZZ5OTHER", "ENC_ROOT/ZZ5OTHER")
    answer = survey("ENC_ROOT")
    assert verdict(answer) == (14,)
    assert len(answer["sources"]) == 2


def test_s101_is_refused_by_name(refusal):
    assert "S-101" in refusal(s101("101ZZ00TEST1.000"))


def test_an_encrypted_exchange_set_is_refused_by_name(refusal):
    write("set/ENC_ROOT/ZZ5TEST1/ZZ5TEST1.000", hashlib.shake_128(b"cipher").digest(4096))
    write("set/ENC_ROOT/ZZ5TEST1/ZZMTEST1.000", "// Signature part R:\r\n0000 0000.\r\n")
    write("set/SERIAL.ENC", "ZZWK01-26   20260101BASE      02.00B01X01")
    assert "S-63" in refusal("set")
