"""The hinges of columns (table 5.4.7) and joints (table 5.4.8)."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from typing import Literal

import numpy as np

from naejin.kernel.building import Building
from naejin.kernel.checks import LazySteps, Step
from naejin.kernel.context import Run
from naejin.kernel.elements import Column, Frame, Wall
from naejin.kernel.hinges import Hinge
from naejin.kernel.systems import Demands
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.guideline import inputs
from naejin.plugins.systems.concrete.arrays import (
    ANALYSED,
    HINGE_COLUMNS,
    backbone,
    interaction_rows,
    remembered,
    row_of,
)
from naejin.plugins.systems.concrete.beams import HOGGING, SAGGING
from naejin.plugins.systems.concrete.chords import yielding_with
from naejin.plugins.systems.concrete.framing import framing_of
from naejin.plugins.systems.concrete.spans import ENDS
from naejin.plugins.systems.rc_frame import tables
from naejin.plugins.systems.rc_frame.beams import LAP
from naejin.plugins.systems.rc_frame.column_checks import compression_of
from naejin.plugins.systems.rc_frame.columns import BOTH, GROUP_MODES, IN_SHEAR, Behaviour
from naejin.plugins.systems.rc_frame.joints import JOINT_MODE, Joints

_MOMENTS: tuple[Literal["My", "Mz"], ...] = ("My", "Mz")
_SHEARS: tuple[Literal["Vz", "Vy"], ...] = ("Vz", "Vy")
_rows = lru_cache(maxsize=1024)(interaction_rows)

_AXIAL = Text(
    "Column hinges take their row of table 5.4.7 at gravity plus the axial force that the beams "
    "above deliver when they yield. Where the analysis finds more, their limits are read again at "
    "it. Set `max_axial_kn` in the schedule.",
    "기둥 소성힌지는 중력하중에 상부 보의 항복 시 전달되는 축력을 더한 값으로 표 5.4.7을 "
    "적용했으며, 해석 축력이 더 크면 그 값으로 허용기준을 다시 산정했습니다. 일람표의 "
    "`max_axial_kn`으로 바꿀 수 있습니다.",
)


def greatest_compression(
    run: Run, model: Building, members: Sequence[Column], joints: Joints, gravity: Array
) -> Array:
    """By limit analysis: gravity, and the beams' sway shears along one axis and 30 % across."""
    run.assume(_AXIAL)
    nodes, pushes = framing_of(run).nodes, np.zeros((len(members), 2))
    for panel in joints.panels:
        senses = np.zeros(2)
        for limb in panel.limbs:
            beam = model.elements[joints.beams[limb.beam]]
            assert isinstance(beam, Frame)
            far = beam.joints[limb.end - 1]
            if far in nodes or model.graph.at(far, Wall):
                near_end, far_end = limb.section.upper_moments[[2 * limb.end, 2 - 2 * limb.end]]
                held = not beam.releases[1 - limb.end][4]
                shear = (near_end + held * far_end[::-1]) / (model.length(beam) - sum(beam.faces))
                senses += np.array([shear[HOGGING], -shear[SAGGING]])[:: limb.side]
        pushes[panel.column, panel.along] += max(senses.max(), 0.0)
    rows = {column.id: row for row, column in enumerate(members)}
    for row in sorted(rows.values(), key=lambda k: -model.ends(members[k])[1][2]):
        above = nodes[members[row].joints[-1]].above
        if above and above.id in rows:
            pushes[row] += pushes[rows[above.id]]
    found = gravity + pushes.max(axis=1) + 0.3 * pushes.min(axis=1)
    stated = [inputs.number(column, "max_axial_kn") for column in members]
    given = [own if kn is None else kn * 1e3 for kn, own in zip(stated, found, strict=True)]
    return np.maximum(given, gravity)


def column_hinges(
    run: Run, behaviour: Behaviour, members: Sequence[Column], gravity: Array
) -> Iterator[Hinge]:
    columns = behaviour.columns
    values = {name: behaviour.read(tables.COLUMN_HINGE, name, 0.0) for name in HINGE_COLUMNS}

    def explain(row: int, along: int, sliding: bool) -> Iterator[Step]:
        section = columns.types[row]
        yield from section.steps
        yield Step("PG", float(gravity[row]), "kN")
        if sliding:
            yield from section.shear_steps(along, float(gravity[row]))
        yield Step("Me", float(section.moment_strength(along, gravity[row])), "kN·m")
        yield from behaviour.steps(row, along)
        for name in HINGE_COLUMNS:
            yield from behaviour.table_steps(name, "5.4.7", tables.COLUMN_HINGE, name, row, along)

    @remembered
    def analysed(demands: Demands) -> tuple[Behaviour, Array, Array]:
        """Walls, braces and infill bring axial force that the beams' limit analysis leaves out."""
        P = compression_of(columns, demands.deformation_controlled(columns.ids))
        low, high = P.min(axis=(1, 2)), P.max(axis=(1, 2))
        found = Behaviour(columns, np.minimum(low, gravity), np.maximum(high, behaviour.high))
        return found, found.read(tables.COLUMN_HINGE, demands.level, 0.0), high

    def reread(
        row: int, along: int, scale: float, demands: Demands
    ) -> tuple[float, Sequence[Step]]:
        (found, limits, high), level = analysed(demands), demands.level

        def steps() -> Iterator[Step]:
            yield Step("P", float(high[row]), "kN", note=ANALYSED)
            yield Step("group," + "hb"[along], GROUP_MODES[found.group[row, along]])
            yield from found.table_steps(level, "5.4.7", tables.COLUMN_HINGE, level, row, along)

        return scale * float(limits[row, along]), LazySteps(steps)

    for row, column in enumerate(members):
        section, P = columns.types[row], float(gravity[row])
        wall = yielding_with(run).get(column.id)
        in_its_plane = wall and framing_of(run).along(column, wall.direction)[0]
        for along in BOTH if column.carries == "all" else ():
            if along == in_its_plane and columns.held[row, along]:
                continue  # the wall's hinges cut it too
            own, group = row_of(values, row, along), int(behaviour.group[row, along])
            M_e, curve = float(section.moment_strength(along, P)), section.curve(along)
            bending = backbone(M_e, own, reread=partial(reread, row, along, 1.0))
            hinge = Hinge(
                subject=column.id,
                element=column.id,
                at="j",
                action=_MOMENTS[along],
                positive=bending,
                negative=bending,
                cyclic="pinched" if group or section.lap_governs else "degrading",
                check="column-hinge",
                title=Text("Column hinge", "기둥 소성힌지"),
                clause="table 5.4.7",
                mode=LAP if section.lap_governs and group != IN_SHEAR else GROUP_MODES[group],
                interaction=_rows(curve, curve),
                biaxial_exponent=section.exponent,
                steps=LazySteps(explain, row, along, False),
            )
            for end, (at, _) in enumerate(ENDS):
                if not column.releases[end][4 + along]:
                    yield replace(hinge, at=at)
            if group == IN_SHEAR or columns.short[row, along]:
                # Over a sill, sway between two hinges is a slip of the clear height at Vp.
                clear = float(columns.clear[row, along])
                strength = float(section.shear_strength(along, P))
                if columns.short[row, along]:
                    strength = min(strength, 2 * M_e / clear)
                sliding = backbone(strength, own, clear, partial(reread, row, along, clear))
                yield replace(
                    hinge,
                    action=_SHEARS[along],
                    positive=sliding,
                    negative=sliding,
                    cyclic="pinched",
                    check="column-shear-hinge",
                    title=Text("Column shear hinge", "기둥 전단힌지"),
                    interaction=(),
                    biaxial_exponent=None,
                    steps=LazySteps(explain, row, along, True),
                )


def with_joint_hinges(hinges: Iterable[Hinge], joints: Joints, high: Array) -> Iterator[Hinge]:
    """Where a joint is weaker than its beams, their end springs stand for it.

    Each then yields at its share of the moment that breaks the joint, and is judged as the joint.
    """
    own = {(hinge.element, hinge.at, hinge.action): hinge for hinge in hinges}
    point = joints.point(high, joints.at_beam_yield)
    values = {name: joints.read(tables.JOINT_HINGE, name, point) for name in HINGE_COLUMNS}

    def explain(at: int) -> Iterator[Step]:
        yield from joints.panels[at].steps()
        note = Text("On the beams' moment strengths", "보 휨강도에 곱하는 비")
        yield Step("Vn/Vb", 1 / float(point[2][at]), note=note)
        for name in HINGE_COLUMNS:
            yield joints.table_step(name, "5.4.8", tables.JOINT_HINGE, name, point, at)

    for at in np.flatnonzero(point[2] > 1).tolist():
        panel, row = joints.panels[at], row_of(values, at)
        for limb in panel.limbs:
            beam, end = joints.beams[limb.beam], ENDS[limb.end][0]
            shares = limb.section.upper_moments[2 * limb.end] / point[2][at]
            curves = [backbone(share, row) for share in shares]
            first = own.get((beam, end, "My"))
            if first is None:
                continue
            # A beam that a short lap or anchorage makes weaker still keeps that side.
            positive, negative = (
                min(pair, key=lambda curve: curve.strength)
                for pair in zip(curves, (first.positive, first.negative), strict=True)
            )
            if positive is first.positive and negative is first.negative:
                continue
            own[beam, end, "My"] = replace(
                first,
                subject=joints.columns.ids[panel.column],
                positive=positive,
                negative=negative,
                cyclic="pinched",
                check="joint-hinge",
                title=Text("Beam-column joint hinge", "보-기둥 접합부 소성힌지"),
                clause="table 5.4.8",
                mode=JOINT_MODE,
                steps=LazySteps(explain, at),
            )
    yield from own.values()
