"""Scenarios: a site under one set of rules, with its plan."""

import json
import sqlite3
from dataclasses import dataclass
from typing import Literal

import msgspec

from pmsp.app.refusals import ConflictError, NotFoundError, StaleError
from pmsp.app.store import history
from pmsp.app.store.database import Database, claim, row_of
from pmsp.app.store.history import Change, Direction
from pmsp.app.store.sites import Contents, Options, SiteChange

# Only a plan that was "levelled" follows from the list and the rules alone.
Made = Literal["levelled", "stopped", "replanned", "edited", "relevelled", "opened"]


@dataclass(frozen=True)
class NewPlan:
    """A `packed` plan file. `StoredPlan` describes the rest."""

    made: Made
    source: Contents
    packed: bytes
    continues: bool = False
    is_worded: bool = True


@dataclass(frozen=True)
class StoredPlan:
    """What a plan was made from. `Scenarios.packed_plan` gives its content.

    Attributes:
        source: What levelling read of the site. It is empty for a plan file of a list that the app never had.
        continues: It goes on from an earlier plan, whose history the next one must keep too.
        is_worded: Its notes are worded for the page, unlike those of a file or an earlier release.
    """

    id: int
    made: Made
    source: Contents
    rules: Options
    continues: bool
    is_worded: bool


@dataclass(frozen=True)
class StoredScenario:
    """A scenario as it stands, with the changes that `undo` and `redo` would take back or make again."""

    id: int
    list_id: int
    name: str
    revision: int
    rules: Options
    plan: StoredPlan | None
    undo: Change | None
    redo: Change | None


class Scenarios:
    """The stored scenarios.

    A method raises `NotFoundError` for an unknown id. One that takes a scenario raises `StaleError` if
    that has changed since it was read.
    """

    def __init__(self, database: Database) -> None:
        self._database = database

    def add(self, site_id: int, name: str, rules: Options, plan: StoredPlan | None = None) -> StoredScenario:
        """Keep a new scenario, which may share the plan of the one that it copies."""
        with self._database.changing() as connection:
            row_of(connection, "list", site_id)
            (number,) = connection.execute(
                "INSERT INTO scenarios (list_id, name) VALUES (?, ?) RETURNING id", [site_id, name]
            ).fetchone()
            values = {"rules": json.dumps(rules), "plan_id": plan and plan.id}
            history.SCENARIOS.add(connection, number, history.next_serial(connection), "", **values)
            return _stored(connection, number)

    def get(self, scenario_id: int) -> StoredScenario:
        """One scenario."""
        with self._database.reading() as connection:
            return _stored(connection, scenario_id)

    def of_site(self, site_id: int) -> list[StoredScenario]:
        """A site's scenarios, the oldest first."""
        with self._database.reading() as connection:
            rows = connection.execute("SELECT id FROM scenarios WHERE list_id = ? ORDER BY id", [site_id])
            return [_stored(connection, number) for (number,) in rows.fetchall()]

    def packed_plan(self, plan_id: int) -> bytes:
        """The content that the plan was stored with."""
        with self._database.reading() as connection:
            row = connection.execute(
                "SELECT CAST(content AS BLOB) FROM plans WHERE id = ?", [plan_id]
            ).fetchone()
        if row is None:
            raise NotFoundError("There is no such plan. It may have been deleted.")
        return bytes(row[0])

    def record(
        self,
        scenario: StoredScenario,
        label: str,
        rules: Options,
        plan: NewPlan | None = None,
        site: SiteChange | None = None,
    ) -> StoredScenario:
        """Add a step with these rules, and a new plan made under them or else the plan that it had.

        A change to the `site` is made with it, and one undo takes both back.
        """
        with self._database.changing() as connection:
            claim(connection, "scenario", scenario.id, scenario.revision)
            serial, plan_id = history.next_serial(connection), scenario.plan and scenario.plan.id
            if site:
                site.write(connection, serial, label)
            if plan:
                made = [plan.made, plan.source.json(), json.dumps(rules), plan.continues, plan.is_worded]
                plan_id = connection.execute(
                    "INSERT INTO plans (list_id, made, source, rules, continues, is_worded, content) "
                    "VALUES (?, ?, ?, ?, ?, ?, ?)",
                    [scenario.list_id, *made, plan.packed],
                ).lastrowid
            history.SCENARIOS.add(
                connection, scenario.id, serial, label, rules=json.dumps(rules), plan_id=plan_id
            )
            history.tidy(connection, scenario.list_id)
            return _stored(connection, scenario.id)

    def step(self, scenario: StoredScenario, by: Direction) -> StoredScenario:
        """Undo (-1) or redo (1) a change to it or its site. Raises `ConflictError` if there is none."""
        if (change := scenario.undo if by < 0 else scenario.redo) is None:
            raise ConflictError(f"There is nothing to {'undo' if by < 0 else 'redo'}.")
        with self._database.changing() as connection:
            if _stored(connection, scenario.id) != scenario:
                raise StaleError("scenario")
            history.step(connection, scenario.list_id, change, by)
            return _stored(connection, scenario.id)

    def rename(self, scenario: StoredScenario, name: str) -> StoredScenario:
        """Give it another name."""
        with self._database.changing() as connection:
            claim(connection, "scenario", scenario.id, scenario.revision)
            connection.execute("UPDATE scenarios SET name = ? WHERE id = ?", [name, scenario.id])
            return _stored(connection, scenario.id)

    def delete(self, scenario: StoredScenario) -> None:
        """Delete it with its history."""
        with self._database.changing() as connection:
            claim(connection, "scenario", scenario.id, scenario.revision)
            connection.execute("DELETE FROM scenarios WHERE id = ?", [scenario.id])
            history.tidy(connection, scenario.list_id)


def _stored(connection: sqlite3.Connection, scenario_id: int) -> StoredScenario:
    row = row_of(connection, "scenario", scenario_id)
    step = history.SCENARIOS.near(connection, scenario_id)[0]
    plan = connection.execute(
        "SELECT id, made, source, rules, continues, is_worded FROM plans WHERE id = ?", [step["plan_id"]]
    ).fetchone()
    if plan:
        source = msgspec.json.decode(plan["source"], type=Contents)
        plan = StoredPlan(plan["id"], plan["made"], source, json.loads(plan["rules"]), *map(bool, plan[4:]))
    undo, redo = history.neighbours(connection, row["list_id"], scenario_id)
    rules = json.loads(step["rules"])
    return StoredScenario(row["id"], row["list_id"], row["name"], row["revision"], rules, plan, undo, redo)
