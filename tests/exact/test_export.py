"""Exported models, solved by a SCIP that knows only the file."""

import pyscipopt
import pytest

from pmsp.base.choices import OBJECTIVES
from pmsp.cli.main import main
from pmsp.results.sources import model_of
from pmsp.solving.exact.model_file import write_model
from tests.support import PLANTS, enumerated_best, reference_rank, tiny_plant


def solved(path):
    scip = pyscipopt.Model()
    scip.hideOutput()
    scip.readProblem(str(path))
    scip.optimize()
    return scip


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("form", ["minlp", "milp"])
def test_the_file_has_the_plants_optimum(form, objective, suffix, tmp_path):
    for seed in range(1, 4):
        plant, path = tiny_plant(seed), tmp_path / f"model{suffix}"
        write_model(model_of(plant).aiming_at(objective), form, path)
        scip = solved(path)
        overload, best = enumerated_best(plant, objective)
        assert scip.getStatus() == ("infeasible" if overload else "optimal")
        if not overload:
            assert scip.getObjVal() == pytest.approx(best, rel=1e-5, abs=1e-5)
            chosen = [
                x.name.split("_") for x in scip.getVars() if x.name[:2] == "x_" and scip.getVal(x) > 0.5
            ]
            starts = {plant.machines[int(m) - 1].name: int(s) for _, m, s, period in chosen if period == "1"}
            assert reference_rank(plant, starts, objective) == pytest.approx((0, best))


def test_the_command_writes_the_model(tmp_path, capsys):
    assert main(["export", str(PLANTS / "paper-5x6.json"), str(tmp_path / "a.mps"), "--method", "milp"]) == 0
    assert "1,140 variables, 2,100 constraints" in capsys.readouterr().out
    assert [path.name for path in tmp_path.iterdir()] == ["a.mps"]


@pytest.mark.parametrize(
    ("plant", "name", "expected"),
    [
        ("paper-5x6", "model.txt", "must end in .lp or .mps"),
        ("paper-5x6", "file/model.lp", "file"),
        ("plant-500x250", "model.lp", "too big to build"),
    ],
)
def test_a_refusal_leaves_nothing_behind(plant, name, expected, tmp_path, capsys):
    (tmp_path / "file").touch()
    assert main(["export", str(PLANTS / f"{plant}.json"), str(tmp_path / name)]) == 2
    assert expected in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["file"]
