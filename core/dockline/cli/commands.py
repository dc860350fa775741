"""The commands: serve the dashboard, solve, check and sweep."""

import os
from functools import partial
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from dockline import solvers
from dockline.cli import files, options, targets, terminal
from dockline.cli.summary import print_changes, print_plan, print_scenario
from dockline.errors import InputError, NoPlanError, Problem
from dockline.intake import Reading, parse_time
from dockline.launcher import serve
from dockline.model import Scenario
from dockline.model.feasibility import why_no_plan_exists
from dockline.model.outline import Outline
from dockline.reports.export import FORMATS, export
from dockline.reports.tables.changes import change_tables
from dockline.studies.shift import on_the_day

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)


@app.callback(invoke_without_command=True)
def dashboard(
    context: typer.Context,
    port: Annotated[int, Option(metavar="N", help="Of the dashboard.")] = 8501,
    address: Annotated[
        str, Option(metavar="A", help="For the dashboard to listen on.")
    ] = "127.0.0.1",
    osrm: options.Osrm = None,
    geocoder: options.Geocoder = None,
) -> None:
    """Plan production and delivery together. With no command, start the dashboard."""
    context.obj = osrm
    if geocoder:
        os.environ["DOCKLINE_GEOCODER"] = geocoder
    if context.invoked_subcommand is None:
        serve(port, address, osrm)


@app.command()
def solve(
    context: typer.Context,
    path: options.ScenarioPath,
    method: options.Method = "auto",
    time_limit: options.TimeLimit = 10.0,
    iterations: options.Iterations = None,
    seed: options.Seed = 0,
    workers: options.Workers = None,
    start: options.Start = None,
    move_penalty: options.MovePenalty = 0.0,
    now: options.Now = None,
    out: Annotated[
        list[Path] | None, Option(metavar="FILE", help=f"May repeat: {' '.join(FORMATS)}")
    ] = None,
    encoding: options.Encoding = None,
    osrm: options.Osrm = None,
    geocoder: options.Geocoder = None,
) -> None:
    """Plan a scenario and print a summary. Ctrl-C keeps the best plan so far."""
    reading = _read(context, path, encoding, osrm, geocoder)
    targets.check(out or [], FORMATS, path, [*reading.paths, *filter(None, [start])])
    scenario, earlier = reading.scenario, files.load_start(start)
    minutes = None if now is None else _time_now(now, scenario, earlier)
    with terminal.Meter() as meter:
        plan = meter.run(
            lambda stop: solvers.solve(
                scenario,
                method=method,
                time_limit=time_limit,
                iterations=iterations,
                seed=seed,
                workers=workers,
                start=earlier,
                move_penalty=move_penalty,
                now=minutes,
                progress=lambda progress: meter.show_solve(progress, time_limit),
                stop=stop,
            )
        )
    if iterations and plan.seconds >= 0.98 * time_limit and plan.status != "optimal":
        terminal.warn(["The time limit was reached, so the same seed may give another plan."])

    def content(extension: str) -> bytes:
        from dockline.travel.osrm import roads_to_draw

        roads = partial(roads_to_draw, url=osrm or context.obj)
        changes = change_tables(earlier, plan) if earlier else []
        return export(plan, extension, roads=roads, changes=changes)

    targets.write_all(out or [], content, lambda: print_plan(plan))
    if earlier:
        print_changes(earlier, plan)


@app.command()
def check(
    context: typer.Context,
    path: options.ScenarioPath,
    plan: Annotated[Path | None, Argument(metavar="[PLAN.json]", help="A plan to check.")] = None,
    encoding: options.Encoding = None,
    osrm: options.Osrm = None,
    geocoder: options.Geocoder = None,
) -> None:
    """List a scenario's problems and assumptions. With a plan, check and cost it."""
    reading = _read(context, path, encoding, osrm, geocoder)
    print_scenario(reading)
    if reasons := why_no_plan_exists(reading.scenario):
        raise NoPlanError(*reasons)
    if plan:
        checked = files.load_plan(reading.scenario, plan)
        typer.echo("\nThe plan keeps every rule.\n")
        print_plan(checked)


@app.command()
def sweep(
    context: typer.Context,
    path: options.ScenarioPath,
    vary: Annotated[
        list[str], Option(metavar="NAME=VALUES", help="Such as late_penalty=1,2,4. May repeat.")
    ],
    out: Annotated[
        list[Path] | None, Option(metavar="FILE.csv", help="For the rows, which are printed too.")
    ] = None,
    method: options.Method = "auto",
    time_limit: options.TimeLimit = 10.0,
    iterations: options.Iterations = None,
    seed: options.Seed = 0,
    workers: options.Workers = None,
    start: options.Start = None,
    move_penalty: options.MovePenalty = 0.0,
    now: options.Now = None,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Of a Dask cluster, to solve there.")
    ] = None,
    encoding: options.Encoding = None,
    osrm: options.Osrm = None,
    geocoder: options.Geocoder = None,
) -> None:
    """Solve for each combination of some settings. The limits hold for each one."""
    from dockline.studies import sweep as study

    variations = [study.parse_vary(text) for text in vary]
    reading = _read(context, path, encoding, osrm, geocoder)
    targets.check(out or [], [".csv"], path, [*reading.paths, *filter(None, [start])])
    scenario, earlier = reading.scenario, files.load_start(start)
    minutes = None if now is None else _time_now(now, scenario, earlier)
    terminal.warn(study.check_variations(scenario, variations))
    with terminal.Meter() as meter:
        result = meter.run(
            lambda stop: study.sweep(
                scenario,
                variations,
                method=method,
                time_limit=time_limit,
                iterations=iterations,
                seed=seed,
                workers=workers,
                start=earlier,
                move_penalty=move_penalty,
                now=minutes,
                scheduler=scheduler,
                progress=lambda done, total: meter.show(done / total, f"{done} of {total} solved"),
                on_compile=meter.show_compiling,
                stop=stop,
            )
        )
    terminal.warn(result.warnings())
    rows = result.to_csv()
    targets.write_all(out or [], lambda _: rows.encode(), lambda: typer.echo(rows, nl=False))
    if not any(row.plan for row in result.rows):
        raise NoPlanError(f"No combination has a plan. {result.rows[0].note}")


def _time_now(typed: str, scenario: Scenario, start: Outline | None) -> float:
    services = [time for trip in start.trips for time in trip.times.services] if start else []
    day = scenario.production_start, max(services, default=0.0)
    try:
        return on_the_day(scenario, parse_time(typed), *day)
    except InputError as error:
        raise InputError(Problem(str(error), column="--now")) from None


def _read(
    context: typer.Context, path: Path, encoding: str | None, osrm: str | None, geocoder: str | None
) -> Reading:
    """Its warnings are printed around whatever the command goes on to print."""
    reading = files.load(path, encoding, osrm or context.obj, geocoder)
    context.with_resource(terminal.warnings_around(reading.warnings))
    return reading
