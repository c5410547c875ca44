import pytest

import pmsp
from pmsp.study import trials
from pmsp.study.trials import Instance, Trial, execute
from tests.study.tools import call, objectives, read_csv
from tests.support import enumerated_best

# Design 1 is 5 machines x 6 periods x 2 operations.
STUDY = ("study", "--designs", "1,74", "--methods", "ga,anneal,stagger", "--replicates", 2, "--runs", 2)
QUICK = ("--time", 0.02, "--workers", 1)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    out = tmp_path_factory.mktemp("study")
    assert call(*STUDY, *QUICK, "--out", out) == 0
    return out


def test_one_row_per_design_and_method(folder):
    rows = read_csv(folder / "results.csv")
    assert [(row["design"], row["method"], row["runs"]) for row in rows] == [
        (design, method, runs)
        for design in ("1", "74")
        for method, runs in (("ga", "2"), ("anneal", "2"), ("stagger", "1"))
    ]
    for row in rows:
        lower, found, best, mean, worst = (
            float(row[k]) for k in ("lower_bound", "best_found", "best", "mean", "worst")
        )
        assert 0 < lower <= found * (1 + 1e-9)
        assert found <= best <= mean * (1 + 1e-12) <= worst * (1 + 2e-12)
        assert float(row["reliability_best_found"]) <= float(row["reliability"])
        assert float(row["cpu_seconds"]) >= 0
        assert int(row["memory_bytes"]) > 0


def test_every_table_and_figure_is_written(folder):
    for name in ("results", "reliability", "scatter", "equal-time"):
        assert (folder / f"{name}.png").read_bytes().startswith(b"\x89PNG")
    assert len(read_csv(folder / "scatter.csv")) == 15
    assert [row["method"] for row in read_csv(folder / "equal-time.csv")] == ["ga", "anneal", "stagger"]
    assert read_csv(folder / "regression.csv")[0]["machines"] == "-0.00573"
    assert (
        read_csv(folder / "paper-table.csv")[1]["ga_best_to_bound"]
        == read_csv(folder / "results.csv")[3]["best_to_bound"]
    )
    assert "| 74 | 5 x 24 x 3 | 636 | 657 | 97% |" in (folder / "report.md").read_text("utf-8")


def test_a_listed_run_can_be_repeated_from_its_seeds(folder):
    run = next(row for row in read_csv(folder / "runs.csv") if row["method"] == "stagger")
    plant = pmsp.generate(5, 6, 2, seed=int(run["plant_seed"]))
    assert pmsp.solve(plant, "stagger").objective == float(run["objective"])


def test_a_finished_study_runs_nothing_again_and_refuses_other_settings(folder, capsys):
    before = (folder / "runs.csv").read_bytes(), objectives(folder)
    assert call(*STUDY, *QUICK, "--out", folder) == 0
    assert "Nothing was left to run" in capsys.readouterr().out
    assert call(*STUDY, *QUICK, "--seed", 1, "--out", folder) == 2
    assert "seed was 0 and is now 1" in capsys.readouterr().err
    assert call("tune", "--out", folder) == 2
    assert "(command was study and is now tune)" in capsys.readouterr().err
    assert ((folder / "runs.csv").read_bytes(), objectives(folder)) == before


def test_a_scip_model_is_measured_like_a_search():
    instance = Instance(3, 4, 2, 1, 0)
    result = execute((Trial(instance, "minlp", time=30.0), 1))
    assert result.objective == pytest.approx(enumerated_best(pmsp.generate(3, 4, 2, seed=instance.seed))[1])
    assert result.optimal
    assert result.memory_bytes > 0
    assert result.cpu_seconds > 0


@pytest.mark.parametrize("error", [pmsp.InputError("too big"), pmsp.NoPlanError("no plan")])
def test_a_refused_model_or_no_plan_is_a_result(monkeypatch, error):
    def refuse(*_, **__):
        raise error

    monkeypatch.setattr(trials, "solve", refuse)
    result = execute((Trial(Instance(5, 6, 2, 1, 0), "milp"), 1))
    assert (result.objective, result.note) == (None, str(error))


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (("--methods", "ga,tabo"), "did you mean 'tabu'"),
        (("--methods", ""), "methods: '' is not one of"),
        (("--runs", 0), "runs: expected a whole number from 1"),
        (("--replicates", -1), "replicates: expected"),
        (("--replicates", 10_000), "too many designs x replicates x methods"),
        (("--time", "nan"), "time: expected"),
        (("--workers", 0), "workers: expected"),
        (("--workers", 2, "--scheduler", "tcp://127.0.0.1:1"), "not both"),
    ],
)
def test_bad_flags_are_refused_before_anything_is_written(tmp_path, capsys, flags, message):
    assert call("study", *flags, "--out", tmp_path / "out") == 2
    assert message in capsys.readouterr().err
    assert not (tmp_path / "out").exists()
