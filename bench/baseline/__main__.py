"""Run a Cython baseline on plant files."""

import argparse
from pathlib import Path
from time import process_time

from bench import baseline
from bench.arrays import Arrays
from pmsp import Plant
from pmsp.model.scoring import score
from pmsp.results.sources import model_of


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m bench.baseline", description=__doc__)
    parser.add_argument("plants", nargs="+", type=Path, metavar="PLANT")
    parser.add_argument("--time", type=float, default=2, help="the annealer's CPU seconds (default: 2)")
    parser.add_argument("--generations", type=int, help="run the GA for this long, instead of the annealer")
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    baseline.prepare()
    for path in args.plants:
        plant = Plant.load(path)
        arrays = Arrays.of(plant)
        began = process_time()
        if args.generations is None:
            starts = baseline.anneal(arrays, args.time, args.seed)
        else:
            starts = baseline.evolve(arrays, args.generations, args.seed)
        seconds = process_time() - began
        overload, objective = score(model_of(plant), starts).rank
        print(f"{path.stem} objective {objective:.8g} overload {overload:.4g} cpu {seconds:.2f}", flush=True)


if __name__ == "__main__":
    main()
