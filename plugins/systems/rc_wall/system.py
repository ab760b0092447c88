"""The system: concrete walls and their coupling beams."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from naejin.kernel.building import Building
from naejin.kernel.checks import Check
from naejin.kernel.context import Run
from naejin.kernel.elements import Beam, Column, Element, Wall
from naejin.kernel.hinges import Hinge
from naejin.kernel.sheets import Sheet
from naejin.kernel.systems import Actions, Demands, Family, Gravity, System
from naejin.kernel.text import Text
from naejin.plugins.guideline import inputs
from naejin.plugins.guideline.families import rc_wall_family
from naejin.plugins.systems.concrete import framing
from naejin.plugins.systems.concrete.arrays import Rating, with_sections
from naejin.plugins.systems.concrete.beams import beam_section
from naejin.plugins.systems.concrete.chords import WALL_SYSTEM
from naejin.plugins.systems.concrete.fields import FRAME_FIELDS, WALL_FIELDS
from naejin.plugins.systems.concrete.reading import concrete_settings
from naejin.plugins.systems.concrete.spans import beam_schedule, spans_of
from naejin.plugins.systems.rc_wall import sheets
from naejin.plugins.systems.rc_wall.coupling import COUPLING_FLEXURE, Couplers
from naejin.plugins.systems.rc_wall.geometry import is_concrete_wall, is_coupling_beam, stack_of
from naejin.plugins.systems.rc_wall.hinges import wall_hinges
from naejin.plugins.systems.rc_wall.members import WallMembers
from naejin.plugins.systems.rc_wall.out_of_plane import out_of_plane_checks
from naejin.plugins.systems.rc_wall.walls import WallChecks

_STIFFNESS = Text(
    "Concrete walls take Ec from eq. 5.3.1 and the stiffness of table 5.3.1, in place of the "
    "model's own: cracked (0.35 Ec Ig, 0.2 Ec Aw) unless stated otherwise (0.7, 0.4). Set "
    "`cracked_walls` under [concrete], or `cracked` or `stiffness_factor` in the schedule.",
    "콘크리트 벽체에는 모델의 값 대신 식 (5.3.1)의 Ec와 표 5.3.1의 유효강성을 적용했습니다. 별도 "
    "지정이 없으면 균열 벽체(0.35 Ec Ig, 0.2 Ec Aw)이며 비균열 벽체는 0.7, 0.4입니다. [concrete]의 "
    "`cracked_walls` 또는 일람표의 `cracked`, `stiffness_factor`로 바꿀 수 있습니다.",
)
_SPLIT = Text(
    "Some straight walls are modelled as several side by side. Each keeps its whole axial "
    "stiffness, so together they bend less than one cracked wall would, and may drift half as "
    "much. Give such a wall one wall id or pier label.",
    "일직선의 벽체가 여러 개로 나뉘어 모델링되어 있습니다. 각 벽체의 축강성은 저감하지 않으므로 "
    "하나의 균열 벽체보다 휨강성이 크고 층간변위가 절반까지 작아질 수 있습니다. 하나의 벽체 번호 "
    "또는 피어 이름을 지정하십시오.",
)
_IN_PLANE = Text(
    "Concrete walls are checked in their own plane, each plane for the forces that it carries. "
    "Bending out of plane, as under earth pressure, needs a separate check.",
    "콘크리트 벽체는 각 벽면이 부담하는 면내 부재력에 대해 검토했습니다. 토압 등에 의한 면외 휨은 "
    "별도 검토가 필요합니다.",
)


class Members:
    """One model's walls and coupling beams, read once for all its objectives."""

    def __init__(self, run: Run, model: Building, elements: Sequence[Element]) -> None:
        self.walls = WallMembers(run, [e for e in elements if isinstance(e, Wall)])
        name = COUPLING_FLEXURE
        self.beams, sections, bare = with_sections(
            (e for e in elements if isinstance(e, Beam)),
            partial(beam_section, run),
            name.check,
            name.title,
            name.clause,
        )
        self.spans = spans_of(model, self.beams, sections) if sections else None
        self.unchecked = [*self.walls.unchecked, *bare]


class RcWall(System):
    id = WALL_SYSTEM
    title = Text("Reinforced concrete walls", "철근콘크리트 전단벽")
    priority = 1
    fields = (*WALL_FIELDS, *(field for field in FRAME_FIELDS if field.kinds == ("beam",)))

    def claims(self, run: Run, element: Element) -> bool:
        if isinstance(element, Beam):
            return element.material.kind == "concrete" and is_coupling_beam(run.building, element)
        return is_concrete_wall(element)

    def family(self, run: Run, element: Element) -> Family | None:
        if not isinstance(element, Wall):
            return None
        return rc_wall_family(stack_of(run, element).height / element.length)

    def idealise(self, run: Run, model: Building, elements: Sequence[Element]) -> Building:
        records = [model.elements.get(element.id) for element in elements]
        walls = [_effective(run, record) for record in records if isinstance(record, Wall)]
        if _side_by_side(model, walls):
            run.assume(_SPLIT)
        beams = framing.effective_frames(run, model, [r for r in records if isinstance(r, Beam)])
        return model.with_elements([*walls, *beams])

    def actions(
        self, run: Run, model: Building, elements: Sequence[Element], demands: Demands
    ) -> Iterator[Actions | Check]:
        members = _members(run, model, elements)
        yield from members.unchecked
        if (walls := members.walls).ids:
            run.assume(_IN_PLANE)
            yield from out_of_plane_checks(run, model, walls.records, demands)
            checks = WallChecks(walls.walls(demands), walls.forces(demands.force_controlled))
            if demands.nonlinear:
                yield from checks.force_controlled(linear=False)
                yield checks.shear_drift(walls.forces(demands.deformation_controlled), demands)
            else:
                forces = walls.forces(demands.deformation_controlled)
                yield from checks.linear(forces, Rating.of(demands, walls.ids))
        if spans := members.spans:
            couplers = Couplers(spans, demands.gravity(spans.ids))
            forced = demands.force_controlled(spans.ids)
            if demands.nonlinear:
                yield couplers.brittle_shear(forced)
            else:
                deformed = demands.deformation_controlled(spans.ids)
                yield from couplers.linear(deformed, forced, Rating.of(demands, spans.ids))

    def hinges(
        self, run: Run, model: Building, elements: Sequence[Element], gravity: Gravity
    ) -> Iterator[Hinge | Check]:
        members = _members(run, model, elements)
        yield from members.unchecked
        if members.walls.ids:
            yield from wall_hinges(members.walls, gravity, concrete_settings(run).wall_fibres)
        if spans := members.spans:
            yield from Couplers(spans, gravity.gravity(spans.ids)).hinges(members.beams)

    def sheets(
        self, run: Run, model: Building, elements: Sequence[Element], gravity: Gravity
    ) -> Iterator[Sheet]:
        members = _members(run, model, elements)
        blocks = [sheets.wall_schedule(members.walls)] if members.walls.ids else []
        if members.spans:
            title = Text("Coupling beams", "연결보 일람")
            blocks.append(beam_schedule(title, members.beams, members.spans.types.sections))
        if blocks:
            yield Sheet("members", self.title, blocks)
        yield from sheets.failure_modes(model, members.walls, gravity)


def _members(run: Run, model: Building, elements: Sequence[Element]) -> Members:
    key = (Members, model, tuple(element.id for element in elements))
    return run.once(key, lambda: Members(run, model, elements))


def _side_by_side(model: Building, walls: Sequence[Wall]) -> bool:
    """Two walls of one storey meet end to end in one line, with no column between them."""
    ends = Counter(
        (wall.storey, round(x), round(y), round(math.degrees(math.atan2(*wall.direction))) % 180)
        for wall in walls
        for x, y in (wall.start, wall.end)
    )
    posts = {(c.storey, *map(round, model.ends(c)[0][:2])) for c in model.all(Column)}
    return any(count > 1 and end[:3] not in posts for end, count in ends.items())


def _effective(run: Run, wall: Wall) -> Wall:
    run.assume(_STIFFNESS)
    stated = inputs.flag(wall, "cracked")
    cracked = concrete_settings(run).cracked_walls if stated is None else stated
    flexure, shear = framing.CRACKED_WALL if cracked else framing.UNCRACKED_WALL
    flexure = inputs.number(wall, "stiffness_factor") or flexure
    factors = replace(
        wall.factors,
        f11=1.0,
        f22=1.0,
        f12=framing.shear_factor(shear, wall.material),
        flexure=flexure,
        m11=flexure,
        m22=flexure,
        m12=flexure,
    )
    return replace(wall, material=framing.effective_material(run, wall), factors=factors)
