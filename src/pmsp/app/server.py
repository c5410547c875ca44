"""The web application: the routes, the page, and what a failure looks like to the page."""

import mimetypes
import sqlite3
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager
from importlib import resources
from pathlib import Path

from fastapi import APIRouter, Depends, FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import FileResponse, JSONResponse
from fastapi.security import HTTPBearer
from fastapi.staticfiles import StaticFiles
from starlette.types import ASGIApp

import pmsp
from pmsp.app.guard import Guard
from pmsp.app.models.base import Refusal
from pmsp.app.refusals import RefusedError, StaleError
from pmsp.app.routes import downloads, edits, intervals, lists, odoo, plans, runs, scenarios
from pmsp.app.workspace import Workspace

# The version of the routes. They only ever grow, so it changes when a release adds some.
ROUTES_VERSION = "1"
_STATIC = Path(__file__).parent / "static"
# Other packages' scripts, served from where they are installed.
_BORROWED = {
    "/packages/plotly.js": ("plotly", "package_data/plotly.min.js"),
    "/packages/swagger-ui.js": ("fastapi_offline", "static/swagger-ui-bundle.js"),
    "/packages/swagger-ui.css": ("fastapi_offline", "static/swagger-ui.css"),
}


def create_app(workspace: Workspace, token: str, port: int) -> ASGIApp:
    """The whole app for one data folder, behind its guard."""
    # The registry of Windows may call scripts plain text, which browsers refuse to run.
    mimetypes.add_type("text/javascript", ".js")
    app = create_routes()
    app.state.workspace = workspace
    pages = {"/": _STATIC / "index.html", "/api/docs": _STATIC / "routes.html"}
    pages |= {at: Path(str(resources.files(package) / name)) for at, (package, name) in _BORROWED.items()}
    for address, path in pages.items():
        app.add_route(address, _sender_of(path), include_in_schema=False)
    app.mount("/static", StaticFiles(directory=_STATIC))
    return Guard(app, token, port)


def create_routes() -> FastAPI:
    """The routes under `/api/` with their description. They need `state.workspace` to answer."""
    app = FastAPI(
        title="pmsp-fast",
        summary="Level a plant's periodic maintenance.",
        version=ROUTES_VERSION,
        openapi_url="/api/openapi.json",
        docs_url=None,
        redoc_url=None,
        lifespan=_with_workers,
        generate_unique_id_function=lambda route: route.name,
    )
    # The guard checks the token. This only describes it.
    token = HTTPBearer(scheme_name="token", description="From the printed address.", auto_error=False)
    refused = {"model": Refusal, "description": "The request was refused."}
    api = APIRouter(prefix="/api", dependencies=[Depends(token)], responses={"4XX": refused})
    for subject in (lists, scenarios, runs, plans, edits, downloads, intervals, odoo):
        api.include_router(subject.router)
    app.include_router(api)
    for kind in (RefusedError, pmsp.InputError, RequestValidationError, OSError, sqlite3.Error):
        app.add_exception_handler(kind, _explain)
    return app


@asynccontextmanager
async def _with_workers(app: FastAPI) -> AsyncIterator[None]:
    runs = app.state.workspace.runs
    runs.prepare()
    try:
        yield
    finally:
        runs.close()


def _sender_of(path: Path) -> Callable[[Request], Awaitable[FileResponse]]:
    async def send(_: Request) -> FileResponse:
        return FileResponse(path)

    return send


async def _explain(_: Request, error: Exception) -> JSONResponse:
    if isinstance(error, RequestValidationError):
        # FastAPI's own answer repeats what was sent, which may be a key.
        faults = (f"{'.'.join(map(str, e['loc'][1:] or e['loc']))}: {e['msg']}" for e in error.errors()[:5])
        return _refusal(422, "; ".join(faults))
    if isinstance(error, OSError | sqlite3.Error):
        return _refusal(
            507, f"The app cannot use its data folder: {getattr(error, 'strerror', '') or error}."
        )
    return _refusal(
        error.status if isinstance(error, RefusedError) else 422,
        str(error),
        stale=isinstance(error, StaleError),
    )


def _refusal(status: int, detail: str, stale: bool = False) -> JSONResponse:
    return JSONResponse(Refusal(detail=detail, stale=stale).model_dump(), status)
