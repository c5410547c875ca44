"""Real Chromium on file:// pages. Every page must load with no error and no request."""

import shutil
from contextlib import contextmanager

import pytest

FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
DESKTOP, PHONE = {"width": 1280, "height": 800}, {"width": 375, "height": 740}


@contextmanager
def chromium():
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if not path:
        pytest.skip("needs Chromium: apt install chromium")
    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        pytest.skip("needs Playwright: pip install playwright")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=FLAGS)
        yield browser
        browser.close()


@contextmanager
def opened(browser, path, ready="body[data-ready]"):
    """Fails on closing if the page logged or fetched anything meanwhile."""
    page, faults = browser.new_page(viewport=DESKTOP), []
    # A busy machine is no fault of the page.
    page.set_default_timeout(240_000)
    page.on("console", lambda message: faults.append(f"console: {message.text}"))
    page.on("pageerror", lambda error: faults.append(f"error: {error}"))
    page.on(
        "request", lambda request: request.url == path.as_uri() or faults.append(f"request: {request.url}")
    )
    page.goto(path.as_uri())
    page.wait_for_selector(ready)
    yield page
    page.close()
    assert faults == []


def table_in(page, selector):
    script = "rows => rows.map(row => [...row.cells].map(cell => cell.textContent.trim()))"
    return page.locator(f"{selector} tbody tr").evaluate_all(script)


def assert_fits_a_phone(page):
    page.set_viewport_size(PHONE)
    # The charts take a moment to follow.
    page.locator(".chart .main-svg").first.evaluate(
        "() => new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"
    )
    widths = page.evaluate(
        "[document.documentElement.scrollWidth, document.querySelector('.main-svg').clientWidth]"
    )
    page.set_viewport_size(DESKTOP)
    assert 300 < widths[1] < widths[0] == PHONE["width"]
