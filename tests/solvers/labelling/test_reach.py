import math
import threading
from itertools import pairwise, permutations

import pytest

from dockline.solvers.labelling.alarm import alarm_for
from dockline.solvers.labelling.reach import reach_of
from dockline.solvers.run import Run
from tests.scenarios import awkward_scenario


@pytest.mark.parametrize("seed", range(20))
def test_reach_is_the_least_over_every_detour(seed):
    scenario = awkward_scenario(seed, 4)
    arrays, reach = scenario.arrays, reach_of(scenario)
    minutes = arrays.service[:, None] + arrays.duration
    for place in range(1, 5):
        others = set(range(1, 5)) - {place}
        ways = [(0, *via, place) for count in range(4) for via in permutations(others, count)]
        for found, lengths in (
            (reach.minutes, minutes),
            (reach.outward, arrays.distance),
            (reach.homeward, arrays.distance.T),
        ):
            least = min(sum(lengths[leg] for leg in pairwise(way)) for way in ways)
            assert found[place] == pytest.approx(least)


def test_the_alarm_goes_off_once_the_run_is_stopped_and_leaves_no_thread():
    run, threads = Run(deadline=math.inf), threading.active_count()
    with alarm_for(run) as alarm:
        assert not alarm[0]
        run.stop.set()
        for _ in range(3000):
            if alarm[0]:
                break
            threading.Event().wait(0.01)
        assert alarm[0]
    assert threading.active_count() <= threads
