import threading
from types import SimpleNamespace

import pytest

from dockline.model import Batch, evaluate
from dockline.reports import methods as report
from dockline.studies.generate import day_scenario, paper_scenario
from dockline.studies.methods import Case, compare_methods, paper_experiment
from tests.brute_force import best_cost


def test_the_rate_of_cost_divides_by_the_optimum_unlike_the_papers_table():
    def plan(total):
        return SimpleNamespace(cost=SimpleNamespace(total=total), status="optimal")

    printed = 0.265  # row 17 of Table 1, where CPLEX gives 603 and the relaxation 820
    assert printed == pytest.approx((820 - 603) / 820, abs=5e-4)
    assert Case(plan(603), plan(603), plan(820)).rate_of_cost == pytest.approx(0.360, abs=5e-4)


def test_a_case_that_nothing_proved_has_no_rate_of_cost():
    unproven = evaluate(paper_scenario(1, 2, seed=0), [Batch(0, (1,))])
    case = Case(unproven, unproven, unproven)
    assert case.rate_of_cost is None
    assert report.experiment_summary([case]) == "scip proved 0 of 1 case."


def test_a_refusal_is_kept_in_words_and_the_other_methods_still_run():
    refused, planned = compare_methods(
        day_scenario(60, "easy", seed=0), ["scip", "search"], time_limit=0.1
    )
    assert refused.plan is None
    assert "Use auto" in refused.refusal
    assert [row[0] for row in report.trials_table([refused, planned]).rows] == ["search"]


def test_stop_ends_a_comparison_after_the_method_at_work():
    stop = threading.Event()
    stop.set()
    (trial,) = compare_methods(paper_scenario(4, 2, seed=0), ["search", "scip"], stop=stop)
    assert len(trial.plan.stops) == 4


def test_the_experiment_tabulates_true_optima_and_keeps_whole_cases_on_stop():
    stop = threading.Event()
    cases = paper_experiment(
        [2, 3, 4],
        [2],
        relaxed_limit=0.5,
        stop=stop,
        progress=lambda case: case.retailers == 3 and stop.set(),
    )
    optima = [best_cost(paper_scenario(size, 2, seed=0)) for size in (2, 3)]
    assert [row["optimum"] for row in report.experiment_table(cases).records()] == pytest.approx(
        optima
    )
    assert report.cost_figure(cases).data[0].y == pytest.approx(optima)
    assert report.time_figure(cases).data[1].y == tuple(case.relaxed.seconds for case in cases)
