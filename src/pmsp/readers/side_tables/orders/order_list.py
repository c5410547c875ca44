"""What the completions and the backlog read alike in a list of work orders."""

import re
from collections.abc import Callable, Sequence
from functools import partial

from pmsp.base.errors import InputError
from pmsp.readers.side_tables.amounts import unit_in
from pmsp.readers.side_tables.long_table import LongTable
from pmsp.readers.side_tables.orders.statuses import Status, meanings, phrase, status_of
from pmsp.values import words
from pmsp.values.cells import Cell, UnclearError, folded, says_nothing
from pmsp.values.numbers import parse_hours

_BOTH = "visit order operation pm plan record_id asset location job craft hours hours_unit done finished due"
_BOTH += " latest reported status stage archived type recurrent"
_READ = {
    "done": f"{_BOTH} real_hours closed changed date",
    "backlog": f"{_BOTH} record_version crew duration duration_unit scheduled_end earliest user_status "
    "kanban priority area certificate technician downtime shutdown",
}
# The headers by which our own files are known, and which of their columns hold what was only planned.
_OWN_FILES = (
    ({"id", "date", "period"}, ("date", "due", "hours")),
    ({"id", "date", "kind"}, ("date", "hours")),
    ({"visit id", "start date"}, ("due date", "estimated hours")),
)
_ODOO_KANBAN = {"done", "normal", "ready for next stage", "changes requested"}
_OUR_ORDER = re.compile(r"(?:\w+\.)?(pmsp_[0-9a-f]{24}_\w+)")


class OrderList(LongTable):
    """A list of work orders.

    Attributes:
        file_name: For the rows' places.
        is_ours: It is a file that a plan wrote, with a column added.
    """

    file_name = ""
    is_ours = False

    @property
    def is_odoo(self) -> bool:
        """Whether the headers are those of Odoo's maintenance requests."""
        found = self.columns.candidates
        return "kanban" in found or ("stage" in found and not found.keys().isdisjoint({"recurrent", "type"}))

    @property
    def unused(self) -> list[int]:
        """The headed columns that are not read. Our own have no need of a word."""
        return [] if self.is_ours else super().unused

    def _chosen_columns(self) -> dict[str, int]:
        """An export may have several columns for a field, and the best that holds anything is read."""
        titles = [folded(title) for title in self.columns.titles]
        planned: set[int] = set()
        for signs, names in _OWN_FILES if self.columns.kind == "done" else ():
            if signs.issubset(titles):
                self.is_ours, planned = True, {titles.index(name) for name in names if name in titles}
        found = {
            field: sorted(own, key=lambda at: not self.is_filled(at)) if len(own) > 1 else own
            for field, columns in self.columns.candidates.items()
            if (own := [at for at in columns if at not in planned])
        }
        # "Completed" may hold the day, or only a tick.
        ticks = [at for at in found.get("done", ()) if self._holds_ticks(at)]
        days = [at for at in found.pop("done", ()) if at not in ticks]
        if not days and not ticks and not self.is_ours and self.columns.kind == "done":
            days = [] if "changed" in found else found.get("date", [])
        found |= {"done": days or ticks, "closed": days[1:], "finished": ticks if days else []}
        if self.columns.kind == "done" and not (found["done"] or "changed" in found):
            raise InputError("found no column 'Done': add one, with the day on which each order was done")
        found["date"] = [titles.index("date")] if self.is_ours and "date" in titles else []
        if self.columns.kind == "backlog" and not days:
            found |= {"done": [], "finished": ticks}
        return {field: found[field][0] for field in _READ[self.columns.kind].split() if found.get(field)}

    def _holds_ticks(self, column: int) -> bool:
        cells = (row[column] for row in self._body if column < len(row))
        filled = (folded(cell) for cell in cells if not says_nothing(cell))
        return next(filled, "") in _TICKS and all(text in _TICKS for text in filled)

    def statuses(self, unknown: UnclearError, *, open_is_enough: bool) -> list[Status | None]:
        """What all the columns together say of each row. A word that is not known raises `unknown`."""

        def parse(cell: Cell, _: str) -> Status | None:
            found = status_of(cell)
            if found == Status.UNFINISHED and "repair" in folded(self.title("status") * self.has("status")):
                return Status.READY  # ERPNext has no other word for an open repair
            if found is None or (found == Status.UNFINISHED and not open_is_enough):
                raise unknown
            return found

        def parse_kanban(cell: Cell, _: str) -> Status | None:
            found = Status.READY if phrase(cell) in _ODOO_KANBAN else parse(cell, "")
            return Status.WAITING if found == Status.WAITING else Status.READY

        def parse_state(cell: Cell, _: str) -> Status | None:
            return Status.READY if phrase(cell) in _ODOO_KANBAN - {"done"} else parse(cell, "")

        found: list[Status | None] = [None] * len(self.indexes)
        readers: dict[str, Callable[[Cell, str], Status | None]] = {
            "finished": partial(_if_ticked, Status.DONE, Status.READY),
            "status": parse_state if self.is_odoo else parse,
            "stage": parse,
            "kanban": parse_kanban,
            "user_status": parse,
        }
        if self.is_odoo and self.has("status"):
            del readers["stage"]  # from 19.2 on, a request is closed by its state in any stage
        # Odoo gives a request a close date in any stage that finishes it.
        closed = [bool(day) for day in self.cells("done")] if self.is_odoo else [False] * len(found)
        is_told = open_is_enough and self.is_odoo and self.has("done")
        for field, reader in readers.items():
            if self.has(field):
                is_settled = (
                    [
                        (field == "stage" and (shut or is_told)) or (status or 0) >= Status.DONE
                        for status, shut in zip(found, closed, strict=True)
                    ]
                    if any(found) or self.is_odoo
                    else []
                )
                own = self.read(field, reader, lenient=is_settled)
                found = [b if not a or (b and b > a) else a for a, b in zip(found, own, strict=True)]
        if self.is_odoo and not self.has("status"):
            found = [max(a or 0, Status.DONE) if shut else a for a, shut in zip(found, closed, strict=True)]  # type: ignore[misc]
        archived = self.read("archived", partial(_if_ticked, Status.CANCELLED, None))
        return [a if not b or (a or 0) >= Status.DONE else b for a, b in zip(found, archived, strict=True)]

    def assets(self) -> list[str]:
        """Each row's asset, or else its location."""
        assets = self.texts("asset")
        if all(assets) or not self.has("location"):
            return assets
        return [asset or place for asset, place in zip(assets, self.texts("location"), strict=True)]

    def own_orders(self) -> list[str]:
        """For each row that is one of our one-off orders, its ID. It may stand in any column of IDs."""
        found = self.texts("visit")
        for at in self.columns.candidates.get("order", ()):
            cells = self.cells("order") if at == self._at["order"] else [row[at] for row in self._rows]
            for row in [row for row, cell in enumerate(cells) if type(cell) is str and "pmsp_" in cell]:
                if not found[row] and (ours := _OUR_ORDER.fullmatch(str(cells[row]).strip())):
                    found[row] = ours[1]
        return found

    def periodic_jobs(self) -> list[str]:
        """For each row, the ID of the job that made it, as the job list has it."""
        jobs = self.texts("pm")
        if self.has("plan"):
            jobs = ["/".join(filter(None, parts)) for parts in zip(self.texts("plan"), jobs, strict=True)]
        return ["" if job.lower() in words.NO else job for job in jobs] if any(jobs) else jobs

    def types(self) -> list[str | None]:
        """For each row, "preventive" or "corrective" where its type says so."""
        return self.read("type", lambda cell, _: meanings("type").get(phrase(cell)))

    def hours(self, field: str, *, lenient: Sequence[object] = ()) -> list[float | None]:
        """The field's cells in hours. The unit of a bare number stands in a column, or in the header."""
        if not self.has(field):
            return [None] * len(self.indexes)
        usual, cells = unit_in(self.title(field)), self.cells(field)
        if self.has(named := "duration_unit" if field == "duration" else "hours_unit"):
            units = zip(cells, self.texts(named), strict=True)
            cells = [
                f"{cell} {unit}" if unit and _BARE.fullmatch(str(cell)) else cell for cell, unit in units
            ]
        return self.read(
            field, lambda cell, mark: parse_hours(cell, mark, usual), lenient=lenient, cells=cells
        )


_TICKS = (words.YES | words.NO) - {"fixed", "locked", "unlocked"}
_BARE = re.compile(r" *\d[\d.,]* *")


def is_ticked(cell: Cell, _: str) -> bool:
    """Whether the cell says yes. Raises `UnclearError`."""
    if folded(cell) not in _TICKS:
        raise UnclearError("is not yes or no", "yes", "no")
    return folded(cell) in words.YES


def _if_ticked(ticked: Status, clear: Status | None, cell: Cell, _: str) -> Status | None:
    return ticked if is_ticked(cell, "") else clear
