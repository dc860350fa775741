"""Uploads, edits, corrections that are remembered, and the repairs on offer."""

import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from dockline.errors import InputError
from dockline.intake import repairs
from dockline.intake.canonical import draft_of
from dockline.intake.corrections import Corrections
from dockline.intake.editing import anchored, answered, corrected, edited, with_table
from dockline.intake.review import review
from dockline.intake.uploads import with_upload
from dockline.model import Point
from dockline.workspace import remembered
from tests.intake.files import (
    FLEET,
    MATRIX,
    RETAILERS,
    as_files,
    cells_of,
    draft,
    read,
    text_of,
    with_column,
    without,
    xlsx_of,
)

FOREIGN = "Nr,Ost,Nord,Menge\n"


def upload(content, role="retailers", onto=None):
    return with_upload(
        onto or draft(), as_files({"export": content}), role, remembered.open_as_remembered
    )


def scenario_of(changed):
    return review(changed).reading().scenario


def repaired(repair, given):
    return scenario_of(repair(given, review(given)))


def test_a_bad_cell_is_fixed_and_rows_and_columns_are_added_without_a_new_upload():
    bad = draft(RETAILERS.replace("800", "lots"))
    table = edited(
        bad.retailers,
        changes={3: {4: "800", "late_penalty": "4"}},
        added=[{0: "=1+2", 2: "1", 3: "2", 4: "3"}, {}],
        deleted={4},
    )
    retailers = scenario_of(with_table(bad, table)).retailers
    assert [(r.id, r.demand, r.late_penalty) for r in retailers] == [
        ("007", 1200.5, None),
        ("NA", 800, 4),
        ("=1+2", 3, None),
    ]


def test_new_retailers_keep_the_fleet_and_settings_but_not_the_old_matrix():
    reading = review(upload(RETAILERS, onto=draft_of(read(matrix=MATRIX).scenario))).reading()
    assert reading.scenario == replace(read().scenario, name="export")
    assert "settings were kept" in text_of(reading.warnings)
    assert "matrix.csv: This belonged to the old retailers" in text_of(reading.warnings)


def test_a_retailer_moved_under_a_matrix_draws_a_warning_until_it_or_the_matrix_is_mended():
    def with_x(old, x):
        old = anchored(old, scenario_of(old))
        return with_table(old, edited(old.retailers, {3: {2: x}}, [], ()))

    def warnings(changed):
        return text_of(review(changed).reading().warnings)

    moved = with_x(draft(matrix=MATRIX), "31")
    assert 'row 3, x: "Hill Street" has moved' in warnings(moved)
    assert "has moved" in warnings(with_x(moved, "31"))
    assert "has moved" not in warnings(with_x(moved, "30"))
    assert "has moved" not in warnings(upload(MATRIX, "matrix", onto=moved))
    assert "has moved" not in warnings(with_x(draft(), "31"))


def test_a_depot_row_replaces_the_depot_that_was_loaded():
    scenario = scenario_of(upload(RETAILERS + "depot,,11,22,,,,\n"))
    assert scenario.depot.position == Point(11, 22)


def test_a_lone_file_is_known_by_its_headers():
    assert scenario_of(upload(FLEET.replace("van", "bike"), role=None)).fleet[0].name == "bike"


def test_corrections_are_remembered_for_the_same_headers_under_any_title_until_forgotten():
    table = upload("Liste,vom,Montag,4.,März\n" + FOREIGN + "a,1,2,3\n").retailers
    columns = {"Nr": "id", "Ost": "x", "Nord": "y", "Menge": "demand"}
    table = corrected(table, Corrections(header_row=2, columns=columns))
    remembered.remember(table)
    tomorrow = "Liste,vom,Dienstag,5.,März\nSeite 1\n" + FOREIGN + "b,4,5,6\n"
    assert [(r.id, r.demand) for r in scenario_of(upload(tomorrow)).retailers] == [("b", 6)]
    assert "x" not in upload("Nr,Ost,Nord,Menge,Preis\nb,4,5,6,7\n").retailers.columns
    remembered.forget(table)
    assert "x" not in upload(tomorrow).retailers.columns


def test_a_correction_that_the_first_release_remembered_still_applies(data_folder):
    shutil.copy(Path(__file__).parents[1] / "released/f10f3b3/workspace.sqlite", data_folder)
    (retailer,) = scenario_of(upload("Liste\n" + FOREIGN + "b,4,5,6\n")).retailers
    assert (retailer.id, retailer.position, retailer.demand) == ("b", Point(x=5, y=4), 6)


def test_a_corrected_sheet_and_encoding_are_remembered():
    book = xlsx_of({"Old": [["x", "y", "demand"], [1, 2, 3]], "New": cells_of(RETAILERS)})
    remembered.remember(corrected(upload(book).retailers, Corrections(sheet="New")))
    assert len(scenario_of(upload(book)).retailers) == 3
    text = "name,x,y,demand\nGyőr,1,2,3\n"
    table = upload(text.encode("cp1250")).retailers
    remembered.remember(corrected(table, Corrections(encoding="cp1250")))
    for encoding in ("cp1250", "utf-8"):
        assert scenario_of(upload(text.encode(encoding))).retailers[0].id == "Győr"


def added_up(given):
    (question,) = review(given).questions
    return scenario_of(answered(given, question.options[-1]))


def test_repeated_lines_are_added_up_only_when_asked():
    table = "id,x,y,demand,Processing time (s),service_time\n"
    given = draft(table + "a,1,2,0.1,60,5\nb,3,4,1,,\na,1,2,0.2,120,8\n")
    with pytest.raises(InputError, match="repeated"):
        scenario_of(given)
    first, _ = added_up(given).retailers
    assert (first.demand, first.processing_time, first.service_time) == (0.3, 3, 8)


def test_lines_with_their_own_order_ids_can_be_added_up_by_name_and_place():
    given = draft("Order ID,name,x,y,demand\n1,Mill,1,2,3\n2,Mill,1,2,4\n3,Mill,9,9,5\n")
    assert [r.demand for r in added_up(given).retailers] == [7, 5]


def test_lines_at_different_places_are_not_offered_for_adding_up():
    assert not review(draft("id,x,y,demand\na,1,2,3\na,9,9,4\n")).questions


def test_an_oversized_order_is_split_into_full_loads_that_keep_its_work_and_its_matrix_row():
    table = with_column(RETAILERS.replace("800", "7500"), "processing_time", ["", "75", ""])
    scenario = repaired(repairs.split_orders, draft(without(table, "x", "y"), matrix=MATRIX))
    parts = [r for r in scenario.retailers if r.name == "Hill Street"]
    assert [(r.id, r.demand, r.processing_time) for r in parts] == [
        ("NA", 3000, 30),
        ("NA-2", 3000, 30),
        ("NA-3", 1500, 15),
    ]
    assert scenario.arrays.distance[scenario.place_of["NA-3"]].tolist() == [10, 11, 0, 12, 0, 0]


def test_an_order_of_several_columns_is_split_as_their_sum():
    scenario = repaired(repairs.split_orders, draft("x,y,Dry kg,Frozen kg\n1,2,2500,1500"))
    assert [retailer.demand for retailer in scenario.retailers] == [3000, 1000]


def test_a_split_into_absurdly_many_parts_is_refused():
    with pytest.raises(InputError, match="same unit"):
        repaired(repairs.split_orders, draft(RETAILERS.replace("800", "1e9")))


def test_an_order_is_split_in_a_column_whose_cells_give_the_units():
    given = draft("id,x,y,Weight\nA,1,1,5 t\nB,2,2,500 kg\n", "type,Capacity kg\nvan,2000\n")
    scenario = repaired(repairs.split_orders, given)
    assert sorted(retailer.demand for retailer in scenario.retailers) == [0.5, 1, 2, 2]
