"""The link to Odoo: pull a list, and push a plan's dates."""

import threading
from collections.abc import Callable
from functools import partial

from fastapi import APIRouter, Request
from fastapi.concurrency import run_in_threadpool

import pmsp
from pmsp.app import exports, files
from pmsp.app.models.base import Library
from pmsp.app.models.lists import ListPreview, Origin, Updated
from pmsp.app.models.odoo import OdooKey, OdooLogin, OdooPush, OdooWrite, Sending
from pmsp.app.refusals import ConflictError
from pmsp.app.routes.given import ReadUnder, ScenarioToChange, SiteToChange, TheBook, TheSite, Work
from pmsp.app.routes.lists import preview_of
from pmsp.app.store.sites import NewFile, Options, Site
from pmsp.app.workspace import Workspace, require_up_to_date

router = APIRouter(tags=["Odoo"])

# Two pushes at once would write one journal.
_pushing = threading.Lock()


@router.post("/odoo/lists", status_code=201)
async def pull_from_odoo(request: Request, work: Work, login: OdooLogin) -> ListPreview:
    """Keep Odoo's open preventive requests as a new site. The address is kept with it, and the key is not."""
    file, origin = await _pulled(request, Origin(**login.model_dump(exclude={"key"}), notes=[]), login)
    site = await run_in_threadpool(exports.add_site, work, file, origin=origin)
    return await run_in_threadpool(preview_of, work, site)


@router.post("/lists/{list_id}/odoo/read")
async def read_odoo_again(
    request: Request, work: Work, site: SiteToChange, rules: ReadUnder, login: OdooKey
) -> Updated:
    """Make Odoo's present requests the site's list, as a new export would be."""
    file, origin = await _pulled(request, _origin_of(site), login)
    site, notes = await run_in_threadpool(exports.update_site, work, site, rules, file, origin)
    return Updated(site=await run_in_threadpool(preview_of, work, site, rules), notes=notes)


@router.post("/scenarios/{scenario_id}/plan/odoo")
def push_to_odoo(
    work: Work, scenario: ScenarioToChange, book: TheBook, push: OdooPush
) -> Library[pmsp.PushReport]:
    """Show what the plan would change in Odoo, or with `apply` change it: after a preview, no more."""
    site = work.sites.get(scenario.list_id)
    require_up_to_date(scenario, site)
    send = partial(pmsp.push_plan, plan=book.plan, allow_infeasible=push.allow_infeasible)
    return _write(work, site, push, scenario.name, send)


@router.post("/lists/{list_id}/odoo/undo")
def undo_in_odoo(work: Work, site: TheSite, write: OdooWrite) -> Library[pmsp.PushReport]:
    """Show which dates taking back the last push to that Odoo would restore, or with `apply` restore them."""
    return _write(work, site, write, None, pmsp.undo_push)


@router.get("/lists/{list_id}/odoo/sendings")
def get_sendings(work: Work, site: TheSite) -> list[Sending]:
    """The site's last ten writes to Odoo and how each ended, the newest first."""
    return work.sendings.of_site(site.id, most=10)


async def _pulled(request: Request, origin: Origin, login: OdooKey | OdooLogin) -> tuple[NewFile, Options]:
    """The list, and its origin with the notes. Raises `ConflictError` if its caller has given up."""

    def pull() -> pmsp.PulledJobs:
        with _odoo(origin, login) as odoo:
            return pmsp.pull_jobs(odoo)

    pulled = await run_in_threadpool(pull)
    if await request.is_disconnected():
        raise ConflictError("The reading was cancelled.")
    return NewFile(f"odoo-{origin.database}.csv", pulled.csv), dict(origin) | {
        "notes": [*map(str, pulled.notes)]
    }


def _write(
    work: Workspace, site: Site, asked: OdooWrite, scenario: str | None, write: Callable[..., pmsp.PushReport]
) -> pmsp.PushReport:
    """All sites of one database share its journal."""
    folder = work.folder / "journals"
    with _pushing, _odoo(_origin_of(site), asked) as odoo, files.hiding(folder):
        journal = odoo.journal_in(folder)
        if scenario is None and not journal.exists():
            raise ConflictError(
                "Nothing has been sent to this Odoo from here, so there is nothing to take back."
            )
        if not asked.apply:
            return write(odoo, journal=journal)
        return work.sendings.make(
            site.id, scenario, journal, partial(write, odoo, journal=journal, apply=True)
        )


def _origin_of(site: Site) -> Origin:
    if site.contents.origin is None:
        raise ConflictError("This list did not come from Odoo. Use Connect to Odoo to get one that did.")
    return Origin(**site.contents.origin)


def _odoo(origin: Origin, login: OdooKey | OdooLogin) -> pmsp.Odoo:
    return pmsp.Odoo(origin.url, origin.database, login.key.get_secret_value(), allow_http=origin.allow_http)
