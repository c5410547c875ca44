"""The paper's 100 designs."""

import itertools
import re
import statistics
from dataclasses import dataclass
from functools import cache

from pmsp.base.errors import InputError
from pmsp.study.paper import paper_rows

MACHINES = (5, 10, 20, 30, 50)
PERIODS = (6, 12, 24, 36, 52)
OPERATIONS = (2, 3, 4, 5)


@dataclass(frozen=True, order=True)
class Design:
    """A size of plant, and the effort that the paper's GA spends on it."""

    number: int
    machines: int
    periods: int
    operations: int
    population: int
    generations: int

    @property
    def size(self) -> tuple[int, int, int]:
        """Machines, periods and operations."""
        return self.machines, self.periods, self.operations


@cache
def all_designs() -> dict[int, Design]:
    """Designs 72 to 100 are the paper's rows; the rest are numbered in factorial order.

    The paper's effort is unknown for those: they take the median of its rows with as many machines.
    """
    printed = [
        Design(row.design, row.machines, row.periods, row.operations, row.population, row.generations)
        for row in paper_rows().values()
    ]
    taken = {design.size for design in printed}
    sizes = [size for size in itertools.product(MACHINES, PERIODS, OPERATIONS) if size not in taken]
    others = []
    for number, size in enumerate(sizes, 1):
        alike = [design for design in printed if design.machines == size[0]]
        population = round(statistics.median(design.population for design in alike))
        generations = round(statistics.median(design.generations for design in alike))
        others.append(Design(number, *size, population, generations))
    return {design.number: design for design in others + printed}


def parse_designs(text: str) -> tuple[int, ...]:
    """The designs in a text such as "1,5,72-100", sorted. Raises `InputError` for any outside 1 to 100."""
    numbers: set[int] = set()
    for part in text.split(","):
        found = re.fullmatch(r"\s*([0-9]{1,3})\s*(?:-\s*([0-9]{1,3})\s*)?", part)
        span = range(int(found[1]), int(found[2] or found[1]) + 1) if found else range(0)
        if not span or not all_designs().keys() >= set(span):
            raise InputError(f"designs: expected numbers from 1 to 100, as in 1,5,72-100; found '{part}'")
        numbers.update(span)
    return tuple(sorted(numbers))
