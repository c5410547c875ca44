"""Sites, and how their job lists are read."""

import datetime

from pydantic import Field

import pmsp
from pmsp.app.models.base import Answer, Asked, Library
from pmsp.app.models.odoo import Sending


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


class GivenAnswer(Answer):
    """One answer as a sentence, with its `option` and, if that is a table, its `key`."""

    option: str
    key: str | None
    text: str


class CellCorrection(Asked):
    """A cell, named as a `BadCell` is, and the `text` that it is to be read as."""

    sheet: str = ""
    row: int
    column: int = Field(ge=0)
    text: str = Field(max_length=300)


class RowPage(Answer):
    """Some of the `count` rows that match, in their `table`."""

    count: int
    table: Library[pmsp.PreviewTable]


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
    has_plan: bool


class ListEntry(Answer):
    """A site. Its present list is `file_name`, which came when it was `updated`."""

    id: int
    name: str
    file_name: str
    added: datetime.datetime
    updated: datetime.datetime
    revision: int
    origin: Origin | None
    scenarios: list[ScenarioName]
    unfinished: Sending | None
    """Its last write to Odoo, unless that ran to its end."""


class ListContent(Answer):
    """What a list that can be read holds."""

    jobs: int
    assets: int
    crafts: list[str]
    lines: list[str]


class ListPreview(ListEntry):
    """How a list is read. Its `content` is null while a question is open, and `refusal` then says why."""

    reading: ReadingAnswers
    answers: list[GivenAnswer]
    tables: list[Library[pmsp.PreviewTable]]
    questions: list[Library[pmsp.Question]]
    bad_cells: list[Library[pmsp.BadCell]]
    notes: list[str]
    fields: dict[str, str]
    """The plain name of everything that a column can be."""
    content: ListContent | None
    refusal: str


class Updated(Answer):
    """A site with a new export, and what the planner must be told."""

    site: ListPreview
    notes: list[str]


class ListChanges(Answer):
    """What has changed since the scenario's plan was made or, with no plan, since the last export."""

    start: datetime.date
    """The first day of the next plan, before which a visit that is not done is missed."""
    before: str | None
    """The file that the list is compared with, if the app has had it."""
    counts: dict[str, int]
    """By kind."""
    changes: list[Library[pmsp.ListChange]]
    """The first 500 of each kind."""
    is_unrelated: bool
    """The two have no job in common."""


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
