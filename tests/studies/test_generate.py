import pytest

from dockline.errors import InputError
from dockline.studies.generate import LOADS, day_scenario, paper_scenario


def test_a_seed_repeats_its_scenario_and_another_seed_does_not():
    assert paper_scenario(6, 3, seed=1) == paper_scenario(6, 3, seed=1)
    assert paper_scenario(6, 3, seed=1).retailers != paper_scenario(6, 3, seed=2).retailers


def test_a_paper_scenario_has_the_size_asked_for_and_one_cost_per_distance():
    scenario = paper_scenario(7, 4, seed=0)
    assert (len(scenario.retailers), len(scenario.fleet)) == (7, 4)
    assert {vehicle.cost_per_distance for vehicle in scenario.fleet} == {1.0}


@pytest.mark.parametrize("load", LOADS)
def test_the_load_is_the_share_of_eight_hours_that_the_workstation_works(load):
    work = day_scenario(200, load, seed=0).arrays.processing.sum()
    assert work == pytest.approx(LOADS[load] * 480, rel=1e-4)


def test_impossible_requests_are_refused_with_the_choices():
    with pytest.raises(InputError, match="easy, busy, rush"):
        day_scenario(10, "calm", seed=0)
    with pytest.raises(InputError, match="Give 1 to 4"):
        paper_scenario(5, 9, seed=0)
    with pytest.raises(InputError, match="Give 1 or more"):
        paper_scenario(0, 2, seed=0)
