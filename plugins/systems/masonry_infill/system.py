"""Masonry infill and sill walls in frames."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from naejin.kernel.building import Building
from naejin.kernel.checks import Check
from naejin.kernel.context import Run
from naejin.kernel.elements import Element, Wall
from naejin.kernel.facts import Field
from naejin.kernel.hinges import Hinge
from naejin.kernel.sheets import Sheet
from naejin.kernel.systems import Actions, Demands, Family, Gravity, System
from naejin.kernel.text import Text
from naejin.plugins.guideline.families import INFILLED_FRAME
from naejin.plugins.guideline.inputs import not_checked
from naejin.plugins.systems.brickwork.fields import MASONRY_FIELDS
from naejin.plugins.systems.brickwork.rows import not_applicable
from naejin.plugins.systems.brickwork.settings import MasonrySettings
from naejin.plugins.systems.brickwork.sheets import strengths_sheet
from naejin.plugins.systems.masonry_infill import columns, in_plane
from naejin.plugins.systems.masonry_infill.bays import Bay, bays_of, faces_of, shaking_of, unframed
from naejin.plugins.systems.masonry_infill.joints import joint_actions
from naejin.plugins.systems.masonry_infill.out_of_plane import out_of_plane_actions
from naejin.plugins.systems.masonry_infill.schedule import schedule
from naejin.plugins.systems.masonry_infill.struts import frame_thrusts, with_struts

_UNFRAMED_INFILL = Text(
    "This infill, or a long part of it, does not stand between two columns, so it has no strut. "
    "Correct the model, or make the wall a partition.",
    "채움벽의 전부 또는 상당 부분이 두 기둥 사이에 있지 않아 등가스트럿을 만들 수 없습니다. 모델을 "
    "고치거나 벽체를 칸막이벽으로 지정하십시오.",
)
_NO_ANCHOR = Text(
    "The sill wall props a column, but the floor has no joint in its line for a strut to stand on. "
    "Add one under its free end, or make the wall a partition if it is cut free of the column.",
    "허리벽이 기둥을 구속하지만 같은 구면의 바닥에 등가스트럿을 연결할 절점이 없습니다. 자유단 "
    "아래에 절점을 추가하거나, 기둥과 분리된 벽체이면 칸막이벽으로 지정하십시오.",
)
_UNFRAMED_SILL = Text(
    "The sill wall props no column, so it has no strut.",
    "기둥을 구속하지 않는 허리벽은 등가스트럿이 없습니다.",
)
_STRUT = Text("Equivalent strut", "등가스트럿")
_OPEN = Text(
    "Openings leave the wall no stiffness (eq. 6.1.11).",
    "개구부로 인해 벽체의 강성이 남지 않습니다(식 6.1.11).",
)
_FALLEN = Text(
    "The wall overturns, and has no strut in this model (6.1.1 (4)).",
    "면외로 전도되는 벽체여서 이 해석모델에는 등가스트럿이 없습니다(6.1.1 (4)).",
)
_COLUMN_FIRST = Text(
    "The short column fails before the sill wall does (6.1.4.1 (5)).",
    "단주효과로 인접기둥의 파괴가 허리벽보다 선행합니다(6.1.4.1 (5)).",
)
_BOTH_MODELS = Text(
    "Some infill overturns under the collapse-prevention earthquake, so the frame is analysed both "
    "with and without its struts (6.1.1 (4)). Set `overturned_infill` under [masonry].",
    "붕괴방지 지진에서 면외로 전도되는 채움벽이 있어 그 등가스트럿을 포함한 모델과 제외한 모델을 "
    "모두 해석했습니다(6.1.1 (4)). [masonry]의 `overturned_infill`로 바꿀 수 있습니다.",
)
_ONE_MODEL = {
    "keep": Text(
        "Infill that overturns keeps its struts, as `overturned_infill` under [masonry] asks.",
        "[masonry]의 `overturned_infill`에 따라 전도되는 채움벽의 등가스트럿을 유지했습니다.",
    ),
    "remove": Text(
        "Infill that overturns has no struts, as `overturned_infill` under [masonry] asks.",
        "[masonry]의 `overturned_infill`에 따라 전도되는 채움벽의 등가스트럿을 제외했습니다.",
    ),
}


class MasonryInfill(System):
    id = "masonry_infill"
    title = Text("Masonry infill and sill walls", "조적채움벽 및 허리벽")
    fields = (
        *MASONRY_FIELDS,
        Field("plastered", Text("Faces with sound plaster", "양호한 모르타르 마감"), ("infill",),
              choices=("none", "one", "both")),
        *columns.COLUMN_FIELDS,
    )  # fmt: skip

    def claims(self, run: Run, element: Element) -> bool:
        if not isinstance(element, Wall):
            return False
        return element.role in ("infill", "sill") and element.material.kind == "masonry"

    def family(self, run: Run, element: Element) -> Family | None:
        filling = any(not bay.panel.sill for bay in _strutted(run, [element]))
        return INFILLED_FRAME if filling else None

    def idealise(self, run: Run, model: Building, elements: Sequence[Element]) -> Building:
        bays, fallen = _strutted(run, elements), _overturned(run, elements)
        choice = run.project.settings(MasonrySettings).overturned_infill
        if fallen and choice != "both":
            run.assume(_ONE_MODEL[choice])
        return with_struts(model, [b for b in bays if choice != "remove" or b not in fallen])

    def bounds(self, run: Run, model: Building, elements: Sequence[Element]) -> list[Building]:
        fallen = {name for bay in _overturned(run, elements) for name in bay.struts}
        if not fallen or run.project.settings(MasonrySettings).overturned_infill != "both":
            return [model]
        run.assume(_BOTH_MODELS)
        left = {name: element for name, element in model.elements.items() if name not in fallen}
        return [model, replace(model, elements=left)]

    def actions(
        self, run: Run, model: Building, elements: Sequence[Element], demands: Demands
    ) -> Iterator[Actions | Check]:
        walls, bays = _walls(elements), _modelled(run, model, elements)
        shaking = replace(shaking_of(run, demands.objective), level=demands.level)
        faces = [(wall.id, face) for wall in walls for face in faces_of(run, wall)]
        yield from out_of_plane_actions(faces, shaking)
        yield from _in_plane(run, model, walls, bays, demands)
        yield from _on_frame(run, model, [bay for bay in bays if not bay.panel.sill], demands)

    def hinges(
        self, run: Run, model: Building, elements: Sequence[Element], gravity: Gravity
    ) -> Iterator[Hinge | Check]:
        bays = _modelled(run, model, elements)
        for bay in bays:
            yield from in_plane.strut_hinges(model, bay)
        known, _ = columns.adjoining(run, [bay for bay in bays if not bay.panel.sill])
        for column, section in known:
            yield columns.axial_hinge(run, column, section)

    def sheets(
        self, run: Run, model: Building, elements: Sequence[Element], gravity: Gravity
    ) -> Iterator[Sheet]:
        yield schedule(run, _walls(elements))
        yield strengths_sheet(run, self.title, _walls(elements))


def _walls(elements: Sequence[Element]) -> list[Wall]:
    return [element for element in elements if isinstance(element, Wall)]


def _strutted(run: Run, elements: Sequence[Element]) -> list[Bay]:
    return [bay for wall in _walls(elements) for bay in bays_of(run, wall) if bay.has_struts]


def _modelled(run: Run, model: Building, elements: Sequence[Element]) -> list[Bay]:
    return [bay for bay in _strutted(run, elements) if bay.struts[0] in model.elements]


def _overturned(run: Run, elements: Sequence[Element]) -> set[Bay]:
    """At the other levels, a wall that overturns fails the building by itself."""
    shakings = [shaking_of(run, o) for o in run.objectives if o.level == "CP"]
    return {
        bay
        for bay in _strutted(run, elements)
        if not bay.panel.sill and not all(bay.face.stands(shaking) for shaking in shakings)
    }


def _in_plane(
    run: Run, model: Building, walls: Sequence[Wall], bays: Sequence[Bay], demands: Demands
) -> Iterator[Actions | Check]:
    named = in_plane.CHECK, in_plane.TITLE, "6.1.3"
    if demands.level == "CP":
        judged, why = [], in_plane.NO_COLLAPSE
    else:
        spared = in_plane.column_fails_first
        judged = [bay for bay in bays if demands.nonlinear or not spared(run, bay, demands)]
        why = _COLUMN_FIRST
    if demands.nonlinear:
        yield from in_plane.drift_actions(judged, demands)
    else:
        yield from in_plane.linear_actions(model, judged, demands)
    settled = {bay.wall.id for bay in (bays if demands.nonlinear else judged)}
    modelled = {bay.wall.id for bay in bays}
    for wall in walls:
        if lack := _lacks_strut(run, wall):
            yield not_checked(wall, "infill-strut", _STRUT, "6.1.2", lack)
        if wall.id in settled:
            continue
        if wall.id in modelled:
            yield not_applicable(wall, *named, why)
        elif own := bays_of(run, wall):
            yield not_applicable(wall, *named, _FALLEN if any(b.has_struts for b in own) else _OPEN)
        elif wall.role == "infill" or unframed(run, wall):
            yield not_checked(wall, *named, _NO_ANCHOR if wall.role == "sill" else _UNFRAMED_INFILL)
        else:
            yield not_applicable(wall, *named, _UNFRAMED_SILL)


def _lacks_strut(run: Run, wall: Wall) -> Text | None:
    """Why a wall that has struts still acts on the frame where it has none."""
    bays = bays_of(run, wall)
    # Tables 6.1.3 and 6.1.5 know no panel shorter than half its height.
    if not bays or all(2 * span.length < bays[0].face.h for span in unframed(run, wall)):
        return None
    return _NO_ANCHOR if wall.role == "sill" else _UNFRAMED_INFILL


def _on_frame(
    run: Run, model: Building, bays: Sequence[Bay], demands: Demands
) -> Iterator[Actions | Check]:
    known, missing = columns.adjoining(run, bays)
    yield from missing
    if not known:
        return
    pushes = frame_thrusts(model, bays, demands)
    for action in ("compression", "tension"):
        yield from columns.axial_actions(run, known, demands, action)
    yield columns.shear_actions(bays, pushes, known, demands)
    yield from joint_actions(run, model, bays, pushes, demands)
