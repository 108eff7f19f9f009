"""A table of traffic gives what the port's policies ask for."""

import pytest

from support import edit, write

HEAD = "Ship,Draught (m),Route,Direction,Departure (UTC),Wave height (m)"
CALL = "Example Bulker,10.4,Main Channel,in,2027-01-15 09:30,0.8"


@pytest.fixture
def check(run, port):
    def check(headings, *rows):
        write("day.csv", "".join([f"{HEAD},{headings}\n", *(f"{CALL},{each}\n" for each in rows)]))
        return run("check", "day.csv", "--port", port / "port.yaml", "--json")

    return check


def verdicts(result):
    return [each["verdict"] for each in result.json["transits"]]


@pytest.mark.parametrize(
    "headings",
    ["loading,tugs,visibility (NM),dangerous_goods", "Laden/Ballast,No. of tugs,Vis [nm],Dangerous goods <aboard>?"],
)
def test_each_row_is_judged_on_its_answers(asking_port, check, headings):
    rows = (
        "laden,2,1,no",
        "Ballast,0,1,N",
        "laden,1,1,no",
        "laden,2,400 m,no",
        "laden,2,1,yes",
        "laden,,1,no",
        "full,2,1,no",
    )
    result = check(headings, *rows)
    assert verdicts(result) == ["approved", "approved", "refused", "refused", "refused", "referred", "error"]
    assert result.json["passed_over"] == [] and "Warning" not in result.err


def test_a_missing_column_is_pointed_out_and_a_misspelt_one_is_an_error(asking_port, check):
    result = check("loading,visibility (NM),dangerous goods", "laden,1,no")
    assert verdicts(result) == ["referred"] and "use the tugs, for which this has no column" in " ".join(
        result.err.split()
    )
    (error,) = check("loading,tugs,visibility (NM),dangerus goods", "laden,2,1,yes").json["errors"]
    assert "Did you mean 'dangerous goods'?" in error["fix"]


def test_a_column_comes_before_the_ships_file(asking_port, check):
    edit(asking_port / "ships" / "example-bulker.yaml", "lpp:", "facts: {dangerous_goods: false}\nlpp:")
    assert verdicts(check("loading,tugs,visibility (NM),dangerous goods", "laden,2,1,", "laden,2,1,yes")) == [
        "approved",
        "refused",
    ]


def test_her_files_answer_does_not_stand_against_another_heading_or_a_remark(asking_port, check):
    edit(asking_port / "ships" / "example-bulker.yaml", "lpp:", "facts: {dangerous_goods: false}\nlpp:")
    head = "loading,tugs,visibility (NM)"
    (error,) = check(f"{head},Dangerous goods of any class", "laden,2,1,yes").json["errors"]
    assert "Did you mean 'dangerous goods'?" in error["fix"]
    assert verdicts(check(f"{head},Remarks", "laden,2,1,Has dangerous goods", "laden,2,1,Bunkers")) == [
        "error",
        "approved",
    ]
    assert verdicts(check(f"{head},Dangerous goods (Y/N)", "laden,2,1,Y")) == ["refused"]


def test_deadweight_is_in_tonnes_under_dwt(port, check):
    edit(port / "policy.yaml", "rules:\n", "rules:\n  - {id: size, quantity: deadweight, at_most: 50000 t}\n")
    assert verdicts(check("DWT", "50000", "50001")) == ["approved", "refused"]


def test_what_no_policy_uses_is_passed_over(check):
    result = check("Loading,Tugs,Visibility (NM),DWT", "grain,Hercules and Samson,poor,big")
    assert verdicts(result) == ["approved"] and len(result.json["passed_over"]) == 4
