"""The paper's six machines and twelve periods."""

import pytest

from pmsp import Plant, solve
from pmsp.model.scoring import score
from pmsp.results.sources import model_of
from tests.support import PLANTS

PLANT = Plant.load(PLANTS / "example-6x12.json")


def test_the_variances_with_all_machines_aligned():
    model = model_of(PLANT)
    hours, cost = score(model, model.options_before()).loads.var(axis=1)
    assert hours == pytest.approx(23_971_718.75, abs=0.005)
    assert cost == pytest.approx(7_328_792, abs=1)


def test_the_stagger_rule():
    assert solve(PLANT, "stagger").objective == pytest.approx(2_060_613.80, abs=0.005)


def test_the_default_finds_the_optimum():
    assert solve(PLANT).objective == pytest.approx(1_904_945.052, abs=0.0005)
