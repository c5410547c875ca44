"""The flags that choose and limit a search, shared by the commands that solve."""

import argparse
from collections.abc import Callable
from typing import Any

from pmsp.base import choices

_GA_FLAGS = (
    "population",
    "selection",
    "crossover",
    "crossover_rate",
    "mutation",
    "mutation_rate",
    "replacement",
)
_SEARCH_FLAGS = ("method", "time", "iterations", "patience", "seed", "threads", "objective")


def add_search_flags(parser: argparse.ArgumentParser) -> None:
    """Add the method, its limits and its seed. Defaults are None, so that an options file can stand in."""
    add = parser.add_argument_group("search").add_argument
    add(
        "--method",
        choices=choices.METHODS,
        metavar="NAME",
        help=f"{', '.join(choices.METHODS)} (default: auto)",
    )
    add_limit_flags(add, "generations, steps or sweeps")
    add("--patience", type=int, metavar="N", help="stop after N iterations without a better plan")
    add("--objective", choices=choices.OBJECTIVES, help="default: variance")


def add_limit_flags(add: Callable[..., object], iterations: str) -> None:
    """Add the flags that every search has. `iterations` says what it counts."""
    add("--time", type=float, metavar="SECONDS", help="stop after this long (default: a budget of work)")
    add("--iterations", type=int, metavar="N", help=f"stop after N {iterations}")
    add("--seed", type=int, metavar="N", help="default: 0")
    add("--threads", type=int, metavar="N", help="default: all that are available")


def add_ga_flags(parser: argparse.ArgumentParser) -> None:
    """Add a flag for each field of `GaSettings`."""
    add = parser.add_argument_group("ga and memetic (defaults: the paper's tuned setting)").add_argument
    add("--population", type=int, metavar="N", help="default: 200")
    add("--selection", choices=choices.SELECTIONS, help="default: roulette")
    add("--crossover", choices=choices.CROSSOVERS, help="default: uniform")
    add("--crossover-rate", type=float, metavar="P", help="chance per pair of parents (default: 0.93)")
    add("--mutation", choices=choices.MUTATIONS, help="default: flip")
    add("--mutation-rate", type=float, metavar="P", help="chance per gene (default: 0.01)")
    add("--replacement", type=float, metavar="SHARE", help="share replaced each generation (default: 0.25)")


def solve_arguments(args: argparse.Namespace) -> dict[str, Any]:
    """The keyword arguments of `solve` that the user set."""
    from pmsp import GaSettings

    def given(names: tuple[str, ...]) -> dict[str, Any]:
        return {name: value for name in names if (value := getattr(args, name, None)) is not None}

    ga = given(_GA_FLAGS)
    return given(_SEARCH_FLAGS) | ({"ga": GaSettings(**ga)} if ga else {})
