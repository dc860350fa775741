"""The results as Markdown: by scenario, by solver, and Dockline against the best peer."""

from collections.abc import Callable, Iterable, Sequence
from statistics import fmean
from typing import NamedTuple

from benchmarks.measure import markdown_table
from benchmarks.peers.cases import Case
from benchmarks.peers.contenders import Contender, Result
from dockline.model.text import format_cost

_TIE = 1e-9  # a share of the cost: two sums of the same plan can differ by this


class Race(NamedTuple):
    """Every contender on one scenario with one seed."""

    case: Case
    seed: int
    results: dict[Contender, Result | None]

    @property
    def best(self) -> float | None:
        """The known cost, or else the cheapest plan of this race."""
        costs = [result.cost for result in self.results.values() if result]
        return min(costs, default=None) if self.case.known is None else self.case.known

    @property
    def best_peer(self) -> float | None:
        costs = [result.cost for who, result in self.results.items() if result and who.peer]
        return min(costs, default=None)


def report(races: Sequence[Race]) -> str:
    best = "the cheapest plan found" if races[0].case.known is None else "the known cost"
    parts = [f"Cost above {best}:", by_scenario(races), by_solver(races)]
    contenders = list(races[0].results)
    ours = [contender for contender in contenders if not contender.peer]
    if 0 < len(ours) < len(contenders):
        parts += ["Cost against the best peer's on each scenario:", against_peers(races, ours)]
    return "\n\n".join(parts)


def by_scenario(races: Sequence[Race]) -> str:
    header = ["Scenario", "Seed", "Cost", *(contender.title for contender in races[0].results)]
    return markdown_table(header, map(_scenario_row, races))


def by_solver(races: Sequence[Race]) -> str:
    header = ["Solver", "Cores", "Plans", "Mean", "Worst", "Mean bound", "Proven", "Longest"]
    return markdown_table(header, (_solver_row(races, who) for who in races[0].results))


def against_peers(races: Sequence[Race], ours: Iterable[Contender]) -> str:
    header = ["Solver", "Mean", "Worst", "Cheaper", "Level", "Dearer"]
    return markdown_table(header, (_against_row(races, contender) for contender in ours))


def _scenario_row(race: Race) -> list[object]:
    best = race.best
    gaps = [
        _percent([_above(result.cost, best)]) if result and best is not None else "no plan"
        for result in race.results.values()
    ]
    return [race.case.name, race.seed, "" if best is None else format_cost(best), *gaps]


def _solver_row(races: Sequence[Race], contender: Contender) -> list[object]:
    found = [(r, race.best) for race in races if (r := race.results[contender])]
    gaps = [_above(r.cost, best) for r, best in found if best is not None]
    # No bound counts as a bound of 0, so that giving up on hard scenarios does not lift the mean.
    bounds = [_above(r.bound or 0, best) for r, best in found if best is not None]
    return [
        contender.title,
        contender.cores,
        f"{len(found)}/{len(races)}",
        _percent(gaps),
        _percent(gaps, max),
        _percent(bounds) if any(r.bound for r, _ in found) else "",
        sum(r.proven for r, _ in found),
        f"{max(r.seconds for r, _ in found):.1f} s" if found else "",
    ]


def _against_row(races: Sequence[Race], contender: Contender) -> list[object]:
    """Having no plan where a peer has one counts as dearer, and the reverse as cheaper."""
    pairs = [(race.results[contender], race.best_peer) for race in races]
    gaps = [_above(ours.cost, peer) for ours, peer in pairs if ours and peer is not None]
    cheaper = sum(g < -_TIE for g in gaps) + sum(bool(ours) and p is None for ours, p in pairs)
    dearer = sum(g > _TIE for g in gaps) + sum(not ours and p is not None for ours, p in pairs)
    level = len(races) - cheaper - dearer
    return [contender.title, _percent(gaps), _percent(gaps, max), cheaper, level, dearer]


def _above(cost: float, reference: float) -> float:
    if reference == 0:
        return float("inf") if cost else 0.0
    return cost / reference - 1


def _percent(shares: Sequence[float], summary: Callable[[Sequence[float]], float] = fmean) -> str:
    return f"{summary(shares):+z.2%}" if shares else ""
