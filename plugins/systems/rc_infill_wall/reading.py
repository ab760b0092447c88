"""Reads an added wall and its frame, and refuses what the method does not cover."""

from dataclasses import replace

from naejin.kernel.context import Run
from naejin.kernel.elements import Beam, Column, Element, Wall
from naejin.kernel.graph import PARALLEL
from naejin.kernel.text import Text
from naejin.plugins.guideline import inputs, materials
from naejin.plugins.guideline.clear_height import clear_height
from naejin.plugins.guideline.materials import Strength
from naejin.plugins.guideline.strengths import (
    bar_strength,
    concrete_strength,
    condition_of,
    evaluation_year,
)
from naejin.plugins.systems.concrete.chords import columns_in
from naejin.plugins.systems.concrete.reading import Reader, Unreadable, concrete_settings
from naejin.plugins.systems.concrete.walls import WallSection, read_wall
from naejin.plugins.systems.rc_infill_wall.anchorage import Anchorage
from naejin.plugins.systems.rc_infill_wall.fields import ANCHOR_FIELDS, FIELDS
from naejin.plugins.systems.rc_infill_wall.section import AddedSection, added_section
from naejin.plugins.systems.rc_infill_wall.settings import AddedWallSettings, Coefficients
from naejin.plugins.systems.rc_wall.geometry import (
    is_concrete_wall,
    placed_columns,
    stack_of,
    whole_section,
)

_NEEDED = ("anchors", "anchor_fy_mpa", "anchor_depth_mm", "anchor_type", "top_grouted")
_NO_YEAR = Text(
    "An added wall with no `year_added` and `fck_mpa` of its own takes the materials of the "
    "existing building.",
    "`year_added`와 `fck_mpa`가 없는 끼움벽에는 기존 건물의 재료강도를 적용했습니다.",
)
_INFLECTION = Text(
    "In an added wall's shear strength, M/Q is the height from its foot to the top of its stack, "
    "which errs low. Set `inflection_mm` in the schedule or the scheme.",
    "끼움벽 전단내력의 반곡점 높이 M/Q는 해당 벽 하단에서 연층벽 상단까지로 보았습니다(안전측). "
    "일람표 또는 보강안의 `inflection_mm`으로 바꿀 수 있습니다.",
)


def is_added(element: Element) -> bool:
    return is_concrete_wall(element) and any(f.key in element.facts for f in ANCHOR_FIELDS)


def new_concrete(run: Run, wall: Wall) -> Strength:
    """It ages from its own year, and the old building's cores say nothing of it."""
    added, drawn = inputs.number(wall, "year_added"), inputs.fact(wall, "fck_mpa")
    if added is None or drawn is None:
        run.assume(_NO_YEAR)
    if added is None or drawn is None or "core_tests_mpa" in wall.facts:
        return concrete_strength(run, wall)
    years = max(evaluation_year(run.project) - added, 0)
    fck, condition = inputs.number(wall, "fck_mpa") or 0.0, condition_of(run, wall)
    return materials.concrete_from_drawings(fck, years, condition, drawn.origin)


def read_added(run: Run, wall: Wall) -> tuple[WallSection, AddedSection] | Text:
    """The web as far as its anchors hold it, and the whole section; or why there is none."""
    try:
        return _read(run, wall)
    except Unreadable as error:
        return error.text


def _read(run: Run, wall: Wall) -> tuple[WallSection, AddedSection]:
    def steel(transverse: bool, marked: float | None) -> Strength:
        drawn = inputs.fact(wall, "rebar_fy_mpa")
        if drawn is None or "year_added" not in wall.facts:
            return bar_strength(run, wall, transverse, marked)
        fy = inputs.number(wall, "rebar_fy_mpa") or 0.0
        return materials.bars_from_drawings(min(fy, marked or fy), drawn.origin)

    if absent := [FIELDS[key] for key in _NEEDED if inputs.fact(wall, key) is None]:
        raise Unreadable(inputs.where_to_supply(wall, absent))
    settings = concrete_settings(run).model_copy(update={"lightweight": False})
    reader = Reader(wall, new_concrete(run, wall), steel, settings, run.assume)
    if wall.openings or wall.beside_opening:
        en = "the method covers added walls without openings only"
        raise reader.refuse("openings", en, "개구부가 없는 끼움벽만 검토할 수 있습니다")
    web = read_wall(reader, wall)
    cast, graph = whole_section(run, wall, web), run.building.graph
    if len(cast.columns) != 2 or min(abs(c.at) for c in cast.columns) < 0.4 * wall.length:
        en = "an added wall must fill one bay, between two concrete columns whose bars are known"
        ko = "끼움벽은 주근을 아는 두 콘크리트 기둥 사이의 한 경간을 채워야 합니다"
        raise reader.refuse("anchors", en, ko)
    over = graph.beams_over(wall)
    if not over or any(beam.material.kind != "concrete" for beam in over):
        en = "an added wall needs a concrete beam over it and in its plane, to be anchored to"
        ko = "끼움벽 상부의 같은 면에 앵커를 정착할 콘크리트 보가 필요합니다"
        raise reader.refuse("anchors", en, ko)
    beams = [*over, *(e for e in graph.stands_on(wall) if isinstance(e, Beam))]
    frame = [concrete_strength(run, beam) for beam in beams]
    frame += [column.section.concrete for column in cast.columns]
    k = run.project.settings(AddedWallSettings)
    anchorage = read_anchorage(
        reader,
        k,
        min(frame, key=lambda strength: strength.nominal),
        min(beam.section.b for beam in beams),
        min(beam.section.h for beam in beams),
        max(clear_height(run.building, c, wall.direction) for c in graph.columns_along(wall)),
    )
    inflection = inputs.number(wall, "inflection_mm")
    if inflection is None:
        run.assume(_INFLECTION)
    first, second = (_share(run, wall, column) for column, _ in placed_columns(run, wall))
    inflection = inflection or stack_of(run, wall).above
    section = added_section(cast, anchorage, k, inflection, (first, second))
    return replace(web, rho_v=section.rho_v, end_steel=0.0), section


def _share(run: Run, wall: Wall, column: Column) -> float:
    """Eqs. 2 and 3 are for one bay, so two walls in line would each count the column between."""
    (x, y), others = wall.direction, run.building.graph.at(column.joints[-1], Wall)
    in_line = (w for w in others if abs(x * w.direction[0] + y * w.direction[1]) > PARALLEL)
    added = (w for w in in_line if w.id != wall.id and is_added(w))
    return 0.5 if any(c.id == column.id for w in added for c in columns_in(run, w)) else 1.0


def read_anchorage(
    reader: Reader, k: Coefficients, concrete: Strength, width: float, depth: float, height: float
) -> Anchorage:
    """With the method's conditions of use. `width` and `depth` are the beams'."""
    wall, anchors = reader.element, reader.spaced("anchors")
    f_y, embedment = (inputs.number(wall, key) for key in ("anchor_fy_mpa", "anchor_depth_mm"))
    assert anchors is not None and f_y is not None and embedment is not None
    if inputs.words(wall, "anchor_type") != "bonded":
        en = "the method holds for bonded anchors only"
        raise reader.refuse("anchor_type", en, "접착계 앵커에만 적용할 수 있습니다")
    if not inputs.flag(wall, "top_grouted"):
        en = "the method needs the top 200 mm of the wall filled with non-shrink mortar"
        ko = "벽체 상부 200 mm에 무수축 모르타르를 주입한 경우에만 적용할 수 있습니다"
        raise reader.refuse("top_grouted", en, ko)
    if embedment < (least := k.least_embedment * anchors.bar.diameter):
        en = f"the anchors must be embedded at least {least:.0f} mm"
        raise reader.refuse("anchor_depth_mm", en, f"묻힘깊이는 {least:.0f} mm 이상이어야 합니다")
    if embedment >= depth:
        en = f"the anchors would pass through a beam {depth:g} mm deep"
        raise reader.refuse("anchor_depth_mm", en, f"앵커가 춤 {depth:g} mm인 보를 관통합니다")
    f_y = min(f_y, anchors.bar.yield_strength or f_y)
    return Anchorage(anchors, f_y, embedment, concrete, width, height)
