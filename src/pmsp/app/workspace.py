"""What the app keeps, as the library's own objects: previews, job lists and plans."""

import json
import shutil
from contextlib import suppress
from pathlib import Path

import pmsp
from pmsp.app import files
from pmsp.app.models.plans import PlanFigures
from pmsp.app.orders import OrderBook
from pmsp.app.recent import Recent
from pmsp.app.refusals import ConflictError
from pmsp.app.runs import Runs
from pmsp.app.store.database import Database
from pmsp.app.store.lists import Lists, Options, StoredList
from pmsp.app.store.scenarios import Scenarios, StoredPlan, StoredScenario
from pmsp.base.files import write_bytes

FIRST_SCENARIO = "Main plan"
# It is emptied at each start, so no folder of the user's may have this name by chance.
_CACHE = "pmsp-fast-cache"
SIDE_TABLES = ("crew", "production", "readings")
STARTING_RULES = {"schedule": "fixed", "working_days": "Mon-Fri"}


class Workspace:
    """One data folder, with its `lists`, `scenarios` and `runs`. Any thread may use it.

    Only the database and the journals of pushes matter. The cache is made again from them.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder.absolute()
        database = Database(self.folder)
        self.lists, self.scenarios, self.runs = Lists(database), Scenarios(database), Runs()
        # What is left there may stem from another database, whose ids meant other things.
        shutil.rmtree(self.folder / _CACHE, ignore_errors=True)
        self._previews: Recent[pmsp.Preview] = Recent(3)
        self._jobs: Recent[pmsp.JobList] = Recent(2)
        self._plans: Recent[OrderBook] = Recent(3)
        # By plan id. They are small, so comparing many scenarios unpacks each plan once.
        self.figures: Recent[PlanFigures] = Recent(100)

    def add_list(
        self, name: str, content: bytes, rules: Options | None = None, origin: Options | None = None
    ) -> StoredList:
        """Keep a file with a first scenario, under the answers last given for its shape.

        Raises:
            InputError: It cannot be opened as a table. Nothing is kept.
        """
        stored = self.lists.add(files.safe_name(name), content, origin)
        rules = STARTING_RULES | {"start": str(pmsp.Rules().start)} | (rules or {})
        self.scenarios.add(stored.id, FIRST_SCENARIO, rules)
        try:
            remembered = self.lists.remembered(self.preview(stored, {}, rules).shape)
        except Exception:
            self.delete_list(stored)
            raise
        # An old answer may not fit, such as the name of a sheet.
        with suppress(pmsp.InputError):
            return self.answer(stored, remembered) if remembered else stored
        return stored

    def answer(self, stored: StoredList, reading: Options) -> StoredList:
        """Set how a list is read, and remember it. Raises `InputError` for options that do not fit it."""
        rules = self.rules_for_reading(stored)
        self.preview(stored, reading, rules)
        self.lists.answer(stored.id, stored.revision, reading, self.preview(stored, {}, rules).shape)
        return self.lists.get(stored.id)

    def delete_list(self, stored: StoredList) -> None:
        """Delete a list with all that was made from it."""
        self.lists.delete(stored.id, stored.revision)
        shutil.rmtree(self.cache_of(stored.id), ignore_errors=True)

    def cache_of(self, list_id: int) -> Path:
        """The folder for files that can be made again from this list."""
        return self.folder / _CACHE / str(list_id)

    def path_of(self, stored: StoredList) -> Path:
        """The list as a file of its own name."""
        path = self.cache_of(stored.id) / "list" / stored.file_name
        if not path.exists():
            write_bytes(path, self.lists.content(stored.id))
        return path

    def rules_for_reading(self, stored: StoredList) -> Options:
        """The rules of a scenario that has readings, if any: they settle doubts about meter intervals."""
        return next((s.rules for s in self.scenarios.of_list(stored.id) if s.rules.get("readings")), {})

    def preview(self, stored: StoredList, reading: Options, rules: Options) -> pmsp.Preview:
        """How the list reads with these answers."""
        options = reading | readings_in(rules)
        path = self.path_of(stored)
        with files.hiding(path.parent):
            return self._previews.get(_key(stored.id, options), lambda: pmsp.preview_jobs(path, **options))

    def own_rules(self, stored: StoredList, rules: Options) -> Options:
        """The side tables that the list's workbook brings, which hold unless `rules` replace them."""
        jobs = self.preview(stored, stored.reading, rules).jobs
        tables = {name: getattr(jobs.rules, name) for name in SIDE_TABLES} if jobs else {}
        return {name: rows for name, rows in tables.items() if rows}

    def jobs(self, stored: StoredList, reading: Options, rules: Options) -> pmsp.JobList:
        """The list under these rules. Raises `ConflictError` while a question about the file is open."""
        jobs = self.preview(stored, reading, rules).jobs
        if jobs is None:
            raise ConflictError("The job list has open questions. Answer them first.")
        return self._jobs.get(_key(stored.id, [reading, rules]), lambda: jobs.with_rules(**rules))

    def book(self, plan: StoredPlan, known: pmsp.Plan | None = None) -> OrderBook:
        """The stored plan, ready to look into. A plan that is `known` already need not be unpacked."""
        return self._plans.get(
            plan.id, lambda: OrderBook(known or files.unpacked(self.scenarios.packed_plan(plan.id)))
        )


def plan_of(scenario: StoredScenario) -> StoredPlan:
    """The scenario's plan. Raises `ConflictError` if it has none."""
    if scenario.plan is None:
        raise ConflictError("This scenario has no plan yet. Level it first.")
    return scenario.plan


def is_outdated(scenario: StoredScenario, stored: StoredList) -> bool:
    """Whether the rules, or the way the list is read, have changed since the scenario's plan was made."""
    plan = scenario.plan
    return plan is not None and (plan.rules, plan.reading) != (scenario.rules, stored.reading)


def require_up_to_date(scenario: StoredScenario, stored: StoredList) -> None:
    """Raise `ConflictError` if the scenario's plan is outdated."""
    if is_outdated(scenario, stored):
        raise ConflictError("The rules have changed since this plan was made. Level it again first.")


def readings_in(rules: Options) -> Options:
    """The readings alone, which are the only rule that bears on how a list is read."""
    return {"readings": rules["readings"]} if "readings" in rules else {}


def _key(list_id: int, options: object) -> tuple[int, str]:
    return list_id, json.dumps(options, sort_keys=True)
