"""The system: steel braces, and the diagonals of trusses and roofs."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from naejin.kernel.building import Building
from naejin.kernel.checks import Check
from naejin.kernel.context import Run
from naejin.kernel.elements import NONE, Brace, Element, Frame
from naejin.kernel.hinges import Hinge
from naejin.kernel.sheets import Sheet
from naejin.kernel.systems import VZ, Actions, Demands, Family, Gravity, N, System
from naejin.kernel.text import Text
from naejin.plugins.guideline.families import BRACED_FRAME
from naejin.plugins.guideline.inputs import not_checked, words
from naejin.plugins.systems.concrete.arrays import Rating
from naejin.plugins.systems.steel.arrays import Peaks, Spans, only
from naejin.plugins.systems.steel.combined import Group
from naejin.plugins.systems.steel.fields import BRACE_FIELDS, MEMBER_FIELDS
from naejin.plugins.systems.steel.framing import Y, Z, framing_of
from naejin.plugins.systems.steel.members import Member, joined, lacking, supply
from naejin.plugins.systems.steel.reading import (
    ANCHORED,
    is_steel,
    known,
    member_of,
    on_concrete,
    with_true_section,
)
from naejin.plugins.systems.steel.roofs import roof_checks, with_flexible_roofs
from naejin.plugins.systems.steel.sheets import steel_sheets
from naejin.plugins.systems.steel_brace import connections
from naejin.plugins.systems.steel_brace.braces import Bracing, brace_actions, brace_hinge
from naejin.plugins.systems.steel_brace.chevrons import chevron_checks
from naejin.plugins.systems.steel_brace.layout import layout_checks

_SLACK = 200.0  # the KL/r beyond which a rod or flat bar takes no compression
_BENT = 0.2  # with more than this of MCE under gravity, or of N as shear, it is no mere brace
_RODS = Text(
    "Rods and flat bars with KL/r over 200 act in tension only. Set `bracing` in the schedule.",
    "KL/r이 200을 넘는 로드·평강 가새는 인장만 받는다고 보았습니다. 일람표의 `bracing`으로 바꿀 수 "
    "있습니다.",
)
_ELASTIC = Text(
    "A steel diagonal that does not brace a storey is taken for part of a truss or roof, and must "
    "stay elastic (7.6 (2)). Set `bracing` to `lateral` in the schedule where it resists sway.",
    "층을 가새하지 않는 강재 경사재는 트러스나 지붕의 부재로 보아 탄성을 유지하도록 "
    "검토했습니다(7.6 (2)). 횡력저항 가새이면 일람표의 `bracing`을 `lateral`로 지정하십시오.",
)
_ORDINARY = Text(
    "Braces are taken not to meet the rules of special braced frames, which lowers their limits "
    "(tables 7.5.1, 7.5.2). Set `special_connection` and `special_stitches` in the schedule.",
    "가새는 특수중심가새골조 요건을 만족하지 않는다고 보아 허용기준을 저감했습니다(표 7.5.1, "
    "7.5.2). 일람표의 `special_connection`, `special_stitches`로 바꿀 수 있습니다.",
)
_FLOORS = Text(
    "A concrete floor is taken to deliver its force to the braces, so the beams in it carry no "
    "axial force. To check them as collectors, model the floor as a membrane.",
    "콘크리트 바닥이 가새까지 수평력을 전달한다고 보아 바닥 내의 보에는 축력이 없습니다. 수집재로 "
    "검토하려면 바닥을 막요소로 모델링하십시오.",
)
_OR_STATED = Text("Or give `connection_kn`.", "또는 `connection_kn`을 입력하십시오.")


class Braces:
    """One model's braces, read once for all its objectives."""

    def __init__(self, run: Run, model: Building, elements: Sequence[Element]) -> None:
        framing = framing_of(run)
        self.frames, self.members, self.unread = known(
            run, (e for e in elements if isinstance(e, Brace))
        )
        self.ids = [frame.id for frame in self.frames]
        self.lateral: dict[str, Bracing] = {}
        self.connected: dict[int, list[connections.Limit]] = {}  # by row
        self.unconnected: list[Check] = []
        for row, (frame, member) in enumerate(zip(self.frames, self.members, strict=True)):
            if framing.lateral(frame):
                rises = np.abs(framing.axes[frame.id][:, 2])
                brace = Bracing.of(frame, member, bool(rises[Z] >= rises[Y]))
                self.lateral[frame.id] = run.once(brace, lambda: brace)  # noqa: B023
                if not framing.floored.isdisjoint(frame.joints):
                    run.assume(_FLOORS)
                if "special_connection" not in frame.facts:
                    run.assume(_ORDINARY)
            else:
                run.assume(_ELASTIC)
            if missing := _connection_lacks(run, frame):
                check = not_checked(frame, "brace-connection", connections.TITLE, "7.5.4", missing)
                self.unconnected.append(check)
            else:
                self.connected[row] = connections.limits_of(frame, member)
        no = np.zeros(len(self.ids), bool)
        self.group, self.spans = Group(self.ids, self.members, no, no), Spans(model, self.frames)

    def elastic(self, demands: Demands) -> Iterator[Actions]:
        """Those that brace no storey, and those that work in bending, as a rafter does."""
        at_rest, UF = (
            Peaks.of(demands.gravity(self.ids)[:, None]),
            demands.force_controlled(self.ids),
        )
        greatest = np.abs(UF).max(axis=(1, 2))
        bent = at_rest.bending(*self.group.M_CE)[:, 0] > _BENT
        bent |= greatest[:, VZ] > _BENT * greatest[:, N]
        bent &= [frame.carries == "all" for frame in self.frames]
        wanted = bent | [name not in self.lateral for name in self.ids]
        if wanted.any():
            forces = self.spans.peaked(UF)
            # A tie hangs under its own weight, and does not span.
            forces[[frame.carries == "tension" for frame in self.frames], ..., 1:] = 0.0
            yield from (only(wanted, actions) for actions in self.group.elastic(forces))

    def connections(self, demands: Demands) -> Actions:
        ids = [self.ids[row] for row in self.connected]
        members = [self.members[row] for row in self.connected]
        reached = demands.deformation_controlled(ids) if demands.nonlinear else None
        rods = [
            m.profile.solid and i not in self.lateral for i, m in zip(ids, members, strict=True)
        ]
        limits, forces = list(self.connected.values()), demands.force_controlled(ids)
        return connections.connection_actions(ids, members, limits, forces, reached, rods)


def _connection_lacks(run: Run, brace: Brace) -> Text | None:
    if "connection_kn" in brace.facts:
        return None
    for joint in (brace.joints[0], brace.joints[-1]):
        frames = framing_of(run).at(joint, Frame)
        if on_concrete(run, joint) and not any(is_steel(f) and f.kind != "brace" for f in frames):
            return joined(ANCHORED, supply(brace, "connection_kn"))
    if missing := lacking(brace, *connections.needs(brace)):
        return joined(missing, _OR_STATED)
    run.assume(connections.DETAILS)
    return None


class SteelBrace(System):
    id = "steel_brace"
    title = Text("Steel concentric braces", "철골 중심가새골조")
    fields = (*MEMBER_FIELDS, *BRACE_FIELDS)

    def claims(self, run: Run, element: Element) -> bool:
        return isinstance(element, Brace) and is_steel(element)

    def family(self, run: Run, element: Element) -> Family:
        return BRACED_FRAME

    def idealise(self, run: Run, model: Building, elements: Sequence[Element]) -> Building:
        braces = (_idealised(run, e) for e in elements if isinstance(e, Brace))
        return with_flexible_roofs(run, model.with_elements(braces))

    def actions(
        self, run: Run, model: Building, elements: Sequence[Element], demands: Demands
    ) -> Iterator[Actions | Check]:
        braces = _braces(run, model, elements)
        yield from (*braces.unread, *braces.unconnected, *roof_checks(run, self))
        for frame in braces.frames:
            if frame.id in braces.lateral:
                yield from layout_checks(framing_of(run), frame, demands.nonlinear)
        if braces.ids:
            yield from braces.elastic(demands)
        if braces.connected:
            yield braces.connections(demands)
        if braces.lateral and not demands.nonlinear:
            ids, own = list(braces.lateral), list(braces.lateral.values())
            forces = demands.deformation_controlled(ids)
            yield from brace_actions(ids, own, forces, Rating.of(demands, ids))
            members = {name: brace.member for name, brace in braces.lateral.items()}
            yield from chevron_checks(run, members, demands)

    def hinges(
        self, run: Run, model: Building, elements: Sequence[Element], gravity: Gravity
    ) -> Iterator[Hinge]:
        braces = _braces(run, model, elements)
        for frame in braces.frames:
            if frame.id in braces.lateral:
                yield brace_hinge(frame.id, braces.lateral[frame.id], model.length(frame))

    def sheets(
        self, run: Run, model: Building, elements: Sequence[Element], gravity: Gravity
    ) -> Iterator[Sheet]:
        braces = _braces(run, model, elements)
        return steel_sheets(self.title, braces.frames, braces.members)


def _braces(run: Run, model: Building, elements: Sequence[Element]) -> Braces:
    key = (Braces, model, tuple(element.id for element in elements))
    return run.once(key, lambda: Braces(run, model, elements))


def _idealised(run: Run, brace: Brace) -> Brace:
    member, role = member_of(run, brace), words(brace, "bracing")
    rod = isinstance(member, Member) and member.profile.solid and member.P_CL.slenderness > _SLACK
    if rod and role in (None, "elastic") and brace.carries in ("all", "axial"):
        run.assume(_RODS)
        role = "tension-only"
    if role == "tension-only":
        brace = replace(brace, carries="tension", releases=(NONE, NONE))
    return with_true_section(brace)
