"""The library's invented plants, as lists to try."""

import pmsp
from pmsp.app.exports import add_site
from pmsp.app.models.lists import ExampleEntry
from pmsp.app.refusals import NotFoundError
from pmsp.app.store.sites import NewFile, Site
from pmsp.app.workspace import Workspace


def example_entries() -> list[ExampleEntry]:
    """The examples as the page lists them, the plainest first."""
    examples = sorted(pmsp.list_examples().values(), key=lambda example: len(example.tables))
    return [
        ExampleEntry(
            name=example.name,
            title=example.title,
            description=example.description,
            has_failures="failures" in example.tables,
        )
        for example in examples
    ]


def example_named(name: str) -> pmsp.Example:
    """One example. Raises `NotFoundError`."""
    if name not in pmsp.list_examples():
        raise NotFoundError(f"There is no example '{name}'.")
    return pmsp.list_examples()[name]


def add_example(work: Workspace, name: str) -> Site:
    """Keep an example as a new site, with its rules and side tables in the first scenario."""
    example = example_named(name)
    file = NewFile(example.jobs.name, example.jobs.read_bytes())
    return add_site(work, file, example.title, example.read().rules.to_dict())
