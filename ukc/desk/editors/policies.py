"""A policy as a whole: starting from a shipped one, its allowances, its text and its test cases."""

from dataclasses import replace

from ukc.api import editing
from ukc.api.catalogue import installed_catalogue, load_shipped_policies
from ukc.api.editing import PolicyFile, PolicyReview, policies
from ukc.api.ports import Port
from ukc.api.register import Proposal
from ukc.desk.editors.base import Editor, Typed, address
from ukc.desk.fields import Field, Section, values_in, with_what_was_typed
from ukc.errors import InputError, Problem
from ukc.report.layout import Block, Line, Table
from ukc.report.policy_words import policy_blocks, rule_sentences


def review_blocks(review: PolicyReview) -> list[Block]:
    findings = [
        f"{each.cause} {each.fix}" for each in review.findings if not each.cause.startswith("A test case fails")
    ]
    cases = [
        Line(
            ["passes" if each.passed else "FAILS", f"{each.title} {each.why}".strip()], "" if each.passed else "failed"
        )
        for each in review.cases
    ]
    return [
        Block("What the policy check finds", points=findings or ["It finds no slip in the rules."]),
        Block("Test cases", table=Table(["", ""], cases) if cases else None),
    ]


class OfAPolicy(Editor):
    """`within` is the policy's file."""

    back = "/policy"
    can_wait = True

    def prepare(self) -> None:
        self.policy = policies.policy_at(self.draft, self.within).policy

    def _as_it_would_be(self, port: Port) -> list[PolicyFile]:
        """Its successor, if the change makes one."""
        known = {str(each.path) for each in self.draft.port.policies}
        new = [each for each in port.policies if str(each.path) not in known]
        return new or [each for each in port.policies if str(each.path) == self.within]

    def beside(self, port: Port) -> list[Block]:
        blocks = []
        for each in self._as_it_would_be(port):
            findings, cases = review_blocks(editing.review_of(port, str(each.path)))
            rules = [f"{rule.id}: {words}" for rule, words in rule_sentences(each.policy, installed_catalogue())]
            others = policy_blocks(each.policy, installed_catalogue())[2:]
            blocks += [findings, Block(f"Rules of {each.policy.title}", points=rules), cases, *others]
        return blocks


class ShippedPolicyEditor(OfAPolicy):
    title = "Start from a shipped policy"
    about = (
        "The port gets its own copy, which you can then change. The examples come from public pages of varying age, "
        "and none is a port’s rule in force. Where a port has several policies, a ship must meet them all."
    )

    def prepare(self) -> None:
        _ = self.draft.port

    def sections(self, typed: Typed) -> list[Section]:
        shipped = sorted(load_shipped_policies().items(), key=lambda each: each[0].startswith("example"))
        choice = Field("shipped", "Policy", choices=tuple(dict(shipped)), labels=tuple(e.name for _, e in shipped))
        return [Section("", [choice, Field("name", "Your name for it, if another")], columns="wide")]

    def apply(self, typed: Typed) -> None:
        editing.adopt_policy(self.draft, typed.get("shipped", ""), typed.get("name", ""))


class PolicyEditor(OfAPolicy):
    title = "A policy’s name and allowances"

    def _fields(self) -> list[Field]:
        length = self.length_unit
        return [
            Field("name", "Name"),
            Field("version", "Version"),
            Field("description", "What it is for"),
            Field("allowances.wave_factor", "Times the significant wave height"),
            Field("allowances.tide_prediction", "Tide prediction", length),
            Field("allowances.draught_reading", "Draught reading", length),
            Field("allowances.siltation", "Siltation", length),
            Field("allowances.survey_d", "Survey in CATZOC D", length),
            Field("allowances.survey_u", "Survey in CATZOC U", length),
            Field("allowances.lock_squat", "Squat in a lock", length, kind="list"),
            Field(
                "allowances.require", "Refer her unless these are assessed", kind="list", hint="density; survey; waves"
            ),
            Field("fresh_reading", "Refer her unless the gauge was read within", "min"),
        ]

    def values(self) -> dict[str, str]:
        return values_in(self.draft.as_read(self.within), self._fields(), self.zone)

    def sections(self, typed: Typed) -> list[Section]:
        return [Section("", self._fields()[:3]), Section("Allowances", self._fields()[3:])]

    def links(self) -> dict[str, str]:
        return {
            address("policy-text", within=self.within): "Tables, facts and formulas: edit it as text",
            address("removal", what="policy", of=self.policy.title, within=self.within): "Remove this policy",
        }

    def apply(self, typed: Typed) -> None:
        given = with_what_was_typed(self.draft.as_read(self.within), self._fields(), typed, self.zone)
        policies.set_policy(self.draft, self.within, given)


class PolicyTextEditor(OfAPolicy):
    title = "A policy as text"
    about = "This is the policy’s own file. Use it for tables, facts and formulas, which have no form of their own."

    def values(self) -> dict[str, str]:
        return {"text": policies.text_of(self.draft, self.within).strip()}

    def sections(self, typed: Typed) -> list[Section]:
        return [Section("", [Field("text", "The text, in YAML", kind="lines")], columns="wide")]

    def apply(self, typed: Typed) -> None:
        policies.set_policy_text(self.draft, self.within, typed.get("text", "") + "\n")

    def placed(self, problem: Problem, typed: Typed) -> Problem:
        if problem.file not in (self.within, policies.TYPED_TEXT):
            return problem
        return replace(
            problem, cause=f"Line {problem.line}: {problem.cause}" if problem.line else problem.cause, field="text"
        )


class CaseEditor(OfAPolicy):
    title = "A test case"
    about = "A case says in a sentence what the rules should do. Write one on each side of every threshold."
    can_wait = False
    _FIELDS = (
        Field("title", "What it shows, as a sentence", hint="Under way, 0.29 m is too little."),
        Field("verdict", "She should be", choices=("approved", "refused", "referred")),
        Field("fails", "Failing exactly these rules, if you like", kind="list"),
        Field("at", "At this time, for rules with dates or hours", kind="moment"),
    )

    def prepare(self) -> None:
        super().prepare()
        self._case = policies.case(self.draft, self.within, self.of) if self.of else {}

    def values(self) -> dict[str, str]:
        given = "\n".join(f"{name}: {value}" for name, value in self._case.get("given", {}).items())
        return values_in(self._case, self._FIELDS, self.zone) | {"given": given}

    def sections(self, typed: Typed) -> list[Section]:
        common = "; ".join(
            f"{name}: {value}" for name, value in policies.given_to_every_case(self.draft, self.within).items()
        )
        given = Field("given", "Given, one on each line", kind="lines", hint="net_ukc: 0.29 m\nzone: sea")
        note = f"Every case starts from {common}." if common else ""
        return [Section("", self._FIELDS, columns="wide"), Section("", [given], note, columns="wide")]

    def links(self) -> dict[str, str]:
        return {address("removal", what="case", of=self.of, within=self.within): "Remove this case"} if self.of else {}

    def apply(self, typed: Typed) -> None:
        pairs = [line.partition(":") for line in typed.get("given", "").splitlines() if line.strip()]
        given = {name.strip(): value.strip() for name, _, value in pairs}
        if not all(given.values()) or len(given) < len(pairs):
            fix = "Write each once, as in 'net_ukc: 0.29 m'."
            raise InputError(Problem("A line lacks its value, or repeats another.", fix, field="given"))
        case = with_what_was_typed(self._case, self._FIELDS, typed, self.zone)
        case["given"] = given
        if not given:
            del case["given"]
        policies.set_case(self.draft, self.within, self.of or None, case)

    def propose(self, typed: Typed) -> Proposal:
        """A case that fails can be saved, but not one that cannot be tried."""
        proposal, before = super().propose(typed), editing.review_of(self.draft.port, self.within)
        if new := [e for e in editing.review_of(proposal.port, self.within).unreadable if e not in before.unreadable]:
            raise InputError(*(Problem(each.cause, each.fix, field="given") for each in new))
        return proposal
