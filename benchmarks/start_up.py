"""How long `naejin --help` takes, against a Python that does nothing."""

import shutil
import subprocess
import sys
import time
from pathlib import Path


def best_of(command: list[str], runs: int = 15) -> float:
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        subprocess.run(command, check=True, capture_output=True)
        times.append(time.perf_counter() - start)
    return min(times)


def main() -> None:
    program = shutil.which("naejin", path=Path(sys.executable).parent) or "naejin"
    bare, ours = best_of([sys.executable, "-c", "pass"]), best_of([program, "--help"])
    print(f"python {bare * 1e3:.0f} ms, naejin --help {ours * 1e3:.0f} ms")
    print(f"  {ours / bare:.1f} x (target: 10 or less)")
