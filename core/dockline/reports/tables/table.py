"""A table whose columns know what they hold, so that each format can write them its own way."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from enum import Enum, auto
from typing import TYPE_CHECKING, Any, TypeVar

from dockline.model import Plan
from dockline.model.text import format_cost, format_number, format_time

if TYPE_CHECKING:
    import pandas as pd


class Kind(Enum):
    TEXT = auto()
    COUNT = auto()
    NUMBER = auto()
    COST = auto()
    MINUTES = auto()  # a length of time, or a moment of a scenario that is given in minutes
    CLOCK = auto()  # a moment, held as minutes and shown as 08:30
    SHARE = auto()  # held as 0.25 and shown as 25%

    def text(self, value: Any) -> str:
        """The value as a planner reads it. None is a blank."""
        if value is None:
            return ""
        match self:
            case Kind.TEXT | Kind.COUNT:
                return str(value)
            case Kind.NUMBER:
                return format_number(value, 3 if abs(value) < 1 else 2)
            case Kind.COST:
                return format_cost(value)
            case Kind.MINUTES | Kind.CLOCK:
                return format_time(value, clock_times=self is Kind.CLOCK)
            case Kind.SHARE:
                return f"{value:.1%}"


_Item = TypeVar("_Item")
Columns = dict[str, tuple[Kind, Callable[[_Item], Any]]]  # each with how to read it from an item


def time_kind(plan: Plan) -> Kind:
    return Kind.CLOCK if plan.scenario.clock_times else Kind.MINUTES


def finite(value: float) -> float | None:
    """No limit is a blank."""
    return value if math.isfinite(value) else None


@dataclass(frozen=True)
class Table:
    title: str
    columns: dict[str, Kind]
    rows: list[tuple[Any, ...]]

    @staticmethod
    def of(title: str, columns: Columns[_Item], items: Iterable[_Item]) -> Table:
        """A row for each item."""
        rows = [tuple(read(item) for _, read in columns.values()) for item in items]
        return Table(title, {name: kind for name, (kind, _) in columns.items()}, rows)

    def without(self, names: Collection[str]) -> Table:
        return self._arranged([name for name in self.columns if name not in names])

    def with_column_moved(self, moved: str, before: str) -> Table:
        names = [name for name in self.columns if name != moved]
        names.insert(names.index(before), moved)
        return self._arranged(names)

    def _arranged(self, names: list[str]) -> Table:
        indexes = [list(self.columns).index(name) for name in names]
        rows = [tuple(row[index] for index in indexes) for row in self.rows]
        return Table(self.title, {name: self.columns[name] for name in names}, rows)

    @property
    def keys(self) -> list[str]:
        """The columns as other programs get them, with `Service start` as `service_start`."""
        return [name.lower().replace(" ", "_") for name in self.columns]

    @property
    def numeric(self) -> list[bool]:
        """For each column, whether it lines up on the right."""
        return [kind is not Kind.TEXT for kind in self.columns.values()]

    def texts(self) -> list[list[str]]:
        kinds = self.columns.values()
        return [[k.text(value) for k, value in zip(kinds, row, strict=True)] for row in self.rows]

    def records(self) -> list[dict[str, Any]]:
        keys = self.keys
        return [dict(zip(keys, row, strict=True)) for row in self.rows]

    def decimals(self) -> dict[str, int]:
        """For each column of real numbers, the decimals to show in all its cells, to line up."""
        return {
            name: max((len(kind.text(row[n]).partition(".")[2]) for row in self.rows), default=0)
            for n, (name, kind) in enumerate(self.columns.items())
            if kind in _DECIMALS
        }

    def frame(self) -> pd.DataFrame:
        """For a page: clock times are text, and numbers are rounded but still sort as numbers."""
        import pandas as pd

        frame = pd.DataFrame(self.rows, columns=list(self.columns))
        for index, (name, kind) in enumerate(self.columns.items()):
            if kind in (Kind.CLOCK, Kind.SHARE):
                frame[name] = [kind.text(row[index]) for row in self.rows]
            elif kind is Kind.COUNT:
                frame[name] = frame[name].astype("Int64")
            elif kind in _DECIMALS:
                frame[name] = frame[name].astype(float).round(_DECIMALS[kind])
        return frame


_DECIMALS = {Kind.NUMBER: 3, Kind.COST: 2, Kind.MINUTES: 1}
