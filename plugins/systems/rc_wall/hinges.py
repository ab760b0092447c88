"""The hinges of walls (tables 5.5.4 and 5.5.5), and their fibre sections (5.3.4)."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from naejin.kernel.checks import LEVELS, LazySteps, Step
from naejin.kernel.elements import Wall
from naejin.kernel.hinges import Backbone, Fibres, Hinge
from naejin.kernel.systems import FACE_I, Gravity, N
from naejin.kernel.text import Text
from naejin.plugins.systems.concrete.arrays import (
    HINGE_COLUMNS,
    backbone,
    interaction_rows,
    row_of,
    table_step,
)
from naejin.plugins.systems.concrete.formulas import CRUSHING_STRAIN, E_S
from naejin.plugins.systems.concrete.spans import FLEXURE, SHEAR
from naejin.plugins.systems.concrete.walls import WallSection
from naejin.plugins.systems.rc_wall import tables
from naejin.plugins.systems.rc_wall.members import WallMembers

CONCRETE_FIBRES = 20
PEAK_STRAIN, BUCKLED_STRAIN = 0.002, 0.004
BAR_STRAINS = (-0.02, 0.05)
RESIDUAL = 0.1
# Table 5.4.6's row for short laps; table 5.5.4 has none.
_LAP = {"a": 0.003, "b": 0.01, "c": 0.0, "IO": 0.0015, "LS": 0.005, "CP": 0.01}


def wall_hinges(members: WallMembers, gravity: Gravity, fibres: bool) -> Iterator[Hinge]:
    """A hinge sits in the web: its columns are members of their own in a nonlinear model."""
    walls = members.walls(gravity)
    on_web = -gravity.gravity(members.ids)[:, FACE_I, N]
    V_n = walls.shear_strength(walls.gravity)
    # A wall in a frame bends both ways, and may then take more than a cantilever's shear.
    storey = 2 * walls.plastic_moments / np.array([wall.height for wall in members.records])
    point = walls.point(walls.gravity, np.minimum(storey, V_n))
    loaded = point[1] > tables.AXIAL_STEP
    bending = {name: tables.WALL_FLEXURE_HINGE(name, *point) for name in HINGE_COLUMNS}
    sliding = {name: tables.WALL_SHEAR_HINGE(name, loaded) for name in tables.DRIFT_COLUMNS}
    brittle = walls.force_controlled(walls.gravity, walls.in_shear)

    def flexure_steps(row: int) -> Iterator[Step]:
        yield from walls.steps(row)
        yield Step("Me", float(members.webs[row].moment_strength(on_web[row])), "kN·m")
        own = [float(x[row]) for x in point]
        for name in HINGE_COLUMNS:
            yield table_step(name, "5.5.4", tables.WALL_FLEXURE_HINGE, name, *own)
        if members.webs[row].lap_governs:
            note = Text("No more than table 5.4.6 gives short laps", "표 5.4.6의 이음 파괴 값 이하")
            yield Step("fs", members.webs[row].developed, "MPa", note=note)

    def shear_steps(row: int, strength: float) -> Iterator[Step]:
        own = walls.types[row]
        yield from walls.steps(row)
        yield from own.section.shear_steps(own.height, float(walls.gravity[row]), expected=True)
        note = Text("Less what its columns take", "기둥 부담분 제외")
        yield Step("Vweb", strength, "kN", note=note if own.section.columns else "")
        for name in tables.DRIFT_COLUMNS:
            yield table_step(name, "5.5.5", tables.WALL_SHEAR_HINGE, name, loaded[row])

    for row in np.flatnonzero(~brittle).tolist():
        wall, web, stack = members.records[row], members.webs[row], members.stacks[row]
        values, curves = row_of(bending, row), web.curves()
        if web.lap_governs:
            values = {name: min(value, _LAP[name]) for name, value in values.items()}
        positive, negative = (backbone(float(c.moment(on_web[row])), values) for c in curves)
        length = min(web.length / 2, wall.height / 2 if stack.segment else wall.height)
        hinge = Hinge(
            subject=wall.id,
            element=wall.id,
            at="i",
            action="My",
            positive=positive,
            negative=negative,
            cyclic="degrading",
            check="wall-hinge",
            title=Text("Wall hinge", "벽체 소성힌지"),
            clause="table 5.5.4",
            mode=FLEXURE,
            interaction=interaction_rows(*curves),
            fibres=fibre_section(web, length) if fibres else None,
            steps=LazySteps(flexure_steps, row),
        )
        yield hinge
        if stack.segment or stack.topmost:
            yield replace(hinge, at="j")
        if walls.in_shear[row]:
            own = walls.types[row]
            whole = float(own.section.shear_strength(own.height, walls.gravity[row], True))
            taken = sum(float(c.section.shear_strength(c.along, 0.0)) for c in own.section.columns)
            strength = max(whole - taken, whole / 2)
            curve = shear_backbone(wall, strength, row_of(sliding, row))
            yield Hinge(
                subject=wall.id,
                element=wall.id,
                at="middle",
                action="Vz",
                positive=curve,
                negative=curve,
                cyclic="origin",
                check="wall-shear-hinge",
                title=Text("Wall shear hinge", "벽체 전단힌지"),
                clause="table 5.5.5",
                mode=SHEAR,
                steps=LazySteps(shear_steps, row, strength),
            )


def shear_backbone(wall: Wall, strength: float, row: dict[str, float]) -> Backbone:
    """Figure 4.3.1 (c). The table's drifts are total, so the elastic shear comes off them."""
    material = wall.material
    G = wall.factors.f12 * material.e / (2 * (1 + material.poisson))
    elastic = strength * wall.height / (G * wall.thickness * wall.length)
    height = min(wall.effective_height or wall.height, wall.height)

    def slip(name: str) -> float:
        return max(row[name] / 100 * height - elastic, 0.0)

    limits = {level: slip(level) for level in LEVELS}
    return Backbone(
        strength, slip("d"), slip("e"), row["c"], limits, cracking=row["f"], cracked_slip=slip("g")
    )


def fibre_section(web: WallSection, length: float) -> Fibres:
    """Unconfined concrete with no tension, and bars that buckle at 0.003."""
    f_c, f_y = web.concrete.expected, web.steel.expected
    f_s = min(web.developed, f_y)
    strips, layers = web.parts("expected")
    places, areas = [], []
    for strip in strips:
        count = max(round(CONCRETE_FIBRES * (strip.high - strip.low) / web.length), 1)
        for low, high in pairwise(np.linspace(strip.low, strip.high, count + 1).tolist()):
            places.append((low + high) / 2)
            areas.append((high - low) * strip.width)
    parabola = [(-PEAK_STRAIN * x, -f_c * x * (2 - x)) for x in (1.0, 0.75, 0.5, 0.25)]
    concrete = ((-CRUSHING_STRAIN, -RESIDUAL * f_c), *parabola, (0.0, 0.0), (BAR_STRAINS[1], 0.0))
    pushed = min(f_y, 0.99 * E_S * CRUSHING_STRAIN)
    bars = (
        (BAR_STRAINS[0], -RESIDUAL * f_y),
        (-BUCKLED_STRAIN, -RESIDUAL * f_y),
        (-CRUSHING_STRAIN, -pushed),
        (-pushed / E_S, -pushed),
        (0.0, 0.0),
        (f_s / E_S, f_s),
        (BAR_STRAINS[1], f_s),
    )
    return Fibres(
        positions=(*places, *(layer.at for layer in layers)),
        areas=(*areas, *(layer.area for layer in layers)),
        materials=(0,) * len(places) + (1,) * len(layers),
        curves=(concrete, bars),
        strain_limits=((-CRUSHING_STRAIN, np.inf), BAR_STRAINS),
        length=length,
    )
