"""What a solver or a planner decides: batches in production order, each with its vehicle."""

from collections.abc import Iterable, Sequence
from itertools import count
from typing import NamedTuple


class Batch(NamedTuple):
    """A route before it is timed. A list of these, in production order, decides a whole plan.

    A vehicle makes its trips in that order too. An order that is in no batch is skipped.
    """

    vehicle: int  # position in the fleet
    stops: tuple[int, ...]  # place numbers in visiting order, without the depot
    number: int = 0  # which vehicle of the type, from 1; 0 is one that makes no other trip
    stations: tuple[int, ...] = ()  # for each stop, from 0; with none the evaluator chooses


def trips_by_vehicle(batches: Iterable[Batch]) -> list[list[int]]:
    """For each vehicle used, the positions of its batches."""
    trips: dict[tuple[int, int], list[int]] = {}
    for position, batch in enumerate(batches):
        trips.setdefault((batch.vehicle, batch.number or -1 - position), []).append(position)
    return list(trips.values())


def numbered(batches: Sequence[Batch]) -> tuple[Batch, ...]:
    """Each vehicle without a number gets the lowest that is free in its type."""
    taken = {(batch.vehicle, batch.number) for batch in batches}
    numbers = {batch.vehicle: count(1) for batch in batches}

    def free(vehicle: int) -> int:
        return next(number for number in numbers[vehicle] if (vehicle, number) not in taken)

    return tuple(batch._replace(number=batch.number or free(batch.vehicle)) for batch in batches)
