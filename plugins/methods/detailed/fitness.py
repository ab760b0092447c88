"""Whether a model can stand for the building in a detailed procedure."""

from collections.abc import Iterator

from naejin.kernel.context import Run
from naejin.kernel.elements import Slab
from naejin.kernel.text import Text
from naejin.kernel.weights import floor_weights
from naejin.plugins.guideline.gravity import (
    bare_floors,
    case_weight,
    gravity_factors,
    has_floor_loads,
)
from naejin.plugins.guideline.plan_axes import main_angle
from naejin.plugins.methods.detailed.members import is_structure

# Past this, 100/30 along x and y shows less than the whole drift along the building's own axes.
MOST_TURN_DEG = 15.0
MOST_MASS = 1.25  # the seismic weight over all the gravity load
_NO_FLOORS = Text(
    "Most floors of the model have neither slabs nor floor loads, so its weight is not the "
    "building's. Add them, in the model or in the schedule.",
    "모델의 대부분 층에 슬래브와 바닥하중이 없어 건물의 중량을 나타내지 못합니다. 모델이나 "
    "일람표에 입력하십시오.",
)
_NO_LIVE = Text(
    "The model has no live load, so none is in the combinations (4.1.1.1). Add it, or name its "
    "case in `kinds` under [loads].",
    "모델에 활하중이 없어 하중조합에 포함되지 않았습니다(4.1.1.1). 활하중을 입력하거나 [loads]의 "
    "`kinds`에 지정하십시오.",
)


def shortcomings(run: Run) -> list[Text]:
    """Each rules out a pass."""
    return run.once(
        "shortcomings", lambda: [*_unloaded(run), *_mass_only(run), *_turned(run), *_excused(run)]
    )


def _unloaded(run: Run) -> Iterator[Text]:
    """A frame with no floors on it would pass on a fraction of its weight."""
    building = run.building
    live = {case.name for case in building.cases if case.kind in ("live", "roof_live")}
    if not any(load.case in live for load in building.loads):
        run.assume(_NO_LIVE)
    bare = bare_floors(building)
    above = sum(not storey.below_ground for storey in building.storeys)
    if len(bare) > above / 2 or not (building.all(Slab) or has_floor_loads(building)):
        yield _NO_FLOORS
    elif names := ", ".join(bare):
        run.assume(
            Text(
                f"The top of {names} has neither slabs nor floor loads, and is analysed as an open "
                "frame. If there is a floor, add it.",
                f"{names} 상부에 슬래브와 바닥하중이 없어 바닥이 없는 골조로 해석했습니다. 바닥이 "
                "있으면 입력하십시오.",
            )
        )


def _mass_only(run: Run) -> Iterator[Text]:
    """Floors given as masses shake the frame, but put no load on its beams and columns."""
    building = run.building
    if not building.masses:
        return
    load = case_weight(building, dict.fromkeys(gravity_factors(building, run.project), 1.0))
    if (weight := sum(floor_weights(building).values())) > MOST_MASS * load:
        yield Text(
            f"The model's mass weighs {weight / 1e3:,.0f} kN, but its gravity loads only "
            f"{load / 1e3:,.0f} kN. Give as dead load what the joint masses stand for (4.1.1.1).",
            f"모델의 질량은 {weight / 1e3:,.0f} kN에 해당하나 중력하중은 {load / 1e3:,.0f} kN에 "
            "불과합니다. 절점질량에 해당하는 중량을 고정하중으로 입력하십시오(4.1.1.1).",
        )


def _turned(run: Run) -> Iterator[Text]:
    if (angle := abs(main_angle(run.building))) > MOST_TURN_DEG:
        yield Text(
            f"The frames and walls run {angle:.0f}° off x and y, so drifts along x and y fall "
            "short of those in the building's main directions (4.6). Turn the model onto the axes.",
            f"골조와 벽체가 x, y축에서 {angle:.0f}° 회전되어 있어 건물 주요 방향의 층간변형각이 "
            "과소평가됩니다(4.6). 모델을 좌표축에 맞게 회전하십시오.",
        )


def _excused(run: Run) -> Iterator[Text]:
    """Table 4.6.2 asks for every member, so none can be left out of scope in a pass."""
    for system, elements in run.systems():
        if system.id in run.project.evaluation.out_of_scope and any(
            is_structure(element) and element.kind != "footing" for element in elements
        ):
            yield Text(
                f"Members of the structure are out of scope ({system.title.en}), but table 4.6.2 "
                "asks for all of them. Remove it from `out_of_scope`.",
                f"구조부재({system.title.ko})가 평가 범위에서 제외되었으나 표 4.6.2는 전 부재의 "
                "검토를 요구합니다. `out_of_scope`에서 삭제하십시오.",
            )
