"""The paper's random plants."""

import pytest

from pmsp import InputError, generate
from pmsp.plants.generator import KINDS


@pytest.mark.parametrize(("periods", "operations"), [(2, 2), (6, 5), (52, 3), (9, 9)])
def test_a_plant_is_drawn_as_in_the_paper(periods, operations):
    plant = generate(30, periods, operations, seed=periods)
    (cycle,) = plant.cycles.values()
    assert (len(cycle), len(set(cycle)), cycle[0], cycle.count("O1")) == (periods, operations, "O1", 1)
    for name, amounts in plant.operations.items():
        hours, cost = KINDS[int(name[1:]) - 1]
        assert amounts["hours"] in range(hours[0], hours[1] + 1)
        assert cost[0] <= amounts["cost"] <= cost[1]
    complexities = [machine.complexity for machine in plant.machines]
    assert len(complexities) == 30
    assert 1 in complexities
    assert 0.5 <= min(complexities) <= max(complexities) <= 2


def test_every_type_is_used():
    assert len({machine.cycle for machine in generate(5, 6, 3, types=5).machines}) == 5


def test_the_seed_decides_the_plant():
    assert generate(5, 6, 3, seed=1) == generate(5, 6, 3, seed=1) != generate(5, 6, 3, seed=2)


@pytest.mark.parametrize(
    ("sizes", "expected"),
    [
        ((0, 6, 2), "machines"),
        ((5, 1, 2), "periods"),
        ((5, 12, 10), "operations"),
        ((5, 3, 4), "4 kinds do not fit"),
        ((500_000, 20_000, 2), "too many machines x resources x periods"),
    ],
)
def test_impossible_sizes_are_refused(sizes, expected):
    with pytest.raises(InputError, match=expected):
        generate(*sizes)
