import math
from dataclasses import replace

from dockline.model.matching import numbered_like
from dockline.model.outline import outline_of
from dockline.studies.calm import calmed
from dockline.studies.changes.orders import add_rush_order
from tests.studies.plans import plan_of, routes_of, street

HELD = plan_of(street(), "van BA", "van CD")
RUSHED = add_rush_order(street(), replace(street().retailers[0], id="E", window_end=99), at="A")
FITTED = numbered_like(plan_of(RUSHED, "van CD", "van AB", "van E"), HELD)


def test_a_reordering_is_taken_back_unless_it_pays_for_its_lines_of_the_sheet():
    def routes(move_penalty):
        return routes_of(calmed(FITTED, outline_of(HELD), move_penalty, math.inf))

    assert routes(1000) == ["van BA", "van CD", "van E"]
    assert routes(1) == routes_of(FITTED)
