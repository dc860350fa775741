"""The scenarios that come with Dockline."""

from functools import cache

from dockline.folders import dashboard_folder
from dockline.intake import read_scenario
from dockline.model import Scenario

_DATA = dashboard_folder() / "data"

SAMPLES = {
    "Eight shops": _DATA / "eight-shops",
    "Thuringia, 60 towns": _DATA / "thuringia",
    "Big city, 500 shops": _DATA / "big-city",
}
OPENING = "Thuringia, 60 towns"  # what a new browser sees: real places, so a real map


@cache
def load(title: str) -> Scenario:
    return read_scenario(SAMPLES[title])


def is_sample(scenario: Scenario) -> bool:
    """Whether it is one of them, unchanged."""
    return any(scenario.fingerprint == load(title).fingerprint for title in SAMPLES)
