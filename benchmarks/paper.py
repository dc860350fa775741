"""The paper's experiment, as on the Methods page: `python -m benchmarks.paper`."""

import argparse
import sys

from benchmarks.measure import hardware, markdown_table
from dockline.reports.methods import experiment_summary, experiment_table
from dockline.studies.methods import PAPER_RETAILERS, Case, paper_experiment


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--retailers", type=int, default=PAPER_RETAILERS[-1], help="the most")
    parser.add_argument("--scip-seconds", type=float, default=60.0)
    parser.add_argument("--lagrangian-seconds", type=float, default=5.0)
    parser.add_argument("--seed", type=int, default=0, help="of the generated instances")
    options = parser.parse_args()
    cases = paper_experiment(
        range(PAPER_RETAILERS[0], options.retailers + 1),
        direct_limit=options.scip_seconds,
        relaxed_limit=options.lagrangian_seconds,
        seed=options.seed,
        progress=announce,
    )
    table = experiment_table(cases)
    print(markdown_table(list(table.columns), table.texts()))
    print(f"\n{experiment_summary(cases)}")
    print(f"Seed {options.seed}, one core. {hardware('pyscipopt')}")


def announce(case: Case) -> None:
    print(f"{case.retailers} retailers and {case.types} types: done", file=sys.stderr)


if __name__ == "__main__":
    main()
