"""The entry point: finds the command, and turns failures into messages and exit statuses."""

import argparse
import atexit
import gc
import os
import pkgutil
import re
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module

from pmsp.base.errors import InputError, NoPlanError
from pmsp.cli import commands, status
from pmsp.cli.short_help import shorten_help
from pmsp.cli.streams import standard_streams


def build_parser() -> argparse.ArgumentParser:
    """The parser of every command in `pmsp.cli.commands`."""
    parser = argparse.ArgumentParser(
        prog="pmsp-fast", description="Level a plant's periodic maintenance.", allow_abbrev=False
    )
    parser.add_argument(
        "--version", action="store_true", help="show the version, vector path, threads and SCIP"
    )
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND")
    names = [module.name for module in pkgutil.iter_modules(commands.__path__)]
    for name in sorted(names, key=lambda name: (name != "run", name)):
        command = import_module(f"{commands.__name__}.{name}")
        # No abbreviations: a flag added later would break scripts that relied on one.
        everyday, about = getattr(command, "EVERYDAY", ()), command.__doc__
        subparser = subparsers.add_parser(
            name, help=about, description=about, allow_abbrev=False, add_help=not everyday
        )
        command.add_arguments(subparser)
        if everyday:
            shorten_help(subparser, everyday)
        subparser.set_defaults(command=command.run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command that `argv` names, by default the process's own, and return its exit status."""
    # Threads that spin while they wait crawl on a busy machine. The libraries read these as they load.
    os.environ.setdefault("OMP_WAIT_POLICY", "passive")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A large job list makes millions of lasting objects, which the collector would keep going over.
    gc.set_threshold(2_000_000)
    atexit.register(gc.freeze)
    with standard_streams():
        return _run(argv)


def _run(argv: Sequence[str] | None) -> int:
    args = parse_arguments(sys.argv[1:] if argv is None else argv)
    if args.version:
        args.command = _print_version
    elif "command" not in args:
        build_parser().print_help(sys.stderr)
        return status.BAD_INPUT
    try:
        code: int = args.command(args)
        sys.stdout.flush()
        return code
    except InputError as error:
        return _fail(str(error), status.BAD_INPUT)
    except NoPlanError as error:
        return _fail(str(error), status.INFEASIBLE)
    except BrokenPipeError:
        return status.CLOSED_PIPE
    except OSError as error:
        return _fail(
            f"cannot write {error.filename or 'the output'}: {error.strerror or error}", status.BAD_INPUT
        )
    except MemoryError:
        return _fail("not enough memory for this input", status.BAD_INPUT)
    except KeyboardInterrupt:
        return _fail("interrupted", status.INTERRUPTED)


def parse_arguments(argv: Sequence[str]) -> argparse.Namespace:
    """The command and its flags. A cell's text may begin with a dash, as in `--means -1=skip`."""
    words: list[str] = []
    for word in argv:
        if words[-1:] in (["--means"], ["--critical"], ["--sheet"]) and re.match("-(?!-[a-z]|h$)", word):
            words[-1] += f"={word}"
        else:
            words.append(word)
    return build_parser().parse_args(words)


def _fail(message: str, code: int) -> int:
    with suppress(OSError):
        print(f"pmsp-fast: error: {message}", file=sys.stderr)
    return code


def _print_version(_: argparse.Namespace) -> int:
    import pyscipopt

    import pmsp
    from pmsp import _core
    from pmsp.base.threads import available_threads

    scip = pyscipopt.Model()
    print(f"pmsp-fast {pmsp.__version__}")
    print(f"vector path: {_core.vector_path()}")
    print(f"threads: {available_threads()} (OpenMP)" if _core.OPENMP else "threads: 1 (built without OpenMP)")
    print(f"SCIP: {scip.getMajorVersion()}.{scip.getMinorVersion()}.{scip.getTechVersion()}")
    return status.OK
