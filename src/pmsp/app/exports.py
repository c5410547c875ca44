"""A site's first export, and each later one."""

import datetime
import json
import re
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from itertools import accumulate
from pathlib import Path

import pmsp
from pmsp.app import answers, files
from pmsp.app.reader import preview_of_file
from pmsp.app.refusals import ConflictError
from pmsp.app.store.scenarios import StoredScenario
from pmsp.app.store.sites import LIST, Contents, NewFile, Options, Site, SiteChange
from pmsp.app.tables import READINGS, TABLES, as_file
from pmsp.app.workspace import Workspace

FIRST_SCENARIO = "Main plan"
STARTING_RULES = {"schedule": "fixed", "working_days": "Mon-Fri"}
_PLAN_FILE = re.compile(rb'\s*\{\s*"format"\s*:\s*"pmsp-plan"')

_Read = Callable[[Options], pmsp.Preview]


def add_site(
    work: Workspace,
    file: NewFile,
    name: str = "",
    rules: Options | None = None,
    origin: Options | None = None,
) -> Site:
    """Keep a list as a new site with a first scenario, under the answers last given for its shape.

    Raises:
        InputError: It cannot be opened as a table. Nothing is kept.
    """
    file, rules = _checked(file), STARTING_RULES | {"start": str(pmsp.Rules().start)} | (rules or {})
    with files.as_file(*file) as path:
        read = _reader_of(path, rules)
        reading, preview = _answers_that_fit(work, read, work.sites.remembered(read({}).shape)[0])
    site = work.sites.add(name or Path(file.name).stem, file, reading, origin)
    work.scenarios.add(site.id, FIRST_SCENARIO, rules)
    work.reader.learn(site.contents, rules, preview)
    return site


def update_site(
    work: Workspace, site: Site, rules: Options, file: NewFile, origin: Options | None = None
) -> tuple[Site, list[str]]:
    """Make a new export the site's list, and keep all else. Also gives what the planner must be told.

    Raises:
        InputError: It cannot be opened as a table. Nothing is changed.
    """
    file, old, reader = _checked(file), site.contents, work.reader
    if file.content == work.sites.content(old.files[LIST]):
        return site, ["That is the list that the site already has. Nothing was changed."]
    before = reader.preview(old, rules)
    work.sites.remember(before.shape, date_order="" if "date_order" in old.reading else before.date_order)
    # Unless the rules hide its sheet, an export's readings stay when the next one comes without them.
    sheet = () if READINGS in rules else reader.sheets(old, rules).get(READINGS, ())
    with files.as_file(*file) as path:
        read = _reader_of(path, reader.in_force(old, rules))
        reading, after = _answers_that_fit(work, read, old.reading)
        new_sheets = _reader_of(path, {})(reading).side_tables if sheet else ()
    change: dict[str, NewFile | None] = {LIST: file}
    if sheet:
        brought = [row for table in new_sheets if table.kind == READINGS for row in table.rows]
        kept = TABLES[READINGS].merged(sheet, reader.rows(old, READINGS))
        change[READINGS] = as_file(TABLES[READINGS].without(kept, brought))
    origin = origin or (old.origin and old.origin | {"notes": []})
    site = work.sites.record(SiteChange(site, change, reading, origin), "update of the list")
    reader.forget(old)
    if READINGS not in site.contents.files:
        reader.learn(site.contents, rules, after)
    still = answers.given_answers(reading, before.fields)
    dropped = [each for each in answers.given_answers(old.reading, before.fields) if each not in still]
    return site, [f"This answer does not fit the new file, and was dropped: {each.text}." for each in dropped]


def list_before(work: Workspace, site: Site, scenario: StoredScenario) -> Contents | None:
    """What the list is compared with: that of the scenario's plan, or else the last export."""
    return scenario.plan.source if scenario.plan else work.sites.earlier(site)


def changes_since(work: Workspace, site: Site, scenario: StoredScenario, start: str) -> list[pmsp.ListChange]:
    """What has changed in the list, and which of the plan's visits are done or missed by `start`."""
    old, before = list_before(work, site, scenario), None
    rules = scenario.rules | {"start": start}
    with suppress(ConflictError):  # the last export had open questions
        if old and old.files:
            before = work.reader.jobs(old, scenario.plan.rules if scenario.plan else scenario.rules)
    plan = work.book(scenario.plan).plan if scenario.plan else None
    return pmsp.compare_lists(work.reader.jobs(site.contents, rules), before, plan) if before or plan else []


def likely_start(work: Workspace, site: Site, scenario: StoredScenario) -> datetime.date:
    """Where the next plan should begin: at the week that best parts the done visits from the others.

    It stays where it is if nothing was done, and is otherwise never in the past.
    """
    start = datetime.date.fromisoformat(scenario.rules["start"])
    changes = changes_since(work, site, scenario, str(start))
    if not scenario.plan or not (done := {change.id for change in changes if change.kind == "done"}):
        return start
    gone = {(change.asset, change.job) for change in changes if change.kind == "gone"}
    gains = Counter[int]()
    for order in work.book(scenario.plan).plan.work_orders:
        if order.date and order.date >= start and (order.asset, order.job) not in gone:
            gains[(order.date - start).days // 7] += 1 if order.id in done else -1
    totals = [0, *accumulate(gains[week] for week in range(max(gains, default=0) + 1))]
    weeks = max(totals.index(max(totals)), -((start - datetime.date.today()).days // 7))
    return start + datetime.timedelta(weeks=weeks)


def _checked(file: NewFile) -> NewFile:
    name = files.safe_name(file.name)
    if _PLAN_FILE.match(file.content):
        raise pmsp.InputError(
            f"{name} is a saved plan, and not a job list. Bring its list first, then use Open a plan file."
        )
    return NewFile(name, file.content)


def _reader_of(path: Path, rules: Options) -> _Read:
    read = cache(lambda text: preview_of_file(path, json.loads(text), rules))
    return lambda reading: read(json.dumps(reading))


def _answers_that_fit(work: Workspace, read: _Read, reading: Options) -> tuple[Options, pmsp.Preview]:
    """An old answer may not fit, such as the name of a sheet. An order of dates that was proved may help."""
    try:
        read(reading)
    except pmsp.InputError:
        given, reading = reading, {}
        for option, key, value in answers.each_answer(given):
            with suppress(pmsp.InputError):
                read(more := answers.merged(reading, {option: value if key is None else {key: value}}))
                reading = more
    preview = read(reading)
    if "date_order" in reading:
        return reading, preview
    work.sites.remember(preview.shape, date_order=preview.date_order if preview.jobs else "")
    proven = {"date_order": work.sites.remembered(preview.shape)[1]}
    is_asked = any(choice.options == proven for question in preview.questions for choice in question.choices)
    return (reading | proven, read(reading | proven)) if is_asked else (reading, preview)
