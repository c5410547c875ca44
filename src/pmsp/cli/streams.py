"""Standard streams that may be missing, full, closed at the far end, or short of characters."""

import io
import os
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from typing import Any, TextIO

# A terminal's sequences for colours, titles and the cursor, and any other sign that it would act on.
_CONTROL = re.compile(
    r"(?:\x1b\[|\x9b)[0-?]*[ -/]*[@-~]|\x1b\][^\x07\x1b\n]*(?:\x07|\x1b\\)"
    r"|\r(?!\n)|[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]"
)


class _TextOnly:
    """A stream that passes on no control codes, since names in users' files may hold them."""

    def __init__(self, stream: TextIO) -> None:
        self.unfiltered = stream

    def write(self, text: str) -> int:
        self.unfiltered.write(_CONTROL.sub("", text))
        return len(text)

    def writelines(self, lines: Iterable[str]) -> None:
        self.write("".join(lines))

    def __getattr__(self, name: str) -> Any:
        return getattr(self.unfiltered, name)


def for_progress() -> TextIO:
    """Standard error as it is, for a progress bar, which is drawn with control codes."""
    return sys.stderr.unfiltered if isinstance(sys.stderr, _TextOnly) else sys.stderr


@contextmanager
def standard_streams() -> Iterator[None]:
    """Within the block, printing gives no control codes, and no missing stream or odd character fails it."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, io.TextIOWrapper(io.BytesIO()))
        if isinstance(stream := getattr(sys, name), io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        with redirect_stdout(_TextOnly(sys.stdout)), redirect_stderr(_TextOnly(sys.stderr)):
            yield
    finally:
        for stream in (sys.stdout, sys.stderr):
            try:
                stream.flush()
            except OSError:
                # Python flushes again on exit, and would complain and change the exit status.
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
