"""Levelling many sites' files, each into a folder of its own."""

import hashlib
import itertools
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from pmsp.base.errors import InputError
from pmsp.base.files import read_bytes, staged
from pmsp.base.findings import Finding
from pmsp.jobs.rules import in_force
from pmsp.readers.options import checked, rules_of
from pmsp.solving.request import Request
from pmsp.study.dispatch import Usage, Watcher, Where, Work, dispatch
from pmsp.study.journal import FILE_NAME, Journal, open_journal
from pmsp.study.sites import Site, SiteResult, level
from pmsp.study.tables import Record, write_csv
from pmsp.writers.safe_text import as_csv_text

SUMMARY = "summary.csv"
_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods", ".json")
_LOST = SiteResult("failed", message="its worker died each time, perhaps for lack of memory")

Outcomes = list[tuple[Site, SiteResult]]


def level_all(
    paths: Sequence[str],
    folder: Path,
    reading: Mapping[str, Any],
    search: Mapping[str, Any],
    where: Where,
    watch: Watcher,
) -> tuple[Outcomes, Usage]:
    """Level each file into a folder of its own, and write a summary of all.

    A site that is done is left alone, unless its file has changed. One that failed is tried again.

    Args:
        paths: Files, or folders of them.
        folder: Takes the sites' folders, the summary and the journal.
        reading: The arguments of `load_source`.
        search: The arguments of `solve`.
        where: The workers to use.
        watch: Is told the progress.

    Raises:
        InputError: There is no file, an argument is wrong, or `folder` holds work under other settings.
            A fault in one site's file is only that site's result.
    """
    Request(**{name: value for name, value in search.items() if name in Request.__dataclass_fields__})
    # The cores go to different sites.
    sites = _sites(_files(paths), folder.resolve(), reading, {"threads": 1, **search})
    with open_journal(folder, {"command": "batch", **reading, **search}, SiteResult) as journal:
        todo = [site for site in sites if not _is_done(site, journal)]

        def save(results: Outcomes) -> None:
            journal.save((site.folder.name, 1, result) for site, result in results)

        work = Work(iter(todo), len(todo), level, _LOST, save)
        usage = dispatch(
            work, where, lambda done, _, cores: watch(len(sites) - len(todo) + done, len(sites), cores)
        )
        outcomes = [(site, journal.results(site.folder.name)[1]) for site in sites]
        with staged() as staging:
            write_csv(staging.path(folder / SUMMARY), itertools.starmap(_record, outcomes))
    return outcomes, usage


def _files(paths: Sequence[str]) -> list[Path]:
    """A folder stands for the tables and JSON files in it, but not the lock files of an open spreadsheet."""
    files: list[Path] = []
    for path in (Path(text).absolute() for text in paths):
        try:
            inside = sorted(filter(_is_site_file, path.iterdir())) if path.is_dir() else [path]
        except OSError as error:
            raise InputError(f"{path}: cannot read the folder: {error.strerror}") from None
        files += [file.parent.resolve() / file.name for file in inside]
    if not files:
        raise InputError(f"{', '.join(paths)}: no file here ends in {', '.join(_SUFFIXES)}")
    return list(dict.fromkeys(files))


def _is_site_file(path: Path) -> bool:
    return path.suffix.lower() in _SUFFIXES and not path.name.startswith((".", "~$")) and not path.is_dir()


def _sites(
    files: Sequence[Path], out: Path, reading: Mapping[str, Any], search: Mapping[str, Any]
) -> list[Site]:
    by_folder: dict[Path, list[Path]] = {}
    for file in files:
        by_folder.setdefault(file.parent, []).append(file)
    if out in by_folder:
        raise InputError(Finding("sites_in_output", folder=str(out)))
    # The default first day moves with the calendar, and a plan made for an earlier one is out of date.
    first_day = in_force(rules_of(checked(reading) | {"periods": None})).horizon.start
    return [
        Site(
            file=file,
            folder=out / name,
            fingerprint=f"{first_day} {file.name} {_digest(file)}",
            reading=reading,
            search=search,
            protected=tuple(by_folder.get(out / name, ())),
        )
        for file, name in zip(files, folder_names(files), strict=True)
    ]


def folder_names(files: Sequence[Path]) -> Iterator[str]:
    """Each file's name without its ending; with its folder or its ending too where that is not unique."""
    spellings = [
        [
            name.strip(". ") or "site"
            for name in (f.stem, f"{f.parent.name}-{f.stem}", f"{f.stem}-{f.suffix[1:]}")
        ]
        for f in files
    ]
    # Some file systems ignore case.
    uses = Counter(name.casefold() for names in spellings for name in names)
    taken = {SUMMARY, FILE_NAME}
    for names in spellings:
        unique = (name for name in names if uses[name.casefold()] == 1)
        numbered = (f"{names[0]}-{number}" for number in itertools.count(1))
        chosen = next(name for name in itertools.chain(unique, numbered) if name.casefold() not in taken)
        taken.add(chosen.casefold())
        yield chosen


def _digest(file: Path) -> str:
    try:
        return hashlib.sha256(read_bytes(file)).hexdigest()
    except InputError:
        # The worker meets the same error, and reports it as this site's.
        return ""


def _is_done(site: Site, journal: Journal[SiteResult]) -> bool:
    saved = journal.results(site.folder.name).get(1)
    return bool(saved and saved.fingerprint == site.fingerprint) and (site.folder / "plan.json").exists()


def _record(site: Site, result: SiteResult) -> Record:
    return {
        "file": as_csv_text(str(site.file)),
        "folder": "" if result.status == "failed" else as_csv_text(site.folder.name),
        "status": result.status,
        "objective": result.objective,
        "lower_bound": result.lower_bound,
        "seconds": result.seconds,
        "message": as_csv_text(result.message),
    }
