"""What every request must pass before a route sees it, and the headers and the voice of every answer."""

import secrets

from starlette.datastructures import MutableHeaders
from starlette.requests import Request
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from pmsp.base import limits
from pmsp.base.findings import speaking

# Plotly adds empty style elements and fills them from script. This is the hash of no text.
_EMPTY_STYLE = "'sha256-47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU='"
_HEADERS = {
    "Content-Security-Policy": (
        f"default-src 'none'; script-src 'self'; style-src 'self' {_EMPTY_STYLE}; img-src 'self' data:; "
        "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
}


class Guard:
    """Lets in only requests for this server's own address, and into `/api/` only with the token.

    The check of Host stops another site's name that resolves to this computer. A body must state its
    size, and one past the limit is refused unread.
    """

    def __init__(self, app: ASGIApp, token: str, port: int) -> None:
        self._app, self._token = app, token.encode()
        names = ("127.0.0.1", "localhost")
        self._hosts = {f"{name}:{port}" for name in names} | set(names if port == 80 else ())

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        """Answer with a refusal, or pass the request on."""
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        private = scope["path"].startswith("/api")

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
                headers.setdefault("Cache-Control", "no-store" if private else "no-cache")
            await send(message)

        answer = self._app
        if refusal := self._refusal(Request(scope), private):
            answer = JSONResponse({"detail": refusal[1]}, refusal[0])
        with speaking("page"):
            return await answer(scope, receive, send_with_headers)

    def _refusal(self, request: Request, private: bool) -> tuple[int, str] | None:
        headers = request.headers
        host = headers.get("host", "").lower()
        if host not in self._hosts:
            return 403, "This app answers only at the address that it printed."
        if headers.get("origin", f"http://{host}") != f"http://{host}":
            return 403, "This app answers only its own page."
        if private and not secrets.compare_digest(_token_of(request).encode(), self._token):
            return 401, "Open the address that pmsp-fast serve printed. It is new at every start."
        if "transfer-encoding" in headers:
            return 411, "An upload must state its size in Content-Length."
        if int(headers.get("content-length", 0)) > limits.FILE_BYTES:
            return 413, f"The file is larger than the limit of {limits.FILE_BYTES // 2**20} MB."
        return None


def _token_of(request: Request) -> str:
    """No cookie: browsers would send it to every other port of this computer too."""
    scheme, _, token = request.headers.get("authorization", "").partition(" ")
    return token if scheme.lower() == "bearer" else request.query_params.get("token", "")
