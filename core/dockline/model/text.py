"""Numbers, times and gaps as a planner reads them, the same on every page and in every report."""

import math

from dockline.model.plan import Plan, is_proven, proven_gap

MINUTES_A_DAY = 24 * 60

_WEAK_GAP = 0.3  # beyond it a share would be read as the plan's fault, which it does not show


def format_number(value: float, decimals: int = 2) -> str:
    """With thousands separators and no trailing zeros: 1,250.5."""
    text = f"{value:z,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def format_cost(value: float) -> str:
    return f"{value:z,.2f}"


def format_time(minutes: float, clock_times: bool) -> str:
    """`08:30` or `1d 02:00` on the clock, else the minutes; nothing for a window's open side."""
    if math.isinf(minutes):
        return ""
    if not clock_times:
        return format_number(minutes, 1)
    day, minute = divmod(round(minutes), MINUTES_A_DAY)
    clock = f"{minute // 60:02}:{minute % 60:02}"
    return f"{day}d {clock}" if day else clock


def count_of(count: int, noun: str, plural: str = "") -> str:
    """`1 stop`, `2 stops`."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def describe_gap(plan: Plan) -> str:
    """How good the plan is proven to be. Each figure is rounded so that the claim stays true."""
    cost, claimed = plan.cost.total, plan.claimed_bound
    if plan.status == "optimal":
        return "proven best"
    if plan.lower_bound and has_weak_proof(plan):
        least = format_cost(math.floor(plan.lower_bound * 100) / 100)
        return f"weak proof: no plan costs under {least}"
    if plan.gap is not None:
        return at_most(plan.gap)
    if (gap := proven_gap(cost, claimed)) is not None:
        claim = "that no plan is cheaper" if is_proven(cost, claimed) else at_most(gap)
        return f"unchecked: its file claims {claim}"
    return "not proven how close to the best"


def has_weak_proof(plan: Plan) -> bool:
    return plan.gap is not None and plan.gap > _WEAK_GAP


def at_most(gap: float) -> str:
    return f"at most {math.ceil(gap * 1000) / 10:,.1f}% above the best possible"
