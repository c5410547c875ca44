"""A site's contents as the library's own objects: previews, rows and job lists."""

import json
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import msgspec

import pmsp
from pmsp.app import files
from pmsp.app.recent import Recent
from pmsp.app.refusals import ConflictError
from pmsp.app.store.sites import LIST, Contents, Options, Sites
from pmsp.app.tables import READINGS, TABLES
from pmsp.base import limits
from pmsp.base.files import write_bytes

# The rules that bear on how a list is read: a meter's due date, for one, counts from the start.
_READ_UNDER = ("start", "periods", "working_days", "holidays", "tolerance_late", READINGS)


class Reader:
    """Reads what `sites` hold, through copies in the folder `cache`. Any thread may use it."""

    def __init__(self, sites: Sites, cache: Path) -> None:
        self._sites, self._cache = sites, cache
        self._previews: Recent[pmsp.Preview] = Recent(4)
        self._whole: Recent[pmsp.Preview] = Recent(1)
        self._jobs: Recent[pmsp.JobList] = Recent(3)
        self._sheets: Recent[dict[str, tuple[Any, ...]]] = Recent(8)
        self._rows: Recent[list[Any]] = Recent(8)

    def path_of(self, contents: Contents) -> Path:
        """The list as a file of its own name."""
        number = contents.files[LIST]
        path = self._cache / str(number) / self._sites.file_name(number)
        if not path.exists():
            write_bytes(path, self._sites.content(number))
        return path

    def preview(self, contents: Contents, rules: Options) -> pmsp.Preview:
        """How the list reads under a scenario's rules."""
        return self._previews.get(_key(contents, rules), self._reading(contents, rules))

    def learn(self, contents: Contents, rules: Options, preview: pmsp.Preview) -> None:
        """Take a preview that was made before the file was stored, to spare reading it again."""
        self._previews.get(_key(contents, rules), lambda: preview)

    def whole(self, contents: Contents, rules: Options) -> pmsp.Preview:
        """The same with every row."""
        return self._whole.get(_key(contents, rules), self._reading(contents, rules, rows=limits.ROWS))

    def jobs(self, contents: Contents, rules: Options) -> pmsp.JobList:
        """The list under these rules. Raises `ConflictError` while a question about the file is open."""
        jobs = self.preview(contents, rules).jobs
        if jobs is None:
            raise ConflictError("The job list has open questions. Answer them first.")
        key = _key(contents, rules), json.dumps(rules, sort_keys=True)
        return self._jobs.get(key, lambda: jobs.with_rules(**self.in_force(contents, rules)))

    def sheets(self, contents: Contents, rules: Options) -> dict[str, tuple[Any, ...]]:
        """By kind, the rows of the workbook's side tables, which hold unless rules replace them."""
        alone = Contents({LIST: contents.files[LIST]}, contents.reading)

        def read() -> dict[str, tuple[Any, ...]]:
            preview = self.preview(alone, {name: rules[name] for name in rules if name != READINGS})
            return {table.kind: table.rows for table in preview.side_tables if table.rows}

        return self._sheets.get(_key(alone, {}), read)

    def rows(self, contents: Contents, table: str) -> list[Any]:
        """Those of one of the site's `TABLES`."""
        if (number := contents.files.get(table)) is None:
            return []
        return self._rows.get(number, lambda: TABLES[table].rows_in(self._sites.content(number)))

    def table(self, contents: Contents, rules: Options, table: str) -> list[Any]:
        """The same, over those of the scenario's rules or else of the workbook."""
        kind = TABLES[table]
        if table in rules:
            given: Sequence[Any] = kind.rows_in(msgspec.json.encode(rules[table]))
        else:
            given = self.sheets(contents, rules).get(table, ())
        return kind.merged(given, self.rows(contents, table))

    def in_force(self, contents: Contents, rules: Options) -> Options:
        """A scenario's rules with what the site adds to them, as the library takes them."""
        if READINGS not in contents.files:
            return rules
        return rules | {READINGS: msgspec.to_builtins(self.table(contents, rules, READINGS))}

    def forget(self, contents: Contents) -> None:
        """Delete the copy of a list."""
        files.remove_folder(self._cache / str(contents.files[LIST]))

    def _reading(self, contents: Contents, rules: Options, **more: Any) -> Callable[[], pmsp.Preview]:
        # This may need a preview of its own, which cannot be made while the cache is making another.
        in_force = self.in_force(contents, rules)
        return lambda: preview_of_file(self.path_of(contents), contents.reading | more, in_force)


def preview_of_file(path: Path, reading: Options, rules: Options) -> pmsp.Preview:
    """How a file reads with these answers, under the rules that bear on that."""
    with files.hiding(path.parent):
        preview = pmsp.preview_jobs(path, **reading, **_bearing(rules))
    return msgspec.structs.replace(preview, refusal=files.without_folder(preview.refusal, path.parent))


def _bearing(rules: Options) -> Options:
    return {name: rules[name] for name in _READ_UNDER if name in rules}


def _key(contents: Contents, rules: Options) -> str:
    read = [contents.files[LIST], contents.files.get(READINGS), contents.reading, _bearing(rules)]
    return json.dumps(read, sort_keys=True)
