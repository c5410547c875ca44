"""Taking a plan away."""

import io
import shutil
import threading
import zipfile
import zlib
from pathlib import Path
from typing import Any, Literal
from urllib.parse import quote

from fastapi import APIRouter
from fastapi.responses import HTMLResponse, Response

import pmsp
from pmsp.app import files
from pmsp.app.command_line import OPTIONS_FILE, PLAN_FILE, command_line
from pmsp.app.models.plans import Command, Written
from pmsp.app.refusals import NotFoundError
from pmsp.app.routes.given import TheBook, TheScenario, Work
from pmsp.app.store.scenarios import StoredScenario
from pmsp.app.workspace import Workspace, plan_of
from pmsp.base.files import write_bytes

router = APIRouter(prefix="/scenarios/{scenario_id}/plan", tags=["Taking it away"])

Output = Literal["workbook", "list", "orders", "one-off-orders", "calendar", "report", "plan"]

_PATTERNS: dict[Output, str] = {
    "workbook": "plan.xlsx",
    "list": "*-levelled.*",
    "orders": "work-orders.csv",
    "one-off-orders": "one-off-orders.csv",
    "calendar": "plan.ics",
    "report": "report.html",
    "plan": "plan.json",
}
_FILE: dict[str, Any] = {
    "response_class": Response,
    "responses": {200: {"description": "A file.", "content": {"application/octet-stream": {}}}},
}
_SHEET_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'"
_NOTES = "notes.json"
_writing = threading.Lock()


@router.get("/files")
def write_files(work: Work, scenario: TheScenario) -> Written:
    """Write the plan's files unless they are there, and say what they could not keep."""
    with _writing:
        return Written.model_validate_json((_written(work, scenario) / _NOTES).read_bytes())


@router.get("/files/{output}", **_FILE)
def download(work: Work, scenario: TheScenario, output: Output) -> Response:
    """One of the files that `pmsp-fast run --out` writes."""
    with _writing:
        for path in _written(work, scenario).glob(_PATTERNS[output]):
            return _attachment(path.name, path.read_bytes())
    raise NotFoundError(f"This plan has no {output} file.")


@router.get("/weeks/{week}/sheet", response_class=HTMLResponse)
def week_sheet(book: TheBook, week: int, craft: str | None = None) -> HTMLResponse:
    """A week's work as a page to print, for all crafts or for one."""
    sheet = pmsp.render_week(book.plan, week, craft=craft and book.craft_of(craft))
    return HTMLResponse(sheet, headers={"Content-Security-Policy": _SHEET_POLICY})


@router.get("/command")
def get_command(work: Work, scenario: TheScenario) -> Command:
    """The command line that gives the same plan, and the files that it reads."""
    command = command_line(work.lists.get(scenario.list_id).file_name, plan_of(scenario))
    return Command(line=str(command), files=command.files)


@router.get("/command/files", **_FILE)
def download_command_files(work: Work, scenario: TheScenario) -> Response:
    """A ZIP of the files that the command line reads, with the line itself in command.txt."""
    stored, plan = work.lists.get(scenario.list_id), plan_of(scenario)
    command, content = command_line(stored.file_name, plan), io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("command.txt", f"{command}\n")
        archive.writestr(stored.file_name, work.lists.content(stored.id))
        if OPTIONS_FILE in command.files:
            archive.writestr(OPTIONS_FILE, command.options)
        if PLAN_FILE in command.files:
            archive.writestr(PLAN_FILE, zlib.decompress(work.scenarios.packed_plan(plan.id)))
    return _attachment("same-plan.zip", content.getvalue())


def _written(work: Workspace, scenario: StoredScenario) -> Path:
    """The folder with the plan's files. Those of the list's last plan make way for them."""
    stored, plan = work.lists.get(scenario.list_id), plan_of(scenario)
    folder = work.cache_of(stored.id) / "outputs" / str(plan.id)
    if not (folder / _NOTES).exists():
        shutil.rmtree(folder.parent, ignore_errors=True)
        jobs, written = work.jobs(stored, plan.reading, plan.rules), Written(notes=[])
        with files.hiding(folder), files.hiding(work.path_of(stored).parent):
            pmsp.write_outputs(pmsp.check(jobs, work.book(plan).plan), folder, on_note=written.notes.append)
        write_bytes(folder / _NOTES, written.model_dump_json().encode())
    return folder


def _attachment(name: str, content: bytes) -> Response:
    disposition = f"attachment; filename*=UTF-8''{quote(name)}"
    return Response(
        content, media_type="application/octet-stream", headers={"Content-Disposition": disposition}
    )
