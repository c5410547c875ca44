"""What a push or an undo did, or would do."""

from datetime import date

import msgspec


class Move(msgspec.Struct, frozen=True):
    """A record that goes from the day `old` to the day `new`. None is no date.

    `visit_id` is the lasting id of the plan's visit that the record stands for, if there is one.
    """

    asset: str
    job: str
    record_id: str
    old: date | None
    new: date | None
    visit_id: str = ""


class Skip(msgspec.Struct, frozen=True):
    """A record that is left as it is. The `reason` reads on from its name: "was changed since the pull"."""

    asset: str
    job: str
    record_id: str
    reason: str


def skip(move: Move, reason: str) -> Skip:
    """That `move` is not made, and why."""
    return Skip(move.asset, move.job, move.record_id, reason)


class Drift(msgspec.Struct, frozen=True):
    """The first of a job's later records that the system, left alone, will not put where the plan does.

    Attributes:
        asset: The machine or place.
        job: What is done.
        planned: The plan's day, or None if the plan has no such visit.
        made: The system's day, or None if it will make no such record.
        cause: A few words, such as "a short month".
    """

    asset: str
    job: str
    planned: date | None
    made: date | None
    cause: str


class PushReport(msgspec.Struct, kw_only=True):
    """The outcome of `push_plan` or `undo_push`. Each record is moved, in place, skipped or refused.

    Attributes:
        applied: Whether the moves were written, or are only shown.
        moves: The records that get another date.
        in_place: How many have the right date already, or no work left.
        skipped: Those that we leave alone, as when someone changed them.
        refused: Those that the system would not let us write.
        drifts: The jobs whose later records will leave the plan, unless it is pushed again. Soonest first.
        notes: What the planner must be told, in whole sentences.
    """

    applied: bool
    moves: list[Move] = []
    in_place: int = 0
    skipped: list[Skip] = []
    refused: list[Skip] = []
    drifts: list[Drift] = []
    notes: list[str] = []
