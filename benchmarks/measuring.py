"""CPU time and peak memory."""

import math
import sys
import time
from collections.abc import Callable
from itertools import product
from pathlib import Path


def in_turns(
    *works: Callable[[], object], clock: Callable[[], float] = time.process_time
) -> list[float]:
    """Each one's least seconds in three rounds, so that a slow spell falls on all alike."""
    least = [math.inf] * len(works)
    for _, (number, work) in product(range(3), enumerate(works)):
        start = clock()
        work()
        least[number] = min(least[number], clock() - start)
    return least


def peak_mb() -> float:
    if sys.platform == "win32":
        return float("nan")
    if sys.platform == "linux":  # where getrusage would count the parent's peak too
        return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) / 2**10
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
