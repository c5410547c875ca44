"""Proofs that do not finish. SCIP runs in its own process here, as it does for users."""

import signal
import sys

import pytest

from pmsp import InputError, NoPlanError, Plant, generate, solve
from tests.support import PLANTS, command

SLOW_TO_BUILD = generate(10, 20, 4)
HARD = generate(30, 52, 5)


def ctrl_c(_):
    signal.raise_signal(signal.SIGINT)


def test_scip_answers_from_its_own_process():
    plant = generate(3, 4, 3)
    assert solve(plant, "minlp").lower_bound == pytest.approx(solve(plant, "exact").objective)


@pytest.mark.parametrize(
    ("name", "method", "advice"),
    [("paper-50x52", "milp", "--method minlp"), ("plant-500x250", "minlp", "--method auto")],
)
def test_a_model_too_big_is_refused(name, method, advice):
    with pytest.raises(InputError, match=rf"too big to build: up to [\d,]+ binary variables.* Use {advice}"):
        solve(Plant.load(PLANTS / f"{name}.json"), method)


def test_the_time_limit_holds_while_building():
    with pytest.raises(NoPlanError, match="SCIP found no plan for the milp model before the time limit"):
        solve(SLOW_TO_BUILD, "milp", time=0.3)


def test_ctrl_c_holds_while_building():
    with pytest.raises(NoPlanError, match="before the interruption"):
        solve(SLOW_TO_BUILD, "milp", progress=ctrl_c)


def test_a_warm_start_outlives_the_time_limit():
    warm = solve(SLOW_TO_BUILD, "stagger")
    plan = solve(SLOW_TO_BUILD, "milp", time=0.2, initial=warm)
    assert plan.objective <= warm.objective
    assert (plan.optimal, plan.details["status"]) == (False, "timelimit")


def test_the_command_says_that_there_is_no_plan(tmp_path):
    SLOW_TO_BUILD.save(tmp_path / "plant.json")
    done = command("run", tmp_path / "plant.json", "--method", "milp", "--time", 0.1, "--json")
    assert (done.returncode, done.stdout) == (3, "")
    assert "SCIP found no plan" in done.stderr


@pytest.mark.skipif(sys.platform == "win32", reason="needs a shell script")
def test_a_crash_of_scip_is_reported(monkeypatch, tmp_path):
    broken = tmp_path / "python"
    broken.write_text("#!/bin/sh\necho out of memory >&2\nexit 1\n")
    broken.chmod(0o755)
    monkeypatch.setattr(sys, "executable", str(broken))
    with pytest.raises(NoPlanError, match="out of memory"):
        solve(generate(3, 4, 3), "minlp")


@pytest.mark.parametrize(
    ("limit", "status"),
    [
        ({"time": 0.2}, "timelimit"),
        ({"time": 0}, "timelimit"),
        ({"iterations": 1000}, "totalnodelimit"),
        ({"progress": ctrl_c}, "userinterrupt"),
    ],
)
def test_an_unfinished_proof_keeps_its_plan_and_bound(limit, status):
    plan = solve(HARD, "exact", patience=20, **limit)
    assert (plan.feasible, plan.optimal, plan.details["status"]) == (True, False, status)
    assert plan.interrupted == (status == "userinterrupt")
    assert 0 <= plan.lower_bound < plan.objective
    assert plan.notes[-1].startswith("The proof was not finished before")


def test_exact_falls_back_on_auto_for_a_huge_plant():
    plan = solve(generate(2000, 100, 3), "exact", time=0.2)
    assert (plan.feasible, plan.details["status"]) == (True, "toobig")
