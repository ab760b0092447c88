"""CPU time and peak memory."""

import sys
import time
from collections.abc import Callable
from pathlib import Path


def cpu_seconds(work: Callable[[], object], runs: int = 3) -> float:
    """The least of several runs."""
    times = []
    for _ in range(runs):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def peak_mb() -> float:
    if sys.platform == "win32":
        return float("nan")
    if sys.platform == "linux":  # where getrusage would count the parent's peak too
        return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) / 2**10
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
