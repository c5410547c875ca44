"""Lets one Markdown source read well both on GitHub and on the built site."""

import re


def on_page_content(html: str, **_: object) -> str:
    """GitHub needs a bar escaped within a table's code, and MkDocs would show the backslash."""
    return re.sub(r"<td.*?</td>", lambda cell: cell[0].replace("\\|", "|"), html, flags=re.S)
