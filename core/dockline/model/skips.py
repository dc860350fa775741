"""Why a plan leaves an order out."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from dockline.model.batch import Batch, trips_by_vehicle
from dockline.model.feasibility import carriers, orders_out_of_reach, why_no_vehicle
from dockline.model.plan import Skip
from dockline.model.scenario import Scenario
from dockline.model.text import format_cost
from dockline.model.what_fits import is_stand_in


def skipped_orders(scenario: Scenario, batches: Sequence[Batch]) -> tuple[Skip, ...]:
    """Every order that is in no batch. A reason that holds for any plan comes first."""
    arrays, served = scenario.arrays, {place for batch in batches for place in batch.stops}
    places = [place for place in scenario.place_of.values() if place not in served]
    if not places:
        return ()
    used = Counter(batches[trips[0]].vehicle for trips in trips_by_vehicle(batches))
    spare = arrays.available > np.array([used[k] for k in range(len(scenario.fleet))])
    able, out_of_reach, skips = carriers(arrays), orders_out_of_reach(scenario), []
    for place in places:
        retailer, penalty = scenario.retailers[place - 1], float(arrays.skip[place])
        found = f"no place for it was found under its skip penalty of {format_cost(penalty)}."
        if not able[place].any():
            reason = why_no_vehicle(scenario, retailer)
        elif place in out_of_reach:
            reason = out_of_reach[place]
        elif is_stand_in(penalty):
            reason = "No vehicle was found with the room and the time for it."
        elif (able[place] & spare).any():
            reason = f"It is cheaper to leave out: {found}"
        else:
            reason = f"Every vehicle that could take it is in use, and {found}"
        skips.append(Skip(retailer.id, reason, penalty))
    return tuple(skips)
