"""The register from the command line: importing, exporting, its history, and port files beside it."""

import shutil
from pathlib import Path

import pytest
import sqlalchemy as sa

import ukc
from support import APPROVED, behind_its_back, edit, write
from support.desk import CALL
from support.records import record_in
from support.register import DECIDED, SIGNED, call_file, history, imported, sound
from ukc.archive.schema import documents, revisions
from ukc.record.composing import Composer
from ukc.record.signing import sha256

ON_TERMS = (*DECIDED, "--condition", "Two tugs attend")


def test_a_revision_says_who_why_and_what(database, run, port):
    assert history(run) == [] and imported(run, port)["number"] == 1
    edit(port / "port.yaml", "depth: 8.2 m", "depth: 7.9 m")
    assert imported(run, port, "--preview")["saved"] is False and len(history(run)) == 1
    imported(run, port)
    first, second = history(run)
    assert (second["number"], second["by"], second["reason"]) == (2, "HM", "A survey")
    assert second["changes"] == ["The Bar: depth 8.2 m to 7.9 m."] and second["at"] >= first["at"]
    assert "The route Main Channel is added." in first["changes"]
    assert "- The Bar: depth 8.2 m to 7.9 m." in run("port", "history").out


def test_an_import_that_changes_nothing_makes_no_revision(run, port):
    imported(run, port)
    assert imported(run, port) == {"saved": False, "number": 1, "changes": [], "to_confirm": [], "no_longer_hold": []}


def test_revisions_do_not_shift_the_numbers_of_clearances(database, run, port):
    imported(run, port)
    first = ukc.clear(CALL, "out", pdf=False)
    sound("The Bar", "8.1 m")
    sound("The Bar", "8.0 m")
    second = ukc.clear(CALL, "out", pdf=False)
    assert [(each.number, each.revision) for each in (first, second)] == [(1, 1), (2, 3)]
    assert record_in(second.files[0])["revision"]["number"] == 3
    assert "revision 3" in second.files[0].read_text().lower()
    assert ukc.audit().counts == {"reproduced": 2}


def test_a_transit_that_needs_no_port_ignores_the_register(run, port):
    imported(run, port)
    assert ukc.clear(APPROVED, "out", pdf=False).revision is None


@pytest.mark.parametrize(
    "command",
    [
        ("check",),
        ("max-draught",),
        ("max-speed",),
        ("windows", "--from", "2027-01-15", "--to", "2027-01-15"),
    ],
)
def test_files_register_and_export_give_the_same_results(run, port, command):
    from_files = run(*command, call_file(), "--port", port / "port.yaml", "--json").json
    imported(run, port)
    shutil.rmtree(port)
    assert run(*command, call_file(), "--json").json == from_files
    run("port", "export", "exported")
    assert run(*command, call_file(), "--port", "exported/port.yaml", "--json").json == from_files


def test_traffic_and_studies_need_no_port_file(run, port):
    from_files = run("check", port / "traffic.csv", "--port", port / "port.yaml", "--json").json
    imported(run, port)
    assert run("check", port / "traffic.csv", "--json").json == from_files
    assert run("compare", call_file(), "--json").json == run("compare", call_file(port="port/port.yaml"), "--json").json


def test_an_export_is_the_files_that_were_imported(run, port):
    imported(run, port)
    sound("The Bar", "7 m")
    files = run("port", "export", "first", "--revision", 1, "--json").json["files"]
    names = {Path(each).relative_to("first").as_posix() for each in files} - {"ships/.keep"}
    assert names >= {"port.yaml", "tide.csv", "current.csv", "logo.svg", "policy.tests.yaml"}
    assert all(Path("first", each).read_bytes() == (port / each).read_bytes() for each in names)
    assert not names & {"transit.yaml", "traffic.csv"}
    assert run("port", "export", "first").code == run("port", "export", "none", "--revision", 3).code == 2
    assert "8.2 m" in Path("first/port.yaml").read_text() and not Path("none").exists()


def test_files_outside_the_ports_folder_are_brought_in(run, port, tmp_path):
    (elsewhere := tmp_path / "elsewhere").mkdir()
    for name in ("tide.csv", "ships"):
        shutil.move(port / name, elsewhere)
    edit(port / "port.yaml", "tide.csv", "../elsewhere/tide.csv")
    edit(port / "port.yaml", "ships: ships", f"ships: {elsewhere / 'ships'}")
    edit(port / "port.yaml", "policies: policy.yaml", "policies: [policy.yaml, net-1.0m]")
    from_files = run("check", call_file(), "--port", port / "port.yaml", "--json").json
    imported(run, port)
    shutil.rmtree(elsewhere)
    run("port", "export", "far/away")
    assert run("check", call_file(), "--json").json == from_files
    assert run("check", call_file(), "--port", "far/away/port.yaml", "--json").json == from_files


def test_a_tide_that_has_not_changed_is_stored_once(database, run, port):
    def stored():
        with database.connect() as connection:
            return connection.scalar(sa.select(sa.func.sum(sa.func.length(documents.c.content))))

    imported(run, port)
    with_the_tide = stored()
    for depth in ("8.1 m", "8 m"):
        sound("The Bar", depth)
    assert with_the_tide > 8000 and stored() - with_the_tide < 2 * 1500


@pytest.mark.parametrize(
    "file, old, new",
    [
        ("port.yaml", "depth: 8.2 m", "depth: 8.2"),
        ("ships/example-feeder.yaml", "beam:", "baem:"),
        ("tide.csv", "00:20,0.85", "00:20,high"),
        ("policy.yaml", "zone: sea}", "zone: saa}"),
    ],
)
def test_a_port_that_is_not_valid_is_not_imported(run, port, file, old, new):
    edit(port / file, old, new)
    result = run("port", "import", port / "port.yaml", *SIGNED)
    assert result.code == 2 and Path(file).name in result.err and history(run) == []


def test_much_more_water_must_be_confirmed_in_words(run, port):
    edit(port / "port.yaml", "depth: 14 m", "depth: 40 ft")
    imported(run, port)
    edit(port / "port.yaml", "depth: 40 ft", "depth: 40 m")
    for typed in ((), ("--confirm", "yes"), ("--confirm", "laxer rules")):
        result = run("port", "import", port / "port.yaml", *SIGNED, *typed)
        assert result.code == 2 and "Was 40 ft meant" in " ".join(result.err.split()) and "--confirm" in result.err
    imported(run, port, "--confirm", "More  water")
    assert history(run)[-1]["confirmed"] == [
        "Outer Approach becomes 27.808 m deeper. Was 40 ft meant, and not 40 m?"  # 40 m less 12.192 m
    ]


def test_an_import_lists_the_clearances_that_stop_holding(three_days_before, run, port):
    imported(run, port)
    cleared = ukc.clear(CALL, "out", pdf=False)
    edit(port / "port.yaml", "depth: 8.2 m", "depth: 7 m")
    assert [each["id"] for each in imported(run, port, "--preview")["no_longer_hold"]] == [cleared.id]


def test_a_stale_port_file_cannot_bypass_a_new_shoal(run, port):
    imported(run, port)
    same = run("clear", port / "transit.yaml", "--no-pdf", "--json")
    assert (same.code, same.json["revision"]) == (0, 1)
    sound("The Bar", "7 m")
    assert run("check", call_file()).code == 3
    assert run("check", port / "transit.yaml").code == 0  # a file that is named wins
    for transit in ((port / "transit.yaml",), (port / "traffic.csv", "--port", port / "port.yaml")):
        stopped = run("clear", *transit, "--no-pdf")
        assert stopped.code == 2 and "depth 8.2 m to 7 m" in " ".join(stopped.err.split())
        assert "--despite-register" in stopped.err
    with pytest.raises(ukc.InputError, match="differs from revision 2"):
        ukc.clear(port / "transit.yaml", "out", pdf=False)
    forced = run("clear", port / "transit.yaml", "--no-pdf", "--despite-register", "--json")
    assert (forced.code, forced.json["number"], forced.json["revision"]) == (0, 2, None)
    assert "differs from revision 2" in Path(forced.json["files"][0]).read_text()
    assert "differed from revision 2" in ukc.verify(forced.json["files"][0]).warnings[0]
    audit = ukc.audit()
    assert audit.ok and "differed from revision 2" in audit.entries[1].detail


def test_a_stale_file_is_known_under_the_ports_earlier_name(run, port):
    stale = shutil.copytree(port, "stale")
    imported(run, port)
    edit(port / "port.yaml", "name: Port Exemplar (fictional)", "name: New Exemplar")
    imported(run, port)
    assert run("clear", Path(stale, "transit.yaml"), "--no-pdf").code == 2


def test_another_ports_file_needs_no_flag(run, port):
    imported(run, port)
    edit(port / "port.yaml", "name: Port Exemplar (fictional)", "name: Another Haven")
    assert ukc.clear(port / "transit.yaml", "out", pdf=False).revision is None


def test_comments_and_spelling_are_no_difference(run, port):
    imported(run, port)
    edit(port / "port.yaml", "depth: 14 m", "depth: 1400 cm  # as before")
    assert ukc.clear(port / "transit.yaml", "out", pdf=False).revision == 1
    assert ukc.audit().ok


def test_a_dispensation_is_judged_on_the_newest_revision(three_days_before, run, port):
    imported(run, port)
    for _ in range(2):
        assert run("clear", call_file(speeds={"Town Reach": "6.2 kn"}), "--no-pdf").code == 3
    assert run("dispense", 1, *ON_TERMS).code == 0
    sound("The Bar", "4 m")
    assert "The Bar" in run("dispense", 2, *ON_TERMS).err
    assert "differs from revision 2" in run("dispense", 2, *ON_TERMS, "--port", port / "port.yaml").err
    assert run("revoke", 3, *DECIDED).code == 0 and ukc.audit().ok


def test_a_shoal_that_is_saved_while_she_is_being_signed_for_stops_it(database, run, port, monkeypatch):
    def with_a_shoal_meanwhile(composer, assessed, compose=Composer.clearance):
        sound("The Bar", "7 m")
        return compose(composer, assessed)

    imported(run, port)
    monkeypatch.setattr(Composer, "clearance", with_a_shoal_meanwhile)
    with pytest.raises(ukc.InputError, match="not its newest"):
        ukc.clear(CALL, "out", pdf=False)
    assert ukc.audit().records == 0


@pytest.mark.parametrize("table", [revisions, documents])
def test_the_database_refuses_to_change_the_register(database, run, port, table):
    imported(run, port)
    for statement in (table.delete(), table.update().values(sha256="0")):
        with pytest.raises(sa.exc.DBAPIError, match="append-only"), database.begin() as connection:
            connection.execute(statement)


def test_a_damaged_register_assesses_nothing_but_still_revokes(database, run, port):
    imported(run, port)
    ukc.clear(CALL, "out", pdf=False)
    behind_its_back(database, documents.update().values(content=b"damaged"))
    result = run("check", call_file())
    assert result.code == 1 and "has been changed" in " ".join(result.err.split())
    assert run("revoke", 1, *DECIDED).code == 0


def test_with_no_register_the_messages_say_how_to_get_a_port(run, home):
    assert "no register" in run("port", "export", "out").err.lower()
    result = run("check", write("call.json", CALL))
    assert result.code == 2 and "port" in result.err and not home.exists()


def test_a_revision_from_a_compromised_key_assesses_nothing_until_it_is_signed_again(run, port):
    imported(run, port)
    (key,) = run("keys", "list", "--json").json["keys"]
    run("keys", "rotate")
    assert run("check", call_file()).code == 0
    run("keys", "compromised", key["id"], "--from", "2020-01-01")
    assert run("check", call_file()).code == 2 and "compromised" in run("port", "history").err
    assert "compromised" in run("port", "export", "checked").err
    imported(run, Path("checked"), "--confirm", "more water")
    assert run("check", call_file()).code == 0


def test_a_stale_copy_cannot_reverse_a_colleagues_soundings_unseen(run, port):
    imported(run, port)
    for leg, depth in (("The Bar", "8 m"), ("The Bar", "7.8 m"), ("The Narrows", "8.9 m")):
        sound(leg, depth)
    edit(port / "port.yaml", "depth: 8.4 m", "depth: 8.3 m")
    edit(port / "port.yaml", "depth: 9.0 m", "depth: 8.9 m")
    by_another = ("port", "import", port / "port.yaml", "--by", "Deputy", "--reason", "Town Reach")
    stopped = run(*by_another)
    assert stopped.code == 2 and "from HM: The Bar: depth 8.2 m to 7.8 m." in " ".join(stopped.err.split())
    assert imported(run, port, "--preview")["to_confirm"] == []  # one's own changes are one's own to reverse
    assert run(*by_another, "--confirm", "undo theirs").code == 0
    assert history(run)[-1]["changes"][-1] == "This reverses a change by HM in revision 2."


@pytest.mark.parametrize("file", ["tide.csv", "port.yaml", "ships/example-bulker.yaml"])
def test_an_import_puts_back_a_missing_document_but_cannot_replace_a_changed_one(database, run, port, file):
    imported(run, port)
    its_row = documents.c.sha256 == sha256((port / file).read_bytes())
    behind_its_back(database, documents.delete().where(its_row))
    imported(run, port, "--confirm", "more water")
    assert run("check", call_file()).code == 0 and ukc.audit().ok
    behind_its_back(database, documents.update().where(its_row).values(content=b"other"))
    result = run("port", "import", port / "port.yaml", *SIGNED, "--confirm", "more water")
    assert result.code == 2 and "backup" in result.err and len(history(run)) == 2


def test_templates_are_tried_before_they_are_saved_and_then_used(run, port):
    edit(port / "port.yaml", "logo:", "templates: own\nlogo:")
    template = '{% extends "ukc/report.html" %}{% block footer %}Call on VHF 12.'
    write(port / "own" / "report.html", template)
    assert "template cannot be used" in run("port", "import", port / "port.yaml", *SIGNED).err
    write(port / "own" / "report.html", template + "{% endblock %}")
    imported(run, port)
    shutil.rmtree(port)
    assert "Call on VHF 12." in ukc.clear(CALL, "out", pdf=False).files[0].read_text()


def test_the_policy_commands_know_the_register(run, port):
    draft = write("draft.yaml", "name: Draft\nrules: [{id: a, when: {zone: lake}, quantity: speed, at_most: 5 kn}]")
    assert "lake" not in run("policy", "check", draft).err
    imported(run, port)
    assert "no zone 'lake'" in run("policy", "check", draft).err
    for command in ("show", "check", "test"):
        assert run("policy", command, "Port Exemplar Directions").code == 0
