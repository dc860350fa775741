"""The small changes that the repair tries. None is checked against the fleet here."""

from collections.abc import Iterator
from itertools import combinations, permutations, product
from typing import TypeVar

T = TypeVar("T")
Stops = tuple[int, ...]


def reordered(items: tuple[T, ...]) -> Iterator[tuple[T, ...]]:
    """One item moved elsewhere, or one stretch reversed: of a route's stops, or of the batches."""
    for source, target in permutations(range(len(items)), 2):
        rest = items[:source] + items[source + 1 :]
        yield (*rest[:target], items[source], *rest[target:])
    for first, last in combinations(range(len(items) + 1), 2):
        if last - first > 2:
            yield items[:first] + items[first:last][::-1] + items[last:]


def exchanged(one: Stops, other: Stops) -> Iterator[tuple[Stops, Stops]]:
    """Two routes after they swap their tails, or a stop for a stop, or one hands a stop over."""
    for a, b in product(range(len(one) + 1), range(len(other) + 1)):
        yield one[:a] + other[b:], other[:b] + one[a:]
        for given, taken in ((1, 0), (0, 1), (1, 1)):
            yield (
                one[:a] + other[b : b + taken] + one[a + given :],
                other[:b] + one[a : a + given] + other[b + taken :],
            )
