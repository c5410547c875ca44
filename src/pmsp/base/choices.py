"""The names that users choose between. Free of heavy imports, since `--help` needs them."""

SEARCHES = ("auto", "ga", "memetic", "anneal", "tabu", "pso", "aco", "stagger", "random")
PROOFS = ("minlp", "milp", "exact")
METHODS = SEARCHES + PROOFS
OBJECTIVES = ("variance", "peak")

SELECTIONS = ("roulette", "tournament", "ranking", "uniform")
CROSSOVERS = ("uniform", "one-point", "two-point")
MUTATIONS = ("flip", "gaussian")

SCHEDULES = ("rigid", "fixed", "floating")
UNDATED = ("first-year", "spread")

# The defaults, as shares of a job's interval.
TOLERANCE_EARLY, TOLERANCE_LATE = "50%", "10%"

# The rules of a first week's year, where none are given.
FIRST_WEEK = {"schedule": "fixed", "working_days": "Mon-Fri"}
