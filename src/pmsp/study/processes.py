"""Workers without Dask: processes on this machine.

The standard pools will not do: one death breaks `ProcessPoolExecutor` and hangs `Pool`, without saying
whose task it was, and their workers outlive a parent that is killed.
"""

import multiprocessing
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection, wait
from typing import Any

from pmsp.study.workers import POLL_SECONDS, Call, prepare_worker


def _serve(pipe: Connection) -> None:
    prepare_worker()
    # The pipe closes when the command ends, however it ends.
    with suppress(EOFError, ConnectionError):
        pipe.send(None)
        while True:
            call = pipe.recv()
            try:
                answer = call()
            except Exception as error:
                error.add_note(traceback.format_exc())
                answer = error
            pipe.send(answer)


class _Worker:
    def __init__(self) -> None:
        # Forking after OpenMP has run can hang.
        context = multiprocessing.get_context("spawn")
        self.pipe, theirs = context.Pipe()
        self.process = context.Process(target=_serve, args=(theirs,))
        self.process.start()
        theirs.close()
        self.ticket: int | None = None

    def receive(self) -> Any:
        """None once it is ready for work, and if it has died."""
        with suppress(EOFError, ConnectionError):
            return self.pipe.recv()
        return None

    def stop(self) -> None:
        self.process.kill()
        self.process.join()
        self.pipe.close()


class Processes:
    """`Workers` that are processes of this machine. One that dies is replaced."""

    def __init__(self, workers: list[_Worker]) -> None:
        self._workers = workers
        self.cores = self.slots = len(workers)

    def submit(self, ticket: int, call: Call) -> None:
        """Start `call` on an idle worker, of which there must be one."""
        worker = next(worker for worker in self._workers if worker.ticket is None)
        worker.ticket = ticket
        # A death shows when we wait for the answer.
        with suppress(ConnectionError):
            worker.pipe.send(call)

    def finished(self) -> list[tuple[int, Any]]:
        """Tickets with their answers, after a short wait. Raises the error of a call that raised one."""
        ready = wait([worker.pipe for worker in self._workers if worker.ticket is not None], POLL_SECONDS)
        answers = []
        for place, worker in enumerate(self._workers):
            if worker.ticket is None or worker.pipe not in ready:
                continue
            answer = worker.receive()
            if isinstance(answer, Exception):
                raise answer
            answers.append((worker.ticket, answer))
            worker.ticket = None
            if answer is None:
                worker.stop()
                self._workers[place] = _Worker()
                self._workers[place].receive()
        return answers


@contextmanager
def local_processes(count: int) -> Iterator[Processes]:
    """`count` worker processes, ready for work. They are ended when the block is left."""
    workers: list[_Worker] = []
    try:
        workers.extend(_Worker() for _ in range(count))
        for worker in workers:
            worker.receive()
        yield Processes(workers)
    finally:
        for worker in workers:
            worker.stop()
