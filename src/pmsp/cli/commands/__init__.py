"""One module per command.

Each has a docstring (its help), `add_arguments(parser)` and `run(args) -> int`. All are imported
to build `--help`, so each imports the library inside `run`. One with many flags lists in `EVERYDAY` those
that `--help` shows, and gets a `--help-all`.
"""
