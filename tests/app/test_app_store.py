"""The database: its history, its versions, and what a kill leaves."""

import random
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from pmsp import InputError
from pmsp.app.exports import add_site
from pmsp.app.refusals import ConflictError, StaleError
from pmsp.app.store import database
from pmsp.app.store.history import UNDO_STEPS
from pmsp.app.store.scenarios import NewPlan
from pmsp.app.store.sites import Contents, NewFile, SiteChange
from pmsp.app.workspace import Workspace
from tests.app.running import App, Scenario, job_list

# Written by the first release of the app. It is never made again.
SAMPLE = Path(__file__).parent / "data" / "version-1.sqlite"


@pytest.fixture
def work(tmp_path):
    return Workspace(tmp_path)


def first_scenario(work):
    return work.scenarios.of_site(add_site(work, NewFile("jobs.csv", job_list(2))).id)[0]


def count(work, table):
    with closing(sqlite3.connect(work.folder / database.FILE_NAME)) as connection:
        return connection.execute(f"SELECT count(*) FROM {table}").fetchone()[0]


def test_of_two_changes_from_one_revision_only_the_first_is_kept(work):
    seen = first_scenario(work)
    work.scenarios.record(seen, "first", {"periods": 1})
    with pytest.raises(StaleError):
        work.scenarios.record(seen, "second", {"periods": 2}, NewPlan("edited", Contents(), b"plan"))
    assert work.scenarios.get(seen.id).rules == {"periods": 1}
    assert count(work, "plans") == 0


def test_the_users_own_files_in_the_data_folder_are_left_alone(tmp_path):
    own = tmp_path / "cache" / "notes.txt"
    own.parent.mkdir()
    own.write_text("Mine")
    first_scenario(Workspace(tmp_path))
    Workspace(tmp_path)
    assert own.read_text() == "Mine"


def test_the_history_is_bounded_and_takes_its_plans_along(work):
    scenario = first_scenario(work)
    for step in range(UNDO_STEPS + 5):
        scenario = work.scenarios.record(
            scenario, f"step {step}", {}, NewPlan("edited", Contents(), b"%d" % step)
        )
    assert count(work, "plans") == UNDO_STEPS + 1
    for _ in range(UNDO_STEPS):
        scenario = work.scenarios.step(scenario, -1)
    assert work.scenarios.packed_plan(scenario.plan.id) == b"4"
    with pytest.raises(ConflictError, match="nothing to undo"):
        work.scenarios.step(scenario, -1)
    assert scenario.redo.label == "step 5"
    assert work.scenarios.record(scenario, "another way", {}).redo is None
    assert count(work, "plans") == 1
    work.delete_site(work.sites.get(scenario.list_id))
    assert [count(work, table) for table in ("files", "scenarios", "steps", "plans")] == [0, 0, 0, 0]


@pytest.mark.parametrize("seed", range(5))
def test_undo_and_redo_go_through_the_changes_of_a_site_and_its_scenario_in_order(work, seed):
    chance, number = random.Random(seed), first_scenario(work).id

    def state():
        scenario = work.scenarios.get(number)
        contents = work.sites.get(scenario.list_id).contents
        return scenario.rules, contents.reading, work.sites.content(contents.files["list"])

    done, undone = [state()], []
    for turn in range(40):
        scenario = work.scenarios.get(number)
        assert (bool(scenario.undo), bool(scenario.redo)) == (len(done) > 1, bool(undone))
        what = chance.choice(["rules", "answer", "export", "both", *["undo"] * 3, *["redo"] * 2])
        new = (
            {"reading": {"usage": turn}}
            if what == "answer"
            else {"files": {"list": NewFile("a", b"%d" % turn)}}
        )
        change = SiteChange(work.sites.get(scenario.list_id), **new)
        if what in ("undo", "redo"):
            if getattr(scenario, what):
                work.scenarios.step(scenario, -1 if what == "undo" else 1)
                undone.append(done.pop()) if what == "undo" else done.append(undone.pop())
            assert state() == done[-1]
            continue
        if what in ("rules", "both"):
            work.scenarios.record(scenario, what, {"periods": turn}, site=change if what == "both" else None)
        else:
            work.sites.record(change, what)
        done, undone = [*done, state()], []
        assert count(work, "files") == len({each[2] for each in done})


@pytest.mark.parametrize(
    ("script", "message"),
    [
        (f"PRAGMA user_version = {database.VERSION + 1}", "upgrade pmsp-fast"),
        ("PRAGMA application_id = 7", "belongs to another program"),
        (None, "choose another folder with --data"),
    ],
)
def test_data_that_cannot_be_used_is_refused_and_left_alone(work, script, message):
    path = work.folder / database.FILE_NAME
    if script:
        with closing(sqlite3.connect(path)) as connection:
            connection.execute(script)
    else:
        path.write_text("Not a database. " * 100)
    content = path.read_bytes()
    with pytest.raises(InputError, match=message):
        Workspace(work.folder)
    assert path.read_bytes() == content


def test_the_first_releases_data_opens_and_a_kill_loses_nothing_that_was_answered(tmp_path):
    shutil.copy(SAMPLE, tmp_path / database.FILE_NAME)
    visit = ("PUMP-01", "Inspect", 2)
    with App(tmp_path) as app:
        (stored,) = app.get("/lists")["lists"]
        assert [each["name"] for each in stored["scenarios"]] == ["Main plan", "One fitter"]
        assert app.get(f"/lists/{stored['id']}")["reading"]["date_order"] == "dmy"
        scenario = Scenario(app, stored["scenarios"][0]["id"])
        assert scenario.get()["undo"] == "lock of PUMP-01"
        assert scenario.days()[visit] == "2027-02-01"
        assert scenario.file("/files/workbook").startswith(b"PK")
        scenario.change(
            "POST", "/plan/moves", {"asset": "PUMP-01", "job": "Inspect", "visit": 2, "to": "2027-02-03"}
        )
        saved = scenario.get(), scenario.days()
        scenario.change("POST", "/run", {"seconds": 600})
        scenario.wait_for(lambda run: run["stage"] == "levelling")
        assert app.kill() == ""
    with App(tmp_path) as app:
        scenario = Scenario(app, scenario.id)
        assert (scenario.get(), scenario.days()) == saved
        scenario.change("POST", "/undo")
        assert scenario.days()[visit] == "2027-02-01"
