"""Job lists, and how they are read."""

import datetime

import pmsp
from pmsp.app.models.base import Answer, Asked, Library


class ReadingAnswers(Asked):
    """The options of `pmsp.read_jobs` that say how to read a table."""

    column: dict[str, str] | None = None
    unit: dict[str, str] | None = None
    means: dict[str, str] | None = None
    default: dict[str, str] | None = None
    sheet: list[str] | str | None = None
    critical: list[str] | str | None = None
    encoding: str | None = None
    date_order: str | None = None
    decimal: str | None = None
    usage: str | None = None


class Origin(Answer):
    """The Odoo that a list was pulled from."""

    url: str
    database: str
    allow_http: bool = False
    notes: list[str]


class ScenarioName(Answer):
    """A scenario, as a menu lists it."""

    id: int
    name: str


class ListEntry(Answer):
    """A stored list."""

    id: int
    file_name: str
    added: datetime.datetime
    revision: int
    origin: Origin | None
    scenarios: list[ScenarioName]


class ListContent(Answer):
    """What a list that can be read holds."""

    jobs: int
    assets: int
    crafts: list[str]
    lines: list[str]


class ListPreview(ListEntry):
    """How a list is read. Its `content` is null while a question is open, and `refusal` then says why."""

    reading: ReadingAnswers
    tables: list[Library[pmsp.PreviewTable]]
    questions: list[Library[pmsp.Question]]
    bad_cells: list[Library[pmsp.BadCell]]
    notes: list[str]
    fields: dict[str, str]
    """The plain name of everything that a column can be."""
    content: ListContent | None
    refusal: str


class ExampleEntry(Answer):
    """An invented plant to try."""

    name: str
    title: str
    description: str
    has_failures: bool


class Home(Answer):
    """What there is to start from."""

    lists: list[ListEntry]
    examples: list[ExampleEntry]
    upload_limit: int
    """In bytes."""
