"""Reading from Odoo and writing back. The key is used for the one request, and is in no answer."""

from pydantic import Field, SecretStr

from pmsp.app.models.base import Asked


class OdooLogin(Asked):
    """Where Odoo is, and an API key for it."""

    url: str
    database: str
    key: SecretStr
    allow_http: bool = False
    """Send the key unencrypted to an address that is not on this computer."""


class OdooWrite(Asked):
    """A request to the Odoo that the list came from. Without `apply` it only shows what would change."""

    key: SecretStr
    apply: bool = False


class OdooPush(OdooWrite):
    """The same, for sending a plan."""

    allow_infeasible: bool = Field(
        default=False, description="Send a plan that is over a limit or breaks a rule."
    )
