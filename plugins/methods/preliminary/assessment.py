"""The part of the preliminary evaluation that no earthquake changes: weights and strengths."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from shapely.geometry.base import BaseGeometry

from naejin.kernel.building import Building
from naejin.kernel.context import Run
from naejin.kernel.elements import AXES, Axis, Slab
from naejin.kernel.errors import AnalysisError
from naejin.kernel.geometry import floor_outline
from naejin.kernel.systems import LateralStrength
from naejin.kernel.text import Text
from naejin.kernel.weights import floor_weights
from naejin.plugins.guideline.gravity import has_floor_loads, unloaded_floors
from naejin.plugins.guideline.plan_axes import main_angle, squared
from naejin.plugins.guideline.splices import free_pieces
from naejin.plugins.methods.preliminary import formulas
from naejin.plugins.methods.preliminary.cut import Cut, cut_through
from naejin.plugins.methods.preliminary.formulas import Kind
from naejin.plugins.methods.preliminary.irregularity import Irregularity, irregularities
from naejin.plugins.methods.preliminary.resistance import (
    FLEXURAL,
    UNIT,
    Resistance,
    masonry_resistances,
    rc_resistances,
)
from naejin.plugins.methods.preliminary.settings import PreliminarySettings
from naejin.plugins.methods.preliminary.tributary import column_loads

# A model lighter than this share of the guideline's floor weight is pointed out.
_LIGHT = 0.6


@dataclass(frozen=True)
class StoreyAssessment:
    cut: Cut
    height: float  # of its top, above the base
    area: float
    weight: float
    gamma: float
    weight_share: float
    members: Mapping[Axis, Sequence[Resistance]]

    @property
    def name(self) -> str:
        return self.cut.storey.name

    def sums(self, axis: Axis) -> tuple[float, float]:
        """Cs and Cf."""
        flexure = sum(member.force for member in self.members[axis] if member.kind in FLEXURAL)
        return sum(m.force for m in self.members[axis] if m.kind not in FLEXURAL), flexure


@dataclass(frozen=True)
class Assessment:
    kind: Kind
    storeys: Sequence[StoreyAssessment]
    irregularities: Sequence[Irregularity]
    weight_basis: Text

    @property
    def weight(self) -> float:
        return sum(storey.weight for storey in self.storeys)

    @property
    def items(self) -> list[int]:
        return [found.item for found in self.irregularities if found.applies]

    @property
    def lambda_s(self) -> float:
        return formulas.irregularity_factor(self.items)

    def capacity(self, storey: StoreyAssessment, axis: Axis) -> float:
        C_s, C_f = storey.sums(axis)
        if self.kind == "rc":
            return formulas.rc_capacity(C_s, C_f)
        return formulas.masonry_capacity(C_s, storey.weight_share)


def assess(run: Run, kind: Kind) -> Assessment:
    run = _on_its_own_axes(run)
    building, settings = run.building, run.project.settings(PreliminarySettings)
    cuts = [cut_through(building, storey) for storey in building.storeys if not storey.below_ground]
    outlines = [floor_outline(building, cut.storey) for cut in cuts]
    weights, basis = _weights(run, kind, cuts, outlines)
    heights = [cut.storey.top - building.base for cut in cuts]
    gammas, shares = formulas.shear_factors(weights, heights), formulas.shares_from_above(weights)
    drawn = kind == "rc" and settings.columns == "auto"
    loads = column_loads(building, cuts, outlines, weights) if drawn else []
    storeys = []
    for k, cut in enumerate(cuts):
        members = {
            axis: rc_resistances(
                run, cut, axis, _computed(run, cut, axis, loads[k] if drawn else ())
            )
            if kind == "rc"
            else masonry_resistances(run, cut, axis)
            for axis in AXES
        }
        storeys.append(
            StoreyAssessment(
                cut, heights[k], outlines[k].area, weights[k], gammas[k], shares[k], members
            )
        )
    found = irregularities(building, cuts, outlines, settings)
    return Assessment(kind, storeys, found, basis)


def _on_its_own_axes(run: Run) -> Run:
    """Shared between x and y, the walls of one direction would hide the lack of any across it."""
    if not (angle := main_angle(run.building)):
        return run
    run.assume(
        Text(
            f"The frames and walls run at {angle:.1f}° to the model's axes (anticlockwise). In the "
            "preliminary evaluation, x and y are turned with them.",
            f"골조와 벽체가 모델 좌표축에서 {angle:.1f}°(반시계방향) 회전되어 있어, 예비평가의 "
            "x, y방향도 같이 회전했습니다.",
        )
    )
    return replace(run, building=squared(run.building, angle))


def _computed(run: Run, cut: Cut, axis: Axis, loads: Sequence[float]) -> dict[str, LateralStrength]:
    """The strengths of the walls, and of the columns with `loads`, that their system knows."""
    compression = {
        piece.id: load
        for column, load in zip(cut.columns, loads, strict=False)
        for piece in free_pieces(run.building, column, UNIT[axis])
    }
    compression |= {wall.id: 0.0 for wall in cut.walls}
    found: dict[str, LateralStrength] = {}
    for system, elements in run.systems():
        if own := [element for element in elements if element.id in compression]:
            found |= system.lateral_strengths(run, own, axis, [compression[e.id] for e in own])
    return found


def _weights(
    run: Run, kind: Kind, cuts: Sequence[Cut], outlines: Sequence[BaseGeometry]
) -> tuple[list[float], Text]:
    choice = run.project.settings(PreliminarySettings).weights
    unit = formulas.FLOOR_WEIGHT[kind]
    by_area = [unit * outline.area for outline in outlines]
    floors = floor_weights(run.building)
    own = [floors[cut.storey.name] for cut in cuts]
    heavier = bool(run.building.loads) and sum(own) > sum(by_area)
    if choice == "model" or (choice == "auto" and (heavier or has_floor_loads(run.building))):
        bare = _unfinished(run.building) if choice == "auto" else []
        weights = [
            max(weight, tabled) if cut.storey.name in bare else weight
            for cut, weight, tabled in zip(cuts, own, by_area, strict=True)
        ]
        basis = Text("the model's seismic weight", "모델의 유효중량")
        if weights != own:
            names, tabled = ", ".join(bare), f"{unit * 1e3:g} kN/m²"
            basis = Text(
                f"{basis.en}, and at least {tabled} where it has no floor load ({names})",
                f"{basis.ko}(바닥하중이 없는 {names}에는 {tabled} 이상)",
            )
        if sum(weights) < _LIGHT * sum(by_area):
            run.assume(_light_model(unit * 1e3 * sum(weights) / sum(by_area), unit * 1e3))
    else:
        weights = by_area
        basis = Text(f"{unit * 1e3:g} kN/m² of floor", f"바닥면적당 {unit * 1e3:g} kN/m²")
    if not weights or min(weights) < 0 or weights[-1] <= 0:
        raise AnalysisError(
            Text(
                "The building's top floor has no area or weight. Model its floors, or give loads.",
                "최상층 바닥의 면적 또는 중량이 없습니다. 바닥을 모델링하거나 하중을 입력하십시오.",
            )
        )
    run.assume(
        Text(
            f"The preliminary evaluation uses {basis.en}. Set `weights` under [preliminary].",
            f"예비평가의 층 중량: {basis.ko}. [preliminary]의 `weights`로 바꿀 수 있습니다.",
        )
    )
    return weights, basis


def _unfinished(building: Building) -> list[str]:
    """A load elsewhere is no sign that these floors were weighed. A light roof may well be bare."""
    light = {slab.storey for slab in building.all(Slab) if slab.material.kind != "concrete"}
    return unloaded_floors(building, {storey.name for storey in building.storeys} - light)


def _light_model(own: float, default: float) -> Text:
    return Text(
        f"The model weighs only {own:.1f} kN/m² of floor, against the guideline's {default:g}. "
        "Check that its loads are complete.",
        f"모델의 중량이 {own:.1f} kN/m²로 요령의 기본값 {default:g} kN/m²보다 매우 작습니다. "
        "하중이 빠지지 않았는지 확인하십시오.",
    )
