"""The levels of the genetic algorithm's eight factors, built in or from a file."""

import tomllib
from dataclasses import asdict
from pathlib import Path

import msgspec

from pmsp.base import choices, documents
from pmsp.base.checks import require_range
from pmsp.base.errors import InputError
from pmsp.base.files import PathLike, naming, read_bytes
from pmsp.solving.request import GaSettings

Level = str | float
Levels = dict[str, tuple[Level, ...]]

# The paper names no tuned population or generations. A file that leaves a factor out holds it here.
_HELD = asdict(GaSettings()) | {"generations": 900}
EFFORT = ("population", "generations")
PAPER_SETTING = {factor: level for factor, level in _HELD.items() if factor not in EFFORT}

# The paper does not give its numeric levels: each of its choices stands beside one plausible rival.
DEFAULT_LEVELS: Levels = {
    "selection": choices.SELECTIONS,
    "crossover": choices.CROSSOVERS,
    "mutation": choices.MUTATIONS,
    "crossover_rate": (0.6, 0.93),
    "mutation_rate": (0.01, 0.05),
    "replacement": (0.25, 0.5),
    "population": (50, 200),
    "generations": (200, 600),
}


class _File(msgspec.Struct, forbid_unknown_fields=True):
    selection: list[str] | str | None = None
    crossover: list[str] | str | None = None
    mutation: list[str] | str | None = None
    crossover_rate: list[float] | float | None = None
    mutation_rate: list[float] | float | None = None
    replacement: list[float] | float | None = None
    population: list[int] | int | None = None
    generations: list[int] | int | None = None


def read_levels(path: PathLike) -> Levels:
    """The levels of all eight factors, from a TOML or JSON file that lists those that are to vary.

    Raises:
        InputError: The file cannot be read, names no factor or an unknown one, or has a level out of range.
    """
    content = read_bytes(path)
    with naming(path):
        content = documents.as_utf8(content)
        is_json = Path(path).suffix.lower() == ".json" or content.lstrip().startswith(b"{")
        given = documents.decode(content, _File) if is_json else documents.convert(_toml(content), _File)
        if given == _File():
            raise InputError(f"the file names no factor; expected some of {', '.join(DEFAULT_LEVELS)}")
        return {factor: _checked(factor, getattr(given, factor)) for factor in DEFAULT_LEVELS}


def _toml(content: bytes) -> dict[str, object]:
    """Keys may be spelt as the flags are, with a hyphen."""
    try:
        return {key.replace("-", "_"): value for key, value in tomllib.loads(content.decode()).items()}
    except (tomllib.TOMLDecodeError, UnicodeError, RecursionError) as error:
        raise InputError(f"not valid TOML: {error}") from None


def _checked(factor: str, given: list[Level] | Level | None) -> tuple[Level, ...]:
    levels = given if isinstance(given, list) else [_HELD[factor] if given is None else given]
    if not levels:
        raise InputError(f"{factor}: the list of levels is empty")
    for level in levels:
        if factor == "generations":
            require_range(factor, int(level), 1, 10**9, whole=True)
        else:
            GaSettings(**{factor: level})  # type: ignore[arg-type]
    return tuple(dict.fromkeys(levels))
