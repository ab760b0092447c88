"""The search itself, which knows nothing of buildings.

A layout says how many storeys of wall each allowed bay gets. More walls do not always help, since
they draw force, so this is a local search: it adds whole stacks until a layout passes, and then
looks for a passing layout with fewer walls, starting from those that came nearest.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations, permutations
from typing import NamedTuple

Layout = tuple[int, ...]
PATIENCE = 3  # near misses to search round, in a row and in vain, before stopping


class Score(NamedTuple):
    passes: bool
    shortfall: float  # the lower, the nearer to passing; among passes, the more to spare


Rate = Callable[[Sequence[Layout]], Sequence[Score]]


def search_layouts(heights: Layout, rate: Rate, most_trials: int) -> list[tuple[Layout, Score]]:
    """Every layout tried: those that pass by their count of walls, then the rest, nearest first."""
    tried: dict[Layout, Score] = {}

    def attempt(layouts: Iterable[Layout]) -> None:
        new = [layout for layout in dict.fromkeys(layouts) if layout not in tried]
        new = new[: most_trials - len(tried)]
        tried.update(zip(new, rate(new), strict=True))

    def rank(layout: Layout) -> tuple[bool, int, float, Layout]:
        passes, shortfall = tried[layout]
        return not passes, sum(layout) * passes, round(shortfall, 6), layout

    def best() -> Layout:
        return min(tried, key=rank)

    attempt([current := (0,) * len(heights)])
    while not tried[best()].passes and current != heights and len(tried) < most_trials:
        grown = [_set(current, k, full) for k, full in enumerate(heights) if current[k] < full]
        attempt(grown)
        current = min(filter(tried.__contains__, grown), key=rank)
    searched: set[Layout] = set()
    vain = 0
    while vain <= PATIENCE and len(tried) < most_trials:
        leader = best()
        fewer_than = sum(leader) if tried[leader].passes else sum(heights) + 1
        left = [x for x in tried if x not in searched and (x == leader or sum(x) < fewer_than)]
        if not left:
            break
        searched.add(centre := min(left, key=rank))
        for moves in (_trimmed, _rearranged):
            attempt(x for x in moves(centre, heights) if sum(x) < fewer_than)
            if tried[best()].passes and sum(best()) < fewer_than:
                break
        vain = 0 if best() != leader else vain + 1
    return [(layout, tried[layout]) for layout in sorted(tried, key=rank)]


def _set(layout: Layout, bay: int, height: int) -> Layout:
    return (*layout[:bay], height, *layout[bay + 1 :])


def _trimmed(layout: Layout, heights: Layout) -> Iterator[Layout]:
    """With a stack gone, or the top off one stack or off all."""
    yield tuple(max(own - 1, 0) for own in layout)
    for bay, own in enumerate(layout):
        if own:
            yield from (_set(layout, bay, 0), _set(layout, bay, own - 1))


def _rearranged(layout: Layout, heights: Layout) -> Iterator[Layout]:
    """Pairs change together, since one change alone may twist the building."""
    for a, b in combinations(range(len(layout)), 2):
        yield _set(_set(layout, a, min(layout[b], heights[a])), b, min(layout[a], heights[b]))
        if layout[a] and layout[b]:
            yield _set(_set(layout, a, layout[a] - 1), b, layout[b] - 1)
            yield _set(_set(layout, a, 0), b, 0)
    for a, b in permutations(range(len(layout)), 2):
        if layout[a] and layout[b] < heights[b]:
            yield _set(_set(layout, a, layout[a] - 1), b, layout[b] + 1)
    for bay, own in enumerate(layout):
        if own < heights[bay]:
            yield _set(layout, bay, own + 1)
