"""Standard output: a scenario or a plan in a screenful."""

import rich.box
import rich.console
import rich.table
import typer
from rich.text import Text

from dockline.cli.terminal import printable
from dockline.intake import Reading
from dockline.model import Plan
from dockline.model.text import count_of, format_cost, format_number, format_time
from dockline.reports.summary import headline, plan_title

_ROUTES_SHOWN = 20


def print_scenario(reading: Reading) -> None:
    scenario = reading.scenario
    demand = sum(retailer.demand for retailer in scenario.retailers)
    work = sum(map(scenario.processing_time, scenario.retailers))
    typer.echo(
        f"{printable(scenario.name) or 'The scenario'}: "
        f"{count_of(len(scenario.retailers), 'retailer')}, "
        f"{count_of(len(scenario.fleet), 'vehicle type')}, a demand of {format_number(demand)}, "
        f"{format_number(work, 1)} minutes on the workstation."
    )
    for assumption in reading.assumptions:
        typer.echo(f"Assumed: {printable(str(assumption))}")
    typer.echo(f"No errors, {count_of(len(reading.warnings), 'warning')}.")


def print_plan(plan: Plan) -> None:
    cost = plan.cost
    typer.echo(f"{printable(plan_title(plan))} ({printable(plan.method)}, {plan.seconds:.1f} s)")
    for fact in headline(plan):
        typer.echo(f"  {fact.label:12} {fact.value}" + (f" ({fact.note})" if fact.note else ""))
    typer.echo(
        f"  {'Cost by part':12} fixed {format_cost(cost.fixed)}, travel {format_cost(cost.travel)},"
        f" earliness {format_cost(cost.earliness)}, lateness {format_cost(cost.lateness)}"
    )
    rich.console.Console().print(_routes(plan))
    if (hidden := len(plan.routes) - _ROUTES_SHOWN) > 0:
        typer.echo(f"And {count_of(hidden, 'more route')}: --out plan.xlsx writes them all.")


def _routes(plan: Plan) -> rich.table.Table:
    scenario = plan.scenario
    table = rich.table.Table(box=rich.box.SIMPLE_HEAD, caption="Routes in production order")
    for header in ("Route", "Vehicle", "Load", "Ready", "Leaves", "Stops"):
        is_text = header in ("Vehicle", "Stops")
        table.add_column(header, justify="left" if is_text else "right", overflow="fold")
    for number, route in enumerate(plan.routes[:_ROUTES_SHOWN], 1):
        cells = (
            str(number),
            route.vehicle,
            f"{format_number(route.load)}/{format_number(scenario.vehicle(route.vehicle).capacity)}",
            format_time(route.ready, scenario.clock_times),
            format_time(route.departure, scenario.clock_times),
            " > ".join(scenario.retailer(stop.retailer).name for stop in route.stops),
        )
        table.add_row(*(Text(printable(cell)) for cell in cells))
    return table
