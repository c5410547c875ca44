"""What routes are given: the workspace, the site or scenario in the path, and an uploaded file."""

from typing import Annotated, Any, Literal

from fastapi import Depends, Path, Query, Request
from fastapi.exceptions import RequestValidationError
from pydantic import ValidationError

from pmsp.app.models.scenarios import TableAnswers
from pmsp.app.orders import OrderBook
from pmsp.app.refusals import NotFoundError, StaleError
from pmsp.app.store.scenarios import StoredScenario
from pmsp.app.store.sites import NewFile, Options, Site
from pmsp.app.workspace import Workspace, plan_of

_Id = Annotated[int, Path(ge=1, lt=2**63)]
_Revision = Annotated[int, Query(description="The revision last seen. An older one gives 409.")]

# For a route's `openapi_extra`: its body is a file's bytes.
FILE_BODY: dict[str, Any] = {
    "requestBody": {
        "required": True,
        "content": {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}},
    }
}


async def _workspace(request: Request) -> Workspace:
    workspace: Workspace = request.app.state.workspace
    return workspace


async def _upload(
    request: Request, name: Annotated[str, Query(description="The file's name. Any folder is dropped.")]
) -> NewFile:
    return NewFile(name, await request.body())


Work = Annotated[Workspace, Depends(_workspace)]
Upload = Annotated[NewFile, Depends(_upload)]


def _site(work: Work, list_id: _Id) -> Site:
    return work.sites.get(list_id)


def _scenario(work: Work, scenario_id: _Id) -> StoredScenario:
    return work.scenarios.get(scenario_id)


TheSite = Annotated[Site, Depends(_site)]
TheScenario = Annotated[StoredScenario, Depends(_scenario)]


def _site_to_change(site: TheSite, revision: _Revision) -> Site:
    if site.revision != revision:
        raise StaleError("site")
    return site


def _scenario_to_change(work: Work, scenario: TheScenario, revision: _Revision) -> StoredScenario:
    """The store checks the revision again as it writes. This spares the work in between."""
    work.runs.require_idle(scenario.id)
    if scenario.revision != revision:
        raise StaleError("scenario")
    return scenario


def _book(work: Work, scenario: TheScenario) -> OrderBook:
    return work.book(plan_of(scenario))


def _read_under(
    work: Work,
    site: TheSite,
    scenario: Annotated[int | None, Query(description="Read under its start. By default the first.")] = None,
) -> Options:
    for each in work.scenarios.of_site(site.id):
        if scenario in (None, each.id):
            return each.rules
    raise NotFoundError("The site has no such scenario. It may have been deleted.")


def _answers(
    answers: Annotated[str, Query(description="JSON: the `options` of the choices that were made.")] = "{}",
    date_order: Literal["dmy", "mdy", "ymd"] | None = None,
    decimal: Literal["point", "comma"] | None = None,
) -> Options:
    try:
        given = TableAnswers.model_validate_json(answers).model_dump()
    except ValidationError as error:
        raise RequestValidationError([each | {"loc": ("answers",)} for each in error.errors()]) from None
    apart = {"date_order": date_order, "decimal": decimal}
    return {name: value for name, value in [*apart.items(), *given.items()] if value is not None}


def _page(offset: Annotated[int, Query(ge=0)] = 0, limit: Annotated[int, Query(ge=1, le=1000)] = 50) -> slice:
    return slice(offset, offset + limit)


# The rules under which the site's list is read.
ReadUnder = Annotated[Options, Depends(_read_under)]
# How to read an uploaded side table.
Answers = Annotated[Options, Depends(_answers)]
Paged = Annotated[slice, Depends(_page)]
SiteToChange = Annotated[Site, Depends(_site_to_change)]
ScenarioToChange = Annotated[StoredScenario, Depends(_scenario_to_change)]
TheBook = Annotated[OrderBook, Depends(_book)]
