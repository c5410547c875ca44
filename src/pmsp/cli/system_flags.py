"""The flags that name a maintenance system, for `pull` and `push`."""

import argparse
import os
from typing import TYPE_CHECKING

from pmsp.base.checks import require_choice
from pmsp.base.errors import InputError

if TYPE_CHECKING:
    from pmsp.connectors.system import System


def add_system_flags(parser: argparse.ArgumentParser) -> None:
    """Add the system's name and address. The key has no flag, which others on the machine could read."""
    add = parser.add_argument
    add("system", metavar="SYSTEM", help="odoo; its API key is read from the variable PMSP_ODOO_KEY")
    add("--url", required=True, help="the server's address, such as https://odoo.example.com")
    add("--database", required=True, metavar="DB", help="the database's name")
    add(
        "--timeout",
        type=float,
        default=30,
        metavar="SECONDS",
        help="how long to wait for each answer (default: 30)",
    )
    add(
        "--pace",
        type=float,
        metavar="SECONDS",
        help="the least time from one call to the next (default: 1, or 0 for a server on this computer)",
    )
    add(
        "--allow-http",
        action="store_true",
        help="accept plain http to another machine, which shows the key to the network",
    )


def system_from(args: argparse.Namespace) -> "System":
    """The system that the flags name. Raises `InputError` if its key is not in the environment."""
    from pmsp.connectors import SYSTEMS

    require_choice("SYSTEM", args.system, list(SYSTEMS))
    kind, variable = SYSTEMS[args.system], f"PMSP_{args.system.upper()}_KEY"
    if not (key := os.environ.get(variable)):
        raise InputError(
            f"{variable} is not set: make an API key in {kind.name}, and put it in that variable"
        )
    return kind(
        args.url, args.database, key, allow_http=args.allow_http, timeout=args.timeout, pace=args.pace
    )
