"""XML as a stream of tags, with no entities to expand or fetch."""

from collections.abc import Callable
from functools import lru_cache
from typing import IO
from xml.parsers import expat

from pmsp.base.errors import InputError

Attributes = dict[str, str]


@lru_cache(maxsize=2**10)
def local(name: str) -> str:
    """A tag's or attribute's name less its prefix, which each writer chooses for itself."""
    return name.rpartition(":")[2]


def walk(
    part: IO[bytes],
    start: Callable[[str, Attributes], object],
    end: Callable[[str], object] | None = None,
    text: Callable[[str], object] | None = None,
) -> None:
    """Call the handlers for each tag, with its name as written, and for the text between tags.

    Raises:
        InputError: The document declares entities.
        expat.ExpatError: It is not well formed.
    """
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.EntityDeclHandler = _refuse_entity
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, text
    parser.ParseFile(part)


def tags(part: IO[bytes], *names: str) -> list[tuple[str, Attributes]]:
    """The tags with these `local` names, in order, and their attributes by `local` name."""
    found = []

    def start(tag: str, attributes: Attributes) -> None:
        if local(tag) in names:
            found.append((local(tag), {local(name): value for name, value in attributes.items()}))

    walk(part, start)
    return found


def _refuse_entity(*_: object) -> None:
    raise InputError("the XML declares entities, which no table needs; save it again from a spreadsheet")
