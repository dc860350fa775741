"""The search's parameters: one set for every scenario."""

from typing import NamedTuple


class Tuning(NamedTuple):
    removed: float = 10.0  # stops that a round takes off their routes, on average
    longest_string: float = 10.0
    split_string: float = 0.5  # chance that a string spares some stops in its middle
    by_turn: float = 0.1  # chance of ruining routes that are made, not driven, near each other
    exchange_tails: float = 0.1  # chance that a round begins with this move
    change_vehicle: float = 0.2
    add_vehicle: float = 0.05
    downsize: float = 0.5  # chance that ruined routes give up their spare capacity
    blink: float = 0.01  # chance of overlooking a position
    discount: float = 0.2
    shuffle: float = 0.05  # chance that a round only reorders batches
    quantile: float = 0.2  # the temperature follows this quantile of the rounds' cost increases
    hot: float = 1.2  # as a multiple of it, at the start...
    cold: float = 0.04  # ...and at the end
    near: float = 50.0
    abandon: float = 0.0
    split_route: float = 0.03
    shift: float = 0.0
    timely: float = 0.0
    x: float = 1.0
    y: float = 0.5


TUNING = Tuning()
