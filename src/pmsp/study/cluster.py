"""Workers on Dask distributed. Import this only when Dask is installed."""

# Dask is only partly annotated.
# mypy: allow-untyped-calls

import logging
import queue
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from time import monotonic
from typing import Any

import dask.config
from distributed import Client, Future, KilledWorker, LocalCluster

from pmsp.base.errors import InputError
from pmsp.study import workers
from pmsp.study.workers import POLL_SECONDS, Call

LOOPBACK = "127.0.0.1"
_CONNECT_SECONDS = 10
_RECOUNT_SECONDS = 2
# Dask's profilers and monitors serve its dashboard, and take a share of every core.
_QUIET = {
    "distributed.worker.profile.enabled": False,
    "distributed.admin.tick.interval": "500ms",
    "distributed.admin.system-monitor.interval": "5s",
    "distributed.scheduler.http.routes": [],
    "distributed.worker.http.routes": [],
    "distributed.worker.multiprocessing-method": "spawn",
}


class Cluster:
    """`Workers` on a Dask client. A lost connection raises `InputError`."""

    def __init__(self, client: Client) -> None:
        self._client = client
        self._tickets: dict[Future[Any], int] = {}
        self._done: queue.SimpleQueue[Future[Any]] = queue.SimpleQueue()
        self._count_cores()

    @property
    def slots(self) -> int:
        """How many calls to keep submitted."""
        # One call running on each core, and the next already there.
        return max(1, 2 * self.cores)

    def submit(self, ticket: int, call: Call) -> None:
        """Start `call` on some worker. `finished` gives its answer with `ticket`."""
        with self._connected():
            future = self._client.submit(call, key=f"pmsp-{uuid.uuid4().hex}")
        self._tickets[future] = ticket
        future.add_done_callback(self._done.put)

    def finished(self) -> list[tuple[int, Any]]:
        """Tickets with their answers, after a short wait. The answer is None if the call's worker died."""
        futures = []
        with suppress(queue.Empty):
            futures.append(self._done.get(timeout=POLL_SECONDS))
            while True:
                futures.append(self._done.get_nowait())
        with self._connected():
            if monotonic() - self._counted > _RECOUNT_SECONDS:
                self._count_cores()
            return [(self._tickets.pop(future), _answer(future)) for future in futures]

    def _count_cores(self) -> None:
        """Workers come and go."""
        self.cores: int = sum(self._client.nthreads().values())
        self._counted = monotonic()

    @contextmanager
    def _connected(self) -> Iterator[None]:
        try:
            yield
        except ImportError as error:
            raise InputError(
                f"scheduler: install pmsp-fast on the scheduler and every worker: {error}"
            ) from None
        except Exception as error:
            if self._client.status == "running" and not isinstance(error, OSError):
                raise
            raise InputError(
                "scheduler: the connection was lost. Finished work is saved: the same command resumes it"
            ) from None


def _answer(future: Future[Any]) -> Any:
    try:
        return future.result()
    except KilledWorker:
        return None


@contextmanager
def local_cluster(count: int) -> Iterator[Cluster]:
    """A cluster of `count` workers on this machine, for the length of the block.

    It listens on loopback only. Naming the host also keeps Dask from probing the network for its own.
    """
    with (
        dask.config.set(_QUIET),
        LocalCluster(
            n_workers=count,
            threads_per_worker=1,
            host=LOOPBACK,
            dashboard_address=None,
            # Dask opens an HTTP port even with no dashboard, and by default it is the usual 8787.
            scheduler_kwargs={"dashboard_address": f"{LOOPBACK}:0"},
            memory_limit=0,
            preload=[workers.__name__],
            silence_logs=logging.CRITICAL,
        ) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        yield Cluster(client)


@contextmanager
def remote_cluster(address: str) -> Iterator[Cluster]:
    """The cluster of the scheduler at `address`. Raises `InputError` if it cannot be reached."""
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"scheduler: cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        yield Cluster(client)
