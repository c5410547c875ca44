"""The paper's models as files for other solvers."""

from pathlib import Path

from pmsp.base.errors import InputError
from pmsp.base.files import PathLike, staged
from pmsp.model.problem import Model
from pmsp.solving.exact.formulation import Formulation
from pmsp.solving.exact.layout import Form, require_fits


def write_model(model: Model, form: Form, path: PathLike) -> tuple[int, int]:
    """Write an LP or MPS file whose objective is the plan's own. Returns its variables and constraints."""
    if Path(path).suffix not in (".lp", ".mps"):
        raise InputError(f"{path}: the name must end in .lp or .mps, which chooses the format")
    require_fits(model, form)
    formulation = Formulation(model, form)
    scip = formulation.scip
    scip.setObjective(formulation.unit * formulation.objective + formulation.offset)
    with staged() as staging:
        draft = staging.path(path)
        # Python names the cause when the folder cannot be written to, and SCIP does not.
        draft.touch()
        scip.writeProblem(str(draft), verbose=False)
    return scip.getNVars(), scip.getNConss()
