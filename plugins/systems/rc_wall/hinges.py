"""The hinges of walls (tables 5.5.4 and 5.5.5), and their fibre sections (5.3.4)."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from itertools import pairwise
from math import ceil

import numpy as np

from naejin.kernel.checks import LEVELS, LazySteps, Step
from naejin.kernel.elements import Wall
from naejin.kernel.geometry import SAME_FLOOR
from naejin.kernel.hinges import Backbone, Fibres, Hinge
from naejin.kernel.systems import FACE_I, Demands, Gravity, N
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.systems.concrete.arrays import (
    ANALYSED,
    HINGE_COLUMNS,
    backbone,
    interaction_rows,
    remembered,
    row_of,
    table_step,
)
from naejin.plugins.systems.concrete.formulas import CRUSHING_STRAIN, E_S
from naejin.plugins.systems.concrete.spans import FLEXURE, SHEAR
from naejin.plugins.systems.concrete.walls import Boundary, WallSection
from naejin.plugins.systems.rc_wall import tables
from naejin.plugins.systems.rc_wall.members import WallMembers
from naejin.plugins.systems.rc_wall.walls import Walls

CONCRETE_FIBRES = 20
PEAK_STRAIN, BUCKLED_STRAIN = 0.002, 0.004
BAR_STRAINS = (-0.02, 0.05)
RESIDUAL = 0.1
_rows = lru_cache(maxsize=256)(interaction_rows)

_SHARED = Text(
    "Less a column that yields with another wall", "다른 벽체의 힌지에 포함된 기둥의 부담분 제외"
)
_LEVER = Text(
    "As a flange it lengthens by the table's rotations times its own length",
    "플랜지로 거동할 때의 늘음은 표의 회전각에 벽체 길이를 곱한 값으로 제한",
)


def wall_hinges(members: WallMembers, gravity: Gravity, fibres: bool) -> Iterator[Hinge]:
    """A wall and its columns yield as one section. Flanges are walls with hinges of their own."""
    walls = members.walls(gravity)
    V_n = walls.shear_strength(walls.gravity)
    # A wall in a frame bends both ways, and may then take more than a cantilever's shear.
    storey = 2 * walls.plastic_moments / np.array([wall.height for wall in members.records])
    acting = np.minimum(storey, V_n)
    point = walls.point(walls.gravity, acting)
    loaded = point[1] > tables.AXIAL_STEP
    bending = {name: tables.WALL_FLEXURE_HINGE(name, *point) for name in HINGE_COLUMNS}
    sliding = {name: tables.WALL_SHEAR_HINGE(name, loaded) for name in tables.DRIFT_COLUMNS}
    brittle = walls.force_controlled(walls.gravity, walls.in_shear)
    shielded = _under_weaker_walls(members, walls)

    def flexure_steps(row: int, section: WallSection, *own: Step) -> Iterator[Step]:
        yield from walls.steps(row)
        yield from own
        at = [float(x[row]) for x in point]
        for name in HINGE_COLUMNS:
            yield table_step(name, "5.5.4", tables.WALL_FLEXURE_HINGE, name, *at)
        if section.lap_governs:
            yield Step("fs", section.developed, "MPa", note=tables.AS_LAPPED)

    def shear_steps(row: int, strength: float) -> Iterator[Step]:
        own = walls.types[row]
        yield from walls.steps(row)
        yield from own.section.shear_steps(own.height, float(walls.gravity[row]), expected=True)
        if len(members.parts[row]) < len(own.section.columns):
            yield Step("Vy", strength, "kN", note=_SHARED)
        for name in tables.DRIFT_COLUMNS:
            yield table_step(name, "5.5.5", tables.WALL_SHEAR_HINGE, name, loaded[row])

    @remembered
    def analysed(demands: Demands) -> tuple[Array, tuple[Array, Array, Array]]:
        """A coupled wall or a flange takes more compression than gravity gives it."""
        high = (-members.forces(demands.deformation_controlled)[..., N]).max(axis=(1, 2))
        return high, walls.point(np.maximum(high, walls.gravity), acting)

    def reread(row: int, shear: float | None, demands: Demands) -> tuple[float, Sequence[Step]]:
        """Of the moment hinge, or of the shear hinge whose strength is given."""
        (high, found), level = analysed(demands), demands.level
        at = [float(x[row]) for x in found]
        number, table = "5.5.4", tables.WALL_FLEXURE_HINGE
        if shear is None:
            limit = float(table(level, *at))
        else:
            number, table, at = "5.5.5", tables.WALL_SHEAR_HINGE, [at[1] > tables.AXIAL_STEP]
            drifts = {name: float(table(name, *at)) for name in tables.DRIFT_COLUMNS}
            limit = shear_backbone(members.records[row], shear, drifts).limits[level]

        def steps() -> Iterator[Step]:
            yield Step("P", float(high[row]), "kN", note=ANALYSED)
            yield table_step(level, number, table, level, *at)

        return limit, LazySteps(steps)

    for row in np.flatnonzero(~brittle).tolist():
        wall, stack, parts = members.records[row], members.stacks[row], members.parts[row]
        whole, height = walls.types[row].section, walls.types[row].height
        cast = tuple(whole.columns[place] for place in parts.values())
        section = whole if cast == whole.columns else _with_columns(members.webs[row], cast)
        P = -float(gravity.gravity([wall.id, *parts])[:, FACE_I, N].sum())
        values, curves = row_of(bending, row), section.curves()
        if section.lap_governs:
            values = {name: min(value, tables.LAP_HINGE[name]) for name, value in values.items()}
        positive, negative = (
            backbone(float(curve.moment(P)), values, reread=partial(reread, row, None))
            for curve in curves
        )
        length = min(section.length / 2, wall.height / 2 if stack.segment else wall.height)
        M_e = Step("Me", min(positive.strength, negative.strength), "kN·m")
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
            parts=tuple(parts),
            steps=LazySteps(flexure_steps, row, section, M_e),
        )
        bent = replace(
            hinge,
            interaction=_rows(*curves),
            fibres=fibre_section(section, length) if fibres else None,
        )
        yield bent
        if stack.segment or stack.topmost or row not in shielded:
            yield replace(bent, at="j")

        T_e = Step("Te", pulled := -float(curves[0].axial[0]), "kN", "Σ As min(fy,e, fs)")
        lever = Step("δ/θ", section.length, "mm", "lw", note=_LEVER)
        yield replace(
            hinge,
            at="middle",
            action="N",
            positive=backbone(pulled, values, section.length),
            negative=Backbone(np.inf, np.inf, np.inf, 1.0, dict.fromkeys(LEVELS, np.inf)),
            cyclic="origin",  # the cracks close before it bears again
            check="wall-tension-hinge",
            title=Text("Wall tension hinge", "벽체 인장힌지"),
            steps=LazySteps(flexure_steps, row, section, T_e, lever),
        )

        strength = float(whole.shear_strength(height, walls.gravity[row], True))
        others = (column for column in whole.columns if column not in cast)
        taken = sum(float(c.section.shear_strength(c.along, 0.0)) for c in others)
        strength = max(strength - taken, strength / 2)
        curve = shear_backbone(wall, strength, row_of(sliding, row))
        curve = replace(curve, reread=partial(reread, row, strength))
        yield replace(
            hinge,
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


def _under_weaker_walls(members: WallMembers, walls: Walls) -> set[int]:
    """The rows whose head needs no hinge, since the foot of the next storey yields first."""
    strengths = walls.types.apply(lambda t, P: t.section.moment_strength(P), walls.gravity)
    feet: dict[str, list[tuple[float, float]]] = defaultdict(list)
    for wall, stack, strength in zip(members.records, members.stacks, strengths, strict=True):
        feet[stack.base.id].append((wall.bottom, strength))
    found = set()
    for row, (wall, stack) in enumerate(zip(members.records, members.stacks, strict=True)):
        over = [M for bottom, M in feet[stack.base.id] if abs(bottom - wall.top) < SAME_FLOOR]
        if over and sum(over) <= 1.001 * strengths[row]:
            found.add(row)
    return found


@lru_cache(maxsize=256)
def _with_columns(web: WallSection, columns: tuple[Boundary, ...]) -> WallSection:
    return web.between(columns, ())


def shear_backbone(wall: Wall, strength: float, row: dict[str, float]) -> Backbone:
    """Figure 4.3.1 (c). The table's drifts are total, so the elastic shear comes off them."""
    material = wall.material
    G = wall.factors.f12 * material.e / (2 * (1 + material.poisson))
    elastic = strength * wall.height / (G * wall.thickness * wall.length)
    height = min(wall.effective_height or wall.height, wall.height)

    def slip(name: str) -> float:
        return max(row[name] / 100 * height - elastic, 0.0)

    limits = {level: slip(level) for level in LEVELS}
    curve = Backbone(strength, slip("d"), slip("e"), row["c"], limits, elastic=elastic)
    return replace(curve, cracking=row["f"], cracked_slip=slip("g"))


def fibre_section(section: WallSection, length: float) -> Fibres:
    """Unconfined concrete with no tension, and bars that buckle at 0.003."""
    f_c = section.concrete.expected
    strips, layers = section.parts("expected")
    places, areas = [], []
    for strip in strips:
        count = ceil(CONCRETE_FIBRES * (strip.high - strip.low) / section.length)
        for low, high in pairwise(np.linspace(strip.low, strip.high, count + 1).tolist()):
            places.append((low + high) / 2)
            areas.append((high - low) * strip.width)
    parabola = [(-PEAK_STRAIN * x, -f_c * x * (2 - x)) for x in (1.0, 0.75, 0.5, 0.25)]
    concrete = ((-CRUSHING_STRAIN, -RESIDUAL * f_c), *parabola, (0.0, 0.0), (BAR_STRAINS[1], 0.0))
    steels = list(dict.fromkeys((layer.tension, layer.compression) for layer in layers))
    of_bars = (1 + steels.index((layer.tension, layer.compression)) for layer in layers)
    return Fibres(
        positions=(*places, *(layer.at for layer in layers)),
        areas=(*areas, *(layer.area for layer in layers)),
        materials=(*[0] * len(places), *of_bars),
        curves=(concrete, *(_bar_curve(*steel) for steel in steels)),
        strain_limits=((-CRUSHING_STRAIN, np.inf), *[BAR_STRAINS] * len(steels)),
        length=length,
    )


def _bar_curve(f_s: float, f_y: float) -> tuple[tuple[float, float], ...]:
    pushed = min(f_y, 0.99 * E_S * CRUSHING_STRAIN)
    return (
        (BAR_STRAINS[0], -RESIDUAL * f_y),
        (-BUCKLED_STRAIN, -RESIDUAL * f_y),
        (-CRUSHING_STRAIN, -pushed),
        (-pushed / E_S, -pushed),
        (0.0, 0.0),
        (f_s / E_S, f_s),
        (BAR_STRAINS[1], f_s),
    )
