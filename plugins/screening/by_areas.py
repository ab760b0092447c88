"""The preliminary evaluation of a building known only by its areas."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate

from pydantic import ValidationError

from naejin.importers.sheets import Row
from naejin.kernel.checks import Verdict
from naejin.kernel.elements import AXES, Axis
from naejin.kernel.errors import InputError
from naejin.kernel.project import explain
from naejin.kernel.text import Text
from naejin.plugins.guideline.hazard import SiteError, site_spectrum
from naejin.plugins.guideline.materials import CONDITION_FACTORS, age_factor, era
from naejin.plugins.guideline.objectives import OBJECTIVES
from naejin.plugins.methods.preliminary import formulas
from naejin.plugins.methods.preliminary.formulas import COLUMN_STRESS, WALL_STRESS, Kind
from naejin.plugins.screening.defaults import Facts, completed
from naejin.plugins.screening.result import Screened, refused
from naejin.plugins.screening.stock_sheet import (
    SheetStorey,
    facts_of,
    first_storey,
    irregular_items,
    storeys_of,
    unused,
)

_STEEL = Text(
    "The method does not cover steel (3.3.3).", "강구조는 예비평가 대상이 아닙니다(3.3.3)."
)
_OF_CONCRETE = re.compile("column|w[123]")
_PLAN_ITEMS = (1, 2, 6)  # the irregularities that areas cannot show
_PLAN_UNSEEN = Text(
    "It passes only if its plan is regular. Fill in `irregular`, with 0 for none.",
    "평면이 정형일 때에만 만족합니다. `irregular`(비정형항목)를 입력하십시오(없으면 0).",
)
_POOR = Text("Condition not given: poor assumed.", "재료상태 미입력: 불량으로 가정.")
_INFERRED = {
    "rc": Text(
        "Structure not given: concrete, by its members.",
        "구조형식 미입력: 부재로 보아 철근콘크리트조로 가정.",
    ),
    "masonry": Text("Structure not given: masonry assumed.", "구조형식 미입력: 조적조로 가정."),
}


def with_strays(
    found: Sequence[Screened], stock: Mapping[str, Sequence[Row]]
) -> Iterator[Screened]:
    """A mistyped name parts a building from its upper storeys, without which it might pass."""
    for index, result in enumerate(found):
        for other in found[max(index - 1, 0) : index + 2] if result.storeys else ():
            if other.refused and first_storey(stock[other.name]) == (result.storeys or 0) + 1:
                note = Text(
                    f"The rows of '{other.name}' may be its upper storeys ({other.source}).",
                    f"'{other.name}' 행이 이 건물의 상부층일 수 있습니다({other.source}).",
                )
                verdict = result.verdict.replace(Verdict.PASS, Verdict.INCOMPLETE)
                yield replace(result, verdict=verdict, notes=[*result.notes, note])
                break
        else:
            yield result


def screen_rows(
    name: str, rows: Sequence[Row], common: Mapping[str, object], year: int
) -> Screened:
    source = rows[0].place
    try:
        own, cells = facts_of(rows)
        try:
            return _screened(name, source, rows, *completed(own, common), year)
        except ValidationError as error:
            key, cause, remedy = explain(Facts, error)
        except SiteError as error:
            key, cause, remedy = error.key, error.cause, error.remedy
        raise (cells[key] if key in cells else rows[0]).error(cause, remedy)
    except InputError as error:
        return refused(name, source, error)


def _screened(
    name: str, source: str, rows: Sequence[Row], facts: Facts, notes: list[Text], year: int
) -> Screened:
    assert facts.built and facts.grade
    if facts.structure == "steel":
        return Screened(
            name=name, source=source, built=facts.built, structure="steel", notes=[_STEEL]
        )
    if facts.built > year:
        raise SiteError("built", f"{facts.built} is in the future", "Correct it.")
    storeys = storeys_of(rows)
    framed = any(a and _OF_CONCRETE.search(key) for s in storeys for key, a in s.areas.items())
    kind: Kind = facts.structure or ("rc" if framed else "masonry")
    notes += [] if facts.structure else [_INFERRED[kind]]
    notes += [_POOR] if kind == "masonry" and not facts.condition else []
    if columns := ", ".join(unused(rows)):
        notes.append(Text(f"Columns not used: {columns}.", f"사용하지 않은 열: {columns}."))
    items = irregular_items(rows) | _items_of(storeys)
    unseen = not any("irregular" in row for row in rows)
    weights = [s.weight or formulas.FLOOR_WEIGHT[kind] * s.floor_area for s in storeys]
    gammas = formulas.shear_factors(weights, list(accumulate(s.height for s in storeys)))
    factor = age_factor("masonry_shear", year - facts.built)
    factor *= CONDITION_FACTORS["masonry_shear"][facts.condition or "poor"]
    lambda_s = formulas.irregularity_factor(sorted(items))
    per_g, storey, axis = max(
        (
            formulas.dcr(
                sum(weights) * gamma,
                _rc_capacity(s.areas, axis, era(facts.built))
                if kind == "rc"
                else formulas.masonry_capacity(factor * _masonry_strength(s.areas, axis), share),
                lambda_s,
            ),
            s.name,
            axis,
        )
        for s, gamma, share in zip(
            storeys, gammas, formulas.shares_from_above(weights), strict=True
        )
        for axis in AXES
    )
    ratio, dcr, years = max(
        (dcr / formulas.DCR_LIMITS[kind][objective.level], dcr, objective.return_period)
        for objective in OBJECTIVES[facts.grade]
        for dcr in [per_g * site_spectrum(facts, objective.return_period).sxs]
    )
    verdict = Verdict.PASS if ratio <= 1 else Verdict.FAIL
    if unseen and ratio <= 1 < ratio / formulas.irregularity_factor(_PLAN_ITEMS):
        verdict = Verdict.INCOMPLETE
        notes.append(_PLAN_UNSEEN)
    return Screened(
        name=name,
        source=source,
        verdict=verdict.value,
        built=facts.built,
        structure=kind,
        grade=facts.grade,
        storeys=len(storeys),
        ratio=ratio,
        dcr=dcr,
        return_period=years,
        storey=storey,
        direction=axis,
        level=formulas.level_of(kind, dcr),
        notes=notes,
    )


def _items_of(storeys: Sequence[SheetStorey]) -> set[int]:
    """The irregularities that the areas themselves show. A column counts once, by its x classes."""

    def growth(*left_out: str) -> float:
        return formulas.greatest_growth(
            [sum(a for key, a in s.areas.items() if not key.endswith(left_out)) for s in storeys]
        )

    # Only tightly packed infill is a vertical member, and the sheet does not say.
    piloti = max(growth("column_y"), growth("column_y", "infill_x", "infill_y"))
    found = {
        3: formulas.least_share([s.height for s in storeys]) <= formulas.LEAST_SHARE,
        4: formulas.least_share([s.floor_area for s in storeys]) <= formulas.LEAST_SHARE,
        5: piloti > formulas.MOST_GROWTH,
    }
    return {item for item, applies in found.items() if applies}


def _rc_capacity(areas: Mapping[str, float], axis: Axis, period: int) -> float:
    """Columns of no class are taken as ordinary and long, in the mix that gives least."""

    def area(member: str) -> float:
        return areas.get(f"{member}_{axis}", 0.0)

    short, ordinary, long = (COLUMN_STRESS[name][period] for name in ("short", "ordinary", "long"))
    C_s = short * area("short_column") + ordinary * area("ordinary_column")
    C_s += WALL_STRESS[2] * area("w1") + WALL_STRESS[1] * area("w2")
    C_s += WALL_STRESS[0] * (area("w3") + area("wall"))
    C_s += formulas.INFILL_STRESS * (area("infill") + area("solid_wall") + area("pierced_wall"))
    C_f, unclassed = long * area("long_column"), areas.get("column", 0.0)
    return formulas.least_rc_capacity(C_s, C_f, ordinary * unclassed, long * unclassed)


def _masonry_strength(areas: Mapping[str, float], axis: Axis) -> float:
    """Walls of no class are taken to have openings."""
    pierced = areas.get(f"pierced_wall_{axis}", 0.0) + areas.get(f"wall_{axis}", 0.0)
    solid = areas.get(f"solid_wall_{axis}", 0.0)
    return formulas.PIERCED_MASONRY_STRESS * pierced + formulas.SOLID_MASONRY_STRESS * solid
