"""Starting the server on this computer alone, and telling the user where it is."""

import os
import secrets
import socket
import threading
import webbrowser
from contextlib import suppress
from pathlib import Path

import platformdirs
import uvicorn

from pmsp import InputError
from pmsp.app.server import create_app
from pmsp.app.workspace import Workspace
from pmsp.base.checks import require_range
from pmsp.base.findings import Finding

DEFAULT_PORT = 8765
_LOOPBACK = "127.0.0.1"


def serve(port: int | None, data: str | None, browser: bool) -> None:
    """Print the app's address on one line, open it if `browser`, and serve until Ctrl-C.

    Raises:
        InputError: The port is taken, or the data folder cannot be used.
    """
    require_range("port", port, 0, 65535, whole=True)
    with _listening(port) as listener:
        workspace = Workspace(Path(data) if data else platformdirs.user_data_path("pmsp-fast", False))
        token, port = secrets.token_urlsafe(24), int(listener.getsockname()[1])
        # No access log: it would hold the token.
        config = uvicorn.Config(
            create_app(workspace, token, port),
            log_level="warning",
            access_log=False,
            proxy_headers=False,
            ws="none",
            timeout_graceful_shutdown=3,
        )
        address = f"http://{_LOOPBACK}:{port}/?token={token}"
        print(f"pmsp-fast is running (Ctrl-C stops it) at {address}", flush=True)
        if browser:
            # Some browsers do not return until they are closed.
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        with suppress(KeyboardInterrupt):
            uvicorn.Server(config).run([listener])


def _listening(port: int | None) -> socket.socket:
    try:
        listener = socket.create_server((_LOOPBACK, DEFAULT_PORT if port is None else port))
    except OSError as error:
        if port is None:
            return _listening(0)
        cause = os.strerror(error.errno) if error.errno else error
        raise InputError(Finding("port_taken", port=port, cause=str(cause))) from None
    # Without this, each small answer on an open connection waits 40 ms for an acknowledgement.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
