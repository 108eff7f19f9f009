import shutil
import zipfile
import zlib
from pathlib import Path

import pytest
import sqlalchemy as sa

import ukc
from support import (
    APPROVED,
    EXAMPLE_PORT,
    NET_RULE,
    REFERRED,
    REFUSED,
    behind_its_back,
    formula_source,
    read_csv,
    transit,
    write,
)
from support.records import doctored
from ukc.archive.schema import entries
from ukc.auditing import audit as auditing


@pytest.fixture
def three():
    return [ukc.clear(file, "out", pdf=file == REFUSED) for file in (APPROVED, REFUSED, REFERRED)]


def findings(*source, **options):
    return [(each.number, each.outcome) for each in ukc.audit(*source, **options).findings]


def test_any_changed_column_is_found(database, three):
    with database.connect() as connection:
        row = connection.execute(sa.select(entries).where(entries.c.number == 2)).mappings().one()
    second = entries.update().where(entries.c.number == 2)
    changes = [
        (name, value + b"x" if isinstance(value, bytes) else "x") for name, value in row.items() if name != "number"
    ]
    changes += [
        (name, zlib.compress(zlib.decompress(row[name]).replace(b"refused", b"approved")))
        for name in ("record", "page")
    ]
    for name, value in (*changes, ("pdf", None), ("pdf_signature", None)):
        behind_its_back(database, second.values({name: value}))
        assert findings() == [(2, "untrusted" if name == "key_id" else "altered")], name
        behind_its_back(database, second.values({name: row[name]}))
    assert findings() == []


def test_a_removed_or_moved_entry_is_found(run, database, three):
    behind_its_back(database, entries.delete().where(entries.c.number == 1))
    result = run("audit", "--json")
    assert (result.code, result.json["ok"], result.json["records"], findings()) == (1, False, 2, [(1, "missing")])
    behind_its_back(database, entries.update().where(entries.c.number == 3).values(number=1))
    assert (1, "altered") in findings()


def test_only_a_checkpoint_shows_a_cut_tail_or_a_rewritten_history(run, database, three):
    run("archive", "checkpoint", "--out", "kept.json")
    assert findings(checkpoints=["kept.json"]) == []
    behind_its_back(database, entries.delete().where(entries.c.number == 3))
    assert (findings(), findings(checkpoints=["kept.json"])) == ([], [(3, "missing")])
    ukc.clear(APPROVED, "rewritten", pdf=False)
    assert (findings(), findings(checkpoints=["kept.json"])) == ([], [(3, "altered")])
    write("kept.json", Path("kept.json").read_bytes().replace(b'"sig":"M', b'"sig":"N'))
    assert findings(checkpoints=["kept.json"]) == [(None, "altered")]
    shutil.copytree("rewritten", "out", dirs_exist_ok=True)
    assert findings("out") == [(3, "altered")]  # a fork


def test_an_entry_from_another_history_breaks_the_chain(home, three, tmp_path):
    shutil.copytree(home / "keys", tmp_path / "twin" / "keys")
    other = ukc.clear(APPROVED, "out", pdf=False, home="twin")
    three[0].files[0].unlink()
    assert other.number == 1 and findings("out") == [(2, "altered")]


def test_a_folder_or_bundle_with_only_the_public_key(run, three):
    run("keys", "export", "--out", "port.pem"), run("archive", "export", "bundle.zip")
    away = {"home": "auditor", "trust": ["port.pem"]}
    assert ukc.audit("out", **away).counts == ukc.audit("bundle.zip", **away).counts == {"reproduced": 3}
    assert ukc.audit("bundle.zip", home="auditor").counts.keys() == {"untrusted"}
    with zipfile.ZipFile("bundle.zip") as whole, zipfile.ZipFile("cut.zip", "w") as cut:
        for name in set(whole.namelist()) - {"reports/0000003.html"}:
            cut.writestr(name, whole.read(name))
        cut.writestr("reports/extra.html", "Approved")
    assert findings("cut.zip", **away) == [(3, "missing"), (None, "altered")]
    write(three[1].files[1], three[1].files[1].read_bytes() + b"%")
    assert findings("out", **away) == [(None, "altered")]
    for file in three[1].files:
        file.unlink()
    assert (findings("out", **away), findings("out", selection=True, **away)) == ([(2, "missing")], [])


def test_a_changed_or_absent_plugin_is_never_counted_as_reproduced(run, install):
    install("mine", formula_source())
    (file,) = ukc.clear(
        transit(policy={"formulas": ["default", {"id": "mine", "version": "1.0"}]}), "out", pdf=False
    ).files

    def replayed(source):
        install("mine", source, "1.1")
        result = run("replay", file, "--json")
        return result.code, result.json["outcome"], "mine" in result.json["detail"]

    assert replayed(formula_source("Squat(bow=speed**2 / 150 * (1 + 1e-15))")) == (0, "reproduced", True)
    assert replayed(formula_source("Squat(bow=speed**2 / 150.01)")) == (1, "differs", True)
    assert replayed(None) == (1, "unreplayable", True)


@pytest.mark.parametrize(
    "falsify",
    [
        lambda found: found.update(verdict="refused"),
        lambda found: found["legs"][1].update(net_ukc_m=2.0),
        lambda found: found["legs"][1].update(enters="2027-01-15T09:00:00+00:00"),
        lambda found: found["legs"].pop(),
        lambda found: found["legs"][1]["rules"].pop(),
        lambda found: found["legs"][1]["rules"][0].update(margin_m=9),
        lambda found: found["legs"][1]["squat"]["predictions"].pop(0),
        lambda found: found["legs"][1]["allowances"][0].update(value_m=0.5),
        lambda found: found["legs"][1]["quantities"].update(static_ukc_m=9),
        lambda found: found["controlling"].update(margin_m=9),
        lambda found: found.update(holds=None),
        lambda found: found["holds"].update(opens="2027-01-15T14:00:00+00:00", closes="2027-01-15T14:00:00+00:00"),
        lambda found: found["holds"].update(closes="2027-01-15T14:00:00+00:00"),
    ],
)
def test_a_wrong_sum_is_found_even_if_it_is_properly_signed(falsify):
    (file,) = ukc.clear(EXAMPLE_PORT / "transit.yaml", "out", pdf=False).files
    doctored(file, lambda record: falsify(record["assessment"]))
    assert findings(file) == [(1, "differs")]


def test_a_proposed_policy(run, three):
    write("new.json", {"name": "New", "rules": [NET_RULE], "allowances": {"survey_u": "1.7 m"}})
    result = run("audit", "--policy", "new.json", "--json")
    changes = [(each["number"], each["verdict"], each["proposed_verdict"]) for each in result.json["policy_changes"]]
    assert (result.code, changes) == (0, [(2, "refused", "approved"), (3, "referred", "refused")])


def test_the_audits_own_reports_keep_text_as_text(run):
    ukc.clear(transit({"name": "=1+1"}), "out", pdf=False)
    ukc.clear(REFERRED, "out", pdf=False)
    run("dispense", 2, "--by", "HM", "--reason", "<script>", "--condition", "Tugs", "--no-pdf")
    assert run("audit", "--csv", "audit.csv", "--html", "audit.html").code == 0
    assert read_csv("audit.csv")[0]["ship"] == "'=1+1"
    page = Path("audit.html").read_text(encoding="utf-8")
    assert all(each in page for each in ("&lt;script&gt;", "Closest approved margins", "1.49 m", "are distributed"))


def test_several_processes_find_the_same(three, monkeypatch):
    monkeypatch.setattr(auditing, "_WORTH_MORE_PROCESSES", 0)
    assert ukc.audit(processes=2) == ukc.audit()


def test_the_wrong_key_is_never_taken_for_tampering(run, three, monkeypatch):
    run("archive", "export", "bundle.zip"), run("archive", "checkpoint", "--out", "kept.json")
    monkeypatch.setenv("UKC_HOME", "another port")
    run("keys", "create"), run("keys", "export", "--out", "wrong.pem")
    for source in ("bundle.zip", "out", "home/archive.sqlite"):
        result = run("audit", source, "--trust", "wrong.pem", "--checkpoint", "kept.json", "--json")
        assert (result.code, list(result.json["counts"])) == (1, ["untrusted"])
    for command in ("verify", "replay"):
        for file in three[1].files:
            assert run(command, file, "--trust", "wrong.pem", "--json").json["outcome"] == "untrusted"
            assert "--trust" in run(command, file).out


def test_the_csv_says_what_was_cleared(run):
    ukc.clear(EXAMPLE_PORT / "transit.yaml", "out", pdf=False)
    ukc.clear(transit({"draught": {"forward": "7.5 m", "aft": "7.76 m"}}, policy={"version": "3"}), "out", pdf=False)
    run("revoke", 2, "--by", "HM", "--reason", "Shoaling", "--no-pdf")
    run("audit", "--csv", "audit.csv")
    by_route, by_legs, revocation = read_csv("audit.csv")
    assert by_route["route"] == "Main Channel"
    for row in (by_legs, revocation):
        assert (row["draught_m"], row["route"], row["policy"]) == ("7.76", "Canal", "Test, version 3")
    assert 0 <= float(by_legs["margin_m"]) - float(by_legs["least_margin_m"]) < 0.001
