"""The system: steel columns and beams, with their connections, panel zones and bases."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from naejin.kernel.building import Building
from naejin.kernel.checks import Check
from naejin.kernel.context import Run
from naejin.kernel.elements import Beam, Column, Element, Frame, Mask
from naejin.kernel.hinges import Hinge
from naejin.kernel.sheets import Sheet
from naejin.kernel.systems import Actions, Demands, Family, Gravity, System
from naejin.kernel.text import Text
from naejin.plugins.guideline.families import STEEL_FRAME
from naejin.plugins.guideline.inputs import number, words
from naejin.plugins.systems.concrete.arrays import Rating
from naejin.plugins.systems.steel.arrays import Peaks, Spans
from naejin.plugins.systems.steel.combined import Group
from naejin.plugins.systems.steel.fields import FRAME_FIELDS, MEMBER_FIELDS
from naejin.plugins.systems.steel.framing import Y, Z, framing_of, pinned
from naejin.plugins.systems.steel.reading import is_steel, known, with_true_section
from naejin.plugins.systems.steel.roofs import roof_checks, with_flexible_roofs
from naejin.plugins.systems.steel.sheets import steel_sheets
from naejin.plugins.systems.steel_moment.bases import Bases, has_base
from naejin.plugins.systems.steel_moment.connections import connections_of
from naejin.plugins.systems.steel_moment.hinges import Hinges

_CENTRE_LINES = Text(
    "Steel members run between centre lines, which stands for the flexibility of their panel "
    "zones. The model's rigid zones stay only where 7.4.2.1 (4) allows them.",
    "강재 부재는 패널존의 변형을 고려하여 중심선 길이로 모델링했습니다. 모델의 강역은 "
    "7.4.2.1 (4)의 조건을 만족하는 곳에만 남겼습니다.",
)
_PINNED_BASES = Text(
    "Columns of a braced bay are pinned at their base, in its plane (7.5.2.1 (5)). Set `base` to "
    "`fixed` in the schedule where that can be shown.",
    "가새골조 기둥의 주각은 가새면 내에서 힌지로 모델링했습니다(7.5.2.1 (5)). 고정단임을 입증할 수 "
    "있으면 일람표의 `base`를 `fixed`로 지정하십시오.",
)


class Members:
    """One model's columns and beams, read once for all its objectives."""

    def __init__(self, run: Run, model: Building, elements: Sequence[Element]) -> None:
        self.run, self.model = run, model
        self.frames, self.members, self.unread = known(
            run, (e for e in elements if isinstance(e, Frame))
        )
        self.ids = [frame.id for frame in self.frames]
        beams = np.array([isinstance(frame, Beam) for frame in self.frames], bool)
        determinate = np.array([framing_of(run).determinate(frame) for frame in self.frames], bool)
        self.group = Group(self.ids, self.members, beams, determinate)
        self.spans = Spans(model, self.frames)
        self.bases = Bases(run, self.frames, self.members)
        self._hinges: Hinges | None = None

    def hinges(self, gravity: Gravity) -> Hinges:
        if self._hinges is None:
            self._hinges = Hinges(self.run, self.model, self.frames, self.members, gravity)
        return self._hinges

    def actions(self, demands: Demands) -> Iterator[Actions]:
        ids, peaked = self.ids, self.spans.peaked
        UD, UF = demands.deformation_controlled(ids), peaked(demands.force_controlled(ids))
        if demands.nonlinear:
            hinges = self.hinges(demands)
            return self.group.nonlinear(UF, hinges.judged(Peaks.of(UD).P), hinges.stretches)
        gravity = peaked(demands.gravity(ids)[:, None])[:, 0]
        return self.group.linear(peaked(UD), UF, gravity, Rating.of(demands, ids))


class SteelMoment(System):
    id = "steel_moment"
    title = Text("Steel columns and beams", "철골 기둥과 보")
    fields = (*MEMBER_FIELDS, *FRAME_FIELDS)

    def claims(self, run: Run, element: Element) -> bool:
        return isinstance(element, Column | Beam) and is_steel(element)

    def family(self, run: Run, element: Element) -> Family | None:
        return STEEL_FRAME if isinstance(element, Column) else None

    def idealise(self, run: Run, model: Building, elements: Sequence[Element]) -> Building:
        run.assume(_CENTRE_LINES)
        frames = (_idealised(run, e) for e in elements if isinstance(e, Frame))
        return with_flexible_roofs(run, model.with_elements(frames))

    def actions(
        self, run: Run, model: Building, elements: Sequence[Element], demands: Demands
    ) -> Iterator[Actions | Check]:
        members = _members(run, model, elements)
        yield from (*members.unread, *roof_checks(run, self))
        if members.ids:
            yield from members.actions(demands)
            yield from connections_of(run).actions(demands)
            yield from members.bases.actions(demands)

    def hinges(
        self, run: Run, model: Building, elements: Sequence[Element], gravity: Gravity
    ) -> Iterator[Hinge | Check]:
        members = _members(run, model, elements)
        if members.ids:
            yield from members.hinges(gravity).all()

    def sheets(
        self, run: Run, model: Building, elements: Sequence[Element], gravity: Gravity
    ) -> Iterator[Sheet]:
        members = _members(run, model, elements)
        return steel_sheets(self.title, members.frames, members.members)


def _members(run: Run, model: Building, elements: Sequence[Element]) -> Members:
    key = (Members, model, tuple(element.id for element in elements))
    return run.once(key, lambda: Members(run, model, elements))


def _idealised(run: Run, frame: Frame) -> Frame:
    """With the schedule's pins and haunches, and the rigid zones that 7.4.2.1 allows."""
    connections, frame = connections_of(run), with_true_section(frame)
    releases, faces = list(frame.releases), list(frame.faces)
    rigid_y, rigid_z = list(frame.rigid_y), list(frame.rigid_z)
    for end in (0, 1):
        if frame.joints[-end] in connections.flexible:
            rigid_y[end] = rigid_z[end] = 0.0
        if (connection := connections.rigid.get((frame.id, end))) and connection.end.haunch:
            tip = faces[end] + connection.end.haunch
            faces[end] = rigid_y[end] = min(tip, run.building.length(frame) / 3)
        if frame.carries == "all" and pinned(frame, end) and not releases[end][4]:
            releases[end] = _released(releases[end], (Y, Z))
    if has_base(run, frame):
        releases[0] = _released(releases[0], _free_at_base(run, frame))
    tau, f = number(frame, "tau_b") or 1.0, frame.factors
    return replace(
        frame,
        releases=(releases[0], releases[1]),
        faces=(faces[0], faces[1]),
        rigid_y=(rigid_y[0], rigid_y[1]),
        rigid_z=(rigid_z[0], rigid_z[1]),
        factors=replace(f, bending_y=f.bending_y * tau, bending_z=f.bending_z * tau),
    )


def _free_at_base(run: Run, column: Frame) -> Sequence[int]:
    """The local axes about which the base takes no moment."""
    if stated := words(column, "base"):
        return (Y, Z) if stated == "pinned" else ()
    framing = framing_of(run)
    braces = [b for b in framing.braces_at(*column.joints) if b.storey == column.storey]
    leans = [np.abs(framing.axes[column.id] @ framing.axes[brace.id][0]) for brace in braces]
    if leans:
        run.assume(_PINNED_BASES)
    return [Y if lean[Z] > lean[Y] else Z for lean in leans]


def _released(mask: Mask, about: Sequence[int]) -> Mask:
    return (*mask[:4], mask[4] or Y in about, mask[5] or Z in about)
