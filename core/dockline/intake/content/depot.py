"""The depot: from its row in the retailer table, or from the settings."""

from dockline.intake.content.retailers import GLOBE, PLANE, Axes, Stops, position_of
from dockline.intake.content.settings import Settings
from dockline.intake.notes import Notes, quoted
from dockline.intake.tables.records import Record
from dockline.intake.values.cells import cell_text, is_depot
from dockline.model import Depot


def read_depot(
    stops: Stops, settings: Settings, numbers: dict[str, float], optional: bool, notes: Notes
) -> Depot:
    """`numbers` are the settings'; where both place the depot, its row wins.

    With a matrix the position is `optional`.
    """
    given = {key.removeprefix("depot."): value for key, value in numbers.items()}
    depot = Depot(id=settings.text("depot.id") or "depot", position=position_of(given, stops.axes))
    if stops.depot:
        depot = _from_row(stops.depot, stops.axes, depot)
    if stops.depot is None or depot.position is None:
        _check_settings(settings, stops.axes, optional, notes)
    return depot


def _from_row(record: Record, axes: Axes, of_settings: Depot) -> Depot:
    record.notes.assumptions.append(record.table.problem("This row is the depot.", record.row))
    for name in ("demand", "window_end", "window"):
        if record.numbers.get(name, record.cell(name)):
            value = quoted(cell_text(record.cell(name)))
            record.warn(f"{value} was not used: the depot has no order and no window.", name)
    position = position_of(record.numbers, axes)
    if position and of_settings.position not in (None, position):
        record.warn("The settings put the depot elsewhere. This row's position is used.")
    own = record.cell("id" if record.text("id") else "name")
    own_id = record.text("id") or record.text("name")
    depot_id = of_settings.id if is_depot(own) or not own_id else own_id
    return Depot(id=depot_id, position=position or of_settings.position)


def _check_settings(settings: Settings, axes: Axes, optional: bool, notes: Notes) -> None:
    def given(pair: Axes) -> list[str]:
        return [axis for axis in pair if settings.cells.get(f"depot.{axis}", "") != ""]

    wanted = "lat and lon" if axes == GLOBE else "x and y"
    others = given(PLANE if axes == GLOBE else GLOBE)
    if len(given(axes)) == 2 or (optional and not given(axes) and not others):
        return
    if others:
        message = f"The depot has {' and '.join(others)}, but the retailers have {wanted}."
    else:
        message = "The depot's position is missing."
    remedy = f"Give the depot its {wanted} in the settings, or add a row with the id depot."
    notes.errors.append(settings.problem(f"{message} {remedy}", "depot"))
