"""The flags that give the rules under which a job list is levelled."""

from typing import Any

from pmsp.base import choices

_MANY = {"action": "append"}
# Every default is None, so that a value from an options file can stand in.
RULE_FLAGS: dict[str, dict[str, tuple[str, dict[str, Any]]]] = {
    "calendar": {
        "start": ("the plan's first day (default: next Monday; by month, the next 1st)", {"metavar": "DATE"}),
        "period": ("default: week", {"choices": ("day", "week", "month")}),
        "periods": ("default: a year of them", {"type": int, "metavar": "N"}),
    },
    "planning rules": {
        "schedule": (
            "shift whole series (rigid, the default), move each visit around its due date (fixed), "
            "or count each from the one before (floating)",
            {"choices": choices.SCHEDULES},
        ),
        "alpha": (
            "weight of labour against cost, from 0 to 1 (default: 0.5)",
            {"type": float, "metavar": "A"},
        ),
        "nesting": ("jobs due together all run (add), or the longest alone", {"choices": ("add", "replace")}),
        "move_alone": (
            "let each job move without its asset's others",
            {"action": "store_true", "default": None},
        ),
        "tolerance_late": (
            f"a share of the interval, or days (default: {choices.TOLERANCE_LATE}%)",
            {"metavar": "AMOUNT"},
        ),
        "tolerance_early": (f"default: {choices.TOLERANCE_EARLY}%", {"metavar": "AMOUNT"}),
        "capacity": (
            "hours per period: one number, or a list with commas",
            _MANY | {"metavar": "[CRAFT=]HOURS"},
        ),
        "budget": ("cost per period: one number, or a list with commas", {"metavar": "COST"}),
        "shutdown": ("days for the jobs that need a shutdown", _MANY | {"metavar": "FROM..TO"}),
        "no_work": ("days on which nothing is done", _MANY | {"metavar": "FROM..TO"}),
        "working_days": ("such as Mon-Fri (default: all)", {"metavar": "DAYS"}),
        "holidays": ("keep a country's public holidays free: US, DE-BY", {"metavar": "PLACE"}),
    },
    "visits, crews and production": {
        "freeze": ("nothing moves in the days before this one", {"metavar": "DATE"}),
        "early_cost": ("price the interval that early work throws away: 0 to 100%%", {"metavar": "SHARE"}),
        "undated": ("undated jobs with long intervals (default: first-year)", {"choices": choices.UNDATED}),
        "crew": ("a table of Craft, People, Hours per day, Days, From, To", {"metavar": "FILE"}),
        "people": ("in place of --crew: a table of Name, Skills, Days, Shift, From, To", {"metavar": "FILE"}),
        "reserve": ("the share of the crews' hours kept free, such as 25%%", {"metavar": "SHARE"}),
        "hours_per_day": ("a person's hours; longer jobs run over days", {"type": float, "metavar": "H"}),
        "production": ("a table of Line, From, To, Cost per hour", {"metavar": "FILE"}),
        "downtime_weight": (
            "trade lost production against level work (default: the cheapest stops first)",
            {"type": float, "metavar": "W"},
        ),
        "readings": ("a table of Asset, Date, Reading and Meter", {"metavar": "FILE"}),
    },
    "what a remedy adds; '' drops those of a saved plan": {
        "extra_people": ("on top of the crew; DAYS is FROM..TO,DAY", _MANY | {"metavar": "CRAFT=N[@DAYS]"}),
        "overtime": ("further hours on each day", _MANY | {"metavar": "CRAFT=HOURS[@DAYS]"}),
        "wider_tolerance": ('such as "Pump / Overhaul=14"', _MANY | {"metavar": "JOB=DAYS"}),
    },
}
