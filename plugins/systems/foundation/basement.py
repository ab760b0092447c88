"""Basements, 4.1.3 and 8.6: the two models, and the walls that hold back the soil."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import shapely

from naejin.importers.notation import parse_spaced
from naejin.kernel.building import Building
from naejin.kernel.checks import Check, Status, Step
from naejin.kernel.context import Run
from naejin.kernel.elements import NONE, Column, Frame, Storey, Wall
from naejin.kernel.facts import Origin
from naejin.kernel.geometry import SAME_FLOOR, floor_outline
from naejin.kernel.restraints import Support
from naejin.kernel.systems import Demands
from naejin.kernel.text import Text
from naejin.plugins.guideline import inputs
from naejin.plugins.guideline.earth import (
    BasementSettings,
    basement_of,
    missing_pressure,
    span_effects,
)
from naejin.plugins.guideline.strengths import bar_strength, concrete_strength
from naejin.plugins.systems.concrete.fields import FIELDS
from naejin.plugins.systems.concrete.formulas import beam_concrete_shear, beam_moment
from naejin.plugins.systems.foundation.ratings import Kind, Rated

BASEMENT = Kind("basement", Text("Basement under earth pressure", "지하구조의 토압"), "8.6", "")
FLEXURE = Kind(
    "basement-wall-flexure", Text("Basement wall: flexure", "지하외벽 면외 휨"), "8.6", "kN·m"
)
SHEAR = Kind("basement-wall-shear", Text("Basement wall: shear", "지하외벽 면외 전단"), "8.6", "kN")
_METRE, _COVER = 1000.0, 60.0
_ENCLOSED = 0.9  # of its outline, which walls must line unless the engineer names them
_CONTINUITY = 1.25  # a propped cantilever's reaction over a simple span's
_TWO_MODELS = Text(
    "The building is analysed twice, with its basement held only at the footings and with its "
    "floors held by the soil, and the worse result stands (8.6 (2)).",
    "기초면만 고정한 모델과 지하층 바닥을 수평 구속한 모델을 각각 해석하고 불리한 결과를 "
    "적용했습니다(8.6 (2)).",
)
_ONE_WAY = Text(
    "Basement walls on the storey's outline hold back the soil, spanning from floor to floor, with "
    "their bars 60 mm in where no cover is given. Set `retains_soil` and `cover_mm` in the "
    "schedule.",
    "바닥 외곽선상의 지하층 벽체가 층 사이를 1방향으로 토압에 저항하며, 피복이 없으면 철근 "
    "중심까지 60 mm인 것으로 보았습니다. 일람표의 `retains_soil`, `cover_mm`으로 바꿀 수 있습니다.",
)
_SEPARATE = Text(
    "The project file says that a separate calculation shows the basement to meet 8.6 "
    "(`checked_separately` under [basement]). It belongs with this report.",
    "[basement]의 `checked_separately`에 따라 지하구조는 별도 계산으로 8.6을 만족하는 것으로 "
    "보았습니다. 그 계산서를 이 보고서에 첨부하십시오.",
)
_NONLINEAR = Text(
    "The nonlinear procedures apply no earth pressure (8.6 (4), (5)). Show the basement safe by a "
    "linear procedure or otherwise, then set `checked_separately` under [basement].",
    "비선형절차에서는 토압을 재하하지 않습니다(8.6 (4), (5)). 선형절차 등으로 지하구조의 "
    "안전성을 확인한 뒤 [basement]에 `checked_separately`를 지정하십시오.",
)
_NO_WALLS = Text(
    "The model has no wall to hold back the soil in this storey. Add them, or check them and set "
    "`checked_separately` under [basement].",
    "이 층의 모델에 토압을 받는 벽체가 없습니다. 벽체를 입력하거나, 별도로 검토한 뒤 [basement]에 "
    "`checked_separately`를 지정하십시오.",
)
_FEW_WALLS = Text(
    "Walls line only part of this storey's outline. Add the rest or, where some sides are open, "
    "set `retains_soil` in the schedule for each wall that holds back soil.",
    "이 층 외곽선의 일부에만 벽체가 있습니다. 나머지 벽체를 입력하거나, 흙에 접하지 않는 면이 "
    "있으면 토압을 받는 벽체마다 일람표에 `retains_soil`을 지정하십시오.",
)
_NOT_CONCRETE = Text(
    "Only concrete walls are checked under earth pressure. Check it, then set "
    "`checked_separately` under [basement].",
    "토압은 콘크리트 벽체만 검토합니다. 별도로 검토한 뒤 [basement]에 `checked_separately`를 "
    "지정하십시오.",
)


def free_and_held(run: Run, model: Building) -> list[Building]:
    """8.6 (2). Where the basement was checked separately, the first is left as it was modelled."""
    below = basement_of(model)
    if not below:
        return [model]
    separate = run.project.settings(BasementSettings).checked_separately
    run.assume(*[_TWO_MODELS] * (not separate))
    buried = {
        joint
        for element in model.elements.values()
        if isinstance(element, Frame | Wall)
        for joint in element.joints
        if below[0].bottom + SAME_FLOOR < model.joints[joint].z <= model.base + SAME_FLOOR
    }
    free, held = {}, {}
    for support in model.supports:
        held[support.joint] = free[support.joint] = support
        if support.joint in buried and not (separate or support.fixed[2] or support.springs[2]):
            free[support.joint] = Support(support.joint, NONE)
    for joint in sorted(buried):
        if any(abs(model.joints[joint].z - storey.top) <= SAME_FLOOR for storey in below):
            own = held.get(joint, Support(joint, NONE))
            fixed, springs = (True, True, *own.fixed[2:]), (0.0, 0.0, *own.springs[2:])
            held[joint] = replace(own, fixed=fixed, springs=springs)
    return [replace(model, supports=tuple(own.values())) for own in (free, held)]


def basement_checks(run: Run, demands: Demands) -> Iterator[Rated | Check]:
    """A separate calculation answers for what cannot be checked here, but undoes no failure."""
    separate = run.project.settings(BasementSettings).checked_separately
    for found in _found(run, demands):
        if separate and isinstance(found, Check):
            run.assume(_SEPARATE)
            found = replace(found, status=Status.NOT_APPLICABLE, missing=_SEPARATE)
        yield found


def _found(run: Run, demands: Demands) -> Iterator[Rated | Check]:
    building = run.building
    below = basement_of(building)
    if not below:
        return
    if missing := missing_pressure(run.project, building, demands.objective.return_period):
        yield BASEMENT.unchecked_in(below[-1], missing)
        return
    if demands.nonlinear:
        yield BASEMENT.unchecked_in(below[-1], _NONLINEAR)
    run.assume(_ONE_WAY)
    for storey in below:
        walls, enough = run.once(("retaining", storey), partial(_retaining, building, storey))
        if not enough:
            yield BASEMENT.unchecked_in(storey, _FEW_WALLS if walls else _NO_WALLS)
        for wall in walls:
            yield from _wall_checks(run, wall, storey, demands)


def _retaining(building: Building, storey: Storey) -> tuple[Sequence[Wall], bool]:
    """The walls, and whether they are all that there should be."""
    own = [wall for wall in building.all(Wall) if wall.storey == storey.name]
    corners = [building.ends(c)[0][:2] for c in building.all(Column) if c.storey == storey.name]
    corners += [end for w in own if w.role != "partition" for end in (w.start, w.end)]
    # The floor may reach past the walls, as over a basement under part of the building.
    hull = shapely.MultiPoint(corners).convex_hull
    edges = [o.boundary for o in (floor_outline(building, storey), hull) if o.area]

    def retains(wall: Wall) -> bool:
        given = inputs.flag(wall, "retains_soil")
        outer = any(edge.distance(shapely.Point(wall.centre)) <= SAME_FLOOR for edge in edges)
        return outer and wall.role != "partition" if given is None else given

    walls = list(filter(retains, own))
    lined = shapely.MultiLineString([(w.start, w.end) for w in walls]).buffer(SAME_FLOOR)
    closed = any(edge.intersection(lined).length >= _ENCLOSED * edge.length for edge in edges)
    return walls, closed or any(inputs.flag(wall, "retains_soil") for wall in walls)


def _wall_checks(run: Run, wall: Wall, storey: Storey, demands: Demands) -> Iterator[Rated | Check]:
    """One metre of wall, force-controlled under the unreduced pressure, without axial force."""
    if wall.material.kind != "concrete":
        yield FLEXURE.unchecked(wall, _NOT_CONCRETE)
        return
    if not (text := inputs.words(wall, "vertical")):
        yield FLEXURE.unchecked(wall, inputs.where_to_supply(wall, [FIELDS["vertical"]]))
        return
    bars, f_ck = parse_spaced(text), concrete_strength(run, wall).nominal
    f_y = bar_strength(run, wall, marked=bars.bar.yield_strength).nominal
    cover = inputs.number(wall, "cover_mm") or _COVER
    d = max(wall.thickness - cover if (bars.legs or 1) > 1 else 0.0, wall.thickness / 2)
    A_s = bars.bar.area * _METRE / bars.spacing
    years, ground = demands.objective.return_period, run.building.base
    effects = span_effects(run.project, years, ground, storey.bottom, storey.top)
    *ends, M = (_METRE * value for value in effects)
    V = _CONTINUITY * max(ends)
    M_n = float(beam_moment(A_s, f_y, f_ck, _METRE, d))
    V_n = float(beam_concrete_shear(f_ck, _METRE, d))
    pressure = Text("Static and seismic earth pressure", "정적토압과 지진토압")
    section = [
        Step("h", storey.height, "mm", origin=Origin.MODEL),
        Step("b", _METRE, "mm"),
        Step("d", d, "mm"),
        Step("fck", f_ck, "MPa"),
    ]
    bending = [
        *section,
        Step("As", A_s, "mm²", origin=Origin.SCHEDULE, note=text),
        Step("fy", f_y, "MPa"),
        Step("Mn", M_n, "kN·m", "As fy (d − As fy / (1.7 fck b))"),
        Step("Mu", M, "kN·m", note=pressure),
    ]
    shearing = [
        *section,
        Step("Vn", V_n, "kN", "√fck b d / 6"),
        Step("R", max(ends), "kN", note=pressure),
        Step("Vu", V, "kN", "1.25 R"),
    ]
    every = np.ones(len(demands.combinations))
    yield Rated(FLEXURE, wall.id, M * every, M_n, lambda _: bending)
    yield Rated(SHEAR, wall.id, V * every, V_n, lambda _: shearing)
