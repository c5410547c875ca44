"""What a set of workers must do, whether they are plain processes or a Dask cluster."""

import signal
from collections.abc import Callable
from importlib import import_module
from typing import Any, Protocol

Call = Callable[[], Any]

# How long `finished` waits, so that progress stays alive.
POLL_SECONDS = 0.25


class Workers(Protocol):
    """Runs calls elsewhere, and hands back their answers."""

    @property
    def cores(self) -> int:
        """How many calls can run at once, just now."""

    @property
    def slots(self) -> int:
        """How many calls to keep submitted."""

    def submit(self, ticket: int, call: Call) -> None:
        """Start `call`, which must pickle. `finished` gives its answer with `ticket`."""

    def finished(self) -> list[tuple[int, Any]]:
        """Tickets with their answers. The answer is None if the call's worker died."""


def prepare_worker() -> None:
    """Runs first in each process that we start. Ctrl-C is for the command, which then ends its workers."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # Loaded now, so that the first timed run does not pay for them.
    for module in ("pmsp.solving.solve", "pyscipopt"):
        import_module(module)


def dask_setup(_worker: object) -> None:
    """Dask calls this in a module that it preloads."""
    prepare_worker()
