"""Perfect strip packings as plants. A rectangle is a job, and the least peak is the strip's height."""

import random
from dataclasses import dataclass

from pmsp import Machine, Plant, Resource

# A piece is cut only while no side gets shorter than this, and none over this many times the other.
LEAST_SIDE = 2
MOST_ASPECT = 7
TRIES_PER_JOB = 2000


@dataclass(frozen=True)
class Piece:
    """A job that takes `hours` in each of `periods` periods in a row."""

    periods: int
    hours: int


def strip(jobs: int, periods: int, height: int, *, guillotine: bool, seed: int) -> Plant:
    """A plant of `jobs` jobs whose least peak is `height`, with no period left below it.

    Large pieces are cut more often than small ones: in two, or unless `guillotine`, into a pinwheel of five,
    which no straight cut divides.
    """
    rng = random.Random(f"{jobs} {periods} {height} {guillotine} {seed}")
    pieces = [Piece(periods, height)]
    for tries in range(TRIES_PER_JOB * jobs):
        if len(pieces) == jobs:
            break
        (index,) = rng.choices(range(len(pieces)), [piece.periods * piece.hours for piece in pieces])
        # Small pieces have no room for a pinwheel.
        wheel = not guillotine and len(pieces) + 4 <= jobs and tries < TRIES_PER_JOB * jobs / 2
        cut = _pinwheel if wheel else _halves
        parts = cut(pieces[index], rng)
        if all(map(_is_usable, parts)):
            pieces[index : index + 1] = parts
    else:
        raise ValueError(f"{periods} x {height} is too small for {jobs} jobs")
    rng.shuffle(pieces)
    return Plant(
        name=f"{'guillotine' if guillotine else 'pinwheel'}-{jobs}-{periods}x{height}-s{seed}",
        periods=periods,
        resources=[Resource("hours", 1)],
        operations={"work": {"hours": 1}},
        cycles={f"K{p.periods}": ["work"] * p.periods + [None] * (periods - p.periods) for p in pieces},
        machines=[
            Machine(f"J{n}", f"K{p.periods}", p.hours, starts=_unbroken_starts(p.periods, periods))
            for n, p in enumerate(pieces, 1)
        ],
    )


def _unbroken_starts(length: int, periods: int) -> list[int]:
    """The starts at which a job does not wrap round the end of the horizon."""
    return sorted(-first % periods + 1 for first in range(periods - length + 1))


def _is_usable(piece: Piece) -> bool:
    short, long = sorted((piece.periods, piece.hours))
    return short >= LEAST_SIDE and long <= MOST_ASPECT * short


def _halves(piece: Piece, rng: random.Random) -> list[Piece]:
    if rng.random() < 0.5:
        left = rng.randrange(piece.periods)
        return [Piece(left, piece.hours), Piece(piece.periods - left, piece.hours)]
    low = rng.randrange(piece.hours)
    return [Piece(piece.periods, low), Piece(piece.periods, piece.hours - low)]


def _pinwheel(piece: Piece, rng: random.Random) -> list[Piece]:
    left, right = sorted(rng.choices(range(piece.periods), k=2))
    low, high = sorted(rng.choices(range(piece.hours), k=2))
    return [
        Piece(right, low),
        Piece(piece.periods - right, high),
        Piece(piece.periods - left, piece.hours - high),
        Piece(left, piece.hours - low),
        Piece(right - left, high - low),
    ]
