"""Footings that a scheme rebuilds, or loads anew."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from naejin.kernel.building import Building, Problem
from naejin.kernel.elements import Footing, Wall
from naejin.kernel.facts import Fact, Origin
from naejin.kernel.project import Project
from naejin.kernel.text import Text
from naejin.plugins.guideline.earth import BasementSettings, basement_of
from naejin.plugins.guideline.inputs import flag
from naejin.plugins.retrofit.settings import NewPad, RetrofitSettings
from naejin.plugins.systems.foundation.layout import bases_of
from naejin.plugins.systems.foundation.reading import Pad
from naejin.plugins.systems.foundation.settings import FoundationSettings

# What was said of the old pad does not hold for the new.
_OF_THE_OLD_PAD = ("bottom_bars_y", "top_bars", "plain", "checked_separately")
# These come before the keys that a scheme can give, and so would silently overrule them.
_OVERRULING = {"piles": "pile_positions_mm", "pile_allowable_kn": "pile_ultimate_kn"}
_REBUILT = Text(
    "A footing that a scheme rebuilds is checked as one new pad at the old depth, with the "
    "existing building's concrete strength. The joining of old and new is not designed here.",
    "보강안에서 증설하는 기초는 기존 깊이에 놓인 하나의 기초판으로 보고 기존 건물의 콘크리트 "
    "강도로 검토했습니다. 신·구 콘크리트의 접합은 별도로 설계해야 합니다.",
)
_UNPROVEN = Text(
    "That the footings have not settled says nothing of new walls, pads or piles. Give "
    "`allowable_kn_m2` or `ultimate_kn_m2` under [foundation], or the piles' `pile_allowable_kn`.",
    "기존 기초에 침하가 없다는 사실로는 신설 벽체·기초·말뚝에 대한 지지력을 알 수 없습니다. "
    "[foundation]에 `allowable_kn_m2` 또는 `ultimate_kn_m2`를, 말뚝은 `pile_allowable_kn`을 "
    "입력하십시오.",
)
_OLD_LOADS = Text(
    "Footings or a basement that were checked separately bear other loads under a scheme. Check "
    "them for those, then set `checked_separately` under [retrofit].",
    "별도로 검토한 기초·지하구조의 하중이 보강안에서 달라집니다. 그 하중으로 다시 검토한 뒤 "
    "[retrofit]에 `checked_separately`를 지정하십시오.",
)


def with_new_pads(building: Building, old: Sequence[Footing], pad: NewPad, key: str) -> Building:
    """Raises ValueError where a footing cannot be rebuilt so."""
    if not old:
        return building
    values = pad.model_dump(exclude={"match"}, exclude_none=True)
    given = {name: Fact(value, Origin.PROJECT, key) for name, value in values.items()}
    dropped = {*_OF_THE_OLD_PAD, *(old for new, old in _OVERRULING.items() if new in given)}
    sizes = (pad.size_x_mm, pad.size_y_mm, pad.thickness_mm)
    for footing in old:
        if len(footing.joints) > 1:
            raise ValueError(f"footing {footing.id} is not a pad under one column")
        if any(np.less(sizes, was := (footing.size_x, footing.size_y, footing.thickness))):
            size = " x ".join(f"{value:g}" for value in was)
            raise ValueError(f"the new pad is smaller than footing {footing.id}, of {size} mm")
        facts = {k: fact for k, fact in footing.facts.items() if k not in dropped} | given
        new = replace(footing, size_x=sizes[0], size_y=sizes[1], thickness=sizes[2], facts=facts)
        building = building.with_elements([new])
    _require_apart(building, {footing.id for footing in old})
    return building if _REBUILT in building.assumptions else building.noting(_REBUILT)


def _require_apart(building: Building, rebuilt: set[str]) -> None:
    """Pads that overlap would count the same soil twice."""
    bases = bases_of(building, building.all(Footing))
    seats = [(s.footing, s.centre @ b.axes, s.size, b.axes) for b in bases for s in b.seats]
    for own, centre, size, axes in (seat for seat in seats if seat[0].id in rebuilt):
        for other, place, other_size, _ in seats:
            near = np.abs(axes @ (place - centre)) < (size + other_size) / 2 - 1.0
            if other is not own and other.storey == own.storey and near.all():
                raise ValueError(f"the new pad of footing {own.id} would overlap {other.id}")


def unproven_bearing(before: Building, after: Building, project: Project) -> list[Problem]:
    """8.3 (2) takes a footing's bearing from its gravity load, which new work would raise."""
    settings = project.settings(FoundationSettings)
    heavier = any(w.role == "structural" and w.id not in before.elements for w in after.all(Wall))
    if not settings.no_settlement or "foundation" in project.evaluation.out_of_scope:
        return []
    seats = (seat for base in bases_of(after, after.all(Footing)) for seat in base.seats)
    inferred = [s.footing for s in seats if not Pad(s, settings, lambda _: None).bearing_is_given]
    doubtful = any(heavier or footing != before.elements[footing.id] for footing in inferred)
    return [Problem(_UNPROVEN)] if doubtful else []


def outdated_calculations(after: Building, project: Project) -> list[Problem]:
    """`checked_separately` speaks of the building as it stands."""
    out_of_scope = "foundation" in project.evaluation.out_of_scope
    if out_of_scope or project.settings(RetrofitSettings).checked_separately:
        return []
    basement = basement_of(after) and project.settings(BasementSettings).checked_separately
    footings = any(flag(footing, "checked_separately") for footing in after.all(Footing))
    return [Problem(_OLD_LOADS)] if basement or footings else []
