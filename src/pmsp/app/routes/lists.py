"""Dropping in a job list, and saying how to read it."""

from contextlib import suppress

from fastapi import APIRouter

import pmsp
from pmsp.app.examples import add_example, example_entries
from pmsp.app.files import without_folder
from pmsp.app.models.lists import Home, ListContent, ListEntry, ListPreview, ReadingAnswers
from pmsp.app.refusals import NotFoundError
from pmsp.app.routes.given import FILE_BODY, ListToChange, TheList, Upload, Work
from pmsp.app.store.lists import StoredList
from pmsp.app.workspace import Workspace
from pmsp.base import limits

router = APIRouter(tags=["Job lists"])


@router.get("/lists")
def get_lists(work: Work) -> Home:
    """The stored lists, the newest first, and the examples."""
    lists = [_entry(work, stored) for stored in work.lists.all()]
    return Home(lists=lists, examples=example_entries(), upload_limit=limits.FILE_BYTES)


@router.post("/lists", status_code=201, openapi_extra=FILE_BODY)
def add_list(work: Work, upload: Upload) -> ListPreview:
    """Keep a job list, with a first scenario. The answers last given for its shape are used again."""
    return preview_of(work, work.add_list(upload.name, upload.content))


@router.post("/examples/{name}", status_code=201)
def try_example(work: Work, name: str) -> ListPreview:
    """Keep an example as a new list, with its rules and side tables."""
    return preview_of(work, add_example(work, name))


@router.get("/lists/{list_id}")
def get_list(work: Work, stored: TheList) -> ListPreview:
    """The first rows, which column became what, the open questions and the bad cells."""
    return preview_of(work, stored)


@router.put("/lists/{list_id}/reading")
def set_reading(work: Work, stored: ListToChange, answers: ReadingAnswers) -> ListPreview:
    """Replace the answers on how to read the list, and remember them for files of the same shape."""
    return preview_of(work, work.answer(stored, answers.model_dump(exclude_none=True)))


@router.delete("/lists/{list_id}", status_code=204)
def delete_list(work: Work, stored: ListToChange) -> None:
    """Delete a list with its scenarios and plans."""
    for scenario in work.scenarios.of_list(stored.id):
        with suppress(NotFoundError):
            work.runs.last(scenario.id).cancel()
    work.delete_list(stored)


def preview_of(work: Workspace, stored: StoredList) -> ListPreview:
    """The answer that shows a list."""
    preview = work.preview(stored, stored.reading, work.rules_for_reading(stored))
    shown = ("tables", "questions", "bad_cells", "notes", "fields")
    return ListPreview(
        **dict(_entry(work, stored)),
        **{name: getattr(preview, name) for name in shown},
        refusal=without_folder(preview.refusal, work.path_of(stored).parent),
        reading=ReadingAnswers(**stored.reading),
        content=_content(preview.jobs) if preview.jobs else None,
    )


def _entry(work: Workspace, stored: StoredList) -> ListEntry:
    return ListEntry.model_validate(vars(stored) | {"scenarios": work.scenarios.of_list(stored.id)})


def _content(job_list: pmsp.JobList) -> ListContent:
    jobs = job_list.jobs
    return ListContent(
        jobs=len(jobs),
        assets=len({job.asset for job in jobs}),
        crafts=sorted({job.craft for job in jobs}),
        lines=sorted({job.line for job in jobs} - {""}),
    )
