"""What the completions and the backlog read alike in a list of work orders."""

import re
from collections.abc import Sequence
from functools import cached_property
from operator import itemgetter

from pmsp.readers.side_tables.amounts import unit_in
from pmsp.readers.side_tables.long_table import LongTable
from pmsp.readers.side_tables.orders import choice
from pmsp.readers.side_tables.orders.words import meanings, phrase
from pmsp.values import words
from pmsp.values.cells import Cell, UnclearError, folded
from pmsp.values.numbers import parse_hours

_BARE_NUMBER = re.compile(r" *\d[\d.,]* *")
# As `order_names.py` writes it, behind any prefix of the system's.
OWN_ORDER = re.compile(r"(?:\w+\.)?(pmsp_[0-9a-f]{24}_\w+)")


class OrderList(LongTable):
    """A list of work orders."""

    @cached_property
    def is_odoo(self) -> bool:
        """Whether it lists Odoo's maintenance requests."""
        return choice.is_odoo(self.columns)

    @cached_property
    def is_ours(self) -> bool:
        """Whether it is a file that a plan wrote, with a column added."""
        return bool(choice.planned_columns(self.columns))

    @property
    def names_periodic_jobs(self) -> bool:
        """Whether it has a column in which each order that a periodic job made names that job."""
        return (self.has("pm") or self.has("plan")) and not (self.is_odoo or self.is_ours)

    @property
    def is_extra_work(self) -> bool:
        """Whether it is a backlog of our own form, or says itself which orders are periodic."""
        return self.names_periodic_jobs or {"order", "job", "hours"} <= self.columns.usual

    @property
    def unused(self) -> list[int]:
        """The headed columns that are not understood. One export may serve as both tables."""
        known = {at for own in self.columns.candidates.values() for at in own[:1]}
        return [] if self.is_ours else [at for at in super().unused if at not in known]

    def _chosen_columns(self) -> dict[str, int]:
        return choice.chosen_columns(self.columns)

    def assets(self) -> list[str]:
        """Each row's asset, or else its location."""
        assets = self.texts("asset")
        if all(assets) or not self.has("location"):
            return assets
        return [asset or place for asset, place in zip(assets, self.texts("location"), strict=True)]

    def places(self) -> dict[int, tuple[str, str]]:
        """By its number, each row's site and location, by which a list may tell assets of one name apart."""
        if not (self.has("site") or self.has("location")):
            return {}
        everywhere = [True] * len(self.indexes)
        sites, locations = (self.texts(field, lenient=everywhere) for field in ("site", "location"))
        return dict(zip(self.lines(), zip(sites, locations, strict=True), strict=True))

    def own_orders(self) -> list[str]:
        """For each row that is one of our one-off orders, its ID. That may stand in any column of IDs."""
        found = self.texts("visit")
        for at in self.columns.candidates.get("order", ()):
            if "pmsp_" not in "".join(map(str, map(itemgetter(at), self._rows))):
                continue
            for row, cells in enumerate(self._rows):
                if type(cell := cells[at]) is str and "pmsp_" in cell and not found[row]:
                    found[row] = ours[1] if (ours := OWN_ORDER.fullmatch(cell.strip())) else ""
        return found

    def periodic_jobs(self) -> list[str]:
        """For each row, the ID of the job that made it, as the job list has it."""
        jobs = self.texts("pm")
        if self.has("plan"):
            jobs = ["/".join(filter(None, parts)) for parts in zip(self.texts("plan"), jobs, strict=True)]
        none = {job for job in set(jobs) if len(job) < 6 and job.lower() in words.NO}
        return ["" if job in none else job for job in jobs] if none else jobs

    def types(self) -> list[str | None]:
        """For each row, "preventive" or "corrective" where its type says so."""
        return self.read("type", lambda cell, _: meanings("type").get(phrase(cell)))

    def hours(self, field: str, *, lenient: Sequence[object] = ()) -> list[float | None]:
        """The field's cells in hours. The unit of a bare number stands in a column, or in the header."""
        if not self.has(field):
            return [None] * len(self.indexes)
        usual, cells = unit_in(self.title(field)), self.cells(field)
        if self.has(named := "duration_unit" if field == "duration" else "hours_unit"):
            pairs = zip(cells, self.texts(named), strict=True)
            cells = [f"{n} {unit}" if unit and _BARE_NUMBER.fullmatch(str(n)) else n for n, unit in pairs]
        return self.read(
            field, lambda cell, mark: parse_hours(cell, mark, usual), lenient=lenient, cells=cells
        )


def is_ticked(cell: Cell, _: str) -> bool:
    """Whether the cell says yes. Raises `UnclearError`."""
    if folded(cell) not in choice.TICKS:
        raise UnclearError("is not yes or no", "yes", "no")
    return folded(cell) in words.YES
