"""Alike vehicles of a listed fleet are one type to every solver, and get their names back after."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from dockline.model.batch import Batch, numbered
from dockline.model.scenario import Scenario


class Kinds:
    """A scenario's fleet with single vehicles merged where no order or cost tells them apart."""

    def __init__(self, scenario: Scenario) -> None:
        groups: dict[object, list[int]] = {}
        for row, vehicle in enumerate(scenario.fleet):
            access = scenario.arrays.allowed[:, row].tobytes()
            likeness = (replace(vehicle, name="", type="", features=()), access)
            groups.setdefault(likeness if vehicle.count == 1 else row, []).append(row)
        self.members = list(groups.values())  # for each kind, its rows of the fleet
        self._kind_of = {
            row: (kind, number)
            for kind, rows in enumerate(self.members)
            for number, row in enumerate(rows, 1)
        }
        self.listed = self.scenario = scenario
        if len(groups) < len(scenario.fleet):
            firsts = ((scenario.fleet[rows[0]], len(rows)) for rows in self.members)
            fleet = (replace(first, count=size) if size > 1 else first for first, size in firsts)
            self.scenario = replace(scenario, fleet=tuple(fleet))

    def rows_like(self, row: int) -> list[int]:
        """The rows of the listed fleet that are of one kind with this one."""
        return self.members[self._kind_of[row][0]]

    def could_be(self, row: int, name: str, number: int) -> bool:
        """Whether a vehicle of this row could be swapped for the one with that name and number."""
        rows = self.rows_like(row)
        return self.listed.vehicle_of.get(name) in rows and (len(rows) == 1 or number == 1)

    def merged(self, batches: Iterable[Batch]) -> tuple[Batch, ...]:
        """Batches of the listed fleet, as batches of `self.scenario`."""

        def merge(batch: Batch) -> Batch:
            kind, number = self._kind_of[batch.vehicle]
            is_listed = len(self.members[kind]) > 1
            return batch._replace(vehicle=kind, number=number if is_listed else batch.number)

        return tuple(map(merge, batches))

    def named(self, batches: Sequence[Batch]) -> tuple[Batch, ...]:
        """The other way. A kind's vehicle with the number k is its k-th row."""

        def name(batch: Batch) -> Batch:
            rows = self.members[batch.vehicle]
            if len(rows) == 1:
                return batch._replace(vehicle=rows[0])
            return batch._replace(vehicle=rows[batch.number - 1], number=1)

        return tuple(map(name, numbered(batches)))
