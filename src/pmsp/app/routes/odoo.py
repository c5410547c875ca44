"""The link to Odoo: pull a list, and push a plan's dates."""

import threading
from pathlib import Path

from fastapi import APIRouter

import pmsp
from pmsp.app.models.base import Library
from pmsp.app.models.lists import ListPreview, Origin
from pmsp.app.models.odoo import OdooLogin, OdooPush, OdooWrite
from pmsp.app.refusals import ConflictError
from pmsp.app.routes.given import ScenarioToChange, TheBook, TheList, Work
from pmsp.app.routes.lists import preview_of
from pmsp.app.store.lists import StoredList
from pmsp.app.workspace import Workspace, require_up_to_date

router = APIRouter(tags=["Odoo"])

# Two pushes at once would write one journal.
_pushing = threading.Lock()


@router.post("/odoo/lists", status_code=201)
def pull_from_odoo(work: Work, login: OdooLogin) -> ListPreview:
    """Keep Odoo's open preventive requests as a new list. The address is kept with it, and the key is not."""
    with pmsp.Odoo(
        login.url, login.database, login.key.get_secret_value(), allow_http=login.allow_http
    ) as odoo:
        pulled = pmsp.pull_jobs(odoo)
    origin = Origin(
        url=login.url, database=login.database, allow_http=login.allow_http, notes=[*pulled.notes]
    )
    return preview_of(work, work.add_list(f"odoo-{login.database}.csv", pulled.csv, origin=dict(origin)))


@router.post("/scenarios/{scenario_id}/plan/odoo")
def push_to_odoo(
    work: Work, scenario: ScenarioToChange, book: TheBook, push: OdooPush
) -> Library[pmsp.PushReport]:
    """Show what the plan would change in Odoo, or with `apply` change it.

    Give both requests the same `revision`, and what is sent is the plan that was shown.
    """
    stored = work.lists.get(scenario.list_id)
    require_up_to_date(scenario, stored)
    odoo, journal = _link(work, stored, push)
    with _pushing, odoo:
        return pmsp.push_plan(
            odoo, book.plan, journal=journal, apply=push.apply, allow_infeasible=push.allow_infeasible
        )


@router.post("/lists/{list_id}/odoo/undo")
def undo_in_odoo(work: Work, stored: TheList, write: OdooWrite) -> Library[pmsp.PushReport]:
    """Show which dates taking back the last push to that Odoo would restore, or with `apply` restore them."""
    odoo, journal = _link(work, stored, write)
    if not journal.exists():
        raise ConflictError("Nothing has been sent to this Odoo from here, so there is nothing to take back.")
    with _pushing, odoo:
        return pmsp.undo_push(odoo, journal=journal, apply=write.apply)


def _link(work: Workspace, stored: StoredList, write: OdooWrite) -> tuple[pmsp.Odoo, Path]:
    """The Odoo that the list came from, and the one journal of that database."""
    if stored.origin is None:
        raise ConflictError("This list did not come from Odoo. Use Connect to Odoo to get one that did.")
    origin = Origin(**stored.origin)
    odoo = pmsp.Odoo(origin.url, origin.database, write.key.get_secret_value(), allow_http=origin.allow_http)
    return odoo, odoo.journal_in(work.folder / "journals")
