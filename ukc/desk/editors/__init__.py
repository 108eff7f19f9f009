"""The forms that change the port's register, by the last part of their address."""

from ukc.desk.editors.base import Editor
from ukc.desk.editors.details import DetailsEditor, LogoEditor
from ukc.desk.editors.notices import NoticeEditor
from ukc.desk.editors.policies import CaseEditor, PolicyEditor, PolicyTextEditor, ShippedPolicyEditor
from ukc.desk.editors.removals import Removal, Undoing
from ukc.desk.editors.routes import RouteEditor, SoundingEditor
from ukc.desk.editors.rules import RuleEditor
from ukc.desk.editors.ships import ShipEditor, ShipTableEditor
from ukc.desk.editors.stations import CurrentUploader, StationEditor, TideUploader
from ukc.desk.editors.surveys import SurveyEditor

EDITORS: dict[str, type[Editor]] = {
    "details": DetailsEditor,
    "logo": LogoEditor,
    "sounding": SoundingEditor,
    "route": RouteEditor,
    "survey": SurveyEditor,
    "notice": NoticeEditor,
    "ship": ShipEditor,
    "ships": ShipTableEditor,
    "shipped-policy": ShippedPolicyEditor,
    "policy": PolicyEditor,
    "policy-text": PolicyTextEditor,
    "rule": RuleEditor,
    "case": CaseEditor,
    "tide": TideUploader,
    "current": CurrentUploader,
    "station": StationEditor,
    "removal": Removal,
    "undoing": Undoing,
}
