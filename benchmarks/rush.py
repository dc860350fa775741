"""What one rush order does to a plan: `python -m benchmarks.rush [SCENARIO ...]`.

It runs on the samples, on three generated days of 100, and on any scenarios that are named.
"""

import math
import sys
import time
from collections.abc import Iterator
from dataclasses import replace

from benchmarks.measure import hardware, markdown_table
from dockline import Plan, Scenario, read_scenario, samples, solve
from dockline.studies.branch import fit_in
from dockline.studies.changes.orders import add_rush_order
from dockline.studies.generate import day_scenario
from dockline.studies.replanning import count_moves, usual_move_penalty

PLAN_SECONDS, AGAIN_SECONDS = 10.0, 5.0
HUGE, MODERATE = 1e6, 10.0
TARGETS = (
    "Targets: a huge penalty moves no stop; a penalty of 10 does no worse, counting 10 a move, "
    "than a huge one or none; the fitted answer comes within 2 s."
)


def scenarios(paths: list[str]) -> Iterator[tuple[str, Scenario]]:
    yield from ((title, samples.load(title)) for title in samples.SAMPLES)
    yield from ((f"{kind}, 100", day_scenario(100, kind, 0)) for kind in ("easy", "busy", "rush"))
    yield from ((path.rstrip("/").rpartition("/")[2], read_scenario(path)) for path in paths)


def with_rush_order(day: Scenario) -> Scenario:
    """An order of the median size, at that retailer, due with the first quarter of the others."""
    typical = sorted(day.retailers, key=lambda retailer: retailer.demand)[len(day.retailers) // 2]
    due = sorted(retailer.window_end for retailer in day.retailers)[len(day.retailers) // 4]
    order = replace(typical, id="rush", name="", window_start=-math.inf, window_end=due)
    return add_rush_order(day, order, at=typical.id)


def row(name: str, day: Scenario) -> tuple[object, ...]:
    held, changed = solve(day, method="search", time_limit=PLAN_SECONDS), with_rush_order(day)

    def again(penalty: float) -> Plan:
        return solve(
            changed, method="search", start=held, move_penalty=penalty, time_limit=AGAIN_SECONDS
        )

    def shown(plan: Plan) -> str:
        return f"{plan.cost.total - held.cost.total:+,.1f}, {count_moves(held, plan)}"

    def worth(plan: Plan) -> float:
        return plan.cost.total + MODERATE * count_moves(held, plan)

    huge, moderate, none = plans = [again(penalty) for penalty in (HUGE, MODERATE, 0)]
    began = time.perf_counter()
    fitted = fit_in(changed, held, usual_move_penalty(held))
    seconds = time.perf_counter() - began
    ahead = min(worth(huge), worth(none)) - worth(moderate)
    return name, *map(shown, plans), f"{ahead:z,.1f}", shown(fitted), f"{seconds:.2f}"


def main() -> None:
    header = ("Day", "Huge", "10", "None", "10 is ahead by", "Fitted in", "Its seconds")
    print(markdown_table(header, [row(name, day) for name, day in scenarios(sys.argv[1:])]))
    print(f"\nEach move penalty has the cost added, and the stops moved.\n{TARGETS}\n{hardware()}")


if __name__ == "__main__":
    main()
