"""A column that splits a table into days, depots or runs."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

from dockline.intake.fields import Role
from dockline.intake.headers import key_of
from dockline.intake.tables.table import Table
from dockline.intake.tables.unused import unused_columns
from dockline.intake.values import looks, times
from dockline.intake.values.cells import Cell, label, to_cell
from dockline.intake.words import senses_of

_MOST_GROUPS = 400
_NO_GROUP = {"lat", "lon", "x", "y", "position", "distance"}
_NO_GROUP |= {"result", "cost", "max", "count", "per"}


@dataclass(frozen=True)
class Group:
    table: Table
    position: int

    @property
    def header(self) -> str:
        return self.table.headers[self.position]

    @cached_property
    def kind(self) -> str:
        """`date`, `depot`, `status`, or nothing if the column does not say."""
        senses, cells = senses_of(self.header), self.table.filled(self.position)
        if looks.like_dates(cells) or (senses & {"date", "day"} and not senses & {"time", "hours"}):
            return "date"
        if (
            senses & {"status", "available"}
            and not looks.like("time", cells)
            and len(self.sizes) < 10
        ):
            return "status"
        names_it = self.table.role == "depot" and self.table.claim_of(self.position) in (
            "id",
            "name",
        )
        return "depot" if names_it or ("depot" in senses and "time" not in senses) else ""

    @cached_property
    def values(self) -> list[str]:
        """By row."""
        return [self._shown[row.at(self.position)].casefold() for row in self.table.rows]

    @cached_property
    def sizes(self) -> Counter[str]:
        """The number of rows with each value, in the order of the file."""
        return Counter(filter(None, self.values))

    @cached_property
    def labels(self) -> dict[str, str]:
        """Each value as it is written."""
        return {text.casefold(): text for text in self._shown.values() if text}

    def value_of(self, given: object) -> str:
        return self._text(to_cell(given)).casefold()

    def repeats_rows(self) -> bool:
        """Whether the same retailers or vehicles come again under other values, and only there."""
        table = self.table
        if self.kind == "status":
            return False
        if table.role == "depot":
            return len({tuple(map(row.at, table.columns.values())) for row in table.rows}) > 1
        names = [name for name in ("id", "vehicle_id", "name", "type") if table.has_values(name)]
        if not names or table.corrections.add_up or (table.role, names[0]) == ("retailers", "type"):
            return False
        ids = [table.cell(row, names[0]) for row in table.rows]
        repeats, within = (
            len(ids) - len(set(keys)) for keys in (ids, zip(ids, self.values, strict=True))
        )
        return repeats > 0 and (2 * within < repeats or (self.kind == "date" and within < repeats))

    def counterparts(self, tables: Mapping[Role, Table], values: set[str]) -> Iterator["Group"]:
        """The column that splits each other table the same way, unless that has its own `only`."""
        for table in tables.values():
            if table.role == self.table.role or self.kind == "status":
                continue
            own = set(map(table.position_of, table.corrections.only))
            groups = [Group(table, p) for p in range(len(table.headers)) if p not in own]
            named = [g for g in groups if key_of(g.header) == key_of(self.header)]
            is_split = self.kind or "route" in senses_of(self.header)
            alike = [g for g in groups if self.kind and g.kind == self.kind]
            holding = [g for g in named + alike if not values.isdisjoint(g.sizes)]
            yield from (holding or [g for g in named if is_split and len(g.sizes) > 1])[:1]

    @cached_property
    def _shown(self) -> dict[Cell, str]:
        cells = dict.fromkeys(row.at(self.position) for row in self.table.rows)
        return {cell: self._text(cell) for cell in cells}

    @cached_property
    def _date_order(self) -> str | None:
        texts = (cell for cell in self.table.filled(self.position) if isinstance(cell, str))
        return self.table.corrections.dates or times.settle_date_order(texts)

    def _text(self, cell: Cell) -> str:
        """A date, with or without a time, is 2026-03-02 wherever that is certain."""
        is_serial = re.fullmatch(r"[45]\d{4}", label(cell))  # a date cell that has lost its format
        if is_serial and "date" in senses_of(self.header):
            return str(times.SERIAL_ZERO.date() + timedelta(int(label(cell))))
        options = times.moments(cell) if isinstance(cell, str) else {}
        days = {m.day for order, m in options.items() if m.day}
        if len(days) > 1 and self._date_order:
            days = {options[self._date_order].day or 1}
        return str(date.fromordinal(min(days))) if len(days) == 1 else label(cell)


def groups_of(tables: Mapping[Role, Table]) -> list[Group]:
    """The columns that may split the tables, and that the planner has said nothing about."""
    spare = {role: unused_columns(table) for role, table in tables.items()}
    keys = Counter(key_of(t.headers[p]) for role, t in tables.items() for p in spare[role])
    groups = []
    for role, table in tables.items():
        dismissed = table.dismissed | table.explained
        names = [table.columns[n] for n in ("name", "id") if role == "depot" and n in table.columns]
        for position in spare[role] + names:
            group, senses = Group(table, position), senses_of(table.headers[position])
            if (position in dismissed and position not in names) or senses & _NO_GROUP:
                continue
            shared = keys[key_of(group.header)] > 1 and senses <= {"id", "number", "no"}
            may_split = group.header and (shared or "route" in senses or group.kind)
            if may_split and role != "places" and 1 < len(group.sizes) <= _MOST_GROUPS:
                groups.append(group)
        groups += _dated_windows(table)
    # The day of delivery goes before the day of ordering.
    return sorted(groups, key=lambda group: "order" in senses_of(group.header))


def _dated_windows(table: Table) -> list[Group]:
    """Windows or shifts whose dates tell the days apart."""
    starts = [table.columns[n] for n in ("window_start", "shift_start") if n in table.columns]
    groups = [Group(table, position) for position in starts if position not in table.explained]
    return [g for g in groups if looks.like_dated(table.filled(g.position)) and len(g.sizes) > 1]
