"""A calendar for each person, whose events replace those of an earlier timetable."""

import hashlib
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import UTC, datetime
from functools import cache
from pathlib import Path

from pmsp.base.files import Staging, read_bytes
from pmsp.people.timetable import Stretch, Timetable
from pmsp.writers.ics import SEQUENCE_ZERO, text_line

_HEAD = "BEGIN:VCALENDAR\r\nVERSION:2.0\r\nPRODID:-//pmsp-fast//timetable//EN\r\n"
_OWN_EVENT = re.compile(
    r"UID:(\w{32})@pmsp-fast\r\nSEQUENCE:(\d{1,10})\r\nDTSTAMP:\w+\r\nDTSTART:(\d{8}T\d{6})\r\n"
)
_NOT_IN_A_FILE_NAME = re.compile(r"[^\w .()-]|^[ .]")
_DEVICE = re.compile(r"(?:con|prn|aux|nul|com\d|lpt\d)(?=\.|$)", re.I)


def write_calendars(timetable: Timetable, folder: Path, staging: Staging) -> None:
    """Times are local, with no zone. Coming work that only an earlier file in the folder has is cancelled."""
    by_person, now = timetable.by_person(), datetime.now(UTC)
    line, time = cache(text_line), cache("{:%Y%m%dT%H%M%S}".format)
    people = dict(zip(_file_names(by_person), by_person, strict=True))
    earlier = {
        path.name: text for path in folder.glob("*.ics") if path.is_file() and (text := _own_text(path))
    }
    for file_name in people | earlier:
        name, before = (
            people.get(file_name, Path(file_name).stem),
            _OWN_EVENT.findall(earlier.get(file_name, "")),
        )
        sequence = max([int((now - SEQUENCE_ZERO).total_seconds()), *(int(each[1]) + 1 for each in before)])
        events = dict(_events(by_person[name] if file_name in people else (), line, time))
        for key, _, start in before:
            if start >= time(timetable.start):
                events.setdefault(key, [f"DTSTART:{start}", "SUMMARY:CANCELLED", "STATUS:CANCELLED"])
        stamp = f"SEQUENCE:{sequence}\r\nDTSTAMP:{now:%Y%m%dT%H%M%SZ}"
        lines = [*line("X-WR-CALNAME", name)]
        for key, own in events.items():
            lines += ["BEGIN:VEVENT", f"UID:{key}@pmsp-fast", stamp, *own, "END:VEVENT"]
        staging.path(folder / file_name).write_bytes(
            (_HEAD + "\r\n".join([*lines, "END:VCALENDAR", ""])).encode()
        )


def _events(
    stretches: Sequence[Stretch], line: Callable[[str, str], list[str]], time: Callable[[datetime], str]
) -> Iterator[tuple[str, list[str]]]:
    seen: Counter[str] = Counter()
    for each in stretches:
        seen[each.order] += 1
        key = hashlib.blake2b(f"{each.person}\0{each.order}\0{seen[each.order]}".encode(), digest_size=16)
        lines = [
            f"DTSTART:{time(each.start)}",
            f"DTEND:{time(each.end)}",
            *line("SUMMARY", f"{each.job} ({each.order})" if each.job else each.order),
            *line("LOCATION", each.asset),
            *line("CATEGORIES", each.craft),
            "STATUS:CONFIRMED",
        ]
        yield key.hexdigest(), lines


def _own_text(path: Path) -> str:
    text = read_bytes(path).decode(errors="replace")
    return text if text.startswith(_HEAD) else ""


def _file_names(names: Iterable[str]) -> Iterator[str]:
    """Names that any system can store, and that differ in more than case."""
    taken: set[str] = set()
    for name in names:
        stem = "_" * bool(_DEVICE.match(name)) + _NOT_IN_A_FILE_NAME.sub("_", name[:48])
        if stem.casefold() in taken or stem != name:
            stem += f" {hashlib.blake2b(name.encode(), digest_size=4).hexdigest()}"
        taken.add(stem.casefold())
        yield f"{stem}.ics"
