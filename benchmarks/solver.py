"""The linear solver against OpenSeesPy: build, four static cases, 12 modes and member forces.

Each run is a process of its own, and the two take turns. Times are CPU seconds on one thread, the
best of the runs. A whole process reads the MIDAS file here, while OpenSeesPy reads nothing.
"""

import gc
import json
import math
import subprocess
import sys
import time
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks import frames
from benchmarks.frames import Grid
from benchmarks.measuring import peak_mb

RUNS = {Grid(10, 6, 6): 9, Grid(30, 12, 12): 3}
CASES = (*frames.LINE_LOADS, *frames.PUSHES)
MODES = 12
# System of equations and numberer. The fastest on each model is the one compared.
PEER_SETTINGS = ("Mumps Plain", "Mumps RCM")

Work = Callable[[], list[float]]  # gives the periods, then some displacements and forces


def here(grid: Grid, model: str) -> Work:
    from naejin.plugins.solver import Analysis, Structure

    if model:
        from naejin.kernel import read
    building = read(model) if model else grid.building()

    def work() -> list[float]:
        analysis = Analysis(Structure(building))
        static, modes = analysis.static(CASES), analysis.modes(MODES)
        forces = static.section_forces(list(building.elements))
        column = forces[list(building.elements).index("1"), :, 0]
        roof = static.displacements([str(grid.floor(grid.storeys)[-1])])[0]
        sizes = [*(roof[:, :3] ** 2).sum(axis=1), *(column[:, 4:] ** 2).sum(axis=1)]
        return [*modes.periods.tolist(), *(float(size) ** 0.5 for size in sizes)]

    return work


def peer(grid: Grid, settings: str) -> Work:
    import openseespy.opensees as ops

    joints, members = list(grid.joints()), list(grid.members())
    beams = [number for number, *_, axis in members if axis != "z"]
    mass = dict.fromkeys((joint[0] for joint in joints), 0.0)
    for _, _, i, j, axis in members:
        span = {"x": frames.SPAN_X, "y": frames.SPAN_Y, "z": 0.0}[axis]
        for end in (i, j):
            mass[end] += frames.LINE_LOADS["D"] * span / 2 / frames.GRAVITY

    # Mass on the master nodes is the faster way in OpenSees. All floors are alike.
    centre = (grid.bays_x * frames.SPAN_X / 2, grid.bays_y * frames.SPAN_Y / 2)
    floor = [(mass[number], point[:2]) for number, *point in joints if number in grid.floor(1)]
    total = sum(m for m, _ in floor)
    polar = sum(m * math.dist(point, centre) ** 2 for m, point in floor)

    def section(h: float, b: float) -> tuple[float, ...]:
        j = h * b**3 * (1 / 3 - 0.21 * b / h * (1 - (b / h) ** 4 / 12))
        g, shear = frames.E / (2 + 2 * frames.POISSON), b * h * 5 / 6
        return (frames.E, g, b * h, j, b * h**3 / 12, h * b**3 / 12, shear, shear)

    def work() -> list[float]:
        ops.model("basic", "-ndm", 3, "-ndf", 6)
        for number, *point in joints:
            ops.node(number, *point)
        for joint in grid.floor(0):
            ops.fix(joint, 1, 1, 1, 1, 1, 1)
        for level in range(1, grid.storeys + 1):
            master = len(joints) + level
            ops.node(master, *centre, level * frames.HEIGHT)
            ops.mass(master, total, total, 0.0, 0.0, 0.0, polar)
            ops.fix(master, 0, 0, 1, 1, 1, 0)
            ops.rigidDiaphragm(3, master, *grid.floor(level))
        ops.geomTransf("Linear", 1, 1.0, 0.0, 0.0)
        ops.geomTransf("Linear", 2, 0.0, 0.0, 1.0)
        column, beam = (*section(*frames.COLUMN), 1), (*section(*frames.BEAM), 2)
        for number, _, i, j, axis in members:
            ops.element("ElasticTimoshenkoBeam", number, i, j, *(column if axis == "z" else beam))
        for step, case in enumerate(CASES, 1):
            ops.timeSeries("Rectangular", step, step - 0.5, step + 0.5)
            ops.pattern("Plain", step, step)
            if case in frames.LINE_LOADS:
                ops.eleLoad("-ele", *beams, "-type", "-beamUniform", 0.0, -frames.LINE_LOADS[case])
            else:
                for number, *_ in joints[len(grid.floor(0)) :]:
                    ops.load(number, *frames.PUSHES[case], 0.0, 0.0, 0.0, 0.0)
        system, numberer = settings.split()
        ops.constraints("Transformation")
        ops.numberer(numberer)
        ops.system(system)
        ops.algorithm("Linear", "-factorOnce")
        ops.integrator("LoadControl", 1.0)
        ops.analysis("Static")
        moved, moments = [], []
        for _ in CASES:
            ops.analyze(1)
            forces = [ops.eleResponse(member[0], "localForce") for member in members]
            moved.append(sum(value**2 for value in ops.nodeDisp(len(joints))[:3]) ** 0.5)
            moments.append(abs(complex(*forces[0][4:6])))
        periods = [math.tau / value**0.5 for value in ops.eigen(MODES)]
        return [*periods, *moved, *moments]

    return work


def child(side: str, storeys: str, bays_x: str, bays_y: str, option: str) -> None:
    work = {"here": here, "peer": peer}[side](Grid(int(storeys), int(bays_x), int(bays_y)), option)
    gc.collect()  # what preparing the input left behind is neither side's work
    start = time.process_time()
    answers = work()
    end = time.process_time()
    print(json.dumps({"work": end - start, "whole": end, "mb": peak_mb(), "answers": answers}))


def measure(side: str, grid: Grid, option: str) -> dict[str, Any]:
    arguments = [side, *map(str, (grid.storeys, grid.bays_x, grid.bays_y)), option]
    code = "import sys; from benchmarks.solver import child; child(*sys.argv[1:])"
    done = subprocess.run(
        [sys.executable, "-c", code, *arguments],
        capture_output=True, text=True, cwd=Path(__file__).parents[1],
    )  # fmt: skip
    if done.returncode:
        raise SystemExit(done.stderr)
    return dict(json.loads(next(line for line in done.stdout.splitlines() if line[:1] == "{")))


def main() -> None:
    if not find_spec("openseespy"):
        raise SystemExit("This benchmark needs OpenSeesPy: pip install 'naejin[peer]'")
    for grid, count in RUNS.items():
        with TemporaryDirectory() as folder:
            model = Path(folder) / "frame.mgt"
            model.write_text(grid.midas_text(), "ascii")
            sides = [("here", ""), ("here", str(model)), *(("peer", s) for s in PEER_SETTINGS)]
            runs = [[measure(side, grid, option) for side, option in sides] for _ in range(count)]
        built, read, *peers = (
            {key: min(run[key] for run in own) for key in own[0]} for own in zip(*runs, strict=True)
        )
        best = min(peers, key=lambda found: found["work"])
        gap = max(
            abs(ours / theirs - 1)
            for found in (built, read)
            for ours, theirs in zip(found["answers"], best["answers"], strict=True)
        )
        print(
            f"{grid}; OpenSeesPy with {PEER_SETTINGS[peers.index(best)]}; answers within {gap:.0e}"
        )
        for title, ours, key in (("analysis", built, "work"), ("whole process", read, "whole")):
            print(
                f"  {title:14}{ours[key]:7.3f} s against {best[key]:6.3f} s:"
                f" {best[key] / ours[key]:4.1f} times as fast;"
                f" {ours['mb']:4.0f} MB against {best['mb']:4.0f} MB: {ours['mb'] / best['mb']:.2f}"
            )
        if gap > 1e-6:
            raise SystemExit("The answers differ.")
