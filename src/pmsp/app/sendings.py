"""A lasting record of each write to Odoo, which does not depend on anyone waiting for its answer."""

import datetime
from collections.abc import Callable, Iterable
from pathlib import Path

import pmsp
from pmsp.app.models.odoo import Sending
from pmsp.app.store.records import Records
from pmsp.app.wording import for_the_page

_KIND = "odoo"
_KEPT = 100

Write = Callable[..., pmsp.PushReport]


class Sendings:
    """The sendings of these sites. One that was under way when the app last stopped has been "cut off"."""

    def __init__(self, records: Records, site_ids: Iterable[int]) -> None:
        self._records = records
        for site_id in site_ids:
            for number, content in records.latest(site_id, _KIND, 1).items():
                if (last := Sending.model_validate_json(content)).status == "under way":
                    last.status = "cut off"
                    records.replace(number, last.model_dump_json().encode())

    def of_site(self, site_id: int, most: int = _KEPT) -> list[Sending]:
        """The newest first."""
        return [*map(Sending.model_validate_json, self._records.latest(site_id, _KIND, most).values())]

    def make(self, site_id: int, scenario: str | None, journal: Path, write: Write) -> pmsp.PushReport:
        """Send a `scenario`'s dates, or with none take them back. `write` takes a `progress`."""
        before = _content(journal)
        began = datetime.datetime.now(datetime.UTC).replace(microsecond=0)
        sending = Sending(began=began, scenario=scenario, status="under way")
        number = self._records.add(site_id, _KIND, sending.model_dump_json().encode(), keep=_KEPT)

        def note(**news: object) -> None:
            nonlocal sending
            sending = Sending.model_validate(dict(sending) | news)
            self._records.replace(number, sending.model_dump_json().encode())

        try:
            report = write(progress=lambda done, total: note(done=done, total=total))
            note(status="finished", report=report)
        except Exception as error:
            # The journal is saved before the first write.
            if _content(journal) == before:
                self._records.delete(number)
            else:
                note(status="failed", error=for_the_page(error))
            raise
        return report


def _content(journal: Path) -> tuple[int, bytes] | None:
    return (journal.stat().st_mtime_ns, journal.read_bytes()) if journal.exists() else None
