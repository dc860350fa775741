"""Small seeded scenarios with every awkward feature of the problem, for tests of any solver."""

import math
import random

from dockline.model import Depot, Point, Retailer, Scenario, VehicleType
from dockline.travel.matrix import Matrix


def awkward_scenario(seed, size):
    """Each seed draws its own mix of counted fleets, odd matrices, zeros and hard windows.

    Every order fits some vehicle, but a counted fleet may be too small for all of them.
    """
    draw = random.Random(seed)

    def sometimes(value, otherwise, chance=0.2):
        return value if draw.random() < chance else otherwise

    def matrix(longest):
        places = range(size + 1)
        return Matrix(
            [[sometimes(0, draw.uniform(0, longest)) * (i != j) for j in places] for i in places]
        )

    def retailer(number):
        opens = draw.uniform(0, 150)
        return Retailer(
            id=f"R{number}",
            position=Point(draw.uniform(0, spread), draw.uniform(0, spread)),
            demand=sometimes(0.0, round(draw.uniform(1, 10), 1)),
            processing_time=sometimes(0.0, draw.uniform(0, work)),
            service_time=sometimes(0.0, draw.uniform(0, 10)),
            window_start=sometimes(-math.inf, opens),
            window_end=sometimes(math.inf, opens + sometimes(0, draw.uniform(0, 40))),
            early_penalty=draw.choice([None, None, 0.0, 0.3, 4.0, math.inf]),
            late_penalty=draw.choice([None, None, 0.0, 0.5, 6.0]),
        )

    spread, work = sometimes(0, 60, 0.1), sometimes(0, draw.choice([10, 40]), 0.15)
    counted = draw.random() < 0.5
    fleet = tuple(
        VehicleType(
            name=f"type {number}",
            capacity=draw.uniform(10, 30) if number == 0 else draw.uniform(4, 25),
            fixed_cost=sometimes(0.0, draw.uniform(5, 60)),
            cost_per_distance=sometimes(0.0, draw.uniform(0.5, 2), 0.1),
            count=sometimes(None, draw.randint(number == 0, max(2, size // 3)))
            if counted
            else None,
        )
        for number in range(draw.randint(1, 3))
    )
    return Scenario(
        retailers=tuple(retailer(number) for number in range(1, size + 1)),
        fleet=fleet,
        depot=Depot(position=Point(spread / 2, spread / 2)),
        production_start=draw.choice([0.0, 0.0, 25.0]),
        early_penalty=draw.choice([0.5, 1.0, math.inf]),
        late_penalty=draw.choice([1.0, 2.0]),
        speed=draw.choice([60.0, 40.0]),
        distances=sometimes(matrix(70), None, 0.4),
        durations=sometimes(matrix(50), None, 0.25),
    )
