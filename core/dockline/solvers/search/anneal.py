"""The search's main kernels: rounds of ruin and recreate, accepted by simulated annealing."""

import math
from typing import NamedTuple

from dockline.solvers.compiled import inner_kernel, kernel
from dockline.solvers.search.chance import below, uniform
from dockline.solvers.search.day import Day
from dockline.solvers.search.draft import NONE, Draft, copy_changes, copy_draft
from dockline.solvers.search.fleet import take_cheapest_vehicle
from dockline.solvers.search.production import (
    drop_empty_routes,
    move_turn,
    reschedule,
    route_at,
    shuffle_batches,
)
from dockline.solvers.search.recreate import recreate, total_cost
from dockline.solvers.search.reshape import add_vehicle, change_vehicle, exchange_tails, split_route
from dockline.solvers.search.routes import refresh
from dockline.solvers.search.ruin import remove_strings, shed_overload
from dockline.solvers.search.tuning import Tuning

_ROUNDING = 1e-9  # a smaller share of the cost is no change
_LEARNING_RATE = 0.01


class Drafts(NamedTuple):
    current: Draft
    trial: Draft  # equal to `current` between rounds
    best: Draft


@kernel
def anneal(
    day: Day, drafts: Drafts, tuning: Tuning, rounds: int, done: float, total: float, scale: float
) -> float:
    """Run rounds at the temperature `heat * scale`, and return both as they then stand.

    `heat` falls by the factor `cooling` each round. `scale` follows a low quantile of the cost
    increases that rounds propose, so the same heats suit any scenario's units and penalties.
    """
    current, trial, best = drafts
    now, new = current.tally[0], trial.tally[0]
    for k in range(rounds):
        heat = tuning.hot * (tuning.cold / tuning.hot) ** ((done + k) / total)
        luck = -math.log(uniform(trial))
        if uniform(trial) < tuning.shuffle and now.shortfall == 0:
            shuffle_batches(day, trial, heat * scale)
            new.cost, accepted = total_cost(day, trial), True
        elif now.shortfall > 0:  # a tight fleet: cost can wait until every stop has a place
            _ruin(day, trial, tuning)
            recreate(day, trial, tuning, math.inf)
            accepted = new.shortfall <= now.shortfall + 0.05 * luck
        else:
            allowed = heat * scale * luck
            _ruin(day, trial, tuning)
            recreate(day, trial, tuning, now.cost + max(allowed, scale) + tuning.abandon * scale)
            increase = new.cost - now.cost
            accepted = new.shortfall == 0 and increase <= allowed
            if increase > _ROUNDING * now.cost:
                scale *= 1 + _LEARNING_RATE * (tuning.quantile - (increase < scale))
                scale = min(scale, now.cost)
            if tuning.x:
                scale = now.cost / len(day.places)

        if accepted:
            if _is_better(current, best) and not _is_better(trial, current):
                copy_draft(current, best)
            copy_changes(trial, trial, current)
        else:
            copy_changes(trial, current, trial)
    if _is_better(current, best):
        copy_draft(current, best)
    return scale


@inner_kernel
def _is_better(draft: Draft, other: Draft) -> bool:
    ours, theirs = draft.tally[0], other.tally[0]
    if ours.shortfall != theirs.shortfall:
        return bool(ours.shortfall < theirs.shortfall)
    return bool(ours.cost < theirs.cost * (1 - _ROUNDING))


@inner_kernel
def _ruin(day: Day, draft: Draft, tuning: Tuning) -> None:
    """Loosen some stops around a random one, and perhaps reshape its route first."""
    tally, centre = draft.tally[0], 1 + below(draft, len(day.places) - 1)
    slot = draft.stops[centre].route
    if slot == NONE or draft.routes[slot].pinned:
        return
    if uniform(draft) < tuning.exchange_tails:
        exchange_tails(day, draft, centre)
    elif uniform(draft) < tuning.split_route:
        split_route(day, draft, centre)
    if uniform(draft) < tuning.shift:
        turn = draft.routes[slot].turn
        move_turn(draft, turn, min(tally.routes - 1, max(0, turn - 4 + below(draft, 9))))
    remove_strings(day, draft, tuning, centre)
    downsize = uniform(draft) < tuning.downsize
    for turn in range(tally.routes):
        route = route_at(draft, turn)
        if route.touched:
            shed_overload(day, draft, route)
            if downsize:
                take_cheapest_vehicle(day, draft, route)
    if uniform(draft) < tuning.change_vehicle:
        change_vehicle(day, draft, slot)
    else:
        drop_empty_routes(draft)
    if uniform(draft) < tuning.add_vehicle:
        add_vehicle(day, draft, tuning.y)
    for turn in range(tally.routes):
        if route_at(draft, turn).touched:
            refresh(day, draft, draft.sequence[turn])
    reschedule(day, draft, 0, tally.routes)
