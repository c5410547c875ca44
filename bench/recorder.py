"""A contestant's clock, and its log of plans."""

import json
from time import perf_counter
from typing import TextIO

import numpy as np
from numpy.typing import ArrayLike


class Recorder:
    """Each plan is written at once, so that it counts even if its solver overruns and is ended."""

    def __init__(self, log: TextIO) -> None:
        self._log = log
        self.start()

    def start(self) -> None:
        self._began = perf_counter()

    @property
    def seconds(self) -> float:
        return perf_counter() - self._began

    def note(self, starts: ArrayLike, seconds: float | None = None) -> None:
        entry = [self.seconds if seconds is None else seconds, np.asarray(starts).tolist()]
        print(json.dumps(entry), file=self._log, flush=True)
