"""Sites: bringing a job list, saying how to read it, and keeping it up to date."""

import datetime
from collections import Counter
from contextlib import suppress
from itertools import groupby, islice
from typing import Annotated

import msgspec
from fastapi import APIRouter, Query

import pmsp
from pmsp.app import answers, exports
from pmsp.app.examples import add_example, example_entries
from pmsp.app.models.lists import (
    CellCorrection,
    Home,
    ListChanges,
    ListContent,
    ListEntry,
    ListPreview,
    ReadingAnswers,
    RowPage,
    ScenarioName,
    Updated,
)
from pmsp.app.models.scenarios import Named
from pmsp.app.refusals import NotFoundError
from pmsp.app.routes.given import (
    FILE_BODY,
    Paged,
    ReadUnder,
    SiteToChange,
    TheScenario,
    TheSite,
    Upload,
    Work,
)
from pmsp.app.store.sites import LIST, Options, Site
from pmsp.app.workspace import Workspace
from pmsp.base import limits

router = APIRouter(tags=["Sites and their job lists"])

_MOST_OF_A_KIND = 500


@router.get("/lists")
def get_lists(work: Work) -> Home:
    """The sites, the newest first, and the examples."""
    lists = [_entry(work, site) for site in work.sites.all()]
    return Home(lists=lists, examples=example_entries(), upload_limit=limits.FILE_BYTES)


@router.post("/lists", status_code=201, openapi_extra=FILE_BODY)
def add_list(work: Work, upload: Upload) -> ListPreview:
    """Keep a job list as a new site, with a first scenario. Answers for its shape are used again."""
    return preview_of(work, exports.add_site(work, upload))


@router.post("/examples/{name}", status_code=201)
def try_example(work: Work, name: str) -> ListPreview:
    """Keep an example as a new site, with its rules and side tables."""
    return preview_of(work, add_example(work, name))


@router.get("/lists/{list_id}")
def get_list(work: Work, site: TheSite, rules: ReadUnder) -> ListPreview:
    """The first rows, which column became what, the open questions and the bad cells."""
    return preview_of(work, site, rules)


@router.get("/lists/{list_id}/rows")
def get_rows(
    work: Work, site: TheSite, rules: ReadUnder, page: Paged, sheet: str = "", search: str = ""
) -> RowPage:
    """A page of a sheet's rows, of those that hold all the words of `search`."""
    words = search.casefold().split()
    for table in work.reader.whole(site.contents, rules).tables:
        if table.sheet == sheet:
            rows = [row for row in table.rows if all(map(" ".join(row.cells).casefold().__contains__, words))]
            return RowPage(count=len(rows), table=msgspec.structs.replace(table, rows=tuple(rows[page])))
    raise NotFoundError(f"The list has no sheet '{sheet}'.")


@router.put("/lists/{list_id}/file", openapi_extra=FILE_BODY)
def update_list(work: Work, site: SiteToChange, rules: ReadUnder, upload: Upload) -> Updated:
    """Make a new export the site's list. Its rules, answers and plans stay, and the plans are outdated."""
    site, notes = exports.update_site(work, site, rules, upload)
    return Updated(site=preview_of(work, site, rules), notes=notes)


@router.get("/scenarios/{scenario_id}/list-changes")
def get_list_changes(work: Work, scenario: TheScenario, start: datetime.date | None = None) -> ListChanges:
    """What is new, gone, changed, done and missed. By default `start` follows from what was done."""
    site = work.sites.get(scenario.list_id)
    start, old = (
        start or exports.likely_start(work, site, scenario),
        exports.list_before(work, site, scenario),
    )
    changes = exports.changes_since(work, site, scenario, str(start))
    kinds, jobs = (
        groupby(changes, lambda change: change.kind),
        work.reader.jobs(site.contents, scenario.rules),
    )
    new = {(change.asset, change.job) for change in changes if change.kind == "new"}
    return ListChanges(
        start=start,
        before=work.sites.file_name(old.files[LIST]) if old and old.files else None,
        counts=Counter(change.kind for change in changes),
        changes=[change for _, own in kinds for change in islice(own, _MOST_OF_A_KIND)],
        is_unrelated=all((job.asset, job.name) in new for job in jobs.jobs),
    )


@router.put("/lists/{list_id}/reading")
def set_reading(work: Work, site: SiteToChange, rules: ReadUnder, given: ReadingAnswers) -> ListPreview:
    """Replace the answers on how to read the list, and remember them for files of the same shape."""
    site = answers.set_answers(work, site, rules, given.model_dump(exclude_none=True), "change of answers")
    return preview_of(work, site, rules)


@router.post("/lists/{list_id}/answers")
def add_answers(work: Work, site: SiteToChange, rules: ReadUnder, given: ReadingAnswers) -> ListPreview:
    """Add to the answers. A typed one that does not settle its question is refused."""
    return preview_of(
        work, answers.add_answers(work, site, rules, given.model_dump(exclude_none=True)), rules
    )


@router.delete("/lists/{list_id}/answers")
def forget_answer(
    work: Work,
    site: SiteToChange,
    rules: ReadUnder,
    option: Annotated[str, Query(description="This and `key` are those of a `GivenAnswer`.")],
    key: str | None = None,
) -> ListPreview:
    """Forget one answer or correction."""
    reading = answers.without(site.contents.reading, option, key)
    return preview_of(work, answers.set_answers(work, site, rules, reading, "removal of an answer"), rules)


@router.put("/lists/{list_id}/cells")
def correct_cell(work: Work, site: SiteToChange, rules: ReadUnder, cell: CellCorrection) -> ListPreview:
    """Read one cell as another text, in later exports too while they have its present one."""
    return preview_of(work, answers.correct_cell(work, site, rules, cell), rules)


@router.put("/lists/{list_id}/name")
def rename_list(work: Work, site: SiteToChange, named: Named) -> ListEntry:
    """Give a site another name."""
    return _entry(work, work.sites.rename(site, named.name))


@router.delete("/lists/{list_id}", status_code=204)
def delete_list(work: Work, site: SiteToChange) -> None:
    """Delete a site with its scenarios and plans."""
    for scenario in work.scenarios.of_site(site.id):
        with suppress(NotFoundError):
            work.runs.last(scenario.id).cancel()
    work.delete_site(site)


def preview_of(work: Workspace, site: Site, rules: Options | None = None) -> ListPreview:
    """The answer that shows a site's list, as it reads under these rules or else its first scenario's."""
    preview = work.reader.preview(site.contents, rules or work.scenarios.of_site(site.id)[0].rules)
    shown = ("tables", "questions", "bad_cells", "notes", "fields", "refusal")
    return ListPreview(
        **dict(_entry(work, site)),
        **{name: getattr(preview, name) for name in shown},
        reading=ReadingAnswers(**site.contents.reading),
        answers=answers.given_answers(site.contents.reading, preview.fields),
        content=_content(preview.jobs) if preview.jobs else None,
    )


def _entry(work: Workspace, site: Site) -> ListEntry:
    scenarios, sendings = work.scenarios.of_site(site.id), work.sendings.of_site(site.id, most=1)
    more = {
        "origin": site.contents.origin,
        "scenarios": [
            ScenarioName(id=each.id, name=each.name, has_plan=bool(each.plan)) for each in scenarios
        ],
        "unfinished": next((each for each in sendings if each.status != "finished"), None),
    }
    return ListEntry.model_validate(vars(site) | more)


def _content(job_list: pmsp.JobList) -> ListContent:
    jobs = job_list.jobs
    return ListContent(
        jobs=len(jobs),
        assets=len({job.asset for job in jobs}),
        crafts=sorted({job.craft for job in jobs}),
        lines=sorted({job.line for job in jobs} - {""}),
    )
