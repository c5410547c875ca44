"""Maintenance systems: how their exports are recognised, and what their columns mean."""

from collections.abc import Sequence

from pmsp.readers.systems import atlas, cobie, erpnext, maximo, odoo, sap
from pmsp.readers.systems.system import System
from pmsp.readers.tables.headers import header_keys

__all__ = ["SYSTEMS", "System", "system_of"]

_OWN_LIST = System(key="", name="", fills_down=True)
SYSTEMS = {
    system.key: system
    for system in (
        cobie.SYSTEM,
        erpnext.SYSTEM,
        atlas.SYSTEM,
        odoo.SYSTEM,
        maximo.SYSTEM,
        sap.SYSTEM,
        _OWN_LIST,
    )
}


def system_of(titles: Sequence[str]) -> System:
    """The system whose export has these headers. A planner's own list has one with an empty key."""
    keys = {key for title in titles for key in header_keys(title)}
    return next((system for system in SYSTEMS.values() if system.wrote(keys)), _OWN_LIST)
