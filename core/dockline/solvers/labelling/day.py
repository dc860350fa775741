"""The day as the bounds and proofs see it, which `relax` makes from a scenario.

It has one workstation, and its trips are independent of each other. Times count from the
production start.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from dockline.model.arrays import Bools, Floats, Ints


class Network(NamedTuple):
    """What a kernel needs to build the routes of one vehicle type."""

    # By place, of which 0 is the depot.
    demand: Floats
    further_load: Floats  # the one further load that limits this type the most
    processing: Floats
    release: Floats
    opens: Floats
    closes: Floats
    early: Floats
    late: Floats  # the depot's closing and lateness are those of a trip's end
    way: Floats  # the fewest minutes from the start of loading to the arrival
    # By origin and destination.
    travel: Floats  # what the leg costs
    minutes: Floats  # from the start of service, or of loading, to the arrival


class Reach(NamedTuple):
    """By place, the least over every detour: with a matrix, the direct leg may be longer."""

    outward: Floats
    homeward: Floats


@dataclass(frozen=True, kw_only=True)
class Day:
    """Every plan of the scenario is a plan of this day too, at no greater cost."""

    # By place.
    demand: Floats
    loads: Floats  # a column for each further load
    allowed: Bools  # a column for each vehicle type
    processing: Floats
    release: Floats
    service: Floats
    opens: Floats
    closes: Floats
    early: Floats  # may be inf
    late: Floats  # never inf
    skip: Floats  # inf where the order must be served
    # By origin and destination, and to and from the depot.
    distance: Floats
    duration: Floats
    least_distance: Reach
    least_duration: Reach
    # By vehicle type.
    capacity: Floats
    capacities: Floats
    available: Ints
    max_trips: Ints
    fixed_cost: Floats
    cost_per_distance: Floats
    cost_per_minute: Floats  # of a trip, from its loading to its end
    pace: Floats  # a factor on durations
    returns: Bools
    loading_time: Floats
    shift_start: Floats
    shift_end: Floats  # a trip pays `late_return` for each minute that it ends after this
    late_return: Floats
    longest: Floats  # a vehicle pays `overtime` for each minute that its trips add up to beyond it
    overtime: Floats
    # Once for each trip.
    setup_time: float = 0.0
    setup_cost: float = 0.0

    @property
    def size(self) -> int:
        return len(self.demand) - 1

    @property
    def measures(self) -> list[tuple[Floats, Floats]]:
        """The demand and each further load, by place, with its limit by vehicle type."""
        return [(self.demand, self.capacity), *zip(self.loads.T, self.capacities.T, strict=True)]

    @property
    def time_matters(self) -> bool:
        """Whether anything can be late at a cost."""
        return bool(self.late.any() or (self.late_return * np.isfinite(self.shift_end)).any())

    @cached_property
    def total_work(self) -> float:
        """No plan keeps the workstation busy for longer."""
        return float(self.processing.sum()) + self.size * self.setup_time

    @cached_property
    def required(self) -> Bools:
        """By place, whether it has an order that must be served."""
        return np.isinf(self.skip) & (np.arange(len(self.skip)) > 0)

    @cached_property
    def carries(self) -> Bools:
        """By place and vehicle type, whether there is one that can take the order alone."""
        fits: Bools = self.allowed & (self.available > 0)
        for load, limit in self.measures:
            fits[load[:, None] > limit] = False
        return fits

    @cached_property
    def horizon(self) -> float:
        """No trip need end later than this."""
        waits = (self.total_work, self.opens.max(), self.release.max(), self.shift_start.max())
        longest_legs = self.service + self.pace.max() * self.duration.max(axis=1)
        return float(max(waits) + self.loading_time.max() + longest_legs.sum())

    def way(self, vehicle: int) -> Floats:
        """By place, the type's fewest minutes from the start of loading to its arrival."""
        way: Floats = self.loading_time[vehicle] + self.pace[vehicle] * self.least_duration.outward
        return way

    def busy_minutes(self, vehicle: int, stops: tuple[int, ...]) -> float:
        """A trip's loading, driving and service."""
        path = (0, *stops, 0) if self.returns[vehicle] else (0, *stops)
        driving = self.pace[vehicle] * self.duration[path[:-1], path[1:]].sum()
        return float(self.loading_time[vehicle] + driving + self.service[list(stops)].sum())

    def network(self, vehicle: int, minute_price: float = 0.0) -> Network:
        """The type's legs, each with the cost of its distance and of its minutes."""
        minutes = self.pace[vehicle] * self.duration
        travel = self.cost_per_distance[vehicle] * self.distance
        if not self.returns[vehicle]:
            minutes[:, 0] = travel[:, 0] = 0.0
        minutes += self.service[:, None]
        minutes[0] += self.loading_time[vehicle]
        if price := self.cost_per_minute[vehicle] + minute_price:
            travel += price * minutes
        closes, late = self.closes.copy(), self.late.copy()
        closes[0], late[0] = self.shift_end[vehicle], self.late_return[vehicle]
        return Network(
            demand=self.demand,
            further_load=self.further_load(vehicle)[0],
            processing=self.processing,
            release=np.maximum(self.release, self.shift_start[vehicle]),
            opens=self.opens,
            closes=closes,
            early=self.early,
            late=late,
            way=self.way(vehicle),
            travel=travel,
            minutes=minutes,
        )

    def further_load(self, vehicle: int) -> tuple[Floats, float]:
        """The further load that fills the type the soonest, and its limit; zeros if none can."""
        totals, limits = self.loads.sum(axis=0), self.capacities[vehicle]
        if not (totals > limits).any():
            return np.zeros_like(self.demand), 0.0
        tightest = int(np.argmin(limits / np.maximum(totals, np.finfo(float).eps)))
        return self.loads[:, tightest].copy(), float(limits[tightest])
