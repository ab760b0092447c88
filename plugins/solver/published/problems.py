"""Seven problems from the verification manuals of SAP2000 and ETABS, in their own units."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import accumulate, pairwise, product

import numpy as np

from naejin.kernel.elements import NONE, Wall
from naejin.kernel.loads import JointLoad, LineLoad, PointLoad
from naejin.kernel.results import Comparison
from naejin.kernel.systems import FACE_I, FACE_J, MIDDLE, MY, VZ, N
from naejin.kernel.units import GRAVITY
from naejin.plugins.solver.loading import FloorForces
from naejin.plugins.solver.modes import cqc, srss
from naejin.plugins.solver.published.sketch import FOOT, INCH, KIP, Sketch

RIGID = 1e7  # times the stiffness of what is flexible
G_INCH, G_FOOT = 386.4 * INCH / GRAVITY, 32.2 * FOOT / GRAVITY  # the sources' g, in ours
SECOND_HAND = " (as quoted by another project)"


@dataclass(frozen=True)
class _Table:
    problem: str
    source: str

    def row(self, quantity: str, printed: str, computed: float, share: float = 0.0) -> Comparison:
        """It must hold to one unit in the last printed digit, or to `share` of the value."""
        last_digit = 10.0 ** -len(printed.partition(".")[2])
        tolerance = share * abs(float(printed)) or last_digit
        return Comparison(
            self.problem, quantity, float(printed), float(computed), tolerance, self.source
        )

    def rows(self, quantity: str, printed: str, computed: Iterable[float]) -> Iterator[Comparison]:
        for number, pair in enumerate(zip(printed.split(), computed, strict=True), 1):
            yield self.row(quantity.format(number), *pair)

    @property
    def quoted(self) -> "_Table":
        return _Table(self.problem, self.source + SECOND_HAND)


def seven_storey_frame() -> Iterator[Comparison]:
    table = _Table("1. Seven-storey plane frame", "SAP2000 verification 1-022")
    sketch = Sketch(INCH, list(accumulate([0, 162, 162, 156, 156, 156, 156, 156])))
    w176, w211, w246, w287 = (51.7, 2150), (62.1, 2670), (72.3, 3230), (84.4, 3910)
    outer, middle = [w246] * 3 + [w211] * 2 + [w176] * 2, [w287] * 3 + [w246] * 2 + [w211] * 2
    beams = [(47.1, 5120)] * 2 + [(38.3, 4020)] * 2 + [(32.5, 3330)] * 3
    for k, (foot, top) in enumerate(pairwise(sketch.levels)):
        for x, section in ((0, outer[k]), (360, middle[k]), (720, outer[k])):
            sketch.member((x, 0, foot), (x, 0, top), 29500, *section)
        for x in (0, 360):
            sketch.member((x, 0, top), (x + 360, 0, top), 29500, *beams[k])
        roof = sketch.mass((0, 0, top), 0.49)
    analysis = sketch.analysis(plane=True)
    modes = analysis.modes(7)
    periods = "1.2732 0.4313 0.2420 0.1602 0.1190 0.0951 0.0795"
    yield from table.rows("Period {} (s)", periods, modes.periods)

    forces = KIP * np.outer([2.5, 5, 7.5, 10, 12.5, 15, 20], (1, 0, 0))
    spectrum = G_INCH * np.array([0.2586, 0.9212, 0.7048, 0.8046, 0.5882, 0.5278, 0.5196])
    static, modal = (
        np.vstack(
            [
                response.displacements([roof])[0, :, 0] / INCH,
                response.section_forces(["0"])[0, :, FACE_I, N] / KIP,
                response.section_forces(["0"])[0, :, FACE_I, MY] / KIP / INCH,
            ]
        )
        for response in (analysis.static([FloorForces(forces)]), modes.spectral(spectrum))
    )
    names = ("roof displacement (in)", "column axial force (kip)", "column moment (kip-in)")
    for source, case, printed, values, share in (
        (table, "Static", "1.45076 69.99 2324.68", np.abs(static[:, 0]), 0.0),
        (table.quoted, "SRSS", "5.436 261.7 9864", srss(modal), 5e-4),
        (table.quoted, "CQC", "5.431 261.5 9916", cqc(modal, modes.periods), 5e-4),
    ):
        for name, published, value in zip(names, printed.split(), values, strict=True):
            yield source.row(f"{case} {name}", published, value, share)


def bathe_wilson_frame() -> Iterator[Comparison]:
    table = _Table("2. Bathe and Wilson frame", "Bathe and Wilson 1972; SAP2000 1-021")
    sketch = Sketch(FOOT, range(0, 100, 10))
    for x, z in product(range(0, 220, 20), range(10, 100, 10)):
        for far in [(x, 0, z - 10)] + [(x - 20, 0, z)] * (x > 0):
            sketch.member(far, (x, 0, z), 432000, 3, 1)
            half = 3 * math.dist(far, (x, 0, z)) / 2
            sketch.mass(far, half, z=half)
            sketch.mass((x, 0, z), half, z=half)
    periods = sketch.analysis(plane=True, floors=False).modes(3).periods
    yield from table.rows("ω² of mode {}", "0.589541 5.52695 16.5878", (2 * math.pi / periods) ** 2)


def eccentric_space_frame() -> Iterator[Comparison]:
    table = _Table("3. Space frame with eccentric mass", "Peterson 1981; SAP2000 1-024").quoted
    sketch = Sketch(FOOT, (0, 13, 26))
    for z in (13, 26):
        for x, y in product((0, 35, 70), (0, 25, 50)):
            sketch.member((x, y, z - 13), (x, y, z), 350000, 4, 1.25, 1.25)
            for far in [(x - 35, y, z)] * (x > 0) + [(x, y - 25, z)] * (y > 0):
                sketch.member(far, (x, y, z), 500000, 5, 2.61, 1.67)
        roof = sketch.mass((38, 27, z), 6.2112, 6.2112)
    modes = sketch.analysis().modes(12)
    x, y, _ = 100 * modes.mass_ratios.T
    yield from table.rows("Period {} (s)", "0.227062 0.215633 0.073345 0.072005", modes.periods)
    yield from table.rows("Mass of mode {} in x (%)", "90.258 0.190 9.388 0.164", x)
    yield from table.rows("Mass of mode {} in y (%)", "0.192 91.046 0.151 8.612", y)
    moved = modes.spectral([0.4 * G_FOOT] * 4).displacements([roof])[:, :, 0] / FOOT
    yield table.row("SRSS roof displacement (ft)", "0.02012", srss(moved)[0])
    yield table.row("CQC roof displacement (ft)", "0.02014", cqc(moved, modes.periods, 0.04)[0])


def braced_building() -> Iterator[Comparison]:
    table = _Table("4. L-shaped braced building", "Peterson 1981; SAP2000 1-025").quoted
    sketch = Sketch(INCH, (0, 144, 288, 432))
    frames = {"a": (0, 0, 1, 0), "b": (0, 960, 1, 0), "c": (0, 480, 0, 1), "d": (960, 0, 0, 1)}
    members, lines = {}, (0, 240, 480)
    for foot, top in pairwise(sketch.levels):
        for (tag, (x, y, dx, dy)), a, b in product(frames.items(), lines, lines):
            if abs(a - b) <= 240:
                ends = (x + a * dx, y + a * dy, foot), (x + b * dx, y + b * dy, top)
                members[tag, foot, a, b] = sketch.member(
                    *ends, 29500, 6, 0, 0, tag, carries="axial"
                )
        roof = sketch.mass((400, 400, top), 1.24224, 1.24224, turn=174907.4)
    modes = sketch.analysis().modes(2)
    yield from table.rows("Frequency {} (Hz)", "3.0592 3.1188", 1 / modes.periods)
    response = modes.spectral(G_INCH * np.array([0.810009, 0.794273]))
    moved = response.displacements([roof])[0].T
    chosen = [members["a", 0, a, b] for a, b in ((0, 0), (0, 240), (240, 480))]
    column, first, second = response.section_forces(chosen)[:, :, MIDDLE, N] / KIP
    for name, peaks, by_cqc, by_srss in (
        ("roof x (in)", moved[0] / INCH, "1.0329", "0.7372"),
        ("roof y (in)", moved[1] / INCH, "0.1414", ""),
        ("roof rotation (rad)", moved[5], "0.000252", ""),
        ("column force (kip)", column, "279.48", "200.55"),
        ("first diagonal's force (kip)", first, "194.50", "139.57"),
        ("second diagonal's force (kip)", second, "120.52", "86.48"),
    ):
        yield table.row(f"CQC {name}", by_cqc, float(cqc(peaks, modes.periods, axis=0)))
        if by_srss:
            yield table.row(f"SRSS {name}", by_srss, float(srss(peaks, axis=0)))


def rigid_end_zones() -> Iterator[Comparison]:
    table = _Table("5. Rigid end zones", "ETABS verification examples 2 and 4").quoted
    root_mass = math.sqrt(KIP / INCH)
    sketch, floors = Sketch(INCH, (0, 144, 288, 432)), []
    for foot, top in pairwise(sketch.levels):
        for x in (0, 432):
            sketch.member((x, 0, foot), (x, 0, top), 29500, RIGID, 999, rigid_y=(0.0, 24 * INCH))
        sketch.member((0, 0, top), (432, 0, top), 29500, 1, 999 * RIGID)
        floors.append(sketch.mass((0, 0, top), 0.4))
    modes = sketch.analysis(plane=True).modes(3)
    yield from table.rows("Plane frame, period {} (s)", "0.4414 0.1575 0.1090", modes.periods)
    shapes = modes.shapes.displacements(floors)[:, :, 0].T * root_mass
    printed = ("0.519 0.934 1.165", "-1.165 -0.519 0.934", "0.934 -1.165 0.519")
    for number, (published, shape) in enumerate(zip(printed, shapes, strict=True), 1):
        signed = shape * np.sign(shape[-1])  # a shape's sign is arbitrary
        yield from table.rows(f"Plane frame, shape {number} at floor {{}}", published, signed)

    sketch, zone = Sketch(INCH, (0, 180)), (0.0, 36 * INCH)
    corners = [(0, 0), (360, 0), (360, 360), (0, 360)]
    for (x, y), far in pairwise([*corners, corners[0]]):
        i = (18 if y else 24) ** 4 / 12
        sketch.member((x, y, 0), (x, y, 180), 3000, 1e3 * RIGID, i, i, rigid_y=zone, rigid_z=zone)
        sketch.member((x, y, 180), (*far, 180), 3000, 1, 1e4 * RIGID)
    centre = sketch.mass((180, 180, 180), 0.349379, 0.349379, turn=7546.58)
    modes = sketch.analysis().modes(3)
    yield from table.rows("Torsion, period {} (s)", "0.1389 0.1254 0.0702", modes.periods)
    shapes = modes.shapes.displacements([centre])[0][:, [0, 1, 5]] * (1, 1, INCH) * root_mass
    shapes *= np.sign(shapes[[0, 1, 2], [2, 1, 2]])[:, None]
    for mode, axis, published in (
        (0, 0, "-1.6244"), (0, 2, "0.0032"), (1, 1, "1.6918"), (2, 0, "0.4728"), (2, 2, "0.0111"),
    ):  # fmt: skip
        name = f"Torsion, shape {mode + 1}, {('ux', 'uy', 'rz')[axis]}"
        yield table.row(name, published, shapes[mode, axis])


def span_loads() -> Iterator[Comparison]:
    table = _Table("6. Span loads and releases", "ETABS verification example 1").quoted
    sketch, pin = Sketch(INCH, (0, 120)), (False, False, False, False, True, False)
    for x, releases in ((0, (NONE, pin)), (216, (pin, NONE)), (432, (NONE, pin))):
        sketch.member((x, 0, 0), (x, 0, 120), 3000, 1e3 * RIGID, 13824, releases=releases)
    # The frame is symmetric, so the right beam's faces can stand at the quarter points.
    left = sketch.member((0, 0, 120), (216, 0, 120), 3000, 1, 27000)
    right = sketch.member((432, 0, 120), (216, 0, 120), 3000, 1, 27000, faces=(54 * INCH,) * 2)
    down = (0.0, 0.0, -10 / 12 * KIP / INCH)
    for beam in (left, right):
        sketch.loads.append(PointLoad("point", beam, 0.5, (0.0, 0.0, -100 * KIP, 0.0, 0.0, 0.0)))
        sketch.loads.append(LineLoad("uniform", beam, down, down))
    found = sketch.analysis(plane=True).static(["point", "uniform"]).section_forces([left, right])
    for name, (whole, quarters), shears, moments in zip(
        ("Point load", "Uniform load"),
        found.transpose(1, 0, 2, 3) / KIP,
        ("31.25 68.75", "67.50 112.50"),
        ("0.0 1687.5 3375.0 -337.5 -4050.0", "0.0 2430.0 2430.0 0.0 -4860.0"),
        strict=True,
    ):
        ends = np.abs(whole[[FACE_I, FACE_J], VZ])
        yield from table.rows(f"{name}, shear at end {{}} (kip)", shears, ends)
        along = np.insert(whole[:, MY], [1, 2], quarters[[FACE_I, FACE_J], MY]) / INCH
        yield from table.rows(f"{name}, moment at point {{}} of 5 (kip-in)", moments, along)


def shear_walls() -> Iterator[Comparison]:
    table = _Table("7. Planar shear walls", "ETABS verification example 15a, SAP2000's column")
    printed = "2.4287 0.1031 0.0186 0.3205 0.0187 0.0052 0.0185 0.0029 0.0013"
    walls = product((6, 3, 1), (120, 360, 720))
    for (storeys, length), published in zip(walls, printed.split(), strict=True):
        name = f"{storeys} x 120 in high, {length} long"
        last = storeys == 1 and length == 720  # printed with two digits
        meshed = _wall_top(storeys, length, 15.0)
        yield table.row(f"{name}, shells (in)", published, meshed, 0.04 if last else 0.02)
        # A wide column is a Timoshenko beam, which is known to be softer than a squat wall.
        height, e = 120 * storeys, 3000
        beam = 100 * (height**3 / (3 * e * length**3) + height / (e / 2.4 * 12 * length * 5 / 6))
        theory = _Table(table.problem, "Timoshenko's beam, PH³/3EI + PH/(5GA/6)")
        column = _wall_top(storeys, length, None)
        yield theory.row(f"{name}, wide column (in)", f"{beam:.5g}", column, 1e-3)


def _wall_top(storeys: int, length: float, mesh: float | None) -> float:
    sketch = Sketch(INCH, range(0, 120 * storeys + 1, 120))
    for foot, top in pairwise(sketch.levels):
        corners = [(0, 0, foot), (length, 0, foot), (length, 0, top), (0, 0, top)]
        panel = tuple(sketch.joint(corner) for corner in corners)
        sketch.elements.append(
            Wall(
                id=f"W{top}", storey=f"{top:g}", start=(0.0, 0.0), end=(length * INCH, 0.0),
                bottom=foot * INCH, top=top * INCH, thickness=12 * INCH, panels=(panel,),
                material=sketch.material(3000), mesh_size=mesh and mesh * INCH,
            )
        )  # fmt: skip
    sketch.loads.append(JointLoad("P", panel[-1], (100 * KIP, 0.0, 0.0, 0.0, 0.0, 0.0)))
    return float(sketch.analysis(plane=True).static(["P"]).displacements(panel)[-1, 0, 0] / INCH)


PROBLEMS = (
    seven_storey_frame, bathe_wilson_frame, eccentric_space_frame, braced_building,
    rigid_end_zones, span_loads, shear_walls,
)  # fmt: skip
