"""Start the app, and do the whole job in a browser."""

import argparse

from pmsp.cli import status


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the flags of `pmsp-fast serve`."""
    add = parser.add_argument
    add("--port", type=int, metavar="N", help="default: 8765, or any free port if that is taken; 0 takes any")
    add("--no-browser", action="store_true", help="only print the address")
    add("--data", metavar="DIR", help="keep lists and scenarios here (default: your own data folder)")


def run(args: argparse.Namespace) -> int:
    """Serve until Ctrl-C."""
    from pmsp.app.launch import serve

    serve(port=args.port, data=args.data, browser=not args.no_browser)
    return status.OK
