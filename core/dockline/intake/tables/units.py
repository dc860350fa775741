"""The unit of a column: as the planner states it, or its header or its cells give it."""

from collections.abc import Sequence

from dockline.intake.headers import key_of, split_unit
from dockline.intake.tables.table import Table
from dockline.intake.values import looks
from dockline.intake.values.cells import Cell, cell_text
from dockline.intake.values.column import Column
from dockline.intake.values.numbers import readings
from dockline.intake.values.units import MEASURES, SECONDS_IN, TIME_UNITS, UNITS
from dockline.intake.words import senses_of, words_of

_MOST_HOURS = 48  # `Opening hours` of 480 are minutes
_MINUTES_PRICED = {
    "early_penalty": 1,
    "late_penalty": 1,
    "overtime_penalty": 1,
    "cost_per_hour": 60,
}


def stated_unit(table: Table, position: int) -> str | None:
    stated = {key_of(header): unit for header, unit in table.corrections.units.items()}
    return stated.get(key_of(table.headers[position]))


def header_unit(table: Table, name: str) -> str:
    """What a field's numbers are in. For a time, any word of the header may say so."""
    if name not in table.columns:
        return ""
    position = table.columns[name]
    header = table.headers[position]
    unit = stated_unit(table, position) or split_unit(header)[1]
    if unit in TIME_UNITS or stated_unit(table, position) or ":" in unit:
        return unit
    if table.field(name).kind not in ("duration", "time", "window"):
        return unit
    said = _time_unit_in(header)
    if said == "hours" and max(looks.numbers_in(table.filled(position)), default=99) > _MOST_HOURS:
        return unit
    return said or unit


def load_unit(table: Table, position: int) -> str:
    """The unit of weight or volume, or the thing counted, in which a column is read."""
    named = named_load_unit(table, position)
    own = next((unit for unit in units_written(table.filled(position)) if unit in MEASURES), "")
    return named if not own or are_of_one_measure({named, own}) else own


def named_load_unit(table: Table, position: int) -> str:
    """That of its bare numbers: by the planner's word, the header, or a column of units."""
    if (stated := stated_unit(table, position)) in MEASURES:
        return stated
    said = senses_of(table.headers[position])
    if is_unit_column(table, position + 1) and len(beside := set(table.filled(position + 1))) == 1:
        said = said if said & MEASURES.keys() else senses_of(cell_text(beside.pop()))
    return next((unit for unit in MEASURES if unit in said), "")


def units_written(cells: Sequence[Cell]) -> list[str]:
    """Those that are written beside numbers, but for units of time, the first one first."""
    written = (readings(cell)[1] for cell in dict.fromkeys(cells) if isinstance(cell, str))
    return list(dict.fromkeys(UNITS[own] for own in written if own and own not in TIME_UNITS))


def are_of_one_measure(units: set[str]) -> bool:
    return units <= MEASURES.keys() and len({MEASURES[unit][0] for unit in units}) == 1


def is_unit_column(table: Table, position: int) -> bool:
    """Such as `UOM` or `Weight unit`, with words in it."""
    named = position < len(table.headers) and "unit" in senses_of(table.headers[position])
    return named and not looks.numbers_in(table.filled(position))


def rate_scale(table: Table, name: str) -> tuple[float, str]:
    """What turns a price of time into the model's, and the unit that its header prices."""
    position = table.columns[name]
    unit = stated_unit(table, position) or _time_unit_in(table.headers[position])
    if name not in _MINUTES_PRICED or unit not in SECONDS_IN:
        return 1, ""
    return _MINUTES_PRICED[name] * 60 / SECONDS_IN[unit], unit


def minutes_scale(table: Table, name: str) -> float:
    """What turns a field's bare numbers into minutes, or into the price of one; else 1."""
    field = table.field(name)
    if field.kind not in ("duration", "time", "window"):
        return rate_scale(table, name)[0]
    return SECONDS_IN[Column(field, unit=header_unit(table, name)).time_unit] / 60


def _time_unit_in(header: str) -> str:
    said = [
        word.senses for word in words_of(header) if len(word.text) > 1 or not word.text.isascii()
    ]
    return next((u for u in ("seconds", "minutes", "hours") if any(u in s for s in said)), "")
