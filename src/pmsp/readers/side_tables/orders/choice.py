"""Which column of a list of work orders is read for each field. An export may have several for one."""

import re
from collections.abc import Callable, Iterator

from pmsp.base.errors import InputError
from pmsp.readers.side_tables.columns import Columns
from pmsp.values import words
from pmsp.values.cells import folded, says_nothing

TICKS = (words.YES | words.NO) - {"fixed", "locked", "unlocked"}

_BOTH = """visit order operation pm plan record_id asset location site job craft hours hours_unit done
finished due latest reported status stage archived type recurrent"""
_READ = {
    "done": f"{_BOTH} real_hours closed changed date".split(),
    "backlog": f"""{_BOTH} record_version crew duration duration_unit scheduled_end earliest user_status
    kanban priority area certificate technician downtime shutdown""".split(),
}
# The headers by which a plan's own files are known, and their columns that hold only what was planned.
_OWN_FILES = (
    ({"id", "date", "period"}, ("date", "due", "hours")),
    ({"id", "date", "kind"}, ("date", "hours")),
    ({"visit id", "start date"}, ("start date", "due date", "estimated hours")),
)
_STEP, _WORDS = re.compile(r"\d{1,6}"), re.compile(r"[a-z]")


def planned_columns(columns: Columns) -> list[int]:
    """In a file that a plan wrote, those that say nothing of what happened, the day's first. Else none."""
    titles = list(map(folded, columns.titles))
    own = next((names for signs, names in _OWN_FILES if signs.issubset(titles)), ())
    return [titles.index(name) for name in own if name in titles and columns.kind == "done"]


def is_odoo(columns: Columns) -> bool:
    """Whether the headers are those of Odoo's maintenance requests."""
    found, titles = columns.candidates, set(map(folded, columns.titles))
    has_kind = not found.keys().isdisjoint({"recurrent", "type"})
    has_own_field = not titles.isdisjoint({"stage_id", "equipment_id", "subjects"})
    return "kanban" in found or has_own_field or ("stage" in found and has_kind and "status" not in found)


def chosen_columns(columns: Columns) -> dict[str, int]:
    """By field, the best column that holds anything. Raises `InputError` if none has the days done."""
    planned, body = planned_columns(columns), columns.sheet.rows[columns.header_row + 1 :]

    def texts(at: int) -> Iterator[str]:
        return (
            folded(row[at]) for row in body if at < len(row) and row[at] != "" and not says_nothing(row[at])
        )

    def parted(field: str, fits: Callable[[str], object]) -> tuple[list[int], list[int]]:
        own = found.get(field, [])
        fitting = [at for at in own if any(texts(at)) and all(map(fits, texts(at)))]
        return fitting, [at for at in own if at not in fitting]

    found = {field: [at for at in own if at not in planned] for field, own in columns.candidates.items()}
    titles = list(map(folded, columns.titles))
    # "Activity" and "Work" may hold numbers or name the job, and "Completed" may hold the day or a tick.
    found["operation"], named = parted("operation", _STEP.fullmatch)
    named += [at for at in parted("hours", _WORDS.match)[0] if titles[at] in ("work", "arbeit")]
    found["hours"] = [at for at in found.get("hours", []) if at not in named]
    found["job"] = found.get("job") or named or found.get("pm", [])[:1] * ("order" not in found)
    ticks, days = parted("done", TICKS.__contains__)
    days.sort(key=lambda at: not any(texts(at)))
    if columns.kind == "backlog":
        found["order"] = found.get("order", []) + found.get("number", [])
        found |= {"done": days, "finished": ticks}
    else:
        # Beside an asset and a job, a mere number may count the rows.
        found["order"] = found.get("order") or found.get("number", []) * (not found["job"])
        days = days or found.get("date", []) * (not ticks and "changed" not in found)
        found |= {"done": days or ticks, "closed": days[1:], "finished": ticks * bool(days), "date": planned}
        if not found["done"] and "changed" not in found:
            raise InputError("found no column 'Done': add one, with the day on which each order was done")
    if len(assets := found.get("asset", [])) > 1 and titles[assets[0]] == titles[assets[1]] == "equipo":
        found["craft"] = found.get("craft") or assets[1:]  # in Spanish, Odoo heads both "Equipo"
    if {"nombre del equipo", "nombre del activo"}.issubset(titles):  # and Atlas calls a team so
        found |= {"craft": [titles.index("nombre del equipo")], "asset": [titles.index("nombre del activo")]}
    return {
        field: next((at for at in own if len(own) == 1 or any(texts(at))), own[0])
        for field in _READ[columns.kind]
        if (own := found.get(field))
    }
