"""The pilot's card for whoever has its link."""

import time

from fastapi import APIRouter, Request, Response

from ukc.api.archive import WITHDRAWN
from ukc.api.board import state_of
from ukc.api.cards import open_card
from ukc.desk.rendering import page
from ukc.desk.state import TheDesk
from ukc.quantities.times import moment_at, written

router = APIRouter()


@router.get("/card/{reference}/{key}")
def card_page(request: Request, desk: TheDesk, reference: str, key: str) -> Response:
    card = open_card(desk.office, reference, key)
    listing = card.entry.listing
    recheck = desk.rechecker().recheck(listing)
    response = page(
        request,
        "card",
        report=card.document,
        listing=listing,
        state=state_of(listing, recheck),
        recheck=recheck,
        is_withdrawn=listing.status in WITHDRAWN,
        hindsight=card.entry.hindsight,
        updated=written(moment_at(time.time(), desk.zone)),
    )
    response.headers["X-Robots-Tag"] = "noindex"
    return response
