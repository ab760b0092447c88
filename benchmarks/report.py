"""Writing the four reports of a 15,000-member frame, against the evaluation that they report."""

import gc
import tempfile
import time
from pathlib import Path

from benchmarks.checks import GRID, write_project
from benchmarks.measuring import peak_mb

FILES = {"html": "report.html", "pdf": "report.pdf", "docx": "report.docx", "xlsx": "results.xlsx"}


def main() -> None:
    from naejin.kernel.api import open_project
    from naejin.kernel.hooks import Exporter
    from naejin.kernel.run import evaluate_building, start_run

    gc.set_threshold(100_000)  # as the command line does
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        run = start_run(open_project(write_project(folder)))
        start = time.process_time()
        evaluation = evaluate_building(run)
        evaluating = time.process_time() - start
        members, checks = len(evaluation.building.elements), len(evaluation.checks)
        print(f"{GRID}: {members:,} members, {checks:,} checks, evaluated in {evaluating:.1f} s")
        exporters, writing = run.registry.all("exporters", Exporter), 0.0
        for form, file in FILES.items():
            start = time.process_time()
            exporters[form].write(evaluation, folder)
            seconds = time.process_time() - start
            writing += seconds
            print(f"{file}: {seconds:.1f} s (CPU), {(folder / file).stat().st_size / 1e6:.1f} MB")
    print(
        f"all four {writing:.1f} s = {writing / evaluating:.2f} x the evaluation (target: below 1)"
    )
    print(f"peak memory {peak_mb():,.0f} MB; the page's target is below 25 MB")
