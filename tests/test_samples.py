import pytest

import dockline
from dockline import intake, samples


@pytest.mark.parametrize(("title", "size"), list(zip(samples.SAMPLES, (8, 60, 500), strict=True)))
def test_each_sample_reads_without_a_warning(title, size):
    reading = intake.read(samples.SAMPLES[title])
    assert len(reading.scenario.retailers) == size
    assert not reading.warnings


@pytest.mark.parametrize("title", list(samples.SAMPLES)[:2])
def test_a_samples_plan_mixes_vehicles_and_has_a_few_late_stops(title):
    plan = dockline.solve(samples.load(title), method="search", iterations=5000, workers=1)
    assert len({route.vehicle for route in plan.routes}) > 1
    assert 0 < sum(stop.minutes_late > 0 for stop in plan.stops) < len(plan.stops) / 3
