"""A script that reads one workbook with calamine, in a process of its own. See `workbook.py`.

It imports nothing of Dockline, so that it starts quickly.
"""

import io
import pickle
import re
import sys
import zipfile
from contextlib import suppress
from itertools import islice
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

# A cell that holds an error such as #N/A, or a formula that was never worked out.
_FAULTY_CELL = re.compile(
    rb'<c r="([A-Z]+)(\d+)"(?:[^>]*? t="e"[^>/]*>(?:<f[^>]*/>|<f[^>]*>[^<]*</f>)?<v>([^<]*)'
    rb'|(?![^>]* t="str")[^>/]*><f[^>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>)'
)


def sheet_names(data: bytes) -> list[str]:
    sheets = CalamineWorkbook.from_filelike(io.BytesIO(data)).sheets_metadata
    tables = [sheet for sheet in sheets if sheet.typ == SheetTypeEnum.WorkSheet]
    shown = [sheet for sheet in tables if sheet.visible == SheetVisibleEnum.Visible]
    return [sheet.name for sheet in shown or tables]


def sheet_rows(data: bytes, name: str, most: int, memory: int) -> list[tuple[int, list[Any]]]:
    """The first `most` rows that have cells, each with its number."""
    faulty = _faulty_cells(_sheet_xml(data, name, memory // 5))
    sheet = CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_name(name)
    if sheet.start is None:
        return []
    margin = [""] * sheet.start[1]
    filled = ((n, row) for n, row in enumerate(sheet.iter_rows(), 1) if row.count("") < len(row))
    rows = {number: margin + row for number, row in islice(filled, most)}
    if len(rows) == most:
        return list(rows.items())
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or []:
        if left < len(rows.get(top + 1, [])):  # a value merged down a column is every row's
            for number in rows.keys() & range(top + 2, bottom + 2):
                rows[number][left] = rows[top + 1][left]
    for number, column, error in faulty:
        row = rows.setdefault(number, [])
        row += [""] * (column + 1 - len(row))
        row[column] = error
    return sorted(rows.items())


def _sheet_xml(data: bytes, name: str, most_bytes: int) -> bytes:
    """The XML of an xlsx sheet; nothing for another kind of workbook."""
    try:
        book = zipfile.ZipFile(io.BytesIO(data))
        sheets = ElementTree.fromstring(book.read("xl/workbook.xml")).iterfind(".//{*}sheet")
        links = ElementTree.fromstring(book.read("xl/_rels/workbook.xml.rels"))
        sheet = next(sheet for sheet in sheets if sheet.get("name") == name)
        link_id = next(value for key, value in sheet.items() if key.endswith("}id"))
        target = next(link.attrib["Target"] for link in links if link.get("Id") == link_id)
        member = book.getinfo(target[1:] if target.startswith("/") else f"xl/{target}")
    except (zipfile.BadZipFile, KeyError, StopIteration):
        return b""
    if member.file_size > most_bytes:
        raise MemoryError  # now, and not after seconds of parsing
    return book.read(member)


def _faulty_cells(xml: bytes) -> list[tuple[int, int, str]]:
    """The errors in an xlsx sheet. calamine gives them as blanks, which would mean a default."""
    if b"<f" not in xml and b't="e"' not in xml:
        return []
    return [
        (int(row), _column_number(letters), error.decode() or "#FORMULA WITH NO RESULT")
        for letters, row, error in _FAULTY_CELL.findall(xml)
    ]


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters))) - 1


def _limit_memory(size: int) -> None:
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with suppress(ValueError, OSError):  # macOS may refuse
            resource.setrlimit(resource.RLIMIT_DATA, (size, size))


def main(memory: int, most_rows: int) -> None:
    """Answer with a sheet's rows, or with the names of the sheets if none is asked for."""
    _limit_memory(memory)
    name = pickle.load(sys.stdin.buffer)
    data = sys.stdin.buffer.read()
    answer = sheet_names(data) if name is None else sheet_rows(data, name, most_rows, memory)
    pickle.dump(answer, sys.stdout.buffer)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
