"""Picking the columns that label a job: its ID, its team and its area."""

from pmsp.readers.tables.columns.contents import is_name, is_team
from pmsp.readers.tables.columns.picks import Picks
from pmsp.readers.tables.header_hints import known_names, word_list
from pmsp.readers.tables.headers import header_keys, header_words
from pmsp.values.cells import folded

_LINKS = {"de", "del", "la", "da", "do", "of"}
_IN_CHARGE = set(
    "responsible assigned assignee responsable responsavel verantwortlich verantwortliche "
    "verantwortlicher zustandig zustandigkeit executor performed".split()
)
_TEAMS = {"team", "teams", "equipe", "squadra", "ploeg", "wartungsteam", "instandhaltungsteam"}


def pick_record_id(picks: Picks) -> None:
    """Later plans know a job by its ID, so that must tell the jobs apart, and outlast a new order of rows."""
    contents, columns = picks.contents, picks.layout.columns
    job = [columns[field] for field in ("asset", "asset_type", "job") if field in columns]
    found = picks.candidates("record_id")
    for column in picks.free():
        words = set(header_words(picks.layout.titles[column].replace("#", " no"))) - _LINKS
        rest = words - word_list("of_a_job")
        numbers = rest <= word_list("key") | word_list("number") and not contents.counts_rows(column)
        if rest and rest != words and (rest <= word_list("key") or numbers):
            found.append(column)

    def is_a_jobs(column: int) -> bool:
        rows = {cells for cells in contents.side_by_side(column, *job) if cells[0] != ""}
        is_ours = header_keys(picks.layout.titles[column])[0] == "recordid"
        return is_ours or len({cells[0] for cells in rows}) >= 0.9 * len(rows)

    picks.assign("record_id", filter(is_a_jobs, found))


def pick_team(picks: Picks) -> None:
    """Whoever is responsible is the craft where that is a team."""
    for column in picks.free():
        words = set(header_words(picks.layout.titles[column]))
        if picks.contents.mostly(column, is_name) and (
            (words & _TEAMS and words.isdisjoint(("lead", "leader", "chef", "member", "members")))
            or (words & _IN_CHARGE and picks.contents.mostly(column, is_team))
        ):
            picks.assign("craft", [column])


def pick_area(picks: Picks) -> None:
    """The area changes no date, so it may share its column with any field but the asset."""
    layout = picks.layout
    if "area" in layout.columns or "area" in picks.settled:
        return
    names = [
        [word for word in header_words(title) if word not in ("name", "plant")] for title in layout.titles
    ]
    for wanted in folded(known_names()["words"]["area"]).split():
        for column, words in enumerate(names):
            if words == [wanted] and column != layout.columns.get("asset") and picks.contents.filled(column):
                layout.columns["area"] = column
                return
