"""One line for Streamlit's page, which since 1.69 stays blank in Safari before 18.4 without it.

It must run before Streamlit's own script, so it cannot wait for `web/core/fallbacks.js`.
"""

from pathlib import PurePosixPath

from starlette.datastructures import Headers, MutableHeaders
from starlette.middleware import Middleware
from starlette.types import ASGIApp, Message, Receive, Scope, Send

_FALLBACK = (
    b"<script>Object.getPrototypeOf(Object.getPrototypeOf([].values())).toArray"
    b" ??= function () { return [...this]; };</script>"
)


def _with_fallback(app: ASGIApp) -> ASGIApp:
    async def serve(scope: Scope, receive: Receive, send: Send) -> None:
        if not _asks_for_a_page(scope):
            return await app(scope, receive, send)
        del MutableHeaders(scope=scope)["accept-encoding"]

        async def send_amended(message: Message) -> None:
            if message["type"] == "http.response.start":
                del MutableHeaders(scope=message)["content-length"]
            elif "body" in message:
                message["body"] = message["body"].replace(b"</head>", _FALLBACK + b"</head>")
            await send(message)

        return await app(scope, receive, send_amended)

    return serve


def _asks_for_a_page(scope: Scope) -> bool:
    """An exported HTML file is no page: its path has an extension."""
    if scope["type"] != "http" or PurePosixPath(scope["path"]).suffix:
        return False
    return "text/html" in Headers(scope=scope).get("accept", "")


MIDDLEWARE = [Middleware(_with_fallback)]
