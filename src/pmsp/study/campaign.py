"""Running whichever runs of a list of trials the journal does not hold yet."""

from collections.abc import Iterable, Iterator

from pmsp.study.dispatch import Usage, Watcher, Where, Work, dispatch
from pmsp.study.journal import Journal
from pmsp.study.trials import Result, Run, Trial, execute

# More would not fit in memory, or finish.
MOST_TRIALS = 2_000_000
MOST_RUNS = 10_000


def complete(trials: Iterable[Trial], journal: Journal[Result], where: Where, watch: Watcher) -> Usage:
    """Run and save every run of `trials` that `journal` lacks. Returns where the time went."""
    # Keys are hashes, so this mixes cheap and dear trials, and the pace so far predicts the time left.
    mixed = sorted(set(trials), key=lambda trial: trial.key)
    total, saved = sum(trial.runs for trial in mixed), journal.count()

    def missing() -> Iterator[Run]:
        for trial in mixed:
            done = journal.results(trial.key) if saved else {}
            yield from ((trial, run) for run in range(1, trial.runs + 1) if run not in done)

    def save(results: list[tuple[Run, Result]]) -> None:
        journal.save((trial.key, run, result) for (trial, run), result in results)

    lost = Result(note="its worker died each time, perhaps for lack of memory")
    work = Work(missing(), total - saved, execute, lost, save)
    return dispatch(work, where, lambda done, _, cores: watch(saved + done, total, cores))
