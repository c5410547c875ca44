"""Undo and redo. A site and each of its scenarios have their own steps, and a scenario sees both in order."""

import sqlite3
from typing import Literal, NamedTuple

UNDO_STEPS = 50

Direction = Literal[-1, 1]


class Change(NamedTuple):
    """What one undo takes back. Later changes have higher serials."""

    serial: int
    label: str


class Trail(NamedTuple):
    """The tables of one kind of history: its `owners` and their `steps`.

    A step names its owner in the column `key`, and an owner its site in `site_key`.
    """

    owners: str
    steps: str
    key: str
    site_key: str

    def add(
        self, connection: sqlite3.Connection, owner: int, serial: int, label: str, **values: object
    ) -> None:
        """Make a new step the owner's present one. Its oldest go, and so do those that were undone."""
        (number,) = connection.execute(
            f"SELECT coalesce(max(number) + 1, 0) FROM {self.steps} WHERE {self.key} = :owner "
            f"AND number <= (SELECT step FROM {self.owners} WHERE id = :owner)",
            {"owner": owner},
        ).fetchone()
        connection.execute(
            f"DELETE FROM {self.steps} WHERE {self.key} = ? AND number NOT BETWEEN ? AND ?",
            [owner, number - UNDO_STEPS, number - 1],
        )
        row = {self.key: owner, "number": number, "serial": serial, "label": label, **values}
        marks = ", ".join("?" * len(row))
        connection.execute(f"INSERT INTO {self.steps} ({', '.join(row)}) VALUES ({marks})", [*row.values()])
        connection.execute(f"UPDATE {self.owners} SET step = ? WHERE id = ?", [number, owner])

    def drop_undone(self, connection: sqlite3.Connection, site_id: int) -> None:
        """End redo for every owner in that site."""
        connection.execute(
            f"DELETE FROM {self.steps} WHERE number > "
            f"(SELECT step FROM {self.owners} WHERE id = {self.steps}.{self.key} AND {self.site_key} = ?)",
            [site_id],
        )

    def near(self, connection: sqlite3.Connection, owner: int) -> dict[int, sqlite3.Row]:
        """The owner's present step under 0, and those before and after it under -1 and 1."""
        rows = connection.execute(
            f"SELECT each.*, number - step AS distance FROM {self.steps} each JOIN {self.owners} owner "
            f"ON owner.id = {self.key} WHERE owner.id = ? AND abs(distance) <= 1",
            [owner],
        )
        return {row["distance"]: row for row in rows}


SITES = Trail("lists", "site_steps", "list_id", "id")
SCENARIOS = Trail("scenarios", "steps", "scenario_id", "list_id")


def next_serial(connection: sqlite3.Connection) -> int:
    """One that is higher than that of any step."""
    every = "SELECT serial FROM steps UNION ALL SELECT serial FROM site_steps"
    return int(connection.execute(f"SELECT coalesce(max(serial), 0) + 1 FROM ({every})").fetchone()[0])


def neighbours(
    connection: sqlite3.Connection, site_id: int, scenario_id: int
) -> tuple[Change | None, Change | None]:
    """What undo and redo would do in that scenario. It cannot go back past its own first step."""
    site, own = SITES.near(connection, site_id), SCENARIOS.near(connection, scenario_id)
    last = site if site[0]["serial"] >= own[0]["serial"] else own
    following = min(
        (steps for steps in (site, own) if 1 in steps), key=lambda s: s[1]["serial"], default=None
    )
    return (
        Change(last[0]["serial"], last[0]["label"]) if -1 in last else None,
        Change(following[1]["serial"], following[1]["label"]) if following else None,
    )


def step(connection: sqlite3.Connection, site_id: int, change: Change, by: Direction) -> None:
    """Take the change back (-1) or make it again (1), in the site and in each scenario that it touched."""
    for trail in (SITES, SCENARIOS):
        owners = connection.execute(f"SELECT id FROM {trail.owners} WHERE {trail.site_key} = ?", [site_id])
        for (owner,) in owners.fetchall():
            near = trail.near(connection, owner)
            if by in near and near[max(by, 0)]["serial"] == change.serial:
                connection.execute(
                    f"UPDATE {trail.owners} SET step = step + ?, revision = revision + 1 WHERE id = ?",
                    [by, owner],
                )


def tidy(connection: sqlite3.Connection, site_id: int) -> None:
    """After a new change, drop the site's undone steps, and the plans and files that nothing names."""
    SITES.drop_undone(connection, site_id)
    connection.execute("DELETE FROM plans WHERE id NOT IN (SELECT plan_id FROM steps WHERE plan_id NOT NULL)")
    connection.execute(
        "DELETE FROM files WHERE list_id = ? AND id NOT IN ("
        "SELECT value FROM site_steps, json_each(contents, '$.files') "
        "UNION SELECT value FROM plans, json_each(source, '$.files'))",
        [site_id],
    )
