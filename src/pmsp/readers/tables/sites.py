"""Assets of one name at several sites."""

from collections.abc import Sequence

from pmsp.base.wording import listed
from pmsp.readers.tables.doubts import Doubts
from pmsp.readers.tables.layout import Row
from pmsp.readers.tables.questions import Choice, Question
from pmsp.values.cells import fault_of, folded, says_nothing, text_of


def tell_assets_apart(rows: Sequence[Row], doubts: Doubts) -> None:
    """Adds the site to each name that stands at several, as in "Boiler (North)".

    A location may also be a point on one asset, so it only counts where the same job is at two.
    """
    _split(rows, "site", ("asset",), doubts)
    _split(rows, "location", ("asset", "job", "interval", "interval_unit"), doubts)


def _split(rows: Sequence[Row], field: str, alike: Sequence[str], doubts: Doubts) -> None:
    places = {cell for cell in {row.cells.get(field, "") for row in rows} if not says_nothing(cell)}
    if len(places) < 2:
        return
    placed = [row for row in rows if row.cells.get(field) in places]
    first: dict[tuple[object, ...], str] = {}
    shared: dict[str, Row] = {}
    plain = {cell: folded(cell).rstrip(".") for cell in places}
    columns = ([text_of(row.cells.get(each, "")) for row in placed] for each in alike)
    for row, same in zip(placed, zip(*columns, strict=True), strict=True):
        if first.setdefault(same, place := plain[row.cells[field]]) != place:
            shared.setdefault(row.text("asset"), row)
    shared.pop("", None)
    if not shared:
        return
    spellings: dict[str, str] = {}
    for row in placed:
        if (asset := row.text("asset")) in shared:
            if fault := fault_of(place := row.text(field)):
                doubts.refuse(row, f"{row.home_of(field).layout.title(field)} '{place}' {fault}", field)
            row.cells["asset"] = f"{asset} ({spellings.setdefault(folded(place).rstrip('.'), place)})"
    example = next(iter(shared.values()))
    text = (
        f"By '{example.home_of(field).layout.title(field)}', {listed(list(shared), 3)} "
        f"{'each name' if len(shared) > 1 else 'names'} several assets, such as '{example.text('asset')}'."
    )
    doubts.ask(Question(text, (Choice("One name is one asset", {"column": {field: ""}}),), blocking=False))
