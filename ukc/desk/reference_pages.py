"""The formulas, and the desk's own style and script."""

from fastapi import APIRouter, HTTPException, Request, Response

from ukc.api.catalogue import default_formulas, installed_catalogue
from ukc.desk.rendering import page
from ukc.report.formula_facts import formula_blocks, formulas_overview
from ukc.report.html import TEMPLATES
from ukc.report.layout import Block

router = APIRouter()
_STATIC = {
    "blocks.css": ("blocks.css", "text/css"),
    "desk.css": ("desk/desk.css", "text/css"),
    "board.css": ("desk/board.css", "text/css"),
    "desk.js": ("desk/desk.js", "text/javascript"),
    "icon.svg": ("desk/icon.svg", "image/svg+xml"),
}


@router.get("/formulas")
def formulas_page(request: Request) -> Response:
    catalogue = installed_catalogue()
    overview = [
        Block("Set aside", points=list(catalogue.load_everything().broken.values())),
        Block("Installed", table=formulas_overview(catalogue.formulas.values(), default_formulas())),
    ]
    cards = [overview, *(formula_blocks(each, default_formulas()) for each in catalogue.formulas.values())]
    return page(request, "cards", title="Squat formulas", cards=cards)


@router.get("/static/{name}")
def static_file(name: str) -> Response:
    if name not in _STATIC:
        raise HTTPException(404, "There is no such file.")
    path, media_type = _STATIC[name]
    return Response((TEMPLATES / path).read_bytes(), media_type=media_type, headers={"Cache-Control": "max-age=300"})
