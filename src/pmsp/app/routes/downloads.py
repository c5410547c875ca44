"""Taking a plan away."""

import io
import threading
import zipfile
import zlib
from pathlib import Path
from typing import Any, Literal
from urllib.parse import quote

from fastapi import APIRouter
from fastapi.responses import HTMLResponse, Response

import pmsp
from pmsp.app import answers, files
from pmsp.app.command_line import OPTIONS_FILE, PLAN_FILE, CommandLine, command_line
from pmsp.app.models.plans import Command, Written
from pmsp.app.refusals import ConflictError, NotFoundError
from pmsp.app.routes.given import TheBook, TheScenario, Work
from pmsp.app.store.scenarios import StoredPlan, StoredScenario
from pmsp.app.store.sites import LIST
from pmsp.app.workspace import Workspace, judged_again, plan_of
from pmsp.base.files import write_bytes
from pmsp.base.wording import counted, listed

router = APIRouter(prefix="/scenarios/{scenario_id}/plan", tags=["Taking it away"])

Output = Literal[
    "workbook", "list", "orders", "one-off-orders", "calendar", "report", "plan", "changes", "statutory"
]

_PATTERNS: dict[Output, str] = {
    "workbook": "plan.xlsx",
    "list": "*-levelled.*",
    "orders": "work-orders.csv",
    "one-off-orders": "one-off-orders.csv",
    "calendar": "plan.ics",
    "report": "report.html",
    "plan": "plan.json",
    "changes": "changes.csv",
    "statutory": "statutory.csv",
}
_FILE: dict[str, Any] = {
    "response_class": Response,
    "responses": {200: {"description": "A file.", "content": {"application/octet-stream": {}}}},
}
SHEET_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'"
_NOTES, _CALENDAR = "notes.json", "calendar"
_writing = threading.Lock()


@router.get("/files")
def write_files(work: Work, scenario: TheScenario) -> Written:
    """Write the plan's files unless they are there, and say what they could not keep."""
    with _writing:
        return Written.model_validate_json((_written(work, scenario) / _NOTES).read_bytes())


@router.get("/files/{output}", **_FILE)
def download(work: Work, scenario: TheScenario, output: Output) -> Response:
    """One of the files that `pmsp-fast run --out` writes."""
    return _download(work, scenario, _PATTERNS[output], f"{output} file")


@router.get("/files/calendar/{part}", **_FILE)
def download_calendar_part(work: Work, scenario: TheScenario, part: int) -> Response:
    """One of the `calendar_parts`, from 1."""
    return _download(work, scenario, f"plan-part-{part}.ics", "such part of its calendar")


@router.get("/weeks/{week}/sheet", response_class=HTMLResponse)
def week_sheet(book: TheBook, week: int, craft: str | None = None) -> HTMLResponse:
    """A week's work as a page to print, for all crafts or for one."""
    sheet = pmsp.render_week(book.plan, week, craft=craft and book.craft_of(craft))
    return HTMLResponse(sheet, headers={"Content-Security-Policy": SHEET_POLICY})


@router.get("/command")
def get_command(work: Work, scenario: TheScenario) -> Command:
    """The command line that gives the same plan, and the files that it reads."""
    command = _command(work, plan_of(scenario))
    return Command(line=str(command), files=command.files)


@router.get("/command/files", **_FILE)
def download_command_files(work: Work, scenario: TheScenario) -> Response:
    """A ZIP of the files that the command line reads, with the line itself in command.txt."""
    plan, content = plan_of(scenario), io.BytesIO()
    command = _command(work, plan)
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("command.txt", f"{command}\n")
        archive.writestr(command.files[0], work.sites.content(plan.source.files[LIST]))
        if OPTIONS_FILE in command.files:
            archive.writestr(OPTIONS_FILE, command.options)
        if PLAN_FILE in command.files:
            archive.writestr(PLAN_FILE, zlib.decompress(work.packed(plan)))
    return _attachment("same-plan.zip", content.getvalue())


def _command(work: Workspace, plan: StoredPlan) -> CommandLine:
    if not plan.source.files:
        raise ConflictError("This plan was made from another list. Update it first.")
    name = work.sites.file_name(plan.source.files[LIST])
    return command_line(name, plan, work.reader.in_force(plan.source, plan.rules))


def _download(work: Workspace, scenario: StoredScenario, pattern: str, noun: str) -> Response:
    with _writing:
        for path in _written(work, scenario).glob(pattern):
            if path.suffix == ".ics":
                whole = path.with_name(_PATTERNS["calendar"]).read_bytes()
                work.records.add(scenario.list_id, _CALENDAR, whole, keep=1)
            return _attachment(path.name, path.read_bytes())
    raise NotFoundError(f"This plan has no {noun}.")


def _written(work: Workspace, scenario: StoredScenario) -> Path:
    """The folder with the plan's files. Those of the site's last plan make way for them."""
    stored = plan_of(scenario)
    folder = work.outputs_of(scenario.list_id) / str(stored.id)
    if (folder / _NOTES).exists():
        return folder
    files.remove_folder(folder.parent)
    # The new calendar cancels those events of the last one taken away that it does not have.
    for calendar in work.records.latest(scenario.list_id, _CALENDAR).values():
        write_bytes(folder / _PATTERNS["calendar"], calendar)
    book = work.book(stored)
    plan, notes = book.plan, _not_in_the_list(stored, book.off_series)
    if stored.source.files:
        plan = judged_again(work.reader.jobs(stored.source, stored.rules), plan)
    else:
        (folder / _PATTERNS["calendar"]).unlink(missing_ok=True)
    with files.hiding(folder):
        pmsp.write_outputs(plan, folder, on_note=notes.append)
    written = Written(notes=notes, calendar_parts=len([*folder.glob("plan-part-*.ics")]))
    write_bytes(folder / _NOTES, written.model_dump_json().encode())
    return folder


def _not_in_the_list(plan: StoredPlan, off_series: list[tuple[str, str]]) -> list[str]:
    notes = []
    if jobs := listed([f"{asset} / {job}" for asset, job in off_series]):
        notes.append(
            "The updated list has one due date for a rigid job, so it cannot hold the visits that were "
            f"moved by hand: {jobs}. The other files have them."
        )
    if count := sum(answers.is_correction(*each[:2]) for each in answers.each_answer(plan.source.reading)):
        cells = counted(count, "cell")
        notes.append(
            f"The updated list does not have your corrections to {cells}. Make them in your system too."
        )
    return notes


def _attachment(name: str, content: bytes) -> Response:
    disposition = f"attachment; filename*=UTF-8''{quote(name)}"
    return Response(
        content, media_type="application/octet-stream", headers={"Content-Disposition": disposition}
    )
