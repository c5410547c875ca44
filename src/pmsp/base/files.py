"""Reading files within limits, and writing them whole or not at all."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from pmsp.base import limits
from pmsp.base.errors import InputError
from pmsp.base.findings import Finding, finding_of

PathLike = str | os.PathLike[str]


def read_bytes(path: PathLike) -> bytes:
    """The file's content. Raises `InputError` if it cannot be read, or is past the size limit."""
    too_big = InputError(f"{path}: the file is larger than the limit of {limits.FILE_BYTES // 2**20} MB")
    try:
        with Path(path).open("rb") as file:
            if os.fstat(file.fileno()).st_size > limits.FILE_BYTES:
                raise too_big
            # A pipe has no size to ask for.
            content = bytearray()
            while chunk := file.read(2**20):
                content += chunk
                if len(content) > limits.FILE_BYTES:
                    raise too_big
            return bytes(content)
    except OSError as error:
        raise InputError(f"{path}: cannot read the file: {error.strerror}") from None


@contextmanager
def naming(place: PathLike) -> Iterator[None]:
    """Put the file or field in front of any input error raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(Finding("at", place=str(place), finding=finding_of(error))) from None


class Staging:
    """Hidden files that take their real names together, once all are complete."""

    def __init__(self) -> None:
        self.drafts: dict[Path, Path] = {}

    def path(self, target: PathLike) -> Path:
        """Where to write what will become `target`."""
        final = Path(target)
        if final.is_dir():
            raise IsADirectoryError(21, "a folder has that name", str(final))
        if final.exists() and not final.is_file():
            # A pipe or a device must be written to, not replaced.
            return final
        if final.is_symlink():
            final = Path(os.path.realpath(final))
        final.parent.mkdir(parents=True, exist_ok=True)
        self.drafts[final] = final.with_name(f".{final.stem[:50]}.{secrets.token_hex(4)}.part{final.suffix}")
        return self.drafts[final]


@contextmanager
def staged() -> Iterator[Staging]:
    """Write several files; a failure leaves every earlier version untouched."""
    staging = Staging()
    try:
        yield staging
        for final, draft in staging.drafts.items():
            with draft.open("rb+") as file:
                os.fsync(file.fileno())
            # A private file stays private. Some network drives have no modes to copy.
            with suppress(OSError):
                shutil.copymode(final, draft)
        for final, draft in staging.drafts.items():
            draft.replace(final)
    except OSError as error:
        # Name the file that the user asked for, not its draft.
        finals = {str(draft): str(final) for final, draft in staging.drafts.items()}
        culprit = error.filename or next(reversed(finals), None)
        error.filename = finals.get(str(culprit), culprit)
        raise
    finally:
        for draft in staging.drafts.values():
            if draft.exists():
                draft.unlink()


def write_bytes(path: PathLike, content: bytes) -> None:
    """Write one file whole or not at all. Raises `OSError`, which names it."""
    with staged() as staging:
        staging.path(path).write_bytes(content)
