"""Orders that are dropped or added, with the matrices that must follow them."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from dockline.errors import InputError
from dockline.model import Retailer, Scenario
from dockline.model.matrix import Matrix
from dockline.studies.changes import require

_OF_THE_SITE = ("vehicles", "address", "phone", "notes")  # true of any order that goes there


def drop_retailers(scenario: Scenario, ids: Collection[str]) -> Scenario:
    dropped = {_place(scenario, retailer_id) for retailer_id in ids}
    kept = [place for place in scenario.place_of.values() if place not in dropped]
    if not kept:
        raise InputError("That would drop every retailer. Keep at least one.")
    return _with_places(scenario, [scenario.retailers[place - 1] for place in kept], kept)


def add_rush_order(scenario: Scenario, order: Retailer, at: str | None = None) -> Scenario:
    """Add an order at its own position, or `at` the place of the retailer with that id.

    A matrix knows no roads to a new position, and a straight line among real roads would flatter
    the order. So with a matrix the order must be `at` a retailer, whose row and column it copies.
    """
    if not order.id or order.id in {scenario.depot.id, *scenario.place_of}:
        raise InputError("Give the rush order an id that the scenario does not have yet.")
    require("The rush order's demand", order.demand)
    require("The rush order's service time", order.service_time)
    if order.window_end < order.window_start:
        raise InputError("The rush order's window ends before it starts. Swap the two times.")
    retailers = scenario.retailers
    if at is not None:
        twin = _place(scenario, at)
        site = retailers[twin - 1]
        known = {field: getattr(order, field) or getattr(site, field) for field in _OF_THE_SITE}
        order = replace(order, position=site.position, **known)
        return _with_places(scenario, [*retailers, order], [*scenario.place_of.values(), twin])
    if has_matrix(scenario):
        raise InputError(
            "The scenario's travel comes from a matrix, which has no row for a new position. "
            "Put the rush order at the nearest retailer, or add it to your files."
        )
    if order.position is None:
        raise InputError("Give the rush order a position, or put it at a retailer.")
    return replace(scenario, retailers=(*retailers, order))


def has_matrix(scenario: Scenario) -> bool:
    return scenario.distances is not None or scenario.durations is not None


def _with_places(scenario: Scenario, retailers: Sequence[Retailer], places: list[int]) -> Scenario:
    """The scenario with these retailers, whose travel is that of these places of the old one."""

    def follow(matrix: Matrix | None) -> Matrix | None:
        if matrix is None:
            return None
        rows = [0, *places]
        # Two orders at one place are no distance apart, whatever the file had on its diagonal.
        return Matrix(np.where(np.equal.outer(rows, rows), 0.0, matrix.between(rows).values))

    return replace(
        scenario,
        retailers=tuple(retailers),
        distances=follow(scenario.distances),
        durations=follow(scenario.durations),
    )


def _place(scenario: Scenario, retailer_id: str) -> int:
    if retailer_id not in scenario.place_of:
        raise InputError(f'The scenario has no retailer "{retailer_id}". Choose one that it has.')
    return scenario.place_of[retailer_id]
