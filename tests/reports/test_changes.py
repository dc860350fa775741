from dataclasses import replace
from io import BytesIO

from pypdf import PdfReader

from dockline.model import edits
from dockline.model.matching import numbered_like
from dockline.reports.export import export
from dockline.reports.tables.changes import change_tables
from dockline.studies.changes.orders import add_rush_order, drop_retailers
from tests.studies.plans import plan_of, street

HELD = plan_of(street(), "van A", "truck BC", "van D")


def test_a_plan_that_has_not_changed_has_no_sheet():
    assert change_tables(HELD, HELD) == []


def test_the_sheet_tells_only_those_whom_a_move_concerns():
    floor, drivers = change_tables(HELD, edits.move_stop(HELD, "D", 1, 2))
    assert floor.rows == [(30, "D", 2, "It was for route 3.")]
    assert drivers.rows == [
        (2, "truck", "Leave at 40, not 30. Stops are up to 10 min later."),
        (2, "truck", "Add D as stop 3, at 80, from route 3."),
        (3, "van", "The route is called off."),
    ]


def test_the_sheet_tells_of_new_and_cancelled_orders_and_is_in_the_pdf():
    rush = replace(street().retailers[0], id="E", name="Rush")
    day = add_rush_order(drop_retailers(street(), "C"), rush, at="D")
    plan = numbered_like(plan_of(day, "van A", "van E", "van B", "van D"), HELD)
    floor, drivers = tables = change_tables(HELD, plan)
    assert floor.rows == [
        (None, "C", None, "Do not make it."),
        (10, "Rush", 4, "New: make it after A."),
    ]
    assert [(row[0], row[2]) for row in drivers.rows] == [
        (2, "Take the route over from truck."),
        (2, "Leave out C: it is not delivered today."),
        (4, "A new route, leaving at 20."),
        (4, "Add Rush as stop 1, at 60."),
    ]
    pages = PdfReader(BytesIO(export(plan, ".pdf", changes=tables))).pages
    assert any("Leave out C" in page.extract_text() for page in pages)


def test_the_floor_is_told_of_another_workstation():
    held = plan_of(replace(street(), workstations=2), "truck ABCD")
    floor, _ = change_tables(held, edits.change_workstation(held, "D", 1))
    assert floor.rows == [(1, 20, "D", 1, "From workstation 2: make it after C.")]
