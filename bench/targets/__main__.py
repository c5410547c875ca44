"""Measure the project's targets, each side by side in one run, and print Markdown tables."""

import argparse
from pathlib import Path
from time import perf_counter

from bench.markdown import table
from bench.measure import hardware, plant_path, say
from bench.plants import HUGE_FAMILIES
from bench.targets import quality, size, speed

TARGETS = {
    target.__name__: target
    for target in (
        quality.annealer,
        quality.best,
        quality.libraries,
        speed.ga,
        speed.threads,
        size.memory,
        size.scale,
        quality.published,
        speed.startup,
    )
}


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m bench.targets", description=__doc__)
    add = parser.add_argument
    add("names", nargs="*", metavar="NAME", help=f"default: all of {', '.join(TARGETS)}")
    add("--plants", nargs="+", help="files or reference plants, for annealer, best and libraries")
    add("--seeds", type=int, nargs="+", default=[0], metavar="N", help="their median counts (default: 0)")
    add("--jobs", type=int, default=1, help="one-thread contestants to run at a time (default: 1)")
    add("--published", type=Path, metavar="FOLDER", help="holds the published instances")
    add("--families", nargs="+", choices=HUGE_FAMILIES, default=HUGE_FAMILIES, help="for scale")
    add("--share", type=float, default=1, help="of each stated time and size, for a trial run (default: 1)")
    flags = parser.parse_args()
    flags.names = flags.names or [name for name in TARGETS if name != "published" or flags.published]
    if unknown := set(flags.names).difference(TARGETS):
        parser.error(f"no such target: {', '.join(sorted(unknown))}")
    if missing := [name for name in flags.plants or () if not plant_path(name).is_file()]:
        parser.error(f"no such plant: {', '.join(missing)}")
    if "published" in flags.names and not (flags.published and flags.published.is_dir()):
        parser.error("published needs --published FOLDER")
    return flags


def main() -> None:
    flags = parse()
    print(f"{hardware()}.\n")
    if flags.share != 1:
        print(f"A trial run at {flags.share:g} of each time and size: its verdicts do not count.\n")
    for name in flags.names:
        began = perf_counter()
        result = TARGETS[name](flags)
        aim = " ".join(str(TARGETS[name].__doc__).split())
        print(f"### {name}: {'met' if result.met else 'missed'}\n\n{aim}\n")
        print(table(result.header, result.rows), end="\n\n", flush=True)
        say(f"{name} took {perf_counter() - began:.0f} s")


if __name__ == "__main__":
    main()
