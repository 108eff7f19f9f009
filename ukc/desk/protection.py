"""Limits on what comes in, and protective headers on all that goes out."""

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Message, Receive, Scope, Send

MEGABYTE = 1_000_000
LARGEST_BODY = 1 * MEGABYTE
_LARGER = {
    "/tides": 30 * MEGABYTE,
    "/port/change": 30 * MEGABYTE,
    "/port/survey": 2000 * MEGABYTE,
    "/traffic": 10 * MEGABYTE,
    "/verify": 20 * MEGABYTE,
    "/api/v1/verifications": 20 * MEGABYTE,
}
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-store",
}


class Protection:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        limit = _LARGER.get(scope["path"]) or _LARGER.get(scope["path"].rpartition("/")[0], LARGEST_BODY)
        too_large = HTTPException(413, f"This is larger than the limit of {limit // MEGABYTE} MB.")
        stated, received = Headers(scope=scope).get("content-length", ""), 0

        async def counting() -> Message:
            nonlocal received
            if stated.isdecimal() and int(stated[:20]) > limit:
                raise too_large
            message = await receive()
            if (received := received + len(message.get("body", b""))) > limit:
                raise too_large
            return message

        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        await self._app(scope, counting, with_headers)
