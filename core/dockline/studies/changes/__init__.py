"""The changes that branch a scenario. Each gives a new scenario, or says why it cannot."""

import math

from dockline.errors import InputError


def require(what: str, value: float, *, positive: bool = False) -> None:
    if not 0 <= value < math.inf or (positive and value == 0):
        raise InputError(f"{what} is {value:g}. Give {'more than 0' if positive else '0 or more'}.")
