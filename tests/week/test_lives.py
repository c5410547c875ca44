"""Seeded sites, week after week, against a slow check."""

import pytest

from tests.week.lives import complaints


@pytest.mark.parametrize("seed", [*range(16), 82, 97])
def test_each_week_keeps_the_plan_scores_the_last_and_fills_by_the_rules(seed):
    assert list(complaints(seed, steps=4 if seed < 16 else 6)) == []
