"""Scenarios: a list under one set of rules, with its plan and a history for undo."""

import json
import sqlite3
from dataclasses import dataclass
from typing import Literal

from pmsp.app.refusals import ConflictError, NotFoundError
from pmsp.app.store.database import Database, claim, row_of
from pmsp.app.store.lists import Options

UNDO_STEPS = 50

# Only a plan that was "levelled" follows from the list and the rules alone.
Made = Literal["levelled", "stopped", "replanned", "edited"]


@dataclass(frozen=True)
class NewPlan:
    """A packed plan file, how it was `made`, and the options with which its list was read."""

    made: Made
    reading: Options
    packed: bytes


@dataclass(frozen=True)
class StoredPlan:
    """What a plan was made from. `Scenarios.packed_plan` gives its content."""

    id: int
    made: Made
    reading: Options
    rules: Options


@dataclass(frozen=True)
class StoredScenario:
    """A scenario as it stands. `undo` and `redo` name the change that each would take back or make again."""

    id: int
    list_id: int
    name: str
    revision: int
    rules: Options
    plan: StoredPlan | None
    undo: str | None
    redo: str | None


class Scenarios:
    """The stored scenarios.

    A method raises `NotFoundError` for an unknown id. One that takes a scenario raises `StaleError` if
    that has changed since it was read.
    """

    def __init__(self, database: Database) -> None:
        self._database = database

    def add(self, list_id: int, name: str, rules: Options, plan: StoredPlan | None = None) -> StoredScenario:
        """Keep a new scenario, which may share the plan of the one that it copies."""
        with self._database.changing() as connection:
            row_of(connection, "list", list_id)
            (number,) = connection.execute(
                "INSERT INTO scenarios (list_id, name) VALUES (?, ?) RETURNING id", [list_id, name]
            ).fetchone()
            connection.execute(
                "INSERT INTO steps VALUES (?, 0, '', ?, ?)", [number, json.dumps(rules), plan and plan.id]
            )
            return _stored(connection, number)

    def get(self, scenario_id: int) -> StoredScenario:
        """One scenario."""
        with self._database.reading() as connection:
            return _stored(connection, scenario_id)

    def of_list(self, list_id: int) -> list[StoredScenario]:
        """A list's scenarios, the oldest first."""
        with self._database.reading() as connection:
            rows = connection.execute("SELECT id FROM scenarios WHERE list_id = ? ORDER BY id", [list_id])
            return [_stored(connection, number) for (number,) in rows.fetchall()]

    def packed_plan(self, plan_id: int) -> bytes:
        """The content that the plan was stored with."""
        with self._database.reading() as connection:
            row = connection.execute("SELECT content FROM plans WHERE id = ?", [plan_id]).fetchone()
        if row is None:
            raise NotFoundError("There is no such plan. It may have been deleted.")
        return bytes(row[0])

    def record(
        self, scenario: StoredScenario, label: str, rules: Options, plan: NewPlan | None = None
    ) -> StoredScenario:
        """Add a step with these rules, and a new plan made under them or else the plan that it had."""
        with self._database.changing() as connection:
            step = claim(connection, "scenario", scenario.id, scenario.revision)["step"] + 1
            plan_id = scenario.plan and scenario.plan.id
            if plan:
                plan_id = connection.execute(
                    "INSERT INTO plans (list_id, made, reading, rules, content) VALUES (?, ?, ?, ?, ?)",
                    [scenario.list_id, plan.made, json.dumps(plan.reading), json.dumps(rules), plan.packed],
                ).lastrowid
            connection.execute(
                "DELETE FROM steps WHERE scenario_id = ? AND number NOT BETWEEN ? AND ?",
                [scenario.id, step - UNDO_STEPS, step - 1],
            )
            connection.execute(
                "INSERT INTO steps VALUES (?, ?, ?, ?, ?)",
                [scenario.id, step, label, json.dumps(rules), plan_id],
            )
            connection.execute("UPDATE scenarios SET step = ? WHERE id = ?", [step, scenario.id])
            _drop_unused_plans(connection)
            return _stored(connection, scenario.id)

    def step(self, scenario: StoredScenario, by: Literal[-1, 1]) -> StoredScenario:
        """Undo (-1) or redo (1) one change. Raises `ConflictError` if there is none."""
        if (scenario.undo if by < 0 else scenario.redo) is None:
            raise ConflictError(f"There is nothing to {'undo' if by < 0 else 'redo'}.")
        with self._database.changing() as connection:
            claim(connection, "scenario", scenario.id, scenario.revision)
            connection.execute("UPDATE scenarios SET step = step + ? WHERE id = ?", [by, scenario.id])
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
            _drop_unused_plans(connection)


def _drop_unused_plans(connection: sqlite3.Connection) -> None:
    connection.execute("DELETE FROM plans WHERE id NOT IN (SELECT plan_id FROM steps WHERE plan_id NOT NULL)")


def _stored(connection: sqlite3.Connection, scenario_id: int) -> StoredScenario:
    row = row_of(connection, "scenario", scenario_id)
    near = connection.execute(
        "SELECT * FROM steps WHERE scenario_id = ? AND abs(number - ?) <= 1", [scenario_id, row["step"]]
    )
    steps = {step["number"] - row["step"]: step for step in near}
    plan = connection.execute(
        "SELECT id, made, reading, rules FROM plans WHERE id = ?", [steps[0]["plan_id"]]
    ).fetchone()
    return StoredScenario(
        id=row["id"],
        list_id=row["list_id"],
        name=row["name"],
        revision=row["revision"],
        rules=json.loads(steps[0]["rules"]),
        plan=plan and StoredPlan(plan[0], plan[1], json.loads(plan[2]), json.loads(plan[3])),
        undo=steps[0]["label"] if -1 in steps else None,
        redo=steps[1]["label"] if 1 in steps else None,
    )
