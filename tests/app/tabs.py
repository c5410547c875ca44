"""A browser tab on the app, driven by the words that a planner sees."""

import re
import time
from contextlib import contextmanager

from tests.app.running import FLAG, PATIENCE, Scenario
from tests.report.browser import DESKTOP

UNLABELLED = """() => [...document.querySelectorAll('input, select, button, a')]
    .filter(e => !(e.ariaLabel || e.labels?.length || (!e.matches('select') && e.textContent.trim())))
    .map(e => e.outerHTML)"""
# All text but the command line, which is meant to have flags.
SHOWN = "() => document.body.textContent.replace(document.getElementById('command')?.textContent, '')"
DROP = """(zone, [name, text]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], name));
    zone.dispatchEvent(new DragEvent('drop', {dataTransfer, bubbles: true, cancelable: true}));
}"""


class Tab:
    def __init__(self, page):
        self.page = page

    def press(self, name, role="button"):
        self.page.get_by_role(role, name=name).first.click()

    def enter(self, label, value):
        control = self.page.get_by_label(label, exact=True).last
        control.fill(value)
        control.blur()

    def choose(self, label, option):
        self.page.get_by_label(label, exact=True).select_option(label=option)

    def sees(self, text):
        self.page.get_by_text(text).filter(visible=True).first.wait_for()

    def drop(self, name, content):
        self.page.get_by_label("Drop zone").evaluate(DROP, [name, content.decode()])

    def load(self, label, name, content):
        file = {"name": name, "mimeType": "text/csv", "buffer": content}
        self.page.get_by_label(label, exact=True).set_input_files(file)

    def open(self, scenario, screen):
        place = f"#/{scenario.id}/{screen}"
        self.page.evaluate("place => location.assign(place)", place)
        self.page.wait_for_selector(f"main[data-address='{place}']:not([aria-busy])")

    def wait_until(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            assert time.monotonic() < deadline
            self.page.wait_for_timeout(20)

    def saved(self):
        self.page.locator("#saved", has_text=re.compile("^Saved$")).wait_for()

    def step(self, name):
        link = self.page.get_by_role("navigation").get_by_role("link", name=name)
        link.click()
        link.and_(self.page.locator("[aria-current]")).wait_for()

    def download(self, name):
        with self.page.expect_download() as started:
            self.press(name)
        return started.value

    def scenario(self, app):
        return Scenario(app, int(re.search(r"#/(\d+)/", self.page.url)[1]))

    def check_screen(self):
        self.page.wait_for_function("() => !document.querySelector('.chart:empty')")
        assert self.page.evaluate(UNLABELLED) == []
        assert self.page.evaluate("document.documentElement.scrollWidth") <= self.page.viewport_size["width"]
        assert not FLAG.search(self.page.evaluate(SHOWN))
        assert self.page.locator("img[src=x]").count() == 0


@contextmanager
def tab(browser, app, place=""):
    """Fails on closing if the page logged an error, opened an alert or asked another server for anything."""
    page, faults = browser.new_context(viewport=DESKTOP).new_page(), []
    page.set_default_timeout(PATIENCE * 1000)
    # Chromium logs each refusal and each unreadable file, which some tests bring about.
    page.on("console", lambda m: re.search(r"status of 4\d\d|FILE_CHANGED", m.text) or faults.append(m.text))
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
    page.context.on("request", lambda request: app.base in request.url or faults.append(request.url))
    page.goto(app.address + place)
    yield Tab(page)
    page.context.close()
    assert faults == []
