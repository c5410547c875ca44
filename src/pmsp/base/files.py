"""Reading files within limits, and writing them whole or not at all."""

import os
import secrets
import shutil
import signal
import threading
from collections.abc import Callable, Iterator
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
        named = InputError(Finding("at", place=str(place), finding=finding_of(error)))
        named.questions = error.questions
        raise named from None


class Staging:
    """Hidden files that take their real names together, once all are complete."""

    def __init__(self) -> None:
        self.drafts: dict[Path, Path] = {}
        self.in_hand: Path | None = None  # a full disk does not say which file met it

    def path(self, target: PathLike) -> Path:
        """Where to write what will become `target`."""
        self.in_hand = final = Path(target)
        if final.is_dir():
            raise IsADirectoryError(21, "a folder has that name", str(final))
        if final.exists() and not final.is_file():
            # A pipe or a device must be written to, not replaced.
            return final
        if final.is_symlink():
            final = Path(os.path.realpath(final))
        final.parent.mkdir(parents=True, exist_ok=True)
        draft = final.with_name(f".{final.stem[:50]}.{secrets.token_hex(4)}.part{final.suffix}")
        return self.drafts.setdefault(final, draft)

    def discard(self) -> None:
        """Removes the drafts that have not taken their names."""
        for draft in self.drafts.values():
            if draft.exists():
                draft.unlink()


class Drafts:
    """The drafts of one folder's files, by name. Ask for each when it is to be written."""

    def __init__(self, staging: Staging, folder: Path) -> None:
        self._staging, self._folder = staging, folder

    def __getitem__(self, name: str) -> Path:
        return self._staging.path(self._folder / name)


@contextmanager
def _before_being_ended(tidy: Callable[[], object] | None) -> Iterator[None]:
    """A signal that would end the process within the block does so after `tidy`, or else after the block."""
    caught = []

    def handle(number: int, _: object) -> None:
        caught.append(number)
        if tidy:
            tidy()
            signal.signal(number, signal.SIG_DFL)
            signal.raise_signal(number)

    is_main = threading.current_thread() is threading.main_thread()
    ending = (getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if is_main and hasattr(signal, name))
    ours = [number for number in ending if signal.getsignal(number) == signal.SIG_DFL]
    for number in ours:
        signal.signal(number, handle)
    try:
        yield
    finally:
        for number in ours:
            signal.signal(number, signal.SIG_DFL)
        if caught:
            signal.raise_signal(caught[0])


@contextmanager
def staged() -> Iterator[Staging]:
    """Write several files; a failure leaves every earlier version untouched."""
    staging = Staging()
    try:
        with _before_being_ended(staging.discard):
            yield staging
            for final, draft in staging.drafts.items():
                staging.in_hand = final
                with draft.open("rb+") as file:
                    os.fsync(file.fileno())
                # A private file stays private. Some network drives have no modes to copy.
                with suppress(OSError):
                    shutil.copymode(final, draft)
        with _before_being_ended(None):
            for final, draft in staging.drafts.items():
                draft.replace(final)
    except OSError as error:
        # Name the file that the user asked for, not its draft.
        finals = {str(draft): str(final) for final, draft in staging.drafts.items()}
        culprit = error.filename or (staging.in_hand and str(staging.in_hand))
        error.filename = finals.get(str(culprit), culprit)
        raise
    finally:
        staging.discard()


def write_bytes(path: PathLike, content: bytes) -> None:
    """Write one file whole or not at all. Raises `OSError`, which names it."""
    with staged() as staging:
        staging.path(path).write_bytes(content)
