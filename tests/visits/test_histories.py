"""Sites that live through random weeks, each plan checked against the one before."""

import pytest

from tests.visits.histories import complaints

# Lives in which rare things meet: a retired job in frozen days, a route with a statutory job, seasons.
RARE = [35, 98, 115, 167, 233, 262, 330, 447, 624, 648, 667, 780, 841, 972, 1004, 1073]


@pytest.mark.parametrize("seed", [*range(60), *RARE])
def test_no_visit_is_lost_doubled_or_renamed_and_none_moves_without_a_cause(seed):
    assert list(complaints(seed)) == []
