"""`pmsp-fast check`, and `generate` to feed it."""

import pytest

from pmsp import Plant, generate, solve
from pmsp.cli.main import main
from tests.core.helpers import demo, saved
from tests.support import DATA


@pytest.fixture
def check(tmp_path, capsys):
    def run(plan, *flags, plant=None):
        files = saved(tmp_path, plant or demo()), saved(tmp_path, plan, "plan.json")
        return main(["check", *map(str, files), *flags]), "".join(capsys.readouterr())

    return run


def test_a_good_plan_is_scored(check):
    # Hours 45, 2, 3, 30 and cost 400, 100, 100, 300 have variances 334.5 and 16,875.
    plan = {"starts": {"P1": 1, "P2": 2}}
    assert check(plan) == (0, "Objective (variance) 8,604.75: feasible.\n")
    assert check(plan, "--objective", "peak") == (0, "Objective (peak) 222.5: feasible.\n")


def test_all_that_a_plan_breaks_is_listed(check):
    code, text = check({"starts": {"P1": 3, "P2": 3}, "objective": 1})
    assert code == 3
    for part in ("NOT FEASIBLE", "P1: start 3 is not allowed", "hours, period 3: 35 over", "file says 1:"):
        assert part in text


@pytest.mark.parametrize(
    ("starts", "expected"),
    [
        ({"P1": 1}, "no start for 1 machine(s): P2"),
        ({"P1": 1, "p2": 1}, "no machine 'p2' (did you mean 'P2'?)"),
        ({"P1": 1, "P2": 0}, "'P2' has start 0, outside 1 to 4"),
    ],
)
def test_a_plan_for_another_plant_is_bad_input(check, starts, expected):
    code, text = check({"starts": starts})
    assert code == 2
    assert expected in text


def test_a_generated_plant_is_solved_and_checked(check, capsys, tmp_path):
    assert main("generate --machines 7 --periods 9 --operations 3 --types 2 --seed 4".split()) == 0
    text = capsys.readouterr().out
    plant = Plant.load(saved(tmp_path, text))
    assert plant == generate(7, 9, 3, types=2, seed=4)
    plan = solve(plant, objective="peak", iterations=5)
    assert check(plan.to_json(), plant=text) == (0, f"Objective (peak) {plan.objective:,.10g}: feasible.\n")


@pytest.mark.parametrize(
    ("old", "new", "flags", "expected"),
    [
        ("", "", ["--no-work", "2027-01-05..2027-01-08"], "is not on a working day"),
        ("", "", ["--reserve", "50%"], "Fitter"),
        ("Lift,Test", "Lift,Paint", [], "the list lacks: Lift / Test"),
        ("Grease,2 weeks", "Grease,1 week", [], "Fan / Grease has 2 visits in the plan, and 4 are due"),
    ],
)
def test_a_saved_plan_is_judged_by_its_own_rules_and_todays_list(old, new, flags, expected, tmp_path, capsys):
    jobs = tmp_path / "jobs.csv"
    jobs.write_text((DATA / "0.2/jobs.csv").read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
    assert main(["check", str(jobs), str(DATA / "0.2/plan.json"), *flags]) == 3
    assert expected in capsys.readouterr().out
