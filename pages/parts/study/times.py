"""Times as a planner types them."""

from dockline.model import Scenario
from dockline.model.text import MINUTES_A_DAY, format_time


def as_typed(scenario: Scenario, minutes: float) -> str:
    """With no thousands separator, which could be read back as a decimal comma."""
    return format_time(minutes, scenario.clock_times).replace(",", "")


def on_the_day(scenario: Scenario, minutes: float, start: float, end: float) -> float:
    """On a day that runs past midnight, 01:30 is the next morning's if that is nearer to it."""
    later = minutes + MINUTES_A_DAY
    runs_on = scenario.clock_times and end > MINUTES_A_DAY
    return later if runs_on and minutes < start and later - end < start - minutes else minutes
