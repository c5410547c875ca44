"""The `pmsp-fast run` command that gives a stored plan."""

import os
import shlex
import subprocess
from dataclasses import dataclass
from typing import Any

import tomli_w

from pmsp.app.store.scenarios import StoredPlan
from pmsp.app.store.sites import Options

OPTIONS_FILE = "rules.toml"
PLAN_FILE = "saved-plan.json"
_TABLES = ("crew", "production", "readings", "pins")


@dataclass(frozen=True)
class CommandLine:
    """A command's `words`, the text of the `options` file that it names, if any, and its `files`."""

    words: list[str]
    options: str
    files: list[str]

    def __str__(self) -> str:
        return subprocess.list2cmdline(self.words) if os.name == "nt" else shlex.join(self.words)


def command_line(file_name: str, plan: StoredPlan, rules: Options) -> CommandLine:
    """The `rules` in force and the answers become flags, but for tables, which go into an options file.

    A plan that was stopped, made with few moves or edited does not follow from these alone. Its command
    starts from the plan file, and searches no further.
    """
    words, tables, files = ["pmsp-fast", "run", file_name], {}, [file_name]
    for name, value in sorted((rules | plan.source.reading).items()):
        if name in _TABLES or not _fits_a_flag(value):
            tables[name] = _without_nulls(value)
        else:
            words += _flags(f"--{name.replace('_', '-')}", value)
    if tables:
        words += ["--options", OPTIONS_FILE]
        files.append(OPTIONS_FILE)
    if plan.made != "levelled":
        words += ["--warm-start", PLAN_FILE, "--iterations", "0"]
        files.append(PLAN_FILE)
    return CommandLine([*words, "--out", "plan"], tomli_w.dumps(tables), files)


def _fits_a_flag(value: Any) -> bool:
    """NAME=VALUE cannot hold a name with its own "=", nor quotes or spaces at the ends."""
    if not isinstance(value, dict):
        return True
    texts = map(str, [*value, *value.values()])
    return not any("=" in name for name in value) and all(text == text.strip(' "') for text in texts)


def _flags(flag: str, value: Any) -> list[str]:
    if isinstance(value, bool):
        return [flag] * value
    if isinstance(value, dict):
        value = [f"{name}={each}" for name, each in value.items()]
    texts = map(str, value if isinstance(value, list) else [value])
    return [word for text in texts for word in ([f"{flag}={text}"] if text.startswith("-") else [flag, text])]


def _without_nulls(value: Any) -> Any:
    """TOML has no null, and a missing key means the same."""
    if not isinstance(value, list):
        return value
    return [{name: cell for name, cell in row.items() if cell is not None} for row in value]
