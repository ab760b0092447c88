"""Two problems from Chopra's Dynamics of Structures, in kip, inch and second."""

import math
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

import numpy as np

from naejin.importers.ground_motions import read_record
from naejin.kernel.hinges import Backbone, Hinge
from naejin.kernel.results import Comparison
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.solver.nonlinear import Damping, History, NonlinearModel
from naejin.plugins.solver.published.problems import RIGID
from naejin.plugins.solver.published.sketch import INCH, KIP, Sketch

BOOK = "Chopra, Dynamics of Structures, 4th ed., "
UNCONFIRMED = " (unconfirmed: quoted from memory, not checked against a copy)"
G, HEIGHT = 386.09, 144.0
RECORD, SAMPLES, PEAK, STEP = "elCentro.AT2", 1559, 0.31882, 0.02

# Period, damping ratio, the peak displacement, and whether that was confirmed.
ELASTIC = (
    (0.5, 0.02, "2.67", True), (1.0, 0.02, "5.97", True), (2.0, 0.02, "7.47", True),
    (2.0, 0.0, "9.91", True), (2.0, 0.05, "5.37", True), (0.5, 0.05, "2.25", False),
)  # fmt: skip
# The yield force over the elastic peak force, the peak displacement and the ductility.
PLASTIC = ((0.5, "1.62", "1.44"), (0.25, "1.75", "3.11"), (0.125, "2.07", "7.36"))
BUILDING = {
    "roof displacement (in)": "6.847", "base shear (kip)": "73.278",
    "top storey shear (kip)": "35.217", "base moment (kip-ft)": "2593.2",
}  # fmt: skip


def newmark_steps() -> Iterator[Comparison]:
    problem, m, k = "8. Newmark's method, step by step", 0.2533, 10.0
    t = np.arange(11) / 10
    ground = -np.where(t < 0.6, 10 * np.sin(math.pi * t / 0.6), 0.0) / m
    damping = Damping(mass=2 * 0.05 * math.sqrt(k / m))
    for example, name, beta, strength, printed in (
        ("5.3", "average acceleration", 1 / 4, math.inf,
         "0.0437 0.2326 0.6121 1.0825 1.4309 1.4231 0.9622 0.1908 -0.6044 -1.1442"),
        ("5.4", "linear acceleration", 1 / 6, math.inf,
         "0.0300 0.2193 0.6166 1.1130 1.4782 1.4625 0.9514 0.1273 -0.6954 -1.2208"),
        ("5.5", "elastic-perfectly plastic", 1 / 4, 7.5,
         "0.0437 0.2326 0.6121 1.1143 1.6214 1.9891 2.0951 1.9240 1.5602"),
    ):  # fmt: skip
        history = _shaken(_shear_building(1, m, k, strength), ground, 0.1, damping, beta=beta)
        moved = history.floor_history[1:, 0, 0] / INCH
        for time, value, found in zip(t[1:], printed.split(), moved, strict=False):
            quantity, source = f"{name}, t = {time:.1f} (in)", f"{BOOK}example {example}"
            yield Comparison(problem, quantity, float(value), float(found), 2e-4, source)


def el_centro(records: Path | None) -> Iterator[Comparison]:
    problem, source = "9. Response to El Centro 1940 NS", f"{BOOK}sections 6.4, 7.4 and 13.2"
    rows = [
        (f"T = {period:g} s, {100 * ratio:g} % damping (in)", value, confirmed)
        for period, ratio, value, confirmed in ELASTIC
    ]
    for share, moved, ductility in PLASTIC:
        rows.append((f"yielding at {share:g} of the elastic force (in)", moved, False))
        rows.append((f"yielding at {share:g} of the elastic force, ductility", ductility, False))
    rows += [(f"five storeys, {name}", value, False) for name, value in BUILDING.items()]
    ground = _el_centro_record(records)
    found = [None] * len(rows) if isinstance(ground, str) else list(_peaks(ground))
    for (quantity, value, confirmed), computed in zip(rows, found, strict=True):
        yield Comparison(
            problem, quantity, float(value), computed, float(value) / 100,
            source + UNCONFIRMED * (not confirmed),
            note=ground if isinstance(ground, str) else "" if confirmed else "Unconfirmed value.",
        )  # fmt: skip


def _el_centro_record(records: Path | None) -> Array | str:
    """In inches per second squared, or why there is none."""
    wanted = f"{RECORD} ({SAMPLES} values at {STEP} s, peak {PEAK} g)"
    paths = [p for p in records.iterdir() if p.name.lower() == RECORD.lower()] if records else []
    if not paths:
        return f"Give --records a folder that holds {wanted}."
    record = read_record(paths[0])
    values = record.accelerations
    if (len(values), round(record.dt, 6), round(np.abs(values).max(), 5)) != (SAMPLES, STEP, PEAK):
        return f"That file is another version of the record. The problem needs {wanted}."
    return np.asarray(np.append(0.0, values) * G)


def _peaks(ground: Array) -> Iterator[float]:
    def oscillator(period: float, ratio: float, reach: float = math.inf) -> float:
        omega = 2 * math.pi / period
        model, damping = _shear_building(1, 1.0, omega**2, omega**2 * reach), 2 * ratio * omega
        substeps = math.ceil(100 * STEP / period)
        history = _shaken(model, ground, STEP, Damping(mass=damping), substeps)
        return float(history.floor_displacements.peak[0, 0] / INCH)

    elastic = {(period, ratio): oscillator(period, ratio) for period, ratio, *_ in ELASTIC}
    yield from elastic.values()
    for share, *_ in PLASTIC:
        reach = share * elastic[0.5, 0.05]
        peak = oscillator(0.5, 0.05, reach)
        yield from (peak, peak / reach)
    k = 31.54
    history = _shaken(_shear_building(5, 100 / G, k), ground, STEP, Damping(modal=0.05), 4)
    yield float(history.floor_displacements.peak[-1, 0] / INCH)
    yield from (history.storey_shears.peak[[0, -1], 0] / KIP).tolist()
    shears = k * np.diff(history.floor_history[:, :, 0] / INCH, prepend=0.0)
    yield float(np.abs(shears.sum(axis=1)).max() * HEIGHT / 12)


def _shear_building(storeys: int, m: float, k: float, strength: float = math.inf) -> NonlinearModel:
    """Two columns under stiff beams. Each storey has this mass, stiffness and strength."""
    sketch, hinges = Sketch(INCH, [HEIGHT * n for n in range(storeys + 1)]), []
    inertia = k * HEIGHT**3 / 24
    curve = Backbone(strength / 2 * KIP, math.inf, math.inf, 1.0, {})
    for foot, top in pairwise(sketch.levels):
        sketch.member((0, 0, top), (HEIGHT, 0, top), 1.0, inertia, RIGID * inertia)
        for x in (0.0, HEIGHT):
            column = sketch.member((x, 0, foot), (x, 0, top), 1.0, 1e3 * inertia, inertia)
            sketch.mass((x, 0, top), m / 2)
            hinges.append(
                Hinge(
                    subject=column, element=column, at="middle", action="Vz", positive=curve,
                    negative=curve, cyclic="kinematic", check="", title=Text("", ""), clause="",
                )
            )  # fmt: skip
    return NonlinearModel(sketch.building(plane=True), hinges, {})


def _shaken(
    model: NonlinearModel,
    ground: Array,
    dt: float,
    damping: Damping,
    substeps: int = 1,
    beta: float = 0.25,
) -> History:
    along_x = np.outer(ground, (INCH, 0.0))
    return model.time_history(along_x, dt, damping, substeps=substeps, beta=beta, trace_floors=True)
