"""A whole tuning: run what is missing, then write the tables, the figure and the answer."""

import math
from collections.abc import Iterator, Sequence
from pathlib import Path

from pmsp.base.files import staged
from pmsp.base.wording import figure
from pmsp.study.campaign import complete
from pmsp.study.dispatch import Usage, Watcher, Where
from pmsp.study.journal import open_journal
from pmsp.study.levels import PAPER_SETTING, Level
from pmsp.study.style import MUTED, OURS, PAPER, drawing
from pmsp.study.tables import Record, markdown, write_csv
from pmsp.study.trials import Result
from pmsp.study.tuning import MACHINES, Estimate, Scored, Setting, Tuning, ranking

Effects = dict[str, dict[Level, Estimate]]


def tune(tuning: Tuning, folder: Path, where: Where, watch: Watcher) -> tuple[list[Record], str, Usage]:
    """Run what the journal in `folder` lacks, then write the tuning's tables and figure there.

    Returns:
        The main effects as a table to show, the answer on the paper's setting, and where the time went.
    """
    settings = {"command": "tune", "runs": tuning.runs, "seed": tuning.seed, **tuning.levels}
    with open_journal(folder, settings, Result) as journal:
        trials = (trial for setting in tuning.settings() for trial in tuning.trials(setting))
        usage = complete(trials, journal, where, watch)
        scores = tuning.scores(journal)
        effects, answer = tuning.main_effects(scores), verdict(ranking(scores))
        table = list(_effects_to_read(effects))
        text = f"# Tuning\n\n{answer}\n\n## Main effects\n\n{markdown(table, text_columns=2)}\n"
        text += "\n![Main effects](main-effects.png)\n"
        with staged() as staging:
            write_csv(staging.path(folder / "settings.csv"), map(_setting_record, scores))
            write_csv(staging.path(folder / "main-effects.csv"), _effect_records(effects))
            _draw(effects, staging.path(folder / "main-effects.png"))
            staging.path(folder / "report.md").write_text(text, "utf-8")
    return table, answer, usage


def verdict(ranked: Sequence[tuple[Setting, Estimate]]) -> str:
    """Sentences on whether the paper's setting comes first in `ranked`, and whether that may be chance."""
    question = "Does the paper's setting come out best?"
    if len(ranked) == 1:
        return f"{question} It had no rival: only the population and generations were varied."
    place = next(place for place, (setting, _) in enumerate(ranked) if setting == PAPER_SETTING)
    papers = ranked[place][1]
    rival_setting, rival = ranked[0 if place else 1]
    described = ", ".join(f"{factor.replace('_', ' ')} {level}" for factor, level in rival_setting.items())
    if papers.variance is None or rival.variance is None:
        certainty = "One run a plant cannot tell that from chance."
    elif abs(papers.mean - rival.mean) > 2 * math.sqrt(papers.variance + rival.variance):
        certainty = "The difference is more than two standard errors."
    else:
        certainty = "The difference is within two standard errors, so it may be chance."
    return (
        f"{question} {'No' if place else 'Yes'}: it ranks {place + 1} of {len(ranked)}, with mean objective "
        f"{figure(papers.mean)}. The {'best' if place else 'next'} has {figure(rival.mean)} "
        f"({rival.mean / papers.mean - 1:+.1%}): {described}. {certainty}"
    )


def _setting_record(score: Scored) -> Record:
    return {
        **score.setting,
        "mean": score.overall.mean,
        "standard_error": score.overall.standard_error,
        **{f"mean_{machines}": plant.mean for machines, plant in zip(MACHINES, score.plants, strict=True)},
        "paper_setting": PAPER_SETTING.items() <= score.setting.items(),
    }


def _grand_mean(effects: Effects) -> float:
    return Estimate.pooled(list(effects["selection"].values())).mean


def _effect_records(effects: Effects) -> Iterator[Record]:
    for factor, levels in effects.items():
        for level, estimate in levels.items():
            yield {
                "factor": factor,
                "level": level,
                "mean": estimate.mean,
                "effect": estimate.mean - _grand_mean(effects),
                "standard_error": estimate.standard_error,
            }


def _effects_to_read(effects: Effects) -> Iterator[Record]:
    for factor, levels in effects.items():
        for order, (level, estimate) in enumerate(levels.items()):
            yield {
                "Factor": "" if order else factor.replace("_", " "),
                "Level": f"{level} (the paper's)" if level == PAPER_SETTING.get(factor) else level,
                "Mean objective": figure(estimate.mean),
                "Effect": f"{estimate.mean / _grand_mean(effects) - 1:+.1%}",
            }


def _draw(effects: Effects, path: Path) -> None:
    with drawing(path, "Main effects on the GA's mean objective (lower is better)", 9.5, 5.4) as canvas:
        panels = canvas.subplots(
            2, 4, sharey=True, width_ratios=(1.7, 1.4, 1, 1), gridspec_kw={"hspace": 0.1}
        )
        for axes, (factor, levels) in zip(panels.flat, effects.items(), strict=True):
            axes.axhline(_grand_mean(effects), color=MUTED, linewidth=1, linestyle="--", label="overall mean")
            for place, (level, estimate) in enumerate(levels.items()):
                papers = level == PAPER_SETTING.get(factor)
                axes.errorbar(
                    place,
                    estimate.mean,
                    2 * (estimate.standard_error or 0),
                    fmt="s" if papers else "o",
                    color=PAPER if papers else OURS,
                    label="the paper's choice" if papers else "other level (± 2 standard errors)",
                )
            axes.set_xticks(range(len(levels)), [str(level) for level in levels], fontsize="small")
            axes.set(title=factor.replace("_", " "), xlim=(-0.5, len(levels) - 0.5))
            axes.grid(axis="x", visible=False)
            axes.margins(y=0.12)
            axes.locator_params(axis="y", nbins=6)
            axes.yaxis.set_major_formatter("{x:,.0f}")
        keys = {k: h for axes in panels.flat for h, k in zip(*axes.get_legend_handles_labels(), strict=True)}
        canvas.legend(keys.values(), keys, loc="outside lower center", ncols=3)
