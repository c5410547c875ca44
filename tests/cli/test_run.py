"""`pmsp-fast run` on a plant file."""

import json

import pytest

from pmsp import GaSettings, Plan, Plant, solve
from pmsp.cli.main import main
from tests.core.helpers import demo, saved
from tests.support import DATA, PLANTS, reference_rank

PAPER = PLANTS / "paper-20x24.json"
OVERLOADED = demo(resources=[{"name": "hours", "weight": 1, "capacity": 40}, {"name": "cost", "weight": 0}])


def run(capsys, *args):
    code = main(["run", *map(str, args)])
    return code, *capsys.readouterr()


def starts_from(capsys, *args):
    return json.loads(run(capsys, PAPER, "--json", "--iterations", 10, *args)[1])["starts"]


def test_json_is_all_that_standard_output_holds(capsys):
    code, out, err = run(capsys, PAPER, "--json", "--iterations", 20)
    plan = json.loads(out)
    assert code == 0
    assert plan["objective"] == pytest.approx(reference_rank(Plant.load(PAPER), plan["starts"])[1])
    assert "Before (all machines aligned) and after" in err


def test_the_summary_shows_before_and_after(capsys, tmp_path):
    _, out, _ = run(capsys, saved(tmp_path, demo()), "--iterations", 20)
    rows = [line.split() for line in out.splitlines()]
    # Hours are 75, 0, 5, 0 before, and 45, 2, 3, 30 at best.
    assert ["hours", "before", "1,012", "75", "31.8", "75"] in rows
    assert ["after", "334", "45", "18.3", "43"] in rows
    assert ["hours", "before", "█▁▁▁"] in rows


def test_an_infeasible_plant_gives_status_3_and_its_least_overloaded_plan(capsys, tmp_path):
    code, out, err = run(capsys, saved(tmp_path, OVERLOADED), "--json", "--out", tmp_path / "out")
    assert (code, json.loads(out)["feasible"]) == (3, False)
    assert "5 over (load 45, capacity 40)" in err
    assert not Plan.load(tmp_path / "out/plan.json").feasible


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        (["--time", "nan"], "time: expected a number"),
        (["--threads", 0], "threads: expected a whole number"),
        (["--alpha", 2], "alpha"),
        (["--population", 1], "population: expected a whole number from 2"),
        (["--warm-start", "absent.json"], "absent.json: cannot read the file"),
        (["--nesting", "add"], "is for job lists"),
    ],
)
def test_bad_flags_give_status_2_and_write_nothing(capsys, tmp_path, flags, expected):
    code, out, err = run(capsys, PAPER, "--json", "--out", tmp_path / "out", *flags)
    assert (code, out, list(tmp_path.iterdir())) == (2, "", [])
    assert err.startswith("pmsp-fast: error: ")
    assert expected in err


@pytest.mark.parametrize(
    "setting",
    [
        {"population": 30},
        {"selection": "tournament"},
        {"selection": "ranking"},
        {"selection": "uniform"},
        {"crossover": "one-point"},
        {"crossover": "two-point"},
        {"crossover_rate": 0.2},
        {"mutation": "gaussian"},
        {"mutation_rate": 0.3},
        {"replacement": 0.9},
    ],
    ids=str,
)
def test_each_ga_flag_does_what_its_python_setting_does(capsys, setting):
    ((name, value),) = setting.items()
    ga = ["--method", "ga", "--iterations", 100]
    flagged = starts_from(capsys, *ga, f"--{name.replace('_', '-')}", value)
    assert flagged == solve(Plant.load(PAPER), "ga", iterations=100, ga=GaSettings(**setting)).starts
    assert flagged != starts_from(capsys, *ga)


@pytest.mark.parametrize("setting", [{"seed": 5}, {"objective": "peak"}, {"patience": 1}], ids=str)
def test_each_search_flag_does_what_its_python_argument_does(capsys, setting):
    ((name, value),) = setting.items()
    ga = ["--method", "ga", "--iterations", 100]
    flagged = starts_from(capsys, *ga, f"--{name}", value)
    assert flagged == solve(Plant.load(PAPER), "ga", iterations=100, **setting).starts
    assert flagged != starts_from(capsys, *ga)


def test_alpha_reweighs_the_objective(capsys):
    plan = json.loads(run(capsys, PAPER, "--json", "--iterations", 5, "--alpha", 1)[1])
    hours_alone = Plant.load(PAPER).with_alpha(1)
    assert plan["objective"] == pytest.approx(reference_rank(hours_alone, plan["starts"])[1])


def test_a_warm_start_is_taken_from_a_saved_plan(capsys):
    best = PLANTS / "best" / PAPER.name
    plan = json.loads(run(capsys, PAPER, "--json", "--iterations", 1, "--warm-start", best)[1])
    assert plan["objective"] <= Plan.load(best).objective * (1 + 1e-9)


def test_a_replan_takes_the_saved_rules_that_no_flag_gives(capsys):
    saved_plan = DATA / "0.2/plan.json"
    flags = [
        "--warm-start",
        saved_plan,
        "--start",
        "2027-01-11",
        "--periods",
        6,
        "--iterations",
        50,
        "--json",
    ]
    _, out, err = run(capsys, DATA / "0.2/jobs.csv", *flags)
    before, after = json.loads(saved_plan.read_text(encoding="utf-8")), json.loads(out)
    pins = [before["rules"]["pins"][0] | {"id": after["dates"]["Pump"]["Overhaul"]["ids"][0]}]
    assert after["rules"] == before["rules"] | {"start": "2027-01-11", "periods": 6, "pins": pins}
    assert after["dates"]["Pump"]["Overhaul"]["visits"] == ["2027-01-14"]
    assert "--schedule, --working-days, --crew, --production, pins." in err
