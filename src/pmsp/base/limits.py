"""Sizes past which input is refused, before anything large is allocated."""

from pmsp.base.errors import InputError

FILE_BYTES = 256 * 2**20
UNPACKED_BYTES = 512 * 2**20
ROWS = 500_000
COLUMNS = 1_000
# Rows x columns, over all sheets of a file.
TABLE_CELLS = 20_000_000
MACHINES = 500_000
PERIODS = 20_000
RESOURCES = 200
CYCLE_LENGTH = 20_000
# Resources x periods: one table of loads.
LOAD_CELLS = 1_000_000
# Resources x steps of all cycles or operations, or entries of all calendars.
PATTERN_CELLS = 100_000_000
# Machines x resources x periods: the work of scoring one plan.
PLANT_CELLS = 2_000_000_000
# Assets x days, where single visits move: the table of their stops.
STOP_CELLS = 500_000_000
POPULATION_CELLS = 250_000_000
WORK_ORDERS = 20_000_000
# Squares and sums of numbers up to this stay far from overflow.
MAGNITUDE = 1e15
THREADS = 256
# Of a roster, with the members of its pools.
PEOPLE = 5_000
# Of one shutdown or one week: its jobs, the rows of one job, the links between jobs, and its days.
TIMED_JOBS = 20_000
JOB_ROWS = 50
LINKS = 200_000
TIMED_DAYS = 1_000
# Distinct demands for skills x distinct people.
SKILL_MATCHES = 2_000_000


def require_at_most(what: str, size: float, limit: float) -> None:
    """Raise `InputError` if there are more than `limit` of `what`."""
    if size > limit:
        raise InputError(f"too many {what}: {size:,.0f}, and the limit is {limit:,.0f}")


def require_plant_size(machines: int, resources: int, periods: int) -> None:
    """Raise `InputError` if a model of this size is past any limit."""
    require_at_most("machines", machines, MACHINES)
    require_at_most("resources", resources, RESOURCES)
    require_at_most("periods", periods, PERIODS)
    require_at_most("resources x periods", resources * periods, LOAD_CELLS)
    require_at_most("machines x resources x periods", machines * resources * periods, PLANT_CELLS)
