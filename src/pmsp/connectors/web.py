"""Posting JSON with a secret key, to one server and no other."""

import ipaddress
import re
import time
from collections.abc import Mapping
from itertools import count

import httpx

from pmsp.base.errors import InputError
from pmsp.base.findings import Finding
from pmsp.base.wording import figure
from pmsp.connectors.system import ConnectorError

# Seconds before each new try.
PAUSES = (0.5, 2.0, 5.0)
# Seconds from one call to the next. Odoo's cloud accepts about one call a second, under any host name.
PACE = 1.0
_LONGEST_PAUSE = 60
_PASSING_STATUSES = {408, 409, 429, 500, 502, 503, 504}


def server_address(url: str, *, allow_http: bool) -> httpx.URL:
    """`url`, checked as a place to send a key to. Opens no connection.

    Raises:
        InputError: It is no http or https address, holds a password or a query, or would show the key
            to the network. The message does not repeat it, since it may hold a secret.
    """
    try:
        address = httpx.URL(url.strip())
    except (httpx.InvalidURL, ValueError):
        address = httpx.URL()
    named = re.fullmatch(rb"[\w.:-]+", address.raw_host) and "" not in address.host.rstrip(".").split(".")
    if address.scheme not in ("http", "https") or not named or not 0 <= (address.port or 0) < 2**16:
        raise InputError("url: expected an address such as https://odoo.example.com")
    if address.userinfo or address.query:
        raise InputError("url: give the server's address alone, with no user, password or '?'")
    if address.scheme == "http" and not allow_http and not _is_loopback(address.host):
        raise InputError(Finding("plain-http", host=address.host))
    return address.copy_with(fragment=None)


def place_of(url: str) -> str:
    """The same for all ways to write one address: with http or https, and this computer by any name."""
    try:
        address = httpx.URL(url)
    except (httpx.InvalidURL, ValueError):
        return url
    host = address.host.rstrip(".")
    port = "" if address.port in (None, 80, 443) else address.port
    return f"{'localhost' if _is_loopback(host) else host}:{port}{address.path.rstrip('/')}"


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


class KeyedClient:
    """Posts to one server with a bearer key. It follows no redirect, so the key goes nowhere else.

    Calls begin at least `pace` seconds apart. With None that is `PACE`, or 0 for a server on this computer.
    """

    def __init__(
        self, address: httpx.URL, key: str, headers: Mapping[str, str], timeout: float, pace: float | None
    ) -> None:
        self.pace = PACE * (not _is_loopback(address.host)) if pace is None else pace
        self._next_call = time.monotonic()
        self._key = key.strip()
        if not (self._key and self._key.isascii() and self._key.isprintable()) or " " in self._key:
            raise InputError("the key is empty, or holds a space or a character that no key has")
        self.url, self._timeout = str(address).rstrip("/"), timeout
        try:
            self._client = httpx.Client(
                base_url=address,
                headers={"Authorization": f"bearer {self._key}", "User-Agent": "pmsp-fast", **headers},
                timeout=timeout,
                follow_redirects=False,
                # With a transport of our own no proxy is used, which would see the key of a local server.
                transport=httpx.HTTPTransport() if _is_loopback(address.host) else None,
            )
        except OSError as error:
            raise InputError(f"cannot load the certificates; check SSL_CERT_FILE: {error.strerror}") from None
        except (ValueError, ImportError, httpx.InvalidURL):
            raise InputError("cannot use the proxy that HTTPS_PROXY, HTTP_PROXY or ALL_PROXY names") from None

    def post(self, path: str, body: object) -> httpx.Response:
        """The answer, after further tries if the server was busy or silent. `body` must be safe to repeat.

        Raises:
            ConnectorError: No answer came, or it was a redirect.
        """
        for tries in count(1):
            last, asked = tries > len(PAUSES), ""
            if (wait := self._next_call - time.monotonic()) > 0:
                time.sleep(wait)
            self._next_call = time.monotonic() + self.pace
            try:
                answer = self._client.post(path, json=body)
            except httpx.RequestError as error:
                if last:
                    raise ConnectorError(f"{self._fault(error)} (tried {tries} times)") from None
            else:
                if last or answer.status_code not in _PASSING_STATUSES:
                    break
                asked = answer.headers.get("Retry-After", "")
            time.sleep(min(int(asked), _LONGEST_PAUSE) if asked.isdecimal() else PAUSES[tries - 1])
        if answer.is_redirect:
            place = self.quoted(answer.headers.get("Location", "another address").removesuffix(path))
            raise ConnectorError(
                f"{self.url} redirects to {place}, and the key is not sent on. Check the url"
            )
        return answer

    def quoted(self, text: str) -> str:
        """The server's words on one line, without the key if it echoed that."""
        printable = "".join(letter if letter.isprintable() else " " for letter in text)
        return " ".join(printable.replace(self._key, "[key]").split())

    def close(self) -> None:
        """End the connection."""
        self._client.close()

    def _fault(self, error: httpx.RequestError) -> str:
        if isinstance(error, httpx.TimeoutException):
            return f"{self.url} did not answer within {figure(self._timeout)} s"
        return f"cannot reach {self.url}: {self.quoted(str(error))}"
