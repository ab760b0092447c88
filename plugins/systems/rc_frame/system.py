"""The system: concrete columns, beams and their joints."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial

import numpy as np

from naejin.kernel.building import Building
from naejin.kernel.checks import Check, LazySteps, Step
from naejin.kernel.context import Run
from naejin.kernel.elements import AXES, Axis, Beam, Column, Element, Frame
from naejin.kernel.hinges import Hinge
from naejin.kernel.sheets import Sheet
from naejin.kernel.systems import (
    FACE_I,
    Actions,
    Demands,
    Family,
    Gravity,
    LateralStrength,
    N,
    System,
)
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.guideline.families import RC_FRAME
from naejin.plugins.systems.concrete.arrays import Rating, with_sections
from naejin.plugins.systems.concrete.beams import beam_section
from naejin.plugins.systems.concrete.columns import ColumnSection, column_section
from naejin.plugins.systems.concrete.fields import FRAME_FIELDS
from naejin.plugins.systems.concrete.framing import effective_frames, framing_of
from naejin.plugins.systems.concrete.spans import beam_schedule, spans_of
from naejin.plugins.systems.rc_frame import column_checks, hinges, sheets
from naejin.plugins.systems.rc_frame.beams import BEAM_FLEXURE, MID_SPAN, Beams
from naejin.plugins.systems.rc_frame.column_checks import COLUMN_FLEXURE
from naejin.plugins.systems.rc_frame.columns import (
    BOTH,
    IN_SHEAR,
    Behaviour,
    columns_of,
    free_heights,
)
from naejin.plugins.systems.rc_frame.flat_slabs import flat_slab_checks
from naejin.plugins.systems.rc_frame.joints import joints_of


class Members:
    """One model's columns, beams and joints, read once for all its objectives."""

    def __init__(self, run: Run, model: Building, elements: Sequence[Element]) -> None:
        self.column_records, column_sections, bare_columns = with_sections(
            (e for e in elements if isinstance(e, Column)),
            partial(column_section, run),
            "column-flexure",
            COLUMN_FLEXURE,
            "5.4.3.2",
        )
        self.beam_records, beam_sections, bare_beams = with_sections(
            (e for e in elements if isinstance(e, Beam)),
            partial(beam_section, run),
            BEAM_FLEXURE.check,
            BEAM_FLEXURE.title,
            BEAM_FLEXURE.clause,
        )
        flat = flat_slab_checks(run, model, self.column_records)
        self.unchecked = [*bare_columns, *bare_beams, *flat]
        self.spans = spans_of(model, self.beam_records, beam_sections) if beam_sections else None
        self.columns = self.joints = None
        if column_sections:
            self.columns = columns_of(run, model, self.column_records, column_sections)
            beams = self.spans.ids if self.spans else []
            self.joints, bare = joints_of(run, self.column_records, self.columns, beams)
            self.unchecked += bare
        self._beams: tuple[Array, Beams] | None = None

    def beams(self, gravity: Array) -> Beams:
        assert self.spans is not None
        if self._beams is None or not np.array_equal(self._beams[0], gravity):
            self._beams = gravity, Beams(self.spans, gravity)
        return self._beams[1]

    def at_limit(self, run: Run, model: Building, gravity: Gravity) -> tuple[Behaviour, Array]:
        """The columns' behaviour before any analysis of sway, and their gravity compression."""
        assert self.columns is not None and self.joints is not None
        P = -gravity.gravity(self.columns.ids)[:, FACE_I, N]
        high = hinges.greatest_compression(run, model, self.column_records, self.joints, P)
        return Behaviour(self.columns, P, high), P


class RcFrame(System):
    id = "rc_frame"
    title = Text("Reinforced concrete frames", "철근콘크리트 모멘트골조")
    fields = FRAME_FIELDS

    def claims(self, run: Run, element: Element) -> bool:
        return isinstance(element, Column | Beam) and element.material.kind == "concrete"

    def family(self, run: Run, element: Element) -> Family | None:
        return RC_FRAME if isinstance(element, Column) else None

    def idealise(self, run: Run, model: Building, elements: Sequence[Element]) -> Building:
        records = (model.elements.get(element.id) for element in elements)
        frames = [record for record in records if isinstance(record, Frame)]
        return model.with_elements(effective_frames(run, model, frames))

    def actions(
        self, run: Run, model: Building, elements: Sequence[Element], demands: Demands
    ) -> Iterator[Actions | Check]:
        members = _members(run, model, elements)
        yield from members.unchecked
        if spans := members.spans:
            beams = members.beams(demands.gravity(spans.ids))
            forces = demands.force_controlled(spans.ids)
            yield beams.shear(forces, demands.nonlinear)
            if demands.nonlinear:
                yield spans.mid_span(MID_SPAN, forces)
            else:
                forces = demands.deformation_controlled(spans.ids)
                yield beams.flexure(forces, Rating.of(demands, spans.ids))
        if (columns := members.columns) and (joints := members.joints):
            forces = demands.force_controlled(columns.ids)
            P = column_checks.compression_of(columns, forces)
            behaviour = column_checks.behaviour_under(columns, P)
            yield column_checks.axial(columns, P)
            if demands.nonlinear:
                hinged = members.at_limit(run, model, demands)[0].group == IN_SHEAR
                yield column_checks.shear(behaviour, forces, P, hinged)
                joints = joints.beyond(len(spans.ids) if spans else 0)
            else:
                yield column_checks.shear(behaviour, forces, P, columns.held)
                forces = demands.deformation_controlled(columns.ids)
                yield column_checks.flexure(behaviour, forces, P, Rating.of(demands, columns.ids))
            if joints.panels:
                yield joints.shear(demands, behaviour)

    def hinges(
        self, run: Run, model: Building, elements: Sequence[Element], gravity: Gravity
    ) -> Iterator[Hinge | Check]:
        members = _members(run, model, elements)
        yield from members.unchecked
        of_beams: Iterable[Hinge] = ()
        if members.spans:
            of_beams = members.beams(gravity.gravity(members.spans.ids)).hinges()
        if members.joints:
            behaviour, P = members.at_limit(run, model, gravity)
            yield from hinges.column_hinges(run, behaviour, members.column_records, P)
            if members.joints.panels:
                of_beams = hinges.with_joint_hinges(of_beams, members.joints, behaviour.high)
        yield from of_beams

    def lateral_strengths(
        self, run: Run, elements: Sequence[Element], axis: Axis, compression: Sequence[float]
    ) -> Mapping[str, LateralStrength]:
        found = {}
        for column, P in zip(elements, compression, strict=True):
            if isinstance(column, Column) and "bars" in column.facts:
                section = column_section(run, column)
                if not isinstance(section, Text):
                    found[column.id] = _lateral_strength(run, column, section, axis, P)
        return found

    def sheets(
        self, run: Run, model: Building, elements: Sequence[Element], gravity: Gravity
    ) -> Iterator[Sheet]:
        members = _members(run, model, elements)
        blocks = []
        if members.columns:
            blocks.append(sheets.column_schedule(members.column_records, members.columns))
        if members.spans:
            title = Text("Beams", "보 일람")
            blocks.append(beam_schedule(title, members.beam_records, members.spans.types.sections))
        if blocks:
            yield Sheet("members", self.title, blocks)
        if members.columns:
            yield from sheets.failure_modes(run, model, members.column_records, gravity)


def _members(run: Run, model: Building, elements: Sequence[Element]) -> Members:
    key = (Members, model, tuple(element.id for element in elements))
    return run.once(key, lambda: Members(run, model, elements))


def _lateral_strength(
    run: Run, column: Column, section: ColumnSection, axis: Axis, P: float
) -> LateralStrength:
    """Eq. 3.3.1. A column turned in plan has an ellipse of strengths between its two axes."""
    clear = free_heights(run, column)[0]
    shares = [abs(direction[AXES.index(axis)]) for direction in framing_of(run).axes[column.id]]
    used = [along for along in BOTH if shares[along] > 1e-6]
    ends = [sum(not released[4 + along] for released in column.releases) for along in BOTH]
    M_e = [float(section.moment_strength(along, P)) for along in BOTH]
    V_p = [ends[k] * M_e[k] / clear[k] * (column.carries == "all") for k in BOTH]
    V_n = [float(section.shear_strength(along, P)) for along in BOTH]

    def resultant(strengths: Sequence[float]) -> float:
        if not all(strengths[along] for along in used):
            return 0.0
        return 1 / math.hypot(*(shares[along] / strengths[along] for along in used))

    def explain() -> Iterator[Step]:
        yield from section.steps
        for along in used:
            yield from section.shear_steps(along, P)
            yield Step("Me", M_e[along], "kN·m")
            yield Step("ln", clear[along], "mm")
            yield Step("Vp", V_p[along], "kN", f"{ends[along]} Me / ln")

    return LateralStrength(resultant(V_n), resultant(V_p), LazySteps(explain))
