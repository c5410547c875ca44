"""Live links to maintenance systems: pull jobs, push dates.

`system.py` is the seam. A system is one folder with a `System` in it, and a line in `SYSTEMS`.
"""

from pmsp.connectors.odoo import Odoo
from pmsp.connectors.pull import PulledJobs, pull_jobs
from pmsp.connectors.push import push_plan
from pmsp.connectors.reports import PushReport
from pmsp.connectors.system import ConnectorError
from pmsp.connectors.undo import undo_push

__all__ = [
    "SYSTEMS",
    "ConnectorError",
    "Odoo",
    "PulledJobs",
    "PushReport",
    "pull_jobs",
    "push_plan",
    "undo_push",
]

SYSTEMS = {"odoo": Odoo}
