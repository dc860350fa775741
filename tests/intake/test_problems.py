"""Each refusal and warning names its place, its cause and its remedy."""

import struct
from pathlib import Path

import pytest

from dockline.errors import InputError
from tests.intake.files import (
    CLEAN,
    FLEET,
    MATRIX,
    RETAILERS,
    SETTINGS,
    cells_of,
    ods_of,
    read,
    read_files,
    refusal,
    text_of,
    with_column,
    without,
    xlsx_of,
)

ON_GLOBE = "unit_processing_time = 1\n[depot]\nlat = 52.1\nlon = 5.1"


def second(header, value):
    """The retailers, with this value in row 3."""
    rows = cells_of(RETAILERS)
    values = [row[rows[0].index(header)] if header in rows[0] else "" for row in rows[1:]]
    return with_column(RETAILERS, header, [values[0], value, values[2]])


def on_globe(*positions):
    return "lat,lon,demand\n" + "".join(f"{lat},{lon},1\n" for lat, lon in positions)


@pytest.mark.parametrize(
    ("header", "value", "cause"),
    [
        ("id", "007", "repeated from row 2"),
        ("demand", "lots", "not a number"),
        ("demand", "NaN", "not a number"),
        ("demand", "1_0", "not a number"),
        ("demand", "1,2,3", "not a number"),
        ("demand", "-4", "negative"),
        ("demand", "inf", "infinite"),
        ("x", "1e308", "out of range"),
        ("x", "1e999", "not a number"),
        ("late_penalty", "1,250", "two readings"),
        ("service_time", "5 kg", "not in a unit of time"),
        ("window_start", "8:75", "not a time"),
        ("window_start", "0830", "two readings"),
        ("window_start", "inf", "infinite"),
        ("window_start", "08:00; 14:00", "several windows"),
        ("window_end", "600", "before it starts"),
        ("window_start_2", "15:00", "several windows"),
        ("Time window", "9:00-12:00, 14:00-16:00", "several windows"),
        ("Time window", "9:00-12:00", "several windows"),
        ("Time window", "morning", "not a window"),
    ],
)
def test_a_bad_cell_is_refused_with_its_file_row_column_value_and_cause(header, value, cause):
    error = refusal(second(header, value))
    (problem,) = error.problems
    assert (problem.file, problem.row, problem.column) == ("retailers.csv", 3, header)
    assert f'"{value}"' in problem.message
    assert cause in problem.message
    assert error.exit_status == 2


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"retailers": RETAILERS.replace("demand", "demnd")}, 'nearest header is "demnd"'),
        ({"retailers": "name,Address,demand\nA,1 High St,3"}, "addresses"),
        ({"retailers": without(RETAILERS, "y")}, "The y column is missing"),
        ({"retailers": without(RETAILERS, "y"), "matrix": MATRIX}, "The y column is missing"),
        ({"retailers": second("demand", "")}, "row 3, demand: This is blank"),
        ({"retailers": second("y", "")}, "row 3, y: This is blank"),
        ({"retailers": second("demand", "3001")}, 'row 3, demand: "Hill Street" orders 3,001'),
        ({"retailers": RETAILERS.replace("Hill S", "Hill, S")}, 'row 3: "24:00" lies beyond'),
        ({"retailers": RETAILERS.replace("Hill S", '"Hill S')}, "row 3: A quotation mark"),
        ({"retailers": with_column(RETAILERS, "Demand", "123")}, "Two columns give the demand"),
        ({"retailers": with_column(RETAILERS, "demand", ["1 kg", "1 t", "1"])}, "mixes units"),
        ({"retailers": RETAILERS + "depot,,1,1,,,,\n" * 2}, "row 6, id: This is a second depot"),
        ({"retailers": "id,x,y,demand\n"}, "no retailers"),
        ({"retailers": ""}, "retailers.csv: This is empty"),
        ({"retailers": on_globe((120, 5)), "settings": ON_GLOBE}, "not swapped"),
        ({"retailers": on_globe((52, 5))}, "The depot has x and y, but the retailers have lat"),
        (
            {"retailers": RETAILERS.encode().replace(b"Hill", b"H\xefll")},
            "row 3: This row has a letter",
        ),
        ({"fleet": None}, "fleet table is missing"),
        ({"fleet": FLEET.replace("truck", "van")}, 'row 3, type: "van" is repeated'),
        ({"fleet": FLEET.replace(",2\n", ",2.5\n")}, "not a whole number"),
        ({"settings": None}, "depot's position is missing"),
        ({"settings": "late_penality = 2\n" + SETTINGS}, "row 1, late_penality"),
        ({"settings": "late_penality = 2\n" + SETTINGS}, "Did you mean late_penalty?"),
        ({"settings": SETTINGS + "speed = 40"}, "Move it above the [depot] line"),
        ({"settings": "format = 3\nshifts = 3"}, "format 3, which is newer"),
        ({"settings": "speed = 0\n" + SETTINGS}, 'speed: "0" is out of range'),
        ({"settings": "speed = nan\n" + SETTINGS}, "not a number"),
        ({"settings": "speed = true\n" + SETTINGS}, "not a number"),
        ({"settings": "speed = inf\n" + SETTINGS}, "infinite"),
        ({"settings": SETTINGS.replace("0.01", "1e9")}, "minutes to make"),
        ({"settings": "speed = 4,5\n" + SETTINGS}, 'row 1: "speed = 4,5" is not valid TOML'),
        ({"settings": SETTINGS + "[reading.fleet]\nsheat = 1"}, '"sheat" is an unknown key'),
        ({"matrix": without(MATRIX, "NA")}, 'matrix.csv: The column is missing for "NA"'),
        ({"matrix": MATRIX.replace("\n007", "\n7")}, 'row is missing for "007"'),
        (
            {"matrix": MATRIX.replace(",8,", ",,")},
            'row 3, NA: The cell from "007" to "NA" is missing',
        ),
        ({"matrix": MATRIX.replace(",8,", ",nan,")}, 'row 3, NA: "nan" is not a number'),
        ({"matrix": MATRIX.replace(",8,", ",1_0,")}, 'row 3, NA: "1_0" is not a number'),
        ({"matrix": MATRIX + "NA,1,1,1,1"}, 'row 6, from: The id "NA" is repeated'),
        (
            {"durations": MATRIX.replace(",8,", ",-8,")},
            'durations.csv, row 3, NA: "-8" is negative',
        ),
    ],
)
def test_a_refusal_names_its_cause(files, words):
    assert words in str(refusal(**files))


def test_a_date_with_two_readings_is_refused_unless_both_give_the_same_times():
    def table(*days):
        ends = [f"{day}/2026 17:00" for day in days]
        return with_column(without(RETAILERS, "window_start"), "window_end", ends)

    assert '"03/04/2026 17:00" has two readings' in str(refusal(table("03/04", "03/04", "03/05")))
    assert read(table("03/04", "03/04", "03/04")).scenario.retailers[0].window_end == 17 * 60


def test_a_due_date_with_no_time_is_not_taken_for_midnight():
    table = with_column(RETAILERS, "window_end", ["2026-03-04"] * 3)
    assert "has no time of day" in str(refusal(table))


def test_the_problems_of_all_files_come_at_once_with_the_spreadsheets_row_numbers():
    table = "sep=,\nTitle\n\n" + with_column(RETAILERS, "demand", ["x", "9999", "-1"])
    error = refusal(table, settings="sped = 1\n" + SETTINGS, matrix=MATRIX.replace("50", "?"))
    assert [(problem.file, problem.row) for problem in error.problems] == [
        ("matrix.csv", 3),
        ("retailers.csv", 4),
        ("retailers.csv", 5),
        ("retailers.csv", 6),
        ("scenario.toml", 1),
    ]


def test_a_formulas_error_in_a_workbook_is_not_taken_for_a_blank():
    rows = [[], *(["", *row] for row in cells_of(RETAILERS))]
    book = xlsx_of({"Sheet1": rows}, lambda sheet: sheet.write_formula("I4", "=NA()", None, "#N/A"))
    assert 'row 4, window_end: "#N/A" is not a time' in str(refusal(book))


@pytest.mark.parametrize(
    ("kind", "shown", "words"),
    [
        ('office:value-type="string" office:string-value="" calcext:value-type="error"', "#NV", ""),
        ('office:value-type="float" office:value="0"', "#DIV/0!", ""),
        ("", "", "#FORMULA WITH NO RESULT"),
    ],
)
def test_a_formulas_error_in_an_ods_is_not_taken_for_a_blank_or_a_zero(kind, shown, words):
    text = shown and f"<text:p>{shown}</text:p>"
    rows = (
        '<table:table-row table:number-rows-repeated="2"><table:table-cell/></table:table-row>'
        '<table:table-row><table:table-cell table:number-columns-repeated="3" '
        'office:value-type="float" office:value="7"/>'
        f'<table:table-cell table:formula="of:=A1" {kind}>{text}</table:table-cell>'
        "</table:table-row>"
    )
    error = refusal(ods_of([["x", "y", "demand", "service_time"]], rows))
    assert f'row 4, service_time: "{shown or words}" is not' in str(error)


def test_a_formulas_error_in_an_xls_is_not_taken_for_a_blank():
    book = (Path(__file__).parent / "data" / "day.xls").read_bytes()
    # The record of the number in G2 gives way to that of an error, and an idle one as padding.
    at = book.index(struct.pack("<4H", 0x0203, 14, 1, 6))
    not_available = struct.pack("<5H2B3H", 0x0205, 8, 1, 6, 18, 0x2A, 1, 0x0012, 2, 0)
    with pytest.raises(InputError, match='row 2, window_start: "#N/A" is not'):
        read_files({"day.xls": book[:at] + not_available + book[at + len(not_available) :]})


def test_an_xlsb_warns_that_its_formulas_errors_cannot_be_seen():
    files = CLEAN | {"retailers.csv": None, "orders.xlsb": xlsx_of({"Day": cells_of(RETAILERS)})}
    assert "orders.xlsb: In an xlsb file" in text_of(read_files(files).warnings)


def test_windows_in_minutes_draw_no_warning_beside_a_clock_start():
    assert not read("x,y,demand,window_start,window_end\n9,9,1,600,900\n8,9,1,510,1200").warnings


def test_two_files_for_one_table_are_refused():
    with pytest.raises(InputError, match=r"retailers\.csv, Retailers\.txt"):
        read_files(CLEAN | {"Retailers.txt": RETAILERS})


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"retailers": second("Colour", "1")}, 'were not used: "Colour"'),
        (
            {"retailers": RETAILERS.replace("service_time", "servce_time")},
            "If it is the service_time",
        ),
        ({"retailers": second("Weight", "1")}, "the plan ignores this load"),
        ({"retailers": second("x", "900")}, 'row 3, x: "Hill Street" is far from all'),
        ({"retailers": RETAILERS.replace("30,40.25", "0,0")}, "is at (0, 0)"),
        ({"retailers": RETAILERS + "Total,,,,2000.5,,,\n"}, "row 5: This is a totals row"),
        ({"retailers": RETAILERS + "depot,,1,1,,,,\n"}, "The settings put the depot elsewhere"),
        ({"retailers": second("window_start", "9")}, '"9" is read as 9 minutes'),
        ({"retailers": second("window_end", "12:00")}, "past midnight"),
        ({"retailers": RETAILERS + "R4,,11,21,5\n"}, "row 5: This row has fewer cells"),
        ({"retailers": second("processing_time", "1200")}, "late even if made first"),
        ({"settings": SETTINGS.replace("0.01", "0")}, "no processing times"),
        ({"settings": SETTINGS.partition("\n")[2]}, "no production_start"),
        ({"matrix": MATRIX.replace(",8,", ",0,")}, 'such as from "007" to "NA"'),
        ({"retailers": "x,y,demand,window_end\n1,1,1,46105.5"}, "read as 46,105.5 minutes"),
        ({"retailers": second("window_end", "46105.5")}, "number for the date 2026-03-24 12:00"),
        ({"retailers": "x,y,demand,window_end\n1,1,1,12\n2,1,1,17.30"}, "write it as 08:30"),
        ({"retailers": "x,y,demand,window_end\n1,1,1,1200\n2,1,1,1730"}, "write it as 08:30"),
        ({"retailers": "x,y,demand,window_end\n1,1,1,03:00"}, "the next day, write 1d 03:00"),
        ({"matrx": MATRIX}, "Not used: matrx.csv"),
    ],
)
def test_what_looks_wrong_is_planned_with_a_warning(files, words):
    assert words in text_of(read(**files).warnings)


@pytest.mark.parametrize(
    ("positions", "words"),
    [
        ([(52.2, 5.3), (5.2, 52.0), (52.0, 5.0)], "row 3, lat"),
        ([(5.3, 52.2), (5.2, 52.0), (5.0, 52.0)], "all the retailers'"),
        ([(5.3, 52.2)], "row 2, lat"),
        ([(5.3, 52.2), (5.2, 52.0), (52.0, 5.0)], "look swapped"),
    ],
)
def test_swapped_lat_and_lon_that_are_both_in_range_draw_a_warning(positions, words):
    warnings = text_of(read(on_globe(*positions), settings=ON_GLOBE).warnings)
    assert words in warnings
    assert "look swapped" in warnings


def test_a_thousand_warnings_of_one_kind_are_four_lines():
    table = "x,y,demand,window_end\n" + "".join(
        f"{n % 40},{n // 40 + 1},1,50\n" for n in range(1000)
    )
    warnings = read(table).warnings
    assert len(warnings) == 4
    assert warnings[-1].message == "The same goes for 997 more rows: 5-1001."


@pytest.mark.parametrize("cell", ["870", "1770", "8.75", "99"])
def test_a_number_that_is_no_time_is_refused_under_hhmm(cell):
    retailers = with_column(RETAILERS, "window_end", [cell, "2400", "2530"], "Window end (hhmm)")
    assert f'row 2, Window end (hhmm): "{cell}" is not hours and minutes' in str(refusal(retailers))


def test_a_matrix_of_distances_is_not_in_a_unit_of_time():
    error = refusal(matrix=MATRIX, settings=SETTINGS + '[reading.matrix]\nunit = "seconds"')
    assert 'Write one of "km", "metres", "miles".' in str(error)


def test_a_correction_of_a_header_that_is_not_there_draws_a_warning():
    reading = read(settings=SETTINGS + '[reading.retailers]\nunits = { Stay = "hours" }')
    assert 'retailers.csv has no column "Stay"' in text_of(reading.warnings)
