"""A setting with the values to try, as a planner types it: `late_penalty=1,2,4`."""

import difflib
import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from dockline.errors import InputError, Problem
from dockline.intake import parse_time
from dockline.intake.fields import FLEET_FIELDS, SETTINGS
from dockline.model import Scenario
from dockline.model.text import format_time
from dockline.studies.changes.fleet import checked
from dockline.studies.sweep.settings import Setting, settings_of

MAX_COMBINATIONS = 10_000

_WORKING_DAY = 480  # minutes, to suggest where the scenario has no limit


@dataclass(frozen=True)
class Variation:
    name: str
    values: tuple[float, ...]
    labels: tuple[str, ...]  # the values as they were typed, which is how they are shown

    @property
    def rising(self) -> list[int]:
        """The positions of the values, from the lowest value to the highest."""
        return sorted(range(len(self.values)), key=self.values.__getitem__)


def parse_vary(text: str) -> Variation:
    """Read `name=value,value`. The name is checked later, against the scenario."""
    name, _, listed = text.rpartition("=")
    name, labels = name.strip(), tuple(filter(None, map(str.strip, listed.split(","))))
    if not name or not labels:
        raise InputError(f'"{text}" is not a setting with values. Write it as late_penalty=1,2,4.')
    return Variation(name, tuple(_number(name, label) for label in labels), labels)


def check_variations(scenario: Scenario, variations: Sequence[Variation]) -> tuple[Problem, ...]:
    """Raise InputError with all that is wrong. Return warnings of settings with little effect."""
    settings, names = settings_of(scenario), [variation.name for variation in variations]
    faults = [fault for variation in variations for fault in _faults(variation, settings)]
    faults += [
        f"{name} is varied twice. Give all its values in one list."
        for name in dict.fromkeys(names)
        if names.count(name) > 1
    ]
    if not variations:
        faults.append(f"Nothing is varied. Choose from: {_choices(settings)}.")
    if (size := math.prod(len(v.values) for v in variations)) > MAX_COMBINATIONS:
        faults.append(
            f"That is {size:,} combinations, and the limit is {MAX_COMBINATIONS:,}. "
            "Give fewer values."
        )
    if faults:
        raise InputError(*faults)
    return tuple(Problem(settings[n].caveat, column=n) for n in names if settings[n].caveat)


def varied(scenario: Scenario, values: dict[str, float]) -> Scenario:
    """The scenario with these values, by the names of their settings."""
    changed = scenario
    for name, setting in settings_of(scenario).items():
        if name in values:
            changed = setting.apply(changed, values[name])
    for vehicle, before in zip(changed.fleet, scenario.fleet, strict=True):
        if vehicle != before:
            checked(vehicle)  # only now, since a shift's two ends move one after the other
    return changed


def suggested_values(scenario: Scenario, name: str) -> str:
    """Values around the scenario's own, for a planner to start from."""
    setting = settings_of(scenario)[name]
    now, field = setting.now, setting.field
    if field.kind == "time":
        unset = scenario.production_start + (_WORKING_DAY if now > 0 else 60)
        middle = now if math.isfinite(now) else unset
        times = sorted({max(middle + step, 0) for step in (-60, -30, 0, 30, 60)})
        return ", ".join(format_time(t, True) if scenario.clock_times else f"{t:g}" for t in times)
    if field.kind == "count":
        values = [0, 1, 2, 4, now] if now == math.inf else [now + k for k in range(-2, 3)]
    elif name.startswith("depot."):
        values = [now + k * (0.1 if scenario.geographic else 5) for k in range(-2, 3)]
    elif field.name == "max_duration" and now == math.inf:
        values = [_WORKING_DAY + step for step in (-120, -60, 0, 60)] + [now]
    elif field.name == "skip_penalty" and now == math.inf:
        values = [25, 50, 100, 200, now]
    elif now == 0 and field.rule:
        values = [0, 5, 10, 20, 40]
    elif name == "window_margin":
        values = [0, 10, 20, 30, 60]
    elif now in (0, math.inf):
        values = [0, 0.5, 1, 2, now]
    elif "penalty" in name:
        values = [now * factor for factor in (0.25, 0.5, 1, 2, 4)]
    else:
        values = [now * factor for factor in (0.8, 0.9, 1, 1.1, 1.2)]
    return ", ".join(f"{value:.10g}" for value in sorted(set(filter(setting.allows, values))))


def _number(name: str, label: str) -> float:
    """NaN, which no setting allows, stands for what cannot be read until the range is known."""
    with suppress(ValueError):
        return float(label)
    field = (SETTINGS | FLEET_FIELDS).get(name.rpartition(".")[2])
    if field and field.kind in ("time", "duration"):
        with suppress(InputError):
            return parse_time(label)
    return math.nan


def _choices(settings: dict[str, Setting]) -> str:
    """A fleet's names would fill the screen, so they are given by an example."""
    fleet = [name for name in settings if name.startswith("fleet.")]
    columns = ", ".join(dict.fromkeys(name.rpartition(".")[2] for name in fleet))
    example = next((name for name in fleet if name.endswith(".count")), "")
    others = ", ".join(name for name in settings if not name.startswith("fleet."))
    return f"{others}; or, like {example}, any vehicle, type or * with one of {columns}"


def _faults(variation: Variation, settings: dict[str, Setting]) -> list[str]:
    name = variation.name
    if name not in settings:
        nearest = difflib.get_close_matches(name, settings, n=1)
        hint = f" Did you mean {nearest[0]}?" if nearest else ""
        return [f'"{name}" cannot be varied here.{hint} Choose from: {_choices(settings)}.']
    allowed = settings[name]
    faults = [
        f'{name} cannot be "{label}". Give {allowed.words}.'
        for label, value in zip(variation.labels, variation.values, strict=True)
        if not allowed.allows(value)
    ]
    if not faults and len(set(variation.values)) < len(variation.values):
        faults.append(f"{name} has a value twice in {', '.join(variation.labels)}. Give each once.")
    return faults
