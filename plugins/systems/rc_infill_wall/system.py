"""The system: concrete walls cast into the bays of an existing concrete frame."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import fields, replace

from naejin.kernel.building import Building
from naejin.kernel.checks import Check, Step
from naejin.kernel.context import Run
from naejin.kernel.elements import Axis, Element, Wall
from naejin.kernel.hinges import Hinge
from naejin.kernel.sheets import Block, Sheet
from naejin.kernel.systems import Actions, Demands, Gravity, LateralStrength
from naejin.kernel.text import Text
from naejin.plugins.guideline.inputs import not_checked
from naejin.plugins.guideline.materials import concrete_modulus
from naejin.plugins.systems.concrete.arrays import Rating, table_step
from naejin.plugins.systems.concrete.chords import ADDED_WALL_SYSTEM
from naejin.plugins.systems.rc_infill_wall import sheets
from naejin.plugins.systems.rc_infill_wall.checks import FLEXURE, AddedChecks, AddedWalls, named
from naejin.plugins.systems.rc_infill_wall.fields import ANCHOR_FIELDS
from naejin.plugins.systems.rc_infill_wall.reading import is_added, new_concrete, read_added
from naejin.plugins.systems.rc_wall import tables
from naejin.plugins.systems.rc_wall.geometry import stack_of
from naejin.plugins.systems.rc_wall.hinges import shear_backbone, wall_hinges
from naejin.plugins.systems.rc_wall.members import WallMembers
from naejin.plugins.systems.rc_wall.out_of_plane import out_of_plane_checks
from naejin.plugins.systems.rc_wall.system import RcWall

_METHOD = Text(
    "The guideline has no rule for walls added to a frame. Their strengths follow Choi et al., "
    "with unconfirmed coefficients where the paper gives none, and their m-factors and hinges "
    "follow 5.5, shear by the lower row of tables 5.5.3 and 5.5.5. The paper's formula "
    "overestimates its two tests by 18 % and 10 %. Set `reduction` and the rest in [added_walls].",
    "요령에는 증설 끼움벽 규정이 없습니다. 강도는 최창식 외의 논문을 따르되 논문에 없는 계수는 "
    "미확인 값을 썼고, m계수와 소성힌지는 5.5(전단은 표 5.5.3, 5.5.5의 아래 행)를 따랐습니다. "
    "논문의 식은 두 실험값을 18 %, 10 % 과대평가합니다. [added_walls]의 `reduction` 등으로 바꿀 "
    "수 있습니다.",
)
_SCREENED = Text(
    "In the preliminary method, an added wall counts for no more than its own strength under no "
    "axial force, and for nothing where it lacks data or is outside its method.",
    "예비평가에서 끼움벽의 내력은 축력이 없을 때의 자체 내력 이하로 제한했으며, 자료가 없거나 적용 "
    "조건을 벗어난 끼움벽은 고려하지 않았습니다.",
)


class AddedMembers(WallMembers):
    def __init__(self, run: Run, walls: Sequence[Wall]) -> None:
        read = {wall.id: read_added(run, wall) for wall in walls}
        known = {name: own for name, own in read.items() if not isinstance(own, Text)}
        super().__init__(run, [wall for wall in walls if wall.id in known])
        self.webs = [known[name][0] for name in self.ids]
        self.sections = [known[name][1] for name in self.ids]
        pairs = zip(self.types, self.sections, strict=True)
        self.types = [replace(own, section=section) for own, section in pairs]
        self.unchecked += [
            not_checked(wall, "added-wall-flexure", FLEXURE, "5.5.3", why)
            for wall in walls
            if isinstance(why := read[wall.id], Text)
        ]

    def walls(self, gravity: Gravity) -> AddedWalls:
        walls = super().walls(gravity)
        return AddedWalls(**{entry.name: getattr(walls, entry.name) for entry in fields(walls)})


class RcInfillWall(RcWall):
    id = ADDED_WALL_SYSTEM
    title = Text("Added concrete infill walls", "현장타설 철근콘크리트 끼움벽")
    priority = 2
    fields = ANCHOR_FIELDS

    def claims(self, run: Run, element: Element) -> bool:
        return is_added(element)

    def idealise(self, run: Run, model: Building, elements: Sequence[Element]) -> Building:
        model = super().idealise(run, model, elements)
        walls = (model.elements.get(element.id) for element in elements)
        return model.with_elements(
            replace(w, material=replace(w.material, e=concrete_modulus(new_concrete(run, w))))
            for w in walls
            if isinstance(w, Wall)
        )

    def actions(
        self, run: Run, model: Building, elements: Sequence[Element], demands: Demands
    ) -> Iterator[Actions | Check]:
        members = _members(run, model, elements)
        yield from members.unchecked
        if not members.ids:
            return
        yield from out_of_plane_checks(run, model, members.records, demands)
        checks = AddedChecks(members.walls(demands), members.forces(demands.force_controlled))
        if demands.nonlinear:
            yield from map(named, checks.force_controlled(linear=False))
            yield named(checks.shear_drift(members.forces(demands.deformation_controlled), demands))
        else:
            forces = members.forces(demands.deformation_controlled)
            yield from map(named, checks.linear(forces, Rating.of(demands, members.ids)))

    def hinges(
        self, run: Run, model: Building, elements: Sequence[Element], gravity: Gravity
    ) -> Iterator[Hinge | Check]:
        members = _members(run, model, elements)
        yield from members.unchecked
        walls = {wall.id: wall for wall in members.records}
        for hinge in wall_hinges(members, gravity, fibres=False) if members.ids else ():
            if hinge.action == "Vz":
                hinge = _sliding(hinge, walls[hinge.subject])
            title = Text(
                f"Added {hinge.title.en.lower()}", hinge.title.ko.replace("벽체", "끼움벽")
            )
            yield replace(hinge, check=f"added-{hinge.check}", title=title, outside_guideline=True)

    def lateral_strengths(
        self, run: Run, elements: Sequence[Element], axis: Axis, compression: Sequence[float]
    ) -> Mapping[str, LateralStrength]:
        """In each wall's own plane. Table 3.3.2 is for walls that were cast with their frame."""
        run.assume(_METHOD, _SCREENED)
        found = {}
        for wall, P in zip(elements, compression, strict=True):
            assert isinstance(wall, Wall)
            found[wall.id] = LateralStrength(0.0, 0.0)
            if not isinstance(read := read_added(run, wall), Text):
                shear = float(read[1].shear_strength(stack_of(run, wall).height, P))
                flexure = 2 * float(read[1].moment_strength(P)) / wall.height
                found[wall.id] = LateralStrength(shear, flexure)
        return found

    def sheets(
        self, run: Run, model: Building, elements: Sequence[Element], gravity: Gravity
    ) -> Iterator[Sheet]:
        members = _members(run, model, elements)
        blocks: list[Block] = [sheets.CONDITIONS, sheets.tests_table()]
        if members.ids:
            walls = members.walls(gravity)
            blocks[:0] = [sheets.schedule(members.records, walls), sheets.strengths(walls)]
        yield Sheet("retrofit", self.title, blocks)


def _members(run: Run, model: Building, elements: Sequence[Element]) -> AddedMembers:
    run.assume(_METHOD)
    walls = [element for element in elements if isinstance(element, Wall)]
    key = (AddedMembers, model, tuple(wall.id for wall in walls))
    return run.once(key, lambda: AddedMembers(run, walls))


def _sliding(hinge: Hinge, wall: Wall) -> Hinge:
    """The shear hinge by the lower row of table 5.5.5, which leaves no residual strength."""
    table, names = tables.WALL_SHEAR_HINGE, tables.DRIFT_COLUMNS
    row = {name: float(table(name, tables.YES)) for name in names}
    curve = shear_backbone(wall, hinge.positive.strength, row)
    steps: list[Step] = list(hinge.steps)[: -len(names)]
    steps += [table_step(name, "5.5.5", table, name, tables.YES) for name in names]
    return replace(hinge, positive=curve, negative=curve, steps=steps)
