"""Recurrences and calendars: a job list becomes a model, and a plan becomes work orders."""
