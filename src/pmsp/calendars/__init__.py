"""Dates: the plan's horizon, how a job repeats, tolerances and public holidays."""
