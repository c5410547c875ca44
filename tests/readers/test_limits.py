"""Files past the limits are refused before they can fill the memory."""

import zipfile

import openpyxl
import pytest

from tests.cli.test_process import refusal_in_600_mb
from tests.readers.tables import save

pytestmark = pytest.mark.skipif("sys.platform != 'linux'", reason="only Linux enforces a memory cap")


def unpacks_to_gigabytes(path):
    with (
        zipfile.ZipFile(save(path), "a", zipfile.ZIP_DEFLATED) as archive,
        archive.open("xl/worksheets/sheet2.xml", "w") as part,
    ):
        part.write(b" " * 2**20)
    # The size is declared, since packing that much would take seconds.
    content = bytearray(path.read_bytes())
    size = content.rindex(b"PK\x01\x02") + 24
    content[size : size + 4] = (3 * 2**30).to_bytes(4, "little")
    path.write_bytes(content)


def far_off_cell(path):
    workbook = openpyxl.load_workbook(save(path))
    workbook.active["ZZ400000"] = 1
    workbook.save(path)


def repeated_rows(path):
    with zipfile.ZipFile(save(path)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    many = b'<table:table-row table:number-rows-repeated="900000000">'
    parts["content.xml"] = parts["content.xml"].replace(b"<table:table-row>", many)
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)


def text(*parts):
    return lambda path: path.write_text("".join(part * times for part, times in parts))


@pytest.mark.parametrize(
    ("name", "make", "message"),
    [
        ("a.xlsx", unpacks_to_gigabytes, "unpacks to 3,072 MB"),
        ("b.xlsx", far_off_cell, "too many cells"),
        ("c.ods", repeated_rows, "too many cells"),
        ("d.json", text(('[{"asset":', 10**6)), "nested too deeply"),
        ("e.json", text(("[", 1), ("{},", 20 * 10**6), ("{}]", 1)), "too many JSON objects"),
        ("f.csv", text(("Asset,Frequency\n", 1), ("A,Daily\n", 10**7)), "too many lines"),
        ("f.tsv", text(("Asset\tFrequency\n", 1), ("A\tDaily\n", 500_001)), "too many rows"),
        ("g.csv", text(("Asset,Frequency", 1), (",", 5000)), "too many columns"),
        ("h.csv", text(("Asset,Frequency\n", 1), ("A,24 times a day\n", 3000)), "too many work orders"),
    ],
)
def test_it_is_refused(tmp_path, name, make, message):
    make(path := tmp_path / name)
    assert message in refusal_in_600_mb("run", path)
    path.unlink()
