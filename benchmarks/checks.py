"""All member checks of a tall concrete frame, against the analysis that they follow."""

import gc
import tempfile
import time
from pathlib import Path

from benchmarks.frames import Grid
from benchmarks.measuring import peak_mb

GRID = Grid(30, 12, 12)
PROJECT = """format = 1
[building]
model = "frame.mgt"
schedule = "bars.csv"
built = 1995
grade = "I"
[site]
zone = "I"
soil = "S4"
[evaluation]
procedures = ["linear-dynamic"]
out_of_scope = ["foundation"]
"""
SCHEDULE = """kind,mark,bars,ties,top_i,top_middle,top_j,bottom_i,bottom_middle,bottom_j,stirrups
column,*,20-D29,D13@150,,,,,,,
beam,*,,,6-D25,3-D25,6-D25,4-D25,4-D25,4-D25,D13@150
"""


def write_project(folder: Path, grid: Grid = GRID) -> Path:
    (folder / "frame.mgt").write_text(grid.midas_text())
    (folder / "bars.csv").write_text(SCHEDULE)
    (folder / "frame.toml").write_text(PROJECT)
    return folder / "frame.toml"


def main() -> None:
    from naejin.kernel.api import open_project
    from naejin.kernel.run import start_run
    from naejin.plugins.methods.detailed.models import analysis_models
    from naejin.plugins.methods.linear.analysis import linear_models
    from naejin.plugins.methods.linear.judging import judge
    from naejin.plugins.methods.linear.procedure import basis_of
    from naejin.plugins.methods.linear_dynamic.method import load

    gc.set_threshold(100_000)  # as the command line does
    with tempfile.TemporaryDirectory() as folder:
        run = start_run(open_project(write_project(Path(folder))))
    run.registry.load_everything()
    start = time.process_time()
    analysis_models(run)
    idealised = time.process_time()
    (model,) = linear_models(run)
    sway = model.sway()
    solved = time.process_time()
    basis = basis_of(run, model.gravity, sway)
    classified = time.process_time()
    loadings = [load(run, model, basis, objective) for objective in run.objectives]
    analysed = time.process_time()
    judged = [judge(run, "linear-dynamic", basis, loading) for loading in loadings]
    analysis = (solved - idealised) + (analysed - classified)
    checking = time.process_time() - idealised - analysis
    if run.registry.failures:
        raise SystemExit(str(run.registry.failures[0]))
    count = sum(len(one.checks) for one in judged)
    print(f"{GRID}: {count:,} checks, each the worst of 32 combinations, for 3 objectives")
    print(f"effective stiffness {idealised - start:.1f} s, analysis {analysis:.1f} s (CPU)")
    print(f"checks {checking:.1f} s = {checking / analysis:.2f} x the analysis (target: 3 or less)")
    print(f"peak memory {peak_mb():,.0f} MB (target: 2,000 or less)")
