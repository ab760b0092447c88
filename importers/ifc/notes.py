"""Says what the idealisation assumed, and accounts for every product."""

from collections.abc import Sequence

from naejin.importers.ifc.ledger import Ledger, listed
from naejin.importers.ifc.parts import Parts, Plate, Sheet
from naejin.importers.ifc.products import Product
from naejin.importers.ifc.settings import IfcSettings
from naejin.kernel.building import Building, LeftOut
from naejin.kernel.elements import Beam, Column, Element, Frame, Slab, Wall
from naejin.kernel.text import Text

_KOREAN = {
    "concrete": "콘크리트",
    "steel": "강재",
    "masonry": "조적",
    "timber": "목재",
    "other": "기타",
}
_ABSORBED = Text(
    "Too small for a member of its own: its weight is with those beside it",
    "별도 부재로 보기에는 작아 중량만 인접 부재에 반영",
)


def accounted(
    building: Building, products: Sequence[Product], ledger: Ledger
) -> tuple[LeftOut, ...]:
    """Every product that no element stands for. One that is only partly lost is a problem."""
    used = {key for element in building.elements.values() for key in element.source.ids}
    partly = [key for key, item in ledger.left_out.items() if key in used and item.blocks_pass]
    if partly:
        ledger.problem(
            f"Parts of {listed(partly)} are held by nothing and are only weight. Raise `snap_mm` "
            "under [ifc], or override their role.",
            f"{listed(partly)}의 일부는 지지하는 부재가 없어 중량만 반영했습니다. [ifc]의 "
            "`snap_mm`를 늘리거나 `role`을 지정하십시오.",
            sources=partly,
        )
    rest = (product.id for product in products if product.id not in used)
    return tuple(ledger.left_out.get(key) or LeftOut(key, _ABSORBED) for key in rest)


def warn_of_lumped(parts: Parts, ledger: Ledger) -> None:
    """The strength of a wall or a flat slab hangs on its thickness."""
    bearing: list[Sheet | Plate] = [s for s in parts.sheets if s.role in ("structural", "infill")]
    bearing += [p for p in parts.plates if p.stiffness == "shell" and p.rigid and not p.pitched]
    if lumped := [part for part in bearing if part.lumped]:
        marks = listed([part.mark(f"{part.thickness:g}") for part in lumped])
        ledger.problem(
            f"Walls or slabs {marks} have layers whose thicknesses the file does not give, so the "
            "whole was taken as structure. Give `thickness_mm` in an [[ifc.override]].",
            f"벽·슬래브 {marks}은(는) 여러 재료로 되어 있으나 층별 두께를 알 수 없어 전체 두께를 "
            "구조체로 보았습니다. [[ifc.override]]에 `thickness_mm`를 지정하십시오.",
            sources=dict.fromkeys(product.id for part in lumped for product in part.products),
        )


def explain(building: Building, settings: IfcSettings, ledger: Ledger) -> None:
    _levels(building, settings, ledger)
    _materials(building, ledger)
    _mechanics(building, settings, ledger)
    names = sorted({element.structure for element in building.elements.values()} - {""})
    if names:
        ledger.assume(
            f"The model holds {len(names)} structures that do not touch ({listed(names)}); each is "
            "evaluated alone. If they are one, raise `joint_gap_mm` under [ifc].",
            f"서로 분리된 구조물 {len(names)}개({listed(names)})를 각각 평가합니다. 하나의 "
            "구조물이면 [ifc]의 `joint_gap_mm`를 늘리십시오.",
        )


def _levels(building: Building, settings: IfcSettings, ledger: Ledger) -> None:
    heights = [building.storeys[0].bottom, *(storey.top for storey in building.storeys)]
    levels = ", ".join(f"{z / 1e3:g}" for z in heights)
    if not settings.floors_m:
        ledger.assume(
            f"The base and floors were found at {levels} m, with the ground at "
            f"{settings.ground_m:g} m. Set `floors_m` and `ground_m` under [ifc].",
            f"밑면과 바닥 레벨은 {levels} m, 지표면은 {settings.ground_m:g} m로 보았습니다. "
            "[ifc]의 `floors_m`, `ground_m`로 바꿀 수 있습니다.",
        )
    slabs = {s.id: {building.joints[joint].z for joint in s.joints} for s in building.all(Slab)}
    between = [
        name
        for name, (z, *sloping) in slabs.items()
        if not sloping and min(abs(z - height) for height in heights) > settings.level_mm
    ]
    if between:
        ledger.assume(
            f"Slabs {listed(between)} lie off the floors' levels, as in a split level. They are "
            "analysed where they lie, and storey results are given at the floors of `floors_m`.",
            f"슬래브 {listed(between)}은(는) 스킵플로어처럼 층 레벨을 벗어나 있습니다. 실제 "
            "위치에서 해석하며, 층별 결과는 `floors_m`의 레벨을 기준으로 합니다.",
        )
    if (angle := building.placement.angle_deg) and settings.angle_deg is None:
        ledger.assume(
            f"The building's x lies {angle:.2f}° from the file's. Set `angle_deg` under [ifc].",
            f"건물의 x축은 파일의 x축에서 {angle:.2f}° 회전한 방향입니다. [ifc]의 `angle_deg`로 "
            "바꿀 수 있습니다.",
        )


def _materials(building: Building, ledger: Ledger) -> None:
    guesses: dict[tuple[str, bool], list[Element]] = {}
    used: dict[tuple[str, float, float], None] = {}
    for element in building.elements.values():
        if isinstance(element, Frame | Wall | Slab):
            upright = isinstance(element, Column) or getattr(element, "role", "") in (
                "structural",
                "infill",
            )
            if "guessed" in element.facts and element.source.ids:
                guesses.setdefault((element.material.kind, upright), []).append(element)
            if getattr(element, "role", "structural") == "structural":
                used[element.material.kind, element.material.unit_weight, element.material.e] = None
    for (kind, upright), elements in guesses.items():
        marks = [element.mark for element in elements]
        en = f"The file does not say what {listed(marks)} are made of; {kind} was guessed. "
        ko = f"{listed(marks)}의 재료를 파일에서 알 수 없어 {_KOREAN[kind]}(으)로 추정했습니다. "
        en += "Give `material` in an [[ifc.override]]."
        ko += "[[ifc.override]]에 `material`을 지정하십시오."
        if upright:  # the verdict hangs on these
            ledger.problem(en, ko, sources=(key for e in elements for key in e.source.ids))
        else:
            ledger.assume(en, ko)
    values = [(kind, f"{weight * 1e6:.3g} kN/m³, E {e:,.0f} MPa") for kind, weight, e in used]
    ledger.assume(
        "Unit weights and moduli as drawn, the file's own where believable: "
        + "; ".join(f"{kind} {text}" for kind, text in values)
        + ". Set `unit_weight_kn_m3` in an [[ifc.override]].",
        "단위중량과 탄성계수(타당하면 파일의 값): "
        + "; ".join(f"{_KOREAN[kind]} {text}" for kind, text in values)
        + ". [[ifc.override]]의 `unit_weight_kn_m3`로 바꿀 수 있습니다.",
    )


def _mechanics(building: Building, settings: IfcSettings, ledger: Ledger) -> None:
    ledger.assume(
        f"Members are joined rigidly, and their feet are {settings.supports}. IFC does not say: "
        "set `supports` under [ifc], or `ends` and `support` in an [[ifc.override]].",
        f"부재는 강접합, 지점은 {'고정' if settings.supports == 'fixed' else '핀'}으로 보았습니다. "
        "[ifc]의 `supports` 또는 [[ifc.override]]의 `ends`, `support`로 바꿀 수 있습니다.",
    )
    if framed := [wall.id for wall in building.all(Wall) if wall.membrane]:
        ledger.assume(
            f"Concrete walls {listed(framed)} lie between columns, which take all the force "
            "across them. Set `framed_walls` under [ifc].",
            f"기둥 사이의 콘크리트 벽 {listed(framed)}은(는) 면외 강성을 무시하여 면외 방향의 힘을 "
            "기둥이 부담합니다. [ifc]의 `framed_walls`로 바꿀 수 있습니다.",
        )
    if building.all(Column) and all(wall.role == "structural" for wall in building.all(Wall)):
        ledger.assume(
            "The model has no infill, sill wall or partition, so none loads the frame or shortens "
            "a column. List the architect's file in `model` too, or add them in [[edits.walls]].",
            "모델에 채움벽·허리벽·칸막이벽이 없어 그 중량과 단주 효과를 반영하지 않았습니다. 건축 "
            "모델을 `model`에 함께 적거나 [[edits.walls]]로 추가하십시오.",
        )
    slabs = building.all(Slab)
    if building.diaphragms:
        ledger.assume(
            "Level concrete slabs are rigid diaphragms. Set `floor` in an [[ifc.override]].",
            "수평 콘크리트 슬래브는 강체 다이어프램으로 보았습니다. [[ifc.override]]의 `floor`로 "
            "바꿀 수 있습니다.",
        )
    if shells := [s.id for s in slabs if s.stiffness == "shell" and s.bending_thickness is None]:
        ledger.assume(
            f"Slabs {listed(shells)} also bend: they are pitched, or columns or walls meet them "
            "with no beam. Set `floor` in an [[ifc.override]].",
            f"슬래브 {listed(shells)}은(는) 경사져 있거나 보 없이 기둥·벽과 만나므로 휨강성을 "
            "고려했습니다. [[ifc.override]]의 `floor`로 바꿀 수 있습니다.",
        )
    if any(slab.factors.f12 < 1 for slab in slabs):
        stiffness = settings.flexible_floor_kn_mm
        ledger.assume(
            f"Timber and other light floors and roofs are flexible, with G·t = {stiffness:g} kN/mm "
            "(unconfirmed). Set `flexible_floor_kn_mm` under [ifc].",
            f"목조 등 경량 바닥·지붕은 G·t = {stiffness:g} kN/mm(미확인)의 유연한 다이어프램으로 "
            "보았습니다. [ifc]의 `flexible_floor_kn_mm`로 바꿀 수 있습니다.",
        )
    if any("secondary" in beam.facts for beam in building.all(Beam)):
        ledger.assume(
            "Timber beams and rafters are secondary members. Set `secondary` in the schedule.",
            "목재 보와 서까래는 부차부재로 보았습니다. 일람표의 `secondary`로 바꿀 수 있습니다.",
        )
    ledger.assume(
        "Walls outside the frame load the floor that they stand on. Glazing, doors and windows "
        "weigh 0.5 kN/m², and stairs carry 5 kN/m² of live load. Railings, furniture and services "
        "are not counted: give them role load and `weight_kn` in an [[ifc.override]].",
        "비구조벽의 중량은 놓인 바닥에 재하했습니다. 유리벽·창호는 0.5 kN/m², 계단 활하중은 5 "
        "kN/m²로 보았습니다. 난간·가구·설비는 산정하지 않았으며, [[ifc.override]]에서 `role`을 "
        "`load`로 하고 `weight_kn`을 지정하면 반영됩니다.",
    )
