"""One site's file, levelled on a worker as `pmsp-fast run` would."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

import msgspec

from pmsp.base.errors import InputError, NoPlanError
from pmsp.readers import load_source
from pmsp.solving.solve import solve
from pmsp.writers import outputs


@dataclass(frozen=True, kw_only=True)
class Site:
    """One file to level. Paths are absolute, since a worker may have started anywhere."""

    file: Path
    folder: Path
    fingerprint: str
    reading: Mapping[str, Any]  # for `load_source`
    search: Mapping[str, Any]  # for `solve`
    protected: tuple[Path, ...]  # other sites' files that lie in `folder`


class SiteResult(msgspec.Struct, frozen=True):
    """How one site fared.

    Attributes:
        status: "failed" means that no plan was written.
        objective: The plan's.
        lower_bound: The plan's.
        seconds: The time that the solve took.
        message: Why it failed, or the plan's notes.
        fingerprint: That of the `Site`, to tell later whether its file has changed.
    """

    status: Literal["feasible", "infeasible", "failed"]
    objective: float | None = None
    lower_bound: float | None = None
    seconds: float | None = None
    message: str = ""
    fingerprint: str = ""


def level(site: Site) -> SiteResult:
    """Level the site and write its files. A fault gives a "failed" result; only Ctrl-C raises."""
    try:
        return _level(site)
    except InterruptedError:
        raise
    except (InputError, NoPlanError) as error:
        message = str(error).removeprefix(f"{site.file}: ")
    except OSError as error:
        message = f"cannot write {error.filename or site.folder}: {error.strerror or error}"
    except Exception as error:
        # Even a fault of ours, or a lack of memory, must not cost the other sites their plans.
        message = f"unexpected {type(error).__name__}: {error}"
    return SiteResult("failed", message=message)


def _level(site: Site) -> SiteResult:
    source = load_source(site.file, **site.reading)
    outputs.require_writable(source, site.folder, (site.file, *site.protected))
    plan = solve(source, **site.search)
    if plan.interrupted:
        raise InterruptedError
    outputs.write_outputs(
        plan, site.folder, start=site.reading.get("start"), period=site.reading.get("period")
    )
    return SiteResult(
        "feasible" if plan.feasible else "infeasible",
        plan.objective,
        plan.lower_bound,
        plan.seconds,
        " ".join((*(() if plan.feasible else plan.notes), *plan.schedule.warnings)),
        site.fingerprint,
    )
