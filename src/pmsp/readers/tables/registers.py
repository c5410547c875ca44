"""Registers of assets: tasks for a type of asset go to each asset of that type."""

import re
from collections.abc import Iterator, Sequence

from pmsp.base import limits
from pmsp.base.errors import did_you_mean
from pmsp.base.wording import counted, listed
from pmsp.readers.tables.doubts import Doubts
from pmsp.readers.tables.job_cells import JobCells
from pmsp.readers.tables.layout import Layout, Row
from pmsp.readers.tables.rows import filled_rows
from pmsp.values.cells import Cell, folded, says_nothing, text_of

# What a register says of an asset, and so of each of its jobs.
OF_AN_ASSET = ("criticality", "line", "standby_group", "area", "usage", "current_reading", "reading_date")
TYPE_SEPARATOR = re.compile(r" ?[,;|] ?")


def type_key(cell: Cell) -> str:
    """What is the same for "Fan coil", "fan-coil" and "Fan coils"."""
    return re.sub(r"(?<=[a-z]{3})s$|(?<=[a-z])[ _-](?=[a-z])", "", folded(cell).rstrip("."))


class Register:
    """The assets of one or more sheets, by name and by type."""

    def __init__(self, layouts: Sequence[Layout], doubts: Doubts) -> None:
        self._doubts = doubts
        self._by_name: dict[str, list[Row]] = {}
        self._by_type: dict[str, list[Row]] = {}
        self._served: set[str] = set()
        seen = set()
        for row in (row for layout in layouts for row in filled_rows(layout)):
            name, kind = folded(row.text("asset")), type_key(row.text("asset_type"))
            if says_nothing(name):
                if kind:
                    doubts.note(row, "has no asset's name, and gets no jobs")
            elif (key := (name, kind, row.text("site"), row.text("location"))) in seen:
                doubts.note(row, "the asset of an earlier row, and is taken once")
            else:
                seen.add(key)
                self._by_name.setdefault(name, []).append(row)
                self._by_type.setdefault(kind, []).append(row)

    def joined(self, rows: Sequence[Row], cells: JobCells) -> list[Row]:
        """Each row with what the register says of its asset. A task for a type gives a row for each asset."""
        assets = [self._assets_of(row, cells) for row in rows]
        limits.require_at_most("jobs", sum(map(len, assets)), limits.ROWS)
        return [_with_asset(row, asset) for row, own in zip(rows, assets, strict=True) for asset in own]

    def _assets_of(self, row: Row, cells: JobCells) -> Sequence[Row | None]:
        if name := folded(row.text("asset")):
            found = self._by_name.get(name, [])
            if len(found) > 1:
                found = [each for each in found if folded(each.text("site")) == folded(row.text("site"))]
            return found if len(found) == 1 else [None]
        if not row.layout.by_type:
            return [None]
        written = text_of(cells.meant(row.text("asset_type"), "asset_type"))
        if not written or written.startswith("#"):
            problem = (
                f"'{row.layout.title('asset_type')}' names no type of asset"
                + f": it holds {written}" * bool(written)
            )
            self._doubts.refuse(row, problem, "asset_type")
            return []
        types = (
            [written]
            if type_key(written) in self._by_type
            else list(dict.fromkeys(TYPE_SEPARATOR.split(written)))
        )
        for kind in types:
            self._served.add(type_key(kind))
            if type_key(kind) not in self._by_type:
                hint = did_you_mean(kind, self._types()) if len(self._served) < 100 else ""
                self._doubts.note(row, f"no asset is of the type '{kind}'{hint}, so the task gives it no job")
        return [asset for kind in types if kind for asset in self._by_type.get(type_key(kind), [])]

    def _types(self) -> list[str]:
        return [rows[0].text("asset_type") for rows in self._by_type.values()]

    def remarks(self) -> Iterator[str]:
        """Once all tasks are joined: the notes on what the register did not match."""
        idle = {kind: rows for kind, rows in self._by_type.items() if kind not in self._served}
        if self._served and idle:
            types = listed([f"'{rows[0].text('asset_type')}'" for rows in idle.values()], 4)
            assets = counted(sum(map(len, idle.values())), "asset")
            yield f"Nothing is planned for {assets}, as no task is for their type: {types}."


def _with_asset(row: Row, asset: Row | None) -> Row:
    if asset is None:
        return row
    given = {field: cell for field, cell in asset.cells.items() if not says_nothing(cell)}
    if row.text("asset"):
        given = {field: cell for field, cell in given.items() if field in OF_AN_ASSET}
    own = {field: cell for field, cell in row.cells.items() if field not in given or not says_nothing(cell)}
    # One record of a task stands behind all of its jobs.
    dropped = {"record_id": ""} if "record_id" in own and not row.text("asset") else {}
    return Row(row.layout, row.index, given | own | dropped, asset, interval_from=row.interval_from)
