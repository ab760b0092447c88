"""Screening: how a sheet's time grows with its length, and what a second worker gains."""

import random
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

from benchmarks.frames import Grid
from benchmarks.measuring import in_turns

_CHILD = """import sys, time
from benchmarks.measuring import peak_mb
from naejin.kernel import screen
import naejin.plugins.screening.job
start = time.process_time()
assert all(entry["rank"] for entry in screen(sys.argv[1], sys.argv[2]))
print(time.process_time() - start, peak_mb())
"""


def write_sheet(path: Path, count: int) -> None:
    rng = random.Random(count)
    lines = ["building,storey,built,grade,zone,soil,height_m,floor_area_m2,column_m2,wall_x_m2"]
    for number in range(count):
        about = f"{rng.randint(1960, 2005)},II,I,S{rng.randint(1, 5)}"
        area = rng.uniform(200, 900)
        sizes = f"3.3,{area:.1f},{area * rng.uniform(0.008, 0.02):.2f},{rng.uniform(0, 3):.2f}"
        lines += [f"B{number},{storey},{about},{sizes}" for storey in range(1, 5)]
    path.write_text("\n".join(lines))


def sheet_cost(folder: Path, count: int) -> tuple[float, float]:
    """CPU seconds, without loading the program, and peak memory."""
    write_sheet(folder / "stock.csv", count)
    command = [sys.executable, "-c", _CHILD, str(folder / "stock.csv"), str(folder / "out")]
    seconds, megabytes = map(float, subprocess.check_output(command).split())
    return seconds, megabytes


def screen_folder(stock: Path, workers: int) -> None:
    with tempfile.TemporaryDirectory() as output:  # a used folder would resume
        command = [sys.executable, "-m", "naejin.cli", "screen", str(stock), "-o", output]
        subprocess.run([*command, "--workers", str(workers)], check=True, capture_output=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (small, _), (large, memory) = sheet_cost(folder, 1_000), sheet_cost(folder, 10_000)
        print(f"sheet: 1,000 buildings {small:.2f} s, 10,000 {large:.2f} s (CPU)")
        print(
            f"  {large / small:.1f} x the time (target: 12 or less), {memory:,.0f} MB (under 1,000)"
        )
        (folder / "models").mkdir()
        for number in range(100):
            grid = Grid(3 + number % 4, 6 + number % 5, 3 + number % 3)
            (folder / "models" / f"{number}.mgt").write_text(grid.midas_text())
        runs = (partial(screen_folder, folder / "models", workers) for workers in (1, 2))
        one, two = in_turns(*runs, clock=time.perf_counter)
        print(f"100 models: one worker {one:.1f} s, two {two:.1f} s (whole command, by the clock)")
        print(f"  {one / two:.2f} x as fast (target: 1.6 or more)")
