"""Flags from a TOML file. The command line wins."""

import argparse
import tomllib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from pmsp.base.errors import InputError, did_you_mean
from pmsp.base.files import naming, read_bytes
from pmsp.cli.search_flags import add_ga_flags, add_search_flags
from pmsp.readers.formats.encodings import decode
from pmsp.readers.options import checked

_PATHS = ("out", "warm_start")
# These may also be given as rows, and not as a file.
_SIDE_TABLES = ("crew", "people", "production", "readings")
_SOURCE_PATHS = ("assets", "mapping", "save_mapping")
# Tables whose entries the command line overrides one by one.
_TABLES = ("capacity", "column", "unit", "means", "default")


def fill_from_file(args: argparse.Namespace, source_options: Sequence[str]) -> None:
    """Sets each flag that `args` lacks from the file `args.options`, whose paths are relative to itself.

    Raises:
        InputError: The file cannot be read, or has an unknown key or a bad value.
    """
    content = read_bytes(args.options)
    with naming(args.options):
        options = _options(content, [*source_options, *_search_options(), *_PATHS, "max_moves"])
        files = [name for name in _SIDE_TABLES if isinstance(options.get(name), str)]
        checked(
            {name: value for name, value in options.items() if name in source_options and name not in files}
        )
        for name, value in options.items():
            if name in (*_PATHS, *_SOURCE_PATHS, *files):
                if not isinstance(value, str):
                    raise InputError(f"{name}: expected a path in quotes, found {value!r}")
                value = str(Path(args.options).parent / value)
            given = getattr(args, name, None)
            if given is None:
                setattr(args, name, value)
            elif (
                name in _TABLES and isinstance(value, dict) and isinstance(given, list) and value not in given
            ):
                given.insert(0, value)


def _search_options() -> list[str]:
    parser = argparse.ArgumentParser()
    add_search_flags(parser)
    add_ga_flags(parser)
    return list(vars(parser.parse_args([])))


def _options(content: bytes, known: Sequence[str]) -> dict[str, Any]:
    try:
        document = tomllib.loads(decode(content, "").text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"not valid TOML: {error}") from None
    except RecursionError:
        raise InputError("not valid TOML: it is nested too deeply") from None
    for key in document:
        if key.replace("-", "_") not in known:
            hint = did_you_mean(key, [name.replace("_", "-") for name in known])
            raise InputError(f"unknown key '{key}'{hint}")
    return {key.replace("-", "_"): value for key, value in document.items()}
