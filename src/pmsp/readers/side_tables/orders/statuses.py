"""What an order's statuses say of it."""

import re
from collections.abc import Callable
from enum import IntEnum

from pmsp.readers.side_tables.orders.order_list import OrderList, is_ticked
from pmsp.readers.side_tables.orders.words import meanings, phrase
from pmsp.values.cells import Cell, UnclearError, folded, text_of

# As in "30 - Approved" and "WMATL (Waiting on material)".
_PARTS = re.compile(r" [-/] |[:(),;]|(?<=\d)[-. ]")
_SAP_CODES = re.compile(r"[^\sa-z]{2,4}(?: [^\sa-z]{1,4})*")


class Status(IntEnum):
    """Where an order has several, the greatest holds. `words.toml` has the words for each."""

    NONE = 0
    READY = 1
    OPEN = 2
    REOPENED = 3
    UNFINISHED = 4
    WAITING = 5
    DONE = 6
    SKIPPED = 7
    CANCELLED = 8


def statuses_of(table: OrderList, unknown: UnclearError) -> list[Status]:
    """What all its columns say of each row. A word in doubt raises `unknown`, unless the row is finished."""
    is_backlog = table.columns.kind == "backlog"

    def worded(cell: Cell, _: str) -> Status:
        found = status_of(cell)
        if not found or (found == Status.UNFINISHED and is_backlog):
            raise unknown
        return found

    def own_or_worded(group: str) -> Callable[[Cell, str], Status]:
        own = meanings(group)
        return lambda cell, _: Status[own[phrase(cell)].upper()] if phrase(cell) in own else worded(cell, "")

    readers: dict[str, Callable[[Cell, str], Status]] = {"finished": _ticked}
    readers |= dict.fromkeys(("status", "stage", "user_status"), worded)
    readers["kanban"] = own_or_worded("odoo_kanban")
    if table.has("status") and phrase(table.title("status")) == "repair status":
        readers["status"] = own_or_worded("erpnext_repair")
    elif table.is_odoo and table.has("status"):
        # From 19.2 on, a request is closed by its state, in whatever stage it stands.
        readers["status"] = own_or_worded("odoo_state")
        readers["stage"] = lambda cell, _: (
            Status.WAITING if status_of(cell) == Status.WAITING else Status.NONE
        )
    elif table.is_odoo and table.has("done"):
        # Before that, it gets a close date in any stage that finishes it.
        readers = {"done": lambda cell, _: Status.READY if folded(cell) == "false" else Status.DONE} | readers
        if not is_backlog:
            readers["stage"] = lambda cell, _: status_of(cell)
    found = [Status.NONE] * len(table.indexes)
    for field in filter(table.has, readers):
        own = table.read(field, readers[field], lenient=[each >= Status.DONE for each in found])
        found = [b if b and b > a else a for a, b in zip(found, own, strict=True)]
    archived = zip(found, table.read("archived", is_ticked), strict=True)
    return [Status.CANCELLED if is_archived and own < Status.DONE else own for own, is_archived in archived]


def status_of(cell: Cell) -> Status:
    """What the text says for certain."""
    if found := _of_phrase(phrase(cell)):
        return found
    of_sap = [
        Status[meanings("sap")[code].upper()] for code in phrase(cell).split() if code in meanings("sap")
    ]
    if of_sap and (_SAP_CODES.fullmatch(text_of(cell)) or len(of_sap) == len(phrase(cell).split())):
        return max(of_sap)
    texts = (text for part in _PARTS.split(folded(cell)) if (text := phrase(part)).strip("0123456789"))
    parts = list(map(_of_phrase, texts)) or [Status.NONE]
    if parts[0] == Status.WAITING:  # what follows only says why
        return parts[0]
    return max(parts) if all(parts) and len({each >= Status.DONE for each in parts}) == 1 else Status.NONE


def _of_phrase(text: str) -> Status:
    if meaning := meanings("status").get(text):
        return Status[meaning.upper()]
    roles = {meanings("waits").get(word) for word in text.split()} - {None}
    return Status.WAITING if roles == {"verb", "cause"} else Status.NONE


def _ticked(cell: Cell, _: str) -> Status:
    return Status.DONE if is_ticked(cell, "") else Status.READY
