"""What routes are given: the workspace, the list or scenario in the path, and an uploaded file."""

from dataclasses import dataclass
from typing import Annotated, Any

from fastapi import Depends, Path, Query, Request

from pmsp.app.orders import OrderBook
from pmsp.app.refusals import StaleError
from pmsp.app.store.lists import StoredList
from pmsp.app.store.scenarios import StoredScenario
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


@dataclass(frozen=True)
class UploadedFile:
    """A request's body, and the name that the file has on the user's computer."""

    name: str
    content: bytes


async def _workspace(request: Request) -> Workspace:
    workspace: Workspace = request.app.state.workspace
    return workspace


async def _upload(
    request: Request, name: Annotated[str, Query(description="The file's name. Any folder is dropped.")]
) -> UploadedFile:
    return UploadedFile(name, await request.body())


Work = Annotated[Workspace, Depends(_workspace)]
Upload = Annotated[UploadedFile, Depends(_upload)]


def _list(work: Work, list_id: _Id) -> StoredList:
    return work.lists.get(list_id)


def _scenario(work: Work, scenario_id: _Id) -> StoredScenario:
    return work.scenarios.get(scenario_id)


TheList = Annotated[StoredList, Depends(_list)]
TheScenario = Annotated[StoredScenario, Depends(_scenario)]


def _list_to_change(stored: TheList, revision: _Revision) -> StoredList:
    if stored.revision != revision:
        raise StaleError("list")
    return stored


def _scenario_to_change(work: Work, scenario: TheScenario, revision: _Revision) -> StoredScenario:
    """The store checks the revision again as it writes. This spares the work in between."""
    work.runs.require_idle(scenario.id)
    if scenario.revision != revision:
        raise StaleError("scenario")
    return scenario


def _book(work: Work, scenario: TheScenario) -> OrderBook:
    return work.book(plan_of(scenario))


ListToChange = Annotated[StoredList, Depends(_list_to_change)]
ScenarioToChange = Annotated[StoredScenario, Depends(_scenario_to_change)]
TheBook = Annotated[OrderBook, Depends(_book)]
