"""Every `sh` and `python` block of the manual runs: in order, page by page, in an empty folder.

A `text title="..."` block right after one of them must be part of what it prints.
"""

import os
import re
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

from tests import flag_reference

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```(sh|python)\n(.*?)^```$(?:\n\n```text title=[^\n]*\n(.*?)^```$)?", re.M | re.S)
END_OF_BLOCK = "-- end of block --"
LINK = re.compile(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)")
FENCED = re.compile(r"^```.*?^```$", re.M | re.S)


def faults_of(text, folder):
    """Run the page's blocks as one script, so that its Python blocks share their names."""
    blocks = BLOCK.findall(text)
    script = f"\nprint({END_OF_BLOCK!r}, flush=True)\n".join(
        code
        if language == "python"
        else f"__import__('subprocess').run(['bash', '-euo', 'pipefail', '-c', {code!r}], check=True)"
        for language, code, _ in blocks
    )
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    done = subprocess.run(
        [sys.executable, "-c", script],
        cwd=folder,
        env=os.environ | {"PATH": path},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        check=False,
    )
    if done.returncode:
        return [done.stdout + done.stderr]
    return [
        f"{code}\nis shown to print\n{shown}\nbut printed\n{printed}"
        for (_, code, shown), printed in zip(blocks, done.stdout.split(END_OF_BLOCK), strict=True)
        if shown not in printed
    ]


def name_of(page):
    return page.relative_to(ROOT).as_posix().removeprefix("docs/")


@pytest.mark.parametrize(
    "page", [page for page in PAGES if BLOCK.search(page.read_text("utf-8"))], ids=name_of
)
def test_the_page_runs(page, tmp_path):
    faults = faults_of(page.read_text("utf-8"), tmp_path)
    assert not faults, "\n".join(faults)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", FENCED.sub("", page.read_text("utf-8")), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_the_links_lead_somewhere(page):
    for path, anchor in LINK.findall(FENCED.sub("", page.read_text("utf-8"))):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert page == PAGES[0] or target.resolve().is_relative_to(ROOT / "docs"), f"not on the site: {path}"
        # The site's build checks the anchors that it makes from docstrings.
        assert not anchor or anchor.startswith("pmsp.") or anchor in anchors(target), f"{path}#{anchor}"


def test_the_flags_page_matches_the_parser():
    page = flag_reference.PAGE.read_text("utf-8")
    assert page == flag_reference.page(), "run `python -m tests.flag_reference`"


@pytest.mark.parametrize(
    "block",
    [
        "```sh\nfalse | cat\ntrue\n```",
        "```python\nassert 1 > 2\n```",
        '```sh\necho 2\n```\n\n```sh\necho 1\n```\n\n```text title="Output"\n2\n```',
    ],
)
def test_a_broken_block_is_noticed(block, tmp_path):
    assert faults_of(f"Some words.\n\n{block}\n", tmp_path)
