"""Keeps the import paths of release 0.1 working. Each old module shows the names of its successors."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

# Both without "pmsp.".
SUCCESSORS: dict[str, tuple[str, ...]] = {
    "choices": ("base.choices",),
    "documents": ("base.documents",),
    "engine": ("solving.engine",),
    "errors": ("base.errors",),
    "exact": ("solving.exact",),
    "exact.bounds": ("solving.bounds.lower_bounds",),
    "exact.branching": ("solving.exact.branching",),
    "exact.diagnosis": ("solving.exact.diagnosis",),
    "exact.formulation": ("solving.exact.formulation",),
    "exact.grain": ("solving.bounds.grain",),
    "exact.layout": ("solving.exact.layout",),
    "exact.methods": ("solving.methods",),
    "exact.model_file": ("solving.exact.model_file",),
    "exact.obstacles": ("solving.bounds.obstacles",),
    "exact.pair_solvers": ("solving.bounds.pair_solvers",),
    "exact.pairs": ("solving.bounds.pairs",),
    "exact.scip_run": ("solving.exact.scip_run",),
    "exact.scip_worker": ("solving.exact.scip_worker",),
    "exact.solving": ("solving.attempt",),
    "exact.watch": ("solving.watch",),
    "exact.wording": ("solving.verdicts", "base.wording"),
    "files": ("base.files",),
    "generator": ("plants.generator",),
    "jobs.cautions": ("results.cautions",),
    "jobs.groups": ("jobs.series.groups",),
    "jobs.horizon": ("calendars.horizon",),
    "jobs.job_model": ("jobs.series.series_model",),
    "jobs.leeway": ("jobs.series.windows",),
    "jobs.moves": ("jobs.series.shifts",),
    "jobs.recurrence": ("calendars.recurrence",),
    "limits": ("base.limits",),
    "plan": ("results.plan",),
    "plant": ("plants.plant",),
    "plant_file": ("plants.file_format",),
    "plant_model": ("plants.cycle_model",),
    "plant_schedule": ("results.from_plant",),
    "readers.book": ("readers.formats.book",),
    "readers.cells": ("values.cells",),
    "readers.dates": ("values.dates",),
    "readers.encodings": ("readers.formats.encodings",),
    "readers.findings": ("readers.tables.findings",),
    "readers.headers": ("readers.tables.headers",),
    "readers.intervals": ("values.intervals",),
    "readers.job_cells": ("readers.tables.job_cells",),
    "readers.job_file": ("readers.tables.job_file",),
    "readers.job_rows": ("readers.tables.job_rows",),
    "readers.layout": ("readers.tables.layout",),
    "readers.named_days": ("values.named_days",),
    "readers.numbers": ("values.numbers",),
    "readers.rates": ("values.rates",),
    "readers.records": ("readers.formats.records",),
    "readers.text_tables": ("readers.formats.text_tables",),
    "readers.words": ("values.words",),
    "readers.workbook_size": ("readers.formats.workbook_size",),
    "readers.workbooks": ("readers.formats.workbooks",),
    "request": ("solving.request", "base.checks"),
    "schedule": ("results.schedule", "results.sources"),
    "scoring": ("model.scoring",),
    "solver": ("solving.solve",),
    "threads": ("base.threads",),
    "views": ("results.views",),
    "views.charts": ("results.views.charts",),
    "views.frames": ("results.views.frames",),
    "views.headline": ("results.views.headline",),
    "views.loads": ("results.views.loads",),
    "views.notebook": ("results.views.notebook",),
    "views.peaks": ("results.views.peaks",),
    "views.wording": ("results.views.wording", "base.wording"),
    "writers.grid_sheet": ("writers.sheets.grid",),
}


def find_name(name: str, successors: Sequence[str]) -> Any:
    """`name` from the first of these modules that has it. Raises `AttributeError` if none has."""
    if not name.startswith("_"):
        for successor in successors:
            if name in vars(module := import_module(f"pmsp.{successor}")):
                return getattr(module, name)
    raise AttributeError(name)


class _OldPaths(MetaPathFinder, Loader):
    def find_spec(self, fullname: str, path: object = None, target: object = None) -> ModuleSpec | None:
        package, _, old = fullname.partition(".")
        known = package == "pmsp" and old in SUCCESSORS
        return ModuleSpec(fullname, self, is_package=old in ("exact", "views")) if known else None

    def exec_module(self, module: ModuleType) -> None:
        successors = SUCCESSORS[module.__name__.partition(".")[2]]
        vars(module)["__getattr__"] = lambda name: find_name(name, successors)


def install() -> None:
    """Let Python find the old modules, after it has looked for real ones."""
    sys.meta_path.append(_OldPaths())
