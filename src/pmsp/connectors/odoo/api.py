"""Calls to Odoo's JSON-2 API, with its failures in a planner's words."""

import re
from collections.abc import Collection
from typing import Any, Protocol, TypeVar

import httpx
import msgspec

from pmsp.base.errors import InputError
from pmsp.base.wording import shortened
from pmsp.connectors.system import ConnectorError, RefusedError
from pmsp.connectors.web import KeyedClient, server_address

PAGE = 500
# Conditions that must all hold, each as (field, operator, value).
Domain = list[tuple[str, str, object]]
# The pages of the web client, which people copy along with the server's address.
_WEB_CLIENT = re.compile(r"/(odoo|web)(/.*)?$")


class _Row(Protocol):
    @property
    def id(self) -> int: ...


T = TypeVar("T")
RowT = TypeVar("RowT", bound=_Row)


class _Fault(msgspec.Struct):
    name: str
    message: str


class _Message(msgspec.Struct):
    type: str
    message: str
    record: int | None = None


class _Import(msgspec.Struct):
    messages: list[_Message]


class Api:
    """One database, as the key's user sees it. Each call is a transaction of its own."""

    def __init__(
        self, url: str, database: str, key: str, *, allow_http: bool, timeout: float, pace: float | None
    ) -> None:
        address = server_address(url, allow_http=allow_http)
        if not re.fullmatch(r"[!-~]+", database):
            raise InputError("database: expected its name in Odoo, which has no spaces or accents")
        address = address.copy_with(path=_WEB_CLIENT.sub("", address.path))
        self._client = KeyedClient(address, key, {"X-Odoo-Database": database}, timeout, pace)
        self.url, self.database = self._client.url, database

    def call(self, model: str, method: str, result: type[T], **arguments: Any) -> T:
        """What a method gives, which must be safe to call twice.

        Raises:
            RefusedError: Odoo's rights or checks forbid this call.
            ConnectorError: Any other failure.
        """
        answer = self._client.post(f"/json/2/{model}/{method}", arguments)
        if not answer.is_success:
            raise self._failure(answer)
        try:
            return msgspec.json.decode(answer.content, type=result)
        except msgspec.DecodeError as error:
            cause = self._client.quoted(str(error))
            raise ConnectorError(
                f"{self.url} does not answer {model}/{method} as Odoo 19 does: {cause}"
            ) from None

    def search(
        self, model: str, row: type[RowT], domain: Domain, language: str, only: Collection[str] | None = None
    ) -> list[RowT]:
        """Every matching record by ID, with the fields of `row`, or `only` some of them.

        Pages follow the ID and not an offset, so that none slips through while people work.
        """
        rows: list[RowT] = []
        while True:
            page = self.call(
                model,
                "search_read",
                list[row],  # type: ignore[valid-type]
                domain=[*domain, ("id", ">", rows[-1].id if rows else 0)],
                fields=[name for name in row.__annotations__ if only is None or name in only],
                order="id",
                limit=PAGE,
                context={"lang": language},
            )
            rows += page
            if len(page) < PAGE:
                return rows

    def load(self, model: str, fields: list[str], rows: list[list[str]], language: str) -> dict[int, str]:
        """Import the rows, whose times are in UTC. If any is refused, none is written.

        Returns:
            Odoo's reasons by the row's place, which may be only the first few.
        """
        result = self.call(
            model, "load", _Import, fields=fields, data=rows, context={"lang": language, "tz": "UTC"}
        )
        errors = [each for each in result.messages if each.type == "error"]
        # Odoo lays the fault of the whole import on its first row, before it names the rows at fault.
        errors = errors[len(errors) > 1 and errors[0].record == 0 :]
        faults = {each.record: f"Odoo says: {self._words(each.message)}" for each in errors}
        if nowhere := [words for at, words in faults.items() if at is None or not 0 <= at < len(rows)]:
            raise ConnectorError(nowhere[0])
        return {at or 0: words for at, words in faults.items()}

    def close(self) -> None:
        """End the connection."""
        self._client.close()

    def _words(self, message: str) -> str:
        return shortened(self._client.quoted(message), 300).rstrip(".")

    def _failure(self, answer: httpx.Response) -> ConnectorError:
        status, place = answer.status_code, f"database '{self.database}' at {self.url}"
        if status == httpx.codes.UNAUTHORIZED:
            return ConnectorError(
                f"{place} does not accept the key: it is wrong, of another database, or expired, "
                "as a key is after 90 days at most"
            )
        try:
            fault = msgspec.json.decode(answer.content, type=_Fault)
        except msgspec.DecodeError:
            if status == httpx.codes.NOT_FOUND:
                return ConnectorError(
                    f"found no {place}. Check the name and the url; the API needs Odoo 19 or later"
                )
            return ConnectorError(f"{self.url} answered {status} {httpx.codes.get_reason_phrase(status)}")
        words = self._words(fault.message)
        if fault.name == "werkzeug.exceptions.NotFound" and "'maintenance." in words:
            return ConnectorError(f"{place} does not have the Maintenance app installed")
        if fault.name == "odoo.exceptions.AccessError":
            return RefusedError(
                f"the key's user lacks a right, such as Maintenance / Equipment Manager. Odoo says: {words}"
            )
        refused = fault.name.startswith("odoo.exceptions.")
        return (RefusedError if refused else ConnectorError)(f"Odoo says: {words}")
