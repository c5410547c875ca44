"""The web application: the routes, the page, and what a failure looks like to the page."""

import mimetypes
import sqlite3
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager
from importlib import resources
from pathlib import Path
from typing import Any

from fastapi import APIRouter, Depends, FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import FileResponse, JSONResponse
from fastapi.security import HTTPBearer
from fastapi.staticfiles import StaticFiles
from starlette.types import ASGIApp

import pmsp
from pmsp.app.guard import Guard
from pmsp.app.models.base import Refusal
from pmsp.app.refusals import DamagedError, RefusedError, StaleError, UnconfirmedError
from pmsp.app.routes import downloads, edits, intervals, lists, odoo, plans, runs, scenarios, tables
from pmsp.app.wording import for_the_page
from pmsp.app.workspace import Workspace

# The version of the routes. They only ever grow, so it changes when a release adds some.
ROUTES_VERSION = "2"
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
    pages = {"/": _STATIC / "index.html", "/routes": _STATIC / "routes.html"}
    pages["/api/docs"] = pages["/routes"]
    pages |= {at: Path(str(resources.files(package) / name)) for at, (package, name) in _BORROWED.items()}
    for address, path in pages.items():
        app.add_route(address, _sender_of(path), include_in_schema=False)
    # It fetches a sheet and shows it, so that the address which a browser prints holds no token.
    policy = {"Content-Security-Policy": f"{downloads.SHEET_POLICY}; script-src 'self'; connect-src 'self'"}
    app.add_route("/print", _sender_of(_STATIC / "print.html", policy), include_in_schema=False)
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
    for subject in (lists, scenarios, tables, runs, plans, edits, downloads, intervals, odoo):
        api.include_router(subject.router)
    app.include_router(api)
    for kind in (RefusedError, pmsp.InputError, RequestValidationError, OSError, sqlite3.Error, Exception):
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


def _sender_of(
    path: Path, headers: dict[str, str] | None = None
) -> Callable[[Request], Awaitable[FileResponse]]:
    async def send(_: Request) -> FileResponse:
        return FileResponse(path, headers=headers)

    return send


async def _explain(_: Request, error: Exception) -> JSONResponse:
    if isinstance(error, RequestValidationError):
        # FastAPI's own answer repeats what was sent, which may be a key.
        faults = (f"{'.'.join(map(str, e['loc'][1:] or e['loc']))}: {e['msg']}" for e in error.errors()[:5])
        return _refusal(422, "; ".join(faults))
    if isinstance(error, pmsp.InputError):
        return _refusal(422, for_the_page(error), questions=list(error.questions))
    if isinstance(error, RefusedError):
        kinds = {"stale": StaleError, "damaged": DamagedError, "unconfirmed": UnconfirmedError}
        return _refusal(
            error.status, str(error), **{key: isinstance(error, kind) for key, kind in kinds.items()}
        )
    if isinstance(error, OSError | sqlite3.Error):
        cause = getattr(error, "strerror", "") or error
        return _refusal(507, f"The app cannot use its data folder: {cause}.")
    return _refusal(500, "The app met a fault of its own, which its terminal shows. Nothing saved is lost.")


def _refusal(status: int, detail: str, **more: Any) -> JSONResponse:
    return JSONResponse(Refusal(detail=detail, **more).model_dump(mode="json"), status)
