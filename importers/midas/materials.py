"""*MATERIAL and its design data. A material's name is never taken for its grade."""

import re
from collections.abc import Sequence
from dataclasses import replace

from naejin.importers.materials import (
    NO_STIFFNESS,
    evident_kind,
    kind_by_name,
    kind_by_values,
    taken_as,
)
from naejin.importers.midas.draft import Draft, define, defined
from naejin.importers.midas.grammar import Refusal, is_flag, key, number, numbers
from naejin.kernel.elements import Material
from naejin.kernel.facts import Fact, Origin, Value
from naejin.kernel.units import GRAVITY

KGF_CM2 = 0.0980665
PSI = 0.00689476

# Poisson's ratio and kN/m³ of database materials, which the file does not hold.
_CONCRETE = {"KS": (0.167, 23.54), "ASTM": (0.2, 23.56), "JIS": (0.2, 24.0), "": (0.2, 25.0)}
_STEEL = (0.3, 76.98)
_STEEL_MODULUS = 205_000.0
# MPa and kN/m³ beyond which a wrong unit is likelier than a real material.
_MODULUS_RANGE = {"concrete": (1e3, 1e9), "steel": (1e4, 1e10)}
_HEAVIEST = 2000.0


def read_materials(draft: Draft) -> None:
    for row in draft.file.rows("MATERIAL"):
        define(draft.materials, key(row[0]), _material(draft, row), "material")
    for row in draft.file.rows("DGN-MATL"):
        material = defined(draft.materials, row[0], "material")
        facts = _facts(draft, _design_values(draft, row))
        draft.materials[key(row[0])] = replace(material, facts={**material.facts, **facts})
    _default_bars(draft)


def _facts(draft: Draft, values: dict[str, Value]) -> dict[str, Fact]:
    return {name: Fact(v, Origin.MODEL, draft.file.where) for name, v in values.items() if v}


def _material(draft: Draft, row: Sequence[str]) -> Material:
    type_, name = row[1].upper(), row[2]
    # Older layouts have fewer fields before the use-mass flag; damping follows it, if at all.
    at = next((k for k in range(3, min(len(row), 9)) if is_flag(row[k])), 7) + 1
    uses_mass = row[at - 1].upper() == "YES"
    at += row[at] not in ("1", "2", "3") or row[at + 1] in ("1", "2", "3")
    kind = {"CONC": "concrete", "STEEL": "steel", "SRC": "composite"}.get(type_, "")
    if type_ == "SRC":
        steel_fields = 6 if row[at] == "2" or is_flag(row[at + 4]) else 4
        at += steel_fields
    if row[at] == "1":
        material = _from_database(draft, name, kind, row[at + 1 :])
    elif row[at] in ("2", "3"):
        units = draft.file.units
        if row[at] == "3":
            draft.problem(
                f"The orthotropic material {name} is read as isotropic, with its first modulus.",
                f"직교이방성 재료 {name}은(는) 첫 번째 탄성계수를 쓰는 등방성 재료로 읽었습니다.",
            )
            e, poisson, weight = number(row[at + 1]), 0.2, number(row[at + 13])
        else:
            e, poisson, _, weight = numbers(row, at + 1, 4)
        e, weight = e * units.stress, weight * units.per_volume
        named = evident_kind(kind, name, e, weight)
        if named and (kind or not kind_by_name(name)):
            draft.assumptions[taken_as(name, named)] = None
        if not kind and not named and e >= NO_STIFFNESS:
            kind = kind_by_values(e, weight)
            draft.assume(
                f"The user material {name} is taken as {kind} from its modulus and weight. "
                "Give it the type CONC or STEEL, or 'masonry' in its name, to say otherwise.",
                f"사용자 재료 {name}은(는) 탄성계수와 단위중량으로 보아 {kind}(으)로 분류했습니다. "
                "다르면 재료 종류를 CONC, STEEL로 하거나 이름에 '조적'을 넣으십시오.",
            )
        if uses_mass and row[at] == "2":
            _compare_mass(draft, name, number(row[at + 5]), weight)
        material = Material(name, named or kind or "other", e, poisson, weight)
    else:
        raise Refusal(f"material {name} has the form '{row[at]}', which is none of 1, 2 and 3")
    _require_plausible(material)
    return material


def _compare_mass(draft: Draft, name: str, density: float, unit_weight: float) -> None:
    units = draft.file.units
    as_weight = density * units.per_volume / units.length * GRAVITY
    if abs(as_weight - unit_weight) > 0.01 * unit_weight:
        draft.problem(
            f"The mass density of {name} is that of {as_weight * 1e6:.4g} kN/m³, but its mass is "
            f"taken from its weight, {unit_weight * 1e6:.4g} kN/m³. Make the two agree.",
            f"{name}의 질량밀도는 {as_weight * 1e6:.4g} kN/m³에 해당하나 질량은 단위중량 "
            f"{unit_weight * 1e6:.4g} kN/m³로 계산했습니다. 두 값을 일치시키십시오.",
            blocks_pass=as_weight > unit_weight,
        )


def _require_plausible(material: Material) -> None:
    low, high = _MODULUS_RANGE.get(material.kind, (0.0, 1e15))
    dummy = material.unit_weight == 0 and material.e >= 0
    remedy = "Check *UNIT against the values, and the material itself."
    if not (low <= material.e <= high or dummy):
        cause = (
            f"{material.name} has a modulus of {material.e:.4g} MPa, which suggests a wrong unit"
        )
        raise Refusal(cause, remedy)
    if not 0 <= material.unit_weight * 1e6 <= _HEAVIEST:
        weight = material.unit_weight * 1e6
        raise Refusal(
            f"{material.name} weighs {weight:.4g} kN/m³, which suggests a wrong unit", remedy
        )
    if not -1 < material.poisson <= 0.5:
        raise Refusal(f"{material.name} has a Poisson's ratio of {material.poisson:g}")


def _from_database(draft: Draft, name: str, kind: str, row: Sequence[str]) -> Material:
    standard, grade = row[0].upper(), row[2] if len(row) > 2 else row[1]
    e = number(row[4]) * draft.file.units.stress if len(row) > 4 and is_flag(row[3]) else 0.0
    values: dict[str, Value]
    if kind == "steel" or "(S)" in standard:
        kind, (poisson, weight), e = "steel", _STEEL, e or _STEEL_MODULUS
        named = re.fullmatch(r"[QS](\d{3})[A-Z0-9]{0,3}", grade.upper())
        values = {"grade": grade, "fy_mpa": float(named[1]) if named else 0.0}
    else:
        poisson, weight = next(v for code, v in _CONCRETE.items() if standard.startswith(code))
        fck = concrete_strength(standard, grade)
        values = {"fck_mpa": fck}
        if not e and not fck:
            remedy = "Give its modulus, or make it a user material."
            raise Refusal(f"the grade '{grade}' of {standard} is not known", remedy)
        # KDS 14 20 10: Ec = 8500 (fck + Δf)^(1/3).
        e = e or 8500 * (fck + min(max(fck / 10, 4.0), 6.0)) ** (1 / 3)
    draft.assume(
        f"{name} ({standard} {grade}) is a database material, whose weight the file does not hold: "
        f"{weight:g} kN/m³, Poisson's ratio {poisson:g}. Make it a user material to change them.",
        f"{name}({standard} {grade})은(는) 파일에 단위중량이 없는 DB 재료이므로 {weight:g} kN/m³, "
        f"포아송비 {poisson:g}을(를) 적용했습니다. 바꾸려면 사용자 재료로 정의하십시오.",
    )
    return Material(name, kind or "concrete", e, poisson, weight * 1e-6, _facts(draft, values))


def concrete_strength(standard: str, grade: str) -> float:
    """The cylinder strength in MPa that a grade stands for, or zero."""
    found = re.fullmatch(r"(?:GRADE)?\s*(?:C|FC|M)?(\d+(?:\.\d+)?)(/\d+)?", grade.upper())
    if not found:
        return 0.0
    value = float(found[1])
    if value >= 2000:
        return round(value * PSI, 2)
    if value > 120:
        return round(value * KGF_CM2, 2)
    cube = not found[2] and standard.upper().startswith(
        ("GB", "JTG", "JTJ", "JGJ", "TB", "BS", "IS")
    )
    return round(0.8 * value, 2) if cube else value


def bar_strength(grade: str) -> float:
    """SD400, SD40 (in kgf/mm²), HRB400 or B450C, in MPa; else zero."""
    found = re.fullmatch(r"(?:SD|SR|HRB|HPB|B)(\d{2,3})[A-Z]?", grade.upper())
    return 0.0 if not found else float(found[1]) * (10 if len(found[1]) == 2 else 1)


def _design_values(draft: Draft, row: Sequence[str]) -> dict[str, Value]:
    """Only the form's own strength is fck. The stress further along the row is 0.7 fck."""
    stress = draft.file.units.stress
    if row[1].upper() == "STEEL":
        if row[3] == "1":
            return {"grade": row[6] if len(row) > 6 else ""}
        # The modulus and Poisson's ratio come first.
        fu, fy = numbers(row, 6, 2, stress) if row[3] == "2" and len(row) > 7 else (0.0, 0.0)
        return {"fu_mpa": round(fu, 3), "fy_mpa": round(fy, 3)} if 100 <= fy <= 2500 else {}
    if row[1].upper() != "CONC":
        return {}
    if row[3] == "1":
        fck, tail = concrete_strength(row[4], row[6]), row[7:]
    else:
        fck, tail = round(number(row[4]) * stress, 3), row[5:]
    if fck and not 1 <= fck <= 250:
        cause = f"{row[2]} has a strength of {fck:.4g} MPa, which suggests a wrong unit"
        raise Refusal(cause, "Check *UNIT against the values.")
    bars = [strength for strength in map(bar_strength, tail[:9]) if strength]
    if not bars and len(tail) > 8 and not any(tail[4:7]):
        bars = [round(fy, 3) for fy in numbers(tail, 7, 2, stress) if 150 <= fy <= 1000]
    return {"fck_mpa": fck, **dict(zip(("rebar_fy_mpa", "tie_fy_mpa"), bars, strict=False))}


def _default_bars(draft: Draft) -> None:
    """MIDAS writes a bar grade into every file, so it is evidence only beside bars."""
    file = draft.file
    has_bars = any(file.has(f"REBAR-{kind}") for kind in ("BEAM", "COLUMN", "WALL"))
    for row in file.rows("REBAR-MATL-CODE"):
        fy = bar_strength(row[1]) if has_bars and len(row) > 1 else 0.0
        for name, material in draft.materials.items():
            if fy and material.kind == "concrete" and "rebar_fy_mpa" not in material.facts:
                facts = {**material.facts, **_facts(draft, {"rebar_fy_mpa": fy})}
                draft.materials[name] = replace(material, facts=facts)
                draft.assume(
                    f"Bars without a grade of their own are {row[1]}, the model's default. "
                    "Check it against the drawings; the schedule overrides it.",
                    f"강종이 따로 없는 철근은 모델의 기본값인 {row[1]}(으)로 보았습니다. "
                    "도면과 대조하고, 다르면 일람표에 입력하십시오.",
                )
