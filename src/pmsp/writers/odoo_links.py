"""Equipment and teams in the files for Odoo's importer.

Odoo exports equipment as "name/serial number", imports it by the name alone, and takes the first of
several records with that name.
"""

import re
from collections import Counter
from typing import NamedTuple

from pmsp.readers.tables.headers import header_keys
from pmsp.readers.tables.job_file import JobFile
from pmsp.readers.tables.layout import Layout
from pmsp.values.cells import text_of

# Odoo's importer finds no field for such a header, and our reader looks past the brackets.
_NOT_IMPORTED = " (not to be imported)"
# Writing a link again may fail, or change it and the technician. Writing "done" again makes a new request.
_HARMFUL = ("asset", "equipment_key", "craft", "team_key", "maintenance_plan", "stage", "request_state")
_LINKS = {"equipment_id": ("asset", "equipment_key"), "maintenance_team_id": ("craft", "team_key")}
_WITH_SERIAL = re.compile(r"(?P<name>.+?)/\S*\d\S*")


class Links(NamedTuple):
    """The columns that give a new request its equipment and team.

    Attributes:
        columns: By header, each job's cell.
        shortened: The equipment whose serial number was taken off.
        unclear: The equipment that only its serial number tells from another, so that Odoo will refuse it.
    """

    columns: dict[str, list[str]]
    shortened: list[str]
    unclear: list[str]


def headers_to_pass_over(layout: Layout) -> dict[int, str]:
    """By column, the new headers with which an import that updates requests leaves those fields alone."""
    if "record_id" not in layout.columns:
        return {}
    columns = (layout.columns[field] for field in _HARMFUL if field in layout.columns)
    return {at: layout.titles[at].removesuffix(_NOT_IMPORTED) + _NOT_IMPORTED for at in columns}


def links_of(source: JobFile) -> Links:
    """By ID where the export has it, and else by name."""
    layout, links = source.layouts[0], Links({}, [], [])
    for header, (named, key) in _LINKS.items():
        field = key if key in layout.columns else named
        if field not in layout.columns:
            continue
        cells = [text_of(source.cell(job, field)) for job in range(len(source.jobs))]
        title = header_keys(layout.title(field))[1]
        if title.endswith(("idid", "externalid")):
            links.columns[header + ("/.id" if "".join(cells).isdecimal() else "/id")] = cells
        elif field == "asset" and not title.endswith(("idname", "equipmentname")):
            names = _without_serials(set(map(text_of, layout.values(field))), set(cells), links)
            links.columns[header] = [names.get(cell, cell) for cell in cells]
        else:
            links.columns[header] = cells
    return links


def _without_serials(exported: set[str], planned: set[str], links: Links) -> dict[str, str]:
    names = {each: found["name"] if (found := _WITH_SERIAL.fullmatch(each)) else each for each in exported}
    uses = Counter(names.values())
    for each in sorted(each for each in planned if names.get(each, each) != each):
        (links.shortened if uses[names[each]] == 1 else links.unclear).append(each)
    return {each: names[each] for each in links.shortened}
