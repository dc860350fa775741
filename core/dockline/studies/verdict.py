"""Whether a difference in cost comes from the change, or from the luck of the search."""

import math
from dataclasses import dataclass

from dockline.errors import DocklineError
from dockline.model import Plan, evaluate
from dockline.model.begun import NOTHING_BEGUN
from dockline.model.text import at_most, count_of, format_cost, has_weak_proof
from dockline.model.underway import begun_by
from dockline.model.what_fits import in_real_money, stand_in_of
from dockline.solvers.start import carry_over
from dockline.studies.moves import Move, moved_stops

SAME_COST = 0.005  # less than shows in a cost


@dataclass(frozen=True)
class Difference:
    """How a plan differs from the first."""

    name: str
    saving: float  # negative when it is dearer
    certain: bool  # that it would outlast a perfect solve of both scenarios
    verdict: str  # both of those in words
    moves: tuple[Move, ...]


def difference(base: Plan, name: str, plan: Plan, *, exchanged: bool = False) -> Difference:
    """`exchanged` says that each plan's search has had the other's routes to start from."""
    base, plan = in_real_money(base), in_real_money(plan)
    saving = base.cost.total - plan.cost.total
    certain, reason = _weigh(base, plan, saving, exchanged)
    verdict = f"{_amount(saving, base.cost.total)} {reason}".strip()
    return Difference(name, saving, certain, verdict, moved_stops(base, plan))


def _amount(saving: float, base_cost: float) -> str:
    if abs(saving) < SAME_COST:
        return "Costs the same."
    amount = format_cost(abs(saving)) + (f" ({abs(saving) / base_cost:.1%})" if base_cost else "")
    return f"Saves {amount}." if saving > 0 else f"Costs {amount} more."


def _weigh(base: Plan, plan: Plan, saving: float, exchanged: bool) -> tuple[bool, str]:
    """Whether the difference is certain, and why."""
    if not _are_comparable(base, plan):
        left = f"It leaves out {count_of(len(plan.skipped), 'order')}"
        return False, f"{left} against {len(base.skipped):,}, so the costs are not comparable."
    if base.scenario.fingerprint == plan.scenario.fingerprint:
        return True, "Both plans are for the same scenario."
    base = base.given_cost(_cost_of_routes(plan, base))  # a bound that is undercut is none
    plan = plan.given_cost(_cost_of_routes(base, plan))
    if base.status == plan.status == "optimal":
        return True, "Both plans are proven best, so that is the true effect of the change."
    if abs(saving) < SAME_COST:
        return False, "A longer search might still find a difference."
    cheaper, dearer = (plan, base) if saving > 0 else (base, plan)
    proven = (dearer.lower_bound or 0.0) - cheaper.cost.total
    if proven >= SAME_COST:
        at_least = format_cost(math.floor(proven * 100) / 100)
        return True, f"At least {at_least} of that is proven to come from the change."
    luck = min(dearer.cost.total - _cost_of_routes(cheaper, dearer), abs(saving))
    if luck >= SAME_COST:
        return False, (
            f"Of that, {format_cost(luck)} comes from the search, not the change: "
            "the cheaper plan's routes save that much in the other scenario too."
        )
    if exchanged:
        return False, (
            "Each side was given the other's best routes, so that is more than one search's luck, "
            "though it is not proven."
        )
    if dearer.gap is None:
        doubt = "The dearer plan has no proven gap"
    elif has_weak_proof(dearer):
        doubt = "The dearer plan has only a weak proof"
    else:
        doubt = f"That is within the gap of the dearer plan, which is {at_most(dearer.gap)}"
    return False, f"{doubt}, so a longer search could change it.{_without_search(base, plan)}"


def _are_comparable(one: Plan, other: Plan) -> bool:
    """An order that is left out at a stand-in price is in no cost, and so looks like a saving."""
    if not (stand_in_of(one.scenario) or stand_in_of(other.scenario)):
        return True
    return {skip.retailer for skip in one.skipped} == {skip.retailer for skip in other.skipped}


def _without_search(base: Plan, plan: Plan) -> str:
    saving = base.cost.total - _cost_of_routes(base, plan)
    if not SAME_COST <= abs(saving) < math.inf:
        return ""
    effect = "saves" if saving > 0 else "costs"
    return f" With the routes left as they were, the change {effect} {format_cost(abs(saving))}."


def _cost_of_routes(plan: Plan, other: Plan) -> float:
    """What the plan's routes would cost in the other's scenario; inf if they are no plan of it."""
    try:
        begun = NOTHING_BEGUN if other.now is None else begun_by(other.scenario, plan, other.now)
        batches, _ = carry_over(other.scenario, plan, begun=begun)
        tried = evaluate(other.scenario, batches, begun)
    except DocklineError:
        return math.inf
    return in_real_money(tried).cost.total if _are_comparable(tried, other) else math.inf
