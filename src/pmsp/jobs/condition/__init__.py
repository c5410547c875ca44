"""What readings say about when jobs are due: rates of use, and trends towards a limit."""

from pmsp.jobs.condition.due_dates import Conditioned, apply_readings

__all__ = ["Conditioned", "apply_readings"]
