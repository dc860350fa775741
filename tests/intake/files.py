"""A clean scenario, and ways to write it as planners would."""

import csv
import io
import zipfile
from xml.sax.saxutils import escape

import pytest
import xlsxwriter

from dockline import intake
from dockline.errors import InputError
from dockline.intake.files.file import File
from dockline.intake.gather import gather
from dockline.intake.review import review

RETAILERS = """\
id,name,x,y,demand,service_time,window_start,window_end
007,Café Müller,10.5,20,1200.5,10,08:30,13:00
NA,Hill Street,30,40.25,800,5,13:00,24:00
R3,Bäckerei Süß,-5,12,0,90,23:00,25:30
"""
FLEET = """\
type,capacity,fixed_cost,cost_per_distance,count
van,1500,70.5,1,
truck,3000,1200,1.15,2
"""
SETTINGS = """\
production_start = "05:00"
unit_processing_time = 0.01

[depot]
x = 12
y = 25
"""
MATRIX = "from,depot,007,NA,R3\ndepot,0,5,6.5,7\n007,50,0,8,9\nNA,10,11,0,12\nR3,13,14,15,0\n"
CLEAN = {"retailers.csv": RETAILERS, "fleet.csv": FLEET, "scenario.toml": SETTINGS}


def as_files(contents):
    return [
        File.of_bytes(name, data.encode() if isinstance(data, str) else data)
        for name, data in contents.items()
        if data is not None
    ]


def draft(retailers=RETAILERS, fleet=FLEET, settings=SETTINGS, **others):
    """The clean scenario with these files in place of its own. None leaves one out."""
    named = {f"{name}.csv": text for name, text in others.items()}
    files = {"retailers.csv": retailers, "fleet.csv": fleet, "scenario.toml": settings}
    return gather(as_files(files | named))


def read(*tables, **others):
    return review(draft(*tables, **others)).reading()


def read_files(contents):
    """As if uploaded together."""
    return review(gather([f for file in as_files(contents) for f in file.unzipped()])).reading()


def read_folder(folder, contents, **options):
    for file in as_files(contents):
        (folder / file.name).write_bytes(file.data)
    return intake.read(folder, **options)


def refusal(*tables, **others):
    with pytest.raises(InputError) as raised:
        read(*tables, **others)
    return raised.value


def text_of(problems):
    return "\n".join(map(str, problems))


def cells_of(text):
    return list(csv.reader(io.StringIO(text)))


def csv_of(rows, separator=","):
    stream = io.StringIO()
    csv.writer(stream, delimiter=separator, lineterminator="\n").writerows(rows)
    return stream.getvalue()


def with_column(text, header, values, renamed=None):
    """The table with these values in a column, which is added if it is new."""
    rows = cells_of(text)
    place = rows[0].index(header) if header in rows[0] else len(rows[0])
    for row, value in zip(rows, [renamed or header, *values], strict=True):
        row[place : place + 1] = [value]
    return csv_of(rows)


def without(text, *headers):
    rows = cells_of(text)
    return csv_of(
        [[c for c, h in zip(row, rows[0], strict=True) if h not in headers] for row in rows]
    )


def zip_of(contents):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in contents.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def xlsx_of(sheets, finish=None):
    """A cell is a value, or a (value, number format) pair."""
    packed = io.BytesIO()
    with xlsxwriter.Workbook(packed, {"in_memory": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for row, cells in enumerate(rows):
                for column, cell in enumerate(cells):
                    value, style = cell if isinstance(cell, tuple) else (cell, "General")
                    sheet.write(row, column, value, book.add_format({"num_format": style}))
        if finish:
            finish(sheet)
    return packed.getvalue()


def ods_of(rows, more_rows=""):
    """Cells such as `PT08H30M00S` become time cells, and the others text."""

    def cell(text):
        kind = f'"time" office:time-value="{text}"' if text.startswith("PT") else '"string"'
        return (
            f"<table:table-cell office:value-type={kind}><text:p>{escape(text)}</text:p>"
            "</table:table-cell>"
        )

    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "calcext")
    )
    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    return zip_of(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest/>",
            "content.xml": f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Sheet1">{body}{more_rows}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        }
    )
