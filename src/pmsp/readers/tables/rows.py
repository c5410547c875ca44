"""The rows under a header that stand for jobs. Every other row that holds anything gets a note."""

import re
from collections.abc import Iterator
from functools import lru_cache

from pmsp.base.findings import Finding
from pmsp.readers.answer_keys import BLANK, SKIP
from pmsp.readers.tables.columns.contents import is_bare_number
from pmsp.readers.tables.job_cells import JobCells
from pmsp.readers.tables.layout import Layout, Row
from pmsp.readers.tables.ticks import ticked
from pmsp.values import words
from pmsp.values.cells import Cell, folded, says_nothing, text_of

_DITTO = ('"', "''", "〃", "ditto", "idem", "dito")
_LONGEST_BLANK = 5
_LIKE_TOTAL = re.compile("tot|s[uo]m|gesamt|ergeb", re.I)
_RULE = re.compile(r"[-=_+| ]{3,}")


def filled_rows(layout: Layout) -> Iterator[Row]:
    """Each row under the header that holds anything and is not the header again."""
    sheet, header = layout.sheet, layout.sheet.rows[layout.header_row]
    columns = layout.places()
    width, merged = max(columns.values(), default=0) + 1, sheet.merged_downwards()
    places = list(columns.items())
    for index in range(layout.first_row, len(sheet.rows)):
        cells = sheet.rows[index]
        if cells == header or cells.count("") == len(cells):
            continue
        if len(cells) < width:
            cells = [*cells, *[""] * (width - len(cells))]
        if merged:
            own = {field: merged.get((index, at), cells[at]) for field, at in places}
        else:
            own = {field: cells[at] for field, at in places}
        yield Row(layout, index, own | layout.answers[index] if index in layout.answers else own)


class JobRows:
    """Finds a sheet's jobs, and gives each its asset and its interval cell.

    Args:
        cells: The sheet's.
        fills_down: A blank asset is the one above. Systems that write every row in full never mean that.
        lone_asset: The name of the one asset of a sheet that has no column for it.
    """

    def __init__(self, cells: JobCells, *, fills_down: bool, lone_asset: str) -> None:
        self._cells, self._layout, self._doubts = cells, cells.layout, cells.doubts
        self._fills_down, self._lone_asset = fills_down, lone_asset
        self._above: dict[str, Cell] = dict.fromkeys(("asset", "location", "site", "craft", "asset_type"), "")
        self._crafted: Cell = ""

    def __iter__(self) -> Iterator[Row]:
        layout, width = self._layout, len(self._layout.titles)
        for row in filled_rows(layout):
            written = layout.sheet.rows[row.index]
            if layout.ticks:
                row.cells[layout.ticked] = ticked(layout, written)
            if (own := row.cells.get("interval", "")) == "" or "meter_interval" in row.cells:
                row.cells["interval"] = self._interval_in(row, own)
            if self._is_left_out(row) or not self._is_job(row, written):
                continue
            if len(written) > width and any(map(text_of, written[width:])):
                self._doubts.refuse(
                    row, "has more cells than the header; put quotes around text that holds the separator"
                )
                continue
            self._fill_in(row)
            for column in layout.added.get("job", ()):
                row.cells["job"] = f"{row.text('job')} {row.text(f'job+{column}')}".strip()
            yield row

    def _interval_in(self, row: Row, own: Cell) -> Cell:
        """Where the interval's own column is blank, a meter interval or a unit such as "Weekly" stands in."""
        meter = row.cells.get("meter_interval", "")
        if says_nothing(meter) or text_of(meter) == "0":
            row.cells.pop("meter_interval", None)
            unit = row.cells.get("interval_unit", "")
            return unit if own == "" and folded(unit) in words.ADVERBS else own
        unit = row.text("meter_unit") or self._layout.header("meter_interval").unit
        row.cells["meter_interval"] = f"{text_of(meter)} {unit * is_bare_number(meter)}".strip()
        if not says_nothing(own) and text_of(own) != "0":
            return own
        row.cells["interval_unit"], row.interval_from = "", "meter_interval"
        return row.cells.pop("meter_interval")

    def _is_left_out(self, row: Row) -> bool:
        if not self._cells.reading.means:
            return False
        interval = row.text("interval") or BLANK * ("interval" not in self._cells.reading.default)
        unit = row.text("interval_unit")
        said = [(row.interval_from, interval, unit), ("interval", f"{interval} {unit}".strip(), "")]
        said += [(field, row.text(field), "") for field in ("status", "stage")]
        asked = (text for field, text, own in said if folded(self._cells.meant(text, field, own)) == SKIP)
        if text := self._layout.skipped.get(row.index) or next(asked, ""):
            self._above["asset"] = row.text("asset") or self._above["asset"]
            self._doubts.note(row, _as_asked(text))
        return bool(text)

    def _is_job(self, row: Row, written: list[Cell]) -> bool:
        interval, asset = row.text("interval"), row.text("asset")
        if _could_be_interval(interval) and (
            asset == self._above["asset"] or not _is_total(asset, whole=True)
        ):
            return True
        texts = [text for cell in written if (text := text_of(cell))]
        if all(_RULE.fullmatch(text) or says_nothing(text) for text in texts):
            return False
        sums_only = not asset and all(is_bare_number(text.strip("$€£ *")) or text == "*" for text in texts)
        if sums_only or any(map(_is_total, texts[: 1 if asset else None])) or _is_total(asset, whole=True):
            if not says_nothing(interval) and not _is_total(interval) and not is_bare_number(interval):
                return True
            self._doubts.note(row, "taken as a totals row, and not as a job")
        elif len(texts) == 1 and not row.text("job") and not self._could_be_job(asset):
            self._above["asset"] = asset or self._above["asset"]
            self._doubts.note(row, "taken as a heading or a remark, and not as a job")
        else:
            return True
        return False

    def _could_be_job(self, asset: str) -> bool:
        """In a list of just assets and intervals, an asset on its own has lost its interval."""
        return bool(asset) and self._layout.columns.keys() <= {"asset", "interval"}

    def _fill_in(self, row: Row) -> None:
        """What is written once for a block of rows holds for each of them."""
        cells, above = row.cells, self._above
        named = row.text("asset")
        unnamed = not named
        if self._layout.by_type:
            if unnamed and row.text("asset_type") == "" and self._fills_down and above["asset_type"] != "":
                cells["asset_type"] = above["asset_type"]
                self._doubts.note(row, "no type of asset, so it is the one above")
            above["asset_type"] = cells.get("asset_type", "")
            return
        if "asset" not in cells:
            cells["asset"], unnamed = self._lone_asset, False
        elif named != above["asset"] or unnamed:
            cells["asset"] = self._asset_for(row) if _names_none(named) else named
        if "site" in cells and self._fills_down:
            above["site"] = cells["site"] = row.text("site") or above["site"]
        if unnamed and cells.get("craft") == "" and cells["asset"] == self._crafted and above["craft"] != "":
            cells["craft"] = above["craft"]
            self._doubts.note(row, "no asset and no craft, so the craft is the one above")
        above["asset"] = self._crafted = cells["asset"]
        above["craft"], above["location"] = cells.get("craft", ""), row.text("location") or above["location"]

    def _asset_for(self, row: Row) -> Cell:
        written, location = row.text("asset"), row.text("location")
        is_new = location != self._above["location"] or not self._fills_down
        if written.lower() not in _DITTO and not says_nothing(location) and is_new:
            self._doubts.note(row, f"no asset, so '{self._layout.title('location')}' stands for it")
            return location
        if written and written.lower() not in _DITTO:
            return written
        if not self._fills_down or "asset" in self._cells.reading.default or not self._above["asset"]:
            return ""
        self._doubts.note(row, "no asset, so it is the one above")
        return self._above["asset"]


@lru_cache(maxsize=2**6)
def _as_asked(text: str) -> str:
    return Finding("left_out_as_asked", text=text)


def _names_none(text: str) -> bool:
    return len(text) <= _LONGEST_BLANK and (text.lower() in _DITTO or says_nothing(text))


@lru_cache(maxsize=2**12)
def _could_be_interval(text: str) -> bool:
    return not says_nothing(text) and not _RULE.fullmatch(text) and not _is_total(text)


def _is_total(text: str, *, whole: bool = False) -> bool:
    """Whether it is "Total", "Grand total:" or "Mechanical total"; with `whole`, only the first kind."""
    if len(text) > 60 or not _LIKE_TOTAL.search(text):
        return False
    tokens = [token for token in re.findall(r"\w+", folded(text)) if token not in ("grand", "sub", "general")]
    return bool(tokens) and (not whole or len(tokens) == 1) and bool({tokens[0], tokens[-1]} & words.TOTALS)
