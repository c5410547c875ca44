"""Asks the questions of one plant or job list, so that their answers agree with each other."""

import datetime
from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager
from functools import partial
from typing import Any

from pmsp.base.errors import InputError
from pmsp.base.files import PathLike
from pmsp.readers.options import checked
from pmsp.results.sources import Source
from pmsp.results.views.people import require_hours
from pmsp.results.views.weeks import week_or_day
from pmsp.solving.request import ProgressCallback
from pmsp.whatif import alpha, crew, leaver, lost_week, moves, outputs, tolerance
from pmsp.whatif.answer import Answer
from pmsp.whatif.trials import Trials

# Gives the callback for the searches of one question, from its label.
ShowProgress = Callable[[str], AbstractContextManager[ProgressCallback | None]]


class Enquiry:
    """The questions about one source, and the `answers` so far, by the keys of `QUESTIONS`.

    Args:
        source: As it was read, before `weight` is applied: a plant weighted twice is another plant.
        search: The arguments of `solve` for every variant.
        weight: The user's own alpha, if any.
        hours_per_person: As in `key_figures`.
        move_limits: Those to try, in place of the usual ones.
        lost_weeks: Numbers or days of the weeks to lose, in place of the busiest.

    Raises:
        InputError: One of these is out of range, or cannot be read.
    """

    def __init__(
        self,
        source: Source,
        search: Mapping[str, Any],
        *,
        weight: object = None,
        hours_per_person: float | None = None,
        move_limits: Sequence[int] | None = None,
        lost_weeks: Sequence[int | datetime.date | str] = (),
    ) -> None:
        require_hours(hours_per_person)
        weighted = source if weight is None else source.with_alpha(**checked({"alpha": weight}))
        self.trials = Trials(weighted, search, hours_per_person)
        self.answers: dict[str, Answer] = {}
        self._weeks = [week_or_day(week) for week in lost_weeks]
        self._askers: dict[str, Callable[[Trials], Answer]] = {
            "moves": partial(moves.ask, limits=move_limits),
            "tolerance": tolerance.ask,
            "crew": crew.ask,
            "alpha": partial(alpha.ask, unweighted=source),
            "leaver": leaver.ask,
            "lost-week": partial(lost_week.ask, wanted=self._weeks),
        }

    def ask(self, questions: Sequence[str], show_progress: ShowProgress) -> None:
        """Fill `answers`. Those that are done outlast a Ctrl-C in a later one.

        Raises:
            InputError: The source itself cannot be planned, or has no such week.
        """
        trials, answered_at = self.trials, dict[str, int]()
        with show_progress("Levelling") as trials.progress:
            _ = trials.as_given
        lost_week.chosen(trials, self._weeks)
        # A question that betters the plan as given makes the earlier answers stale.
        while stale := [each for each in questions if answered_at.get(each) != trials.improvements]:
            with show_progress(f"Trying {stale[0]}") as trials.progress:
                try:
                    self.answers[stale[0]] = self._askers[stale[0]](trials)
                except InputError as error:
                    self.answers[stale[0]] = Answer(f"This cannot be planned: {error}")
            answered_at[stale[0]] = trials.improvements

    def require_room(self, directory: PathLike, inputs: Sequence[PathLike]) -> None:
        """Raise `InputError` if the folder cannot take the files, or they might replace an input."""
        outputs.require_folder(directory, self.trials.source, inputs)

    def write(self, directory: PathLike) -> None:
        """Write the page, the figures and each row's plan."""
        outputs.write_answers(self.trials.first_plan, self.answers, directory)
