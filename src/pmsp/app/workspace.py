"""One data folder, and the plans in it as the library's own objects."""

import dataclasses
import zlib
from contextlib import suppress
from pathlib import Path

import pmsp
from pmsp.app import files
from pmsp.app.models.plans import PlanFigures
from pmsp.app.orders import OrderBook
from pmsp.app.reader import Reader
from pmsp.app.recent import Recent
from pmsp.app.refusals import ConflictError, DamagedError
from pmsp.app.runs import Runs
from pmsp.app.sendings import Sendings
from pmsp.app.store.database import Database
from pmsp.app.store.records import Records
from pmsp.app.store.scenarios import Scenarios, StoredPlan, StoredScenario
from pmsp.app.store.sites import Options, Site, Sites
from pmsp.app.tables import source_of
from pmsp.app.wording import without_flags

# It is emptied at each start, so no folder of the user's may have this name by chance.
_CACHE = "pmsp-fast-cache"


class Workspace:
    """The `sites` with their `scenarios`, `records` and `runs`. Any thread may use it.

    Only the database and the journals of pushes matter. The cache is made again from them.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder.absolute()
        database = Database(self.folder)
        self.sites, self.scenarios, self.records = Sites(database), Scenarios(database), Records(database)
        # What is left there may stem from another database, whose ids meant other things.
        files.remove_folder(self.folder / _CACHE)
        self.reader = Reader(self.sites, self.folder / _CACHE / "lists")
        self.runs, self.sendings = Runs(), Sendings(self.records, [site.id for site in self.sites.all()])
        self._plans: Recent[OrderBook] = Recent(3)
        # By plan id. They are small, so comparing many scenarios unpacks each plan once.
        self.figures: Recent[PlanFigures] = Recent(100)

    def delete_site(self, site: Site) -> None:
        """Delete a site with all that was made from it."""
        self.sites.delete(site)
        self.reader.forget(site.contents)
        files.remove_folder(self.outputs_of(site.id))

    def outputs_of(self, site_id: int) -> Path:
        """The folder for the files of the site's plans."""
        return self.folder / _CACHE / "outputs" / str(site_id)

    def book(self, plan: StoredPlan, known: pmsp.Plan | None = None) -> OrderBook:
        """The stored plan, ready to look into. A plan that is `known` already need not be unpacked.

        Raises:
            DamagedError: It cannot be read.
        """
        return self._plans.get(plan.id, lambda: OrderBook(known or self._unpacked(plan)))

    def packed(self, plan: StoredPlan) -> bytes:
        """The stored plan for a worker. Raises `DamagedError`."""
        opened = self.book(plan).plan
        return self.scenarios.packed_plan(plan.id) if plan.is_worded else files.packed(opened)

    def _unpacked(self, stored: StoredPlan) -> pmsp.Plan:
        try:
            plan = files.unpacked(self.scenarios.packed_plan(stored.id))
        except (zlib.error, pmsp.InputError):
            raise DamagedError from None
        # Judging it again words it for the page, and names the visits and locks of an old plan.
        with suppress(pmsp.InputError, ConflictError):
            if stored.source.files and not stored.is_worded:
                plan = judged_again(self.reader.jobs(stored.source, stored.rules), plan)
        return plan if stored.is_worded else dataclasses.replace(plan, notes=tuple(without_flags(plan.notes)))


def judged_again(jobs: pmsp.JobList, plan: pmsp.Plan) -> pmsp.Plan:
    """As `check`, for dates that have not changed: what the search found out about them still holds."""
    checked = pmsp.check(jobs, plan)
    notes = plan.notes if checked.feasible == plan.feasible else checked.notes
    return dataclasses.replace(checked, notes=notes, details=plan.details)


def plan_of(scenario: StoredScenario) -> StoredPlan:
    """The scenario's plan. Raises `ConflictError` if it has none."""
    if scenario.plan is None:
        raise ConflictError("This scenario has no plan yet. Level it first.")
    return scenario.plan


def with_pins(rules: Options, pins: list[Options]) -> Options:
    """The rules with these locked visits."""
    return {name: value for name, value in (rules | {"pins": pins}).items() if name != "pins" or pins}


def is_outdated(scenario: StoredScenario, site: Site) -> bool:
    """Whether the rules, the list or its reading have changed since the scenario's plan was made."""
    plan = scenario.plan
    return plan is not None and (plan.rules, plan.source) != (scenario.rules, source_of(site.contents))


def require_up_to_date(scenario: StoredScenario, site: Site) -> None:
    """Raise `ConflictError` if the scenario's plan is outdated."""
    if is_outdated(scenario, site):
        raise ConflictError("The list or the rules have changed since this plan was made. Update it first.")
