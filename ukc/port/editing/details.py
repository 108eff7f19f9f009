"""The port's own details, and its first revision."""

from ukc.model.validation import validated
from ukc.port.editing.drafts import Draft
from ukc.port.editing.long_form import Data
from ukc.port.forms import PortForm

DETAILS = ("name", "timezone", "chart_datum", "units", "position", "zones")
FIRST_POLICY = "policies/rules.yaml"


def details(draft: Draft) -> Data:
    found = {key: value for key, value in draft.port_file.items() if key in DETAILS}
    return found | {"position": str(draft.port.form.position)} if "position" in found else found


def set_details(draft: Draft, given: Data) -> None:
    """A new port starts with a policy that has no rules, under which every ship is referred."""
    draft.cannot_wait("The port's name, clock and datum")
    form = validated(PortForm, given | {"policies": FIRST_POLICY})
    before = details(draft)
    for key in (each for each in DETAILS if given.get(each) != before.get(each)):
        if key in given:
            draft.port_file[key] = given[key]
        else:
            del draft.port_file[key]
    if draft.is_first:
        draft.port_file["policies"] = [FIRST_POLICY]
        draft.document(FIRST_POLICY).update(name=f"Rules of {form.name}"[:200], rules=[])


def set_logo(draft: Draft, suffix: str, content: bytes) -> None:
    draft.port_file["logo"] = name = draft.free_name(".", "logo", suffix)
    draft.put(name, content)


def remove_logo(draft: Draft) -> None:
    draft.port_file.pop("logo", None)
