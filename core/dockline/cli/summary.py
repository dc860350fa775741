"""Standard output: a scenario or a plan in a screenful, with a depot's rules where they apply."""

from collections.abc import Callable

import rich.box
import rich.console
import rich.table
import typer
from rich.text import Text

from dockline.cli.terminal import printable
from dockline.intake import Reading
from dockline.model import Plan, Route, Rule, Scenario
from dockline.model.outline import Outline
from dockline.model.text import count_of, format_cost, format_number, format_time
from dockline.model.what_fits import in_real_money
from dockline.reports.labels import loads_of, vehicle_label
from dockline.reports.summary import Fact, cost_parts, headline, plan_title
from dockline.studies.replanning import count_moves

_MOST_SHOWN = 20  # of routes, and of skipped orders


def print_scenario(reading: Reading) -> None:
    scenario = reading.scenario
    demand = sum(retailer.demand for retailer in scenario.retailers)
    work = sum(map(scenario.processing_time, scenario.retailers))
    stations = scenario.workstations
    _say(
        f"{scenario.name or 'The scenario'}: {count_of(len(scenario.retailers), 'retailer')}, "
        f"{_fleet(scenario)}, a demand of {format_number(demand)}, {format_number(work, 1)} "
        f"minutes on {'the workstation' if stations == 1 else count_of(stations, 'workstation')}."
    )
    if scenario.rules:
        _say(f"It has {'; '.join(rule for rule in Rule if rule in scenario.rules)}.")
    for assumption in reading.assumptions:
        _say(f"Assumed: {assumption}")
    _say(f"No errors, {count_of(len(reading.warnings), 'warning')}.")


def print_plan(plan: Plan) -> None:
    _say(f"{plan_title(plan)} ({plan.method}, {plan.seconds:.1f} s)")
    if plan.skipped:
        _say(f"{count_of(len(plan.skipped), 'order')} skipped, and neither made nor delivered:")
        for skip in plan.skipped[:_MOST_SHOWN]:
            _say(f"  {plan.scenario.retailer(skip.retailer).name}: {skip.reason}")
        _say_rest(len(plan.skipped), "order")
        _say("")
    parts = cost_parts(in_real_money(plan)).items()
    by_part = ", ".join(f"{name.lower()} {format_cost(cost)}" for name, cost in parts)
    for fact in [*headline(plan), *_floor(plan), Fact("Cost by part", by_part)]:
        _say(f"  {fact.label:12} {fact.value}" + (f" ({fact.note})" if fact.note else ""))
    if plan.routes:
        rich.console.Console().print(_routes(plan))
        _say_rest(len(plan.routes), "route")


def _say(line: str) -> None:
    typer.echo(printable(line))


def _say_rest(count: int, noun: str) -> None:
    if count > _MOST_SHOWN:
        _say(f"And {count_of(count - _MOST_SHOWN, f'more {noun}')}: --out plan.xlsx has them all.")


def _fleet(scenario: Scenario) -> str:
    is_listed = all(vehicle.count == 1 for vehicle in scenario.fleet)
    return count_of(len(scenario.fleet), "vehicle" if is_listed else "vehicle type")


def _floor(plan: Plan) -> list[Fact]:
    scenario, facts = plan.scenario, []
    if Rule.WORKSTATIONS in scenario.rules and plan.production:
        used = len({order.workstation for order in plan.production})
        done = format_time(max(order.end for order in plan.production), scenario.clock_times)
        facts.append(Fact("Workstations", f"{used} of {scenario.workstations}", f"done at {done}"))
    if Rule.SETUPS in scenario.rules:
        minutes = format_number(len(plan.setups) * scenario.setup_time, 1)
        facts.append(Fact("Set-ups", f"{len(plan.setups):,}", f"{minutes} min in all"))
    if over := [shift.overtime for shift in plan.shifts if shift.overtime]:
        minutes = format_number(sum(over), 1)
        facts.append(Fact("Overtime", count_of(len(over), "vehicle"), f"{minutes} min in all"))
    return facts


def print_changes(start: Outline, plan: Plan) -> None:
    typer.echo(
        f"Stops that moved from their vehicle in the start plan: {count_moves(start, plan):,}. "
        "--out plan.pdf has the sheet of changes."
    )


def _routes(plan: Plan) -> rich.table.Table:
    scenario = plan.scenario

    def load(name: str, amount: float, room: float) -> str:
        limit = f"/{format_number(room)}" if room < float("inf") else ""
        return f"{name} {format_number(amount)}{limit}".lstrip()

    columns: dict[str, Callable[[Route], list[str]]] = {  # each gives a cell's lines
        "Route": lambda route: [str(route.number)],
        "Vehicle": lambda route: [vehicle_label(plan, route, 60)],
        "Trip": lambda route: [str(route.trip)],
        "Load": lambda route: [load(*amounts) for amounts in loads_of(plan, route)],
        "Ready": lambda route: [format_time(route.ready, scenario.clock_times)],
        "Leaves": lambda route: [format_time(route.departure, scenario.clock_times)],
        "Stops": lambda route: [
            " > ".join(scenario.retailer(s.retailer).name for s in route.stops)
        ],
    }
    if len(plan.shifts) == len(plan.routes):
        del columns["Trip"]
    table = rich.table.Table(box=rich.box.SIMPLE_HEAD, caption="Routes in production order")
    for header in columns:
        is_text = header in ("Vehicle", "Stops")
        table.add_column(header, justify="left" if is_text else "right", overflow="fold")
    for route in plan.routes[:_MOST_SHOWN]:
        table.add_row(*(Text("\n".join(map(printable, cell(route)))) for cell in columns.values()))
    return table
