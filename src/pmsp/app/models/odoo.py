"""Reading from Odoo and writing back. The key is used for the one request, and is in no answer."""

import datetime
from typing import Literal

from pydantic import Field, SecretStr

import pmsp
from pmsp.app.models.base import Answer, Asked, Library


class OdooLogin(Asked):
    """Where Odoo is, and an API key for it."""

    url: str
    database: str
    key: SecretStr
    allow_http: bool = False
    """Send the key unencrypted to an address that is not on this computer."""


class OdooKey(Asked):
    """A request to the Odoo that the list came from."""

    key: SecretStr


class OdooWrite(OdooKey):
    """The same for a write. Without `apply` it only shows what would change."""

    apply: bool = False


class OdooPush(OdooWrite):
    """The same, for sending a plan."""

    allow_infeasible: bool = Field(
        default=False, description="Send a plan that is over a limit or breaks a rule."
    )


class Sending(Answer):
    """A write to Odoo, which has dealt with `done` of `total` dates. Once "finished", it has a `report`."""

    began: datetime.datetime
    scenario: str | None
    """Whose dates were sent. Null if dates were taken back."""
    status: Literal["under way", "finished", "failed", "cut off"]
    done: int = 0
    total: int = 0
    error: str = ""
    report: Library[pmsp.PushReport] | None = None
