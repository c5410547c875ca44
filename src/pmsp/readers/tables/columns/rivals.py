"""Columns that could be the same field. None is passed over in silence."""

from contextlib import suppress

from pmsp.base.wording import listed
from pmsp.readers.tables.columns.contents import is_bare_number
from pmsp.readers.tables.columns.picks import Picks
from pmsp.readers.tables.fields import LABELS, NAME_FIELDS, READING_FIELDS, WORK_FIELDS
from pmsp.readers.tables.headers import is_hinted, is_total, read_header
from pmsp.readers.tables.questions import Choice, Question, column_choices
from pmsp.values.cells import Cell, UnclearError, folded, says_nothing, text_of
from pmsp.values.intervals import Meter, parse_interval

# A wrong column for one of these gives a wrong plan.
_DECISIVE = (*WORK_FIELDS, "interval", "next_due", "last_done", *READING_FIELDS)
_WEIGHTY = (*_DECISIVE, "cost", "ends_on", "usage")
_NAMES = ("asset", "job", "craft")
_MAY_REPEAT = (
    "job",
    "interval_unit",
    "hours_unit",
    "status",
    "site",
    "asset_type",
    "criticality",
    *NAME_FIELDS,
)
_SAME_INTERVAL = 1.1


def question_rivals(picks: Picks, by_user: set[str]) -> None:
    """Asks where two columns fit a decisive field equally, and notes any other close call."""
    layout = picks.layout
    for field, column in list(layout.columns.items()):
        twins = [at for at in picks.free() if folded(layout.titles[at]) == folded(layout.titles[column])]
        twins = [at for at in twins if not _agree(picks, field, column, at)]
        if twins and field in LABELS and field not in _MAY_REPEAT:
            text = (
                f"columns {column + 1} and {twins[0] + 1} are both headed '{layout.titles[column]}': "
                "rename the one that should not be read"
            )
            layout.questions.append(Question(text))
        elif (
            field in (*_WEIGHTY, *_NAMES)
            and field not in picks.settled
            and not (layout.ticks and field == layout.ticked)
        ):
            _question_field(picks, field, by_user)


def _question_field(picks: Picks, field: str, by_user: set[str]) -> None:
    layout, column = picks.layout, picks.layout.columns[field]
    others = picks.candidates(field)
    if field == "man_hours" and "hours" not in by_user:
        # A duration beside the man-hours is no rival.
        others += [at for at in picks.candidates("hours") if is_hinted(layout.titles[at])]
    rivals = [
        at
        for at in dict.fromkeys(others)
        if picks.contents.bears_out(at, field) and not _agree(picks, field, column, at)
    ]
    own = read_header(layout.titles[column]).ranks.get(field)
    tied = [at for at in rivals if own is not None and read_header(layout.titles[at]).ranks.get(field) == own]
    rivals = tied or rivals * (field in _WEIGHTY)
    if not rivals:
        title = layout.titles[column]
        if field in WORK_FIELDS and is_hinted(title):
            unread = Choice("They are not", {"column": {field: ""}})
            layout.questions.append(
                Question(f"'{title}' is taken as the hours of a job.", (unread,), blocking=False)
            )
        return
    titles, label = [layout.titles[at] for at in (column, *rivals)], LABELS[field].lower()
    label = "hours" if field in WORK_FIELDS else label
    quoted = listed([f"'{title}'" for title in titles])
    summed = [" + ".join(titles)] * (field in (*WORK_FIELDS, "cost") and not any(map(is_total, titles)))
    total = tuple(Choice("Their sum", {"column": {field: each}}) for each in summed)
    if tied and field in _DECISIVE:
        text = f"{quoted} fit equally well as the {label}: which is meant?"
        question = Question(text, (*column_choices(field, titles), *total))
    else:
        text = f"{quoted} could each be the {label}; '{titles[0]}' is used."
        choices = (_in_its_place(picks, field, at) for at in rivals)
        question = Question(text, (*choices, *total), blocking=False)
    layout.questions.append(question)
    picks.passed_over.update(rivals)


def _in_its_place(picks: Picks, field: str, rival: int) -> Choice:
    """A date that only some rows have must not cost the others theirs."""
    pairs, title = picks.contents.side_by_side(picks.layout.columns[field], rival), picks.layout.titles[rival]
    if field == "next_due" and any(says_nothing(other) and not says_nothing(own) for own, other in pairs):
        return Choice(f"{title}, where it is filled in", {"column": {"extended_date": title}})
    return Choice(title, {"column": {field: title}})


def _agree(picks: Picks, field: str, column: int, other: int) -> bool:
    """Whether the other column says nothing that the chosen one does not."""
    titles = picks.layout.titles
    pairs = {pair for pair in picks.contents.side_by_side(column, other) if not says_nothing(pair[1])}
    if field != "interval":
        return all(folded(one) == folded(two) for one, two in pairs)
    for one, two in pairs:
        lengths = sorted([_length(one, titles[column]), _length(two, titles[other])])
        if folded(one) != folded(two) and not 0 < lengths[1] <= _SAME_INTERVAL * lengths[0]:
            return False
    return True


def _length(cell: Cell, title: str) -> float:
    header = read_header(title)
    unit = (f"x {header.per}" if header.per else header.unit) * is_bare_number(cell)
    with suppress(UnclearError):
        first = parse_interval(f"{text_of(cell)} {unit}".strip(), "en")[0]
        return first.amount if isinstance(first, Meter) else first.length
    return 0.0
