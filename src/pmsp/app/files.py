"""Between the bytes that the app keeps and the paths that the library reads."""

import io
import os
import re
import shutil
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pmsp
from pmsp.base.findings import worded

_UNSAFE = re.compile(r'[\x00-\x1f\x7f<>:"|?*]')
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)
_MOST_BYTES = 150


def safe_name(name: str) -> str:
    """The last part of an upload's name, as a file name that any system takes and no command misreads."""
    last = _UNSAFE.sub("_", re.split(r"[/\\]", name)[-1])
    last = last.encode(errors="replace")[-_MOST_BYTES:].decode(errors="ignore").strip(". -")
    return f"_{last}" if _WINDOWS_DEVICE.match(last) else last or "jobs"


@contextmanager
def hiding(folder: Path) -> Iterator[None]:
    """Take `folder` out of any input error raised inside: the planner knows a file by its name alone."""
    try:
        yield
    except pmsp.InputError as error:
        hidden = type(error)(without_folder(worded(error, "page"), folder))
        hidden.questions = error.questions
        raise hidden from None


def without_folder(message: str, folder: Path) -> str:
    """`message` with the files in `folder` called by their names."""
    return message.replace(f"{folder}{os.sep}", "")


def remove_folder(folder: Path) -> None:
    """Delete a folder of the cache, if it is there."""
    shutil.rmtree(folder, ignore_errors=True)


@contextmanager
def as_file(name: str, content: bytes) -> Iterator[Path]:
    """A file of that name and content, for as long as the block runs."""
    with tempfile.TemporaryDirectory(prefix="pmsp-fast-") as folder, hiding(Path(folder)):
        path = Path(folder) / safe_name(name)
        path.write_bytes(content)
        yield path


def packed(plan: pmsp.Plan) -> bytes:
    """The plan file, made small for storing."""
    content = io.BytesIO()
    plan.save(content)
    return zlib.compress(content.getbuffer(), level=1)


def unpacked(content: bytes) -> pmsp.Plan:
    """The plan that `packed` was given."""
    with as_file("plan.json", zlib.decompress(content)) as path:
        return pmsp.Plan.load(path)
