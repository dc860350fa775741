import os
from dataclasses import replace

import numpy as np
import pytest

from dockline.errors import InputError
from dockline.model import Batch, Depot, evaluate
from dockline.travel.osrm import Server, ServerError, road_shapes, with_roads
from tests.travel.stub import Handler, replying, running_stub, scenario_at, scenario_in_a_row

DAY = scenario_in_a_row(3)


def stub_kilometres(size):
    steps = np.arange(size + 1) - np.arange(size + 1)[:, np.newaxis]
    return np.maximum(steps, -3 * steps)


def setting(value, legs, tables=("distances", "durations")):
    def edit(reply):
        for table in tables:
            for origin, destination in legs:
                reply[table][origin][destination] = value

    return edit


@pytest.mark.parametrize(("size", "requests"), [(1, 1), (99, 1), (100, 4), (230, 9)])
def test_blocks_join_into_kilometres_and_minutes_the_right_way_round(stub, server, size, requests):
    shares = []
    scenario, warnings = with_roads(scenario_in_a_row(size), server, progress=shares.append)
    assert scenario.arrays.distance == pytest.approx(stub_kilometres(size))
    assert scenario.arrays.duration == pytest.approx(2 * stub_kilometres(size))
    assert not warnings
    assert len(stub.requests) == len(shares) == requests
    assert shares[-1] == 1


def test_blocks_shrink_for_a_server_with_a_lower_limit(stub, server):
    stub.max_cells, stub.faults = 30 * 30, [replying(414)]
    scenario, _ = with_roads(scenario_in_a_row(60), server)
    assert scenario.arrays.distance == pytest.approx(stub_kilometres(60))


def test_blocks_do_not_shrink_for_ever(stub, server):
    stub.max_cells = 0
    with pytest.raises(ServerError, match="TooBig"):
        with_roads(DAY, server)


@pytest.mark.parametrize("change", [{"geographic": False}, {"depot": Depot()}])
def test_places_without_latitude_and_longitude_are_not_sent(stub, server, change):
    with pytest.raises(InputError, match="need a latitude and a longitude"):
        with_roads(replace(DAY, **change), server)
    assert not stub.requests


@pytest.mark.parametrize("table", ["distances", "durations"])
def test_an_island_is_refused_in_one_message(stub, server, table):
    stub.edit = setting(None, [(2, 0), (2, 1), (2, 3), (0, 2), (1, 2), (3, 2)], [table])
    with pytest.raises(InputError) as refusal:
        with_roads(DAY, server)
    (problem,) = refusal.value.problems
    assert '"R2" has no road to or from the depot and 2 other places.' in problem.message


def test_a_missing_leg_is_estimated_only_on_request(stub, server):
    stub.edit = setting(None, [(3, 0)])
    scenario, (warning,) = with_roads(DAY, server, estimate_missing=True)
    assert '"R3" has no road to the depot.' in warning.message
    assert scenario.arrays.distance[3, 0] == pytest.approx(DAY.arrays.distance[3, 0])
    assert scenario.arrays.duration[3, 0] == pytest.approx(DAY.arrays.duration[3, 0])
    assert scenario.arrays.distance[0, 3] == 3


@pytest.mark.parametrize("table", ["distances", "durations"])
def test_a_negative_leg_is_reported_and_estimated(stub, server, table):
    stub.edit = setting(-0.1, [(1, 2)], [table])
    scenario, (warning,) = with_roads(DAY, server)
    assert '"R2" was given a negative distance or time from "R1".' in warning.message
    assert scenario.arrays.distance[1, 2] == pytest.approx(DAY.arrays.distance[1, 2])
    assert scenario.arrays.duration[1, 2] == pytest.approx(DAY.arrays.duration[1, 2])


def test_two_retailers_at_one_place_are_no_distance_apart(stub, server):
    stub.edit = setting(-0.1, [(1, 2), (2, 2)])
    scenario, warnings = with_roads(scenario_at((10, 50), (10.01, 50), (10.01, 50)), server)
    assert not scenario.arrays.distance[1:, 1:].any()
    assert not warnings


def test_a_day_wholly_off_the_map_is_not_free_and_its_warnings_are_few(stub, server):
    def all_at_the_edge(reply):
        reply["distances"] = reply["durations"] = [[0] * 31] * 31
        reply["sources"] = [{"distance": 80_000}] * 31

    stub.edit, day = all_at_the_edge, scenario_in_a_row(30)
    scenario, warnings = with_roads(day, server)
    assert scenario.arrays.distance == pytest.approx(day.arrays.distance)
    assert warnings[0].message.startswith("The depot is 80 km from the road")
    assert [w.message for w in warnings[20:]] == ["The same goes for 11 more places."]


def test_the_cache_repeats_the_answer_and_its_warnings_without_asking(stub, server):
    stub.edit = lambda reply: reply["destinations"][1].update(distance=900)
    first = with_roads(DAY, server)
    assert with_roads(DAY, Server(stub.url)) == first
    assert len(first.warnings) == len(stub.requests) == 1


def test_an_interrupted_fetch_goes_on_where_it_stopped(stub, server):
    stub.faults = [Handler.answer, Handler.answer, replying(404)]
    with pytest.raises(ServerError):
        with_roads(scenario_in_a_row(120), server)
    stub.requests.clear()
    scenario, _ = with_roads(scenario_in_a_row(120), server)
    assert len(stub.requests) == 2
    assert scenario.arrays.distance == pytest.approx(stub_kilometres(120))


def test_another_server_is_asked_afresh(server):
    with_roads(DAY, server)
    with running_stub() as other:
        with_roads(DAY, Server(other.url))
    assert len(other.requests) == 1


def test_a_gap_is_not_remembered_once_the_map_is_mended(stub, server):
    stub.edit = setting(None, [(1, 2)])
    with_roads(DAY, server, estimate_missing=True)
    stub.edit = setting(700, [(1, 2)])
    assert with_roads(DAY, server).scenario.arrays.distance[1, 2] == 0.7


@pytest.mark.parametrize(
    "spoil",
    [
        lambda entry: os.utime(entry, (0, 0)),
        lambda entry: entry.write_bytes(b""),
        lambda entry: entry.write_bytes(entry.read_bytes()[:200]),
    ],
)
def test_an_old_or_damaged_entry_is_fetched_again(stub, server, cache_folder, spoil):
    first = with_roads(DAY, server)
    spoil(*cache_folder.iterdir())
    assert with_roads(DAY, server) == first
    assert len(stub.requests) == 2


def test_roads_are_fetched_when_the_cache_cannot_be_written(server, cache_folder):
    cache_folder.write_text("a file is in the way")
    assert with_roads(DAY, server).scenario.arrays.distance[0, 1] == 1


def test_a_long_route_is_drawn_in_stretches_and_asked_for_once(stub, server):
    scenario, _ = with_roads(scenario_in_a_row(250), server)
    plan = evaluate(scenario, [Batch(0, tuple(range(1, 251)))])
    stub.requests.clear()
    (shape,) = road_shapes(plan, server)
    places = [*range(201), *range(200, 251), 0]
    assert np.array(shape) == pytest.approx(np.array([(50, 10 + p / 100) for p in places]))
    assert road_shapes(plan, server) == [shape]
    assert len(stub.requests) == 2


def test_a_plan_costed_on_straight_lines_is_not_drawn_on_roads(stub, server):
    assert road_shapes(evaluate(DAY, [Batch(0, (1, 2, 3))]), server) is None
    assert not stub.requests
