"""What a material is, where a model's own type does not say or misleads."""

import re

from naejin.kernel.text import Text

NO_STIFFNESS = 10.0  # MPa; a softer material is a dummy's
_SOFTEST_CONCRETE, _CRACKED_CONCRETE = 18e3, 6e3  # MPa
_NAMES = {
    "masonry": "mason|brick|block|cmu|urm|infill|조적|벽돌|블록|블럭|채움|砌|砖",
    "timber": "timber|wood|glulam|목재|집성",
}


def kind_by_name(name: str) -> str | None:
    return next((k for k, words in _NAMES.items() if re.search(words, name, re.IGNORECASE)), None)


def evident_kind(declared: str, name: str, e: float, unit_weight: float) -> str | None:
    """Masonry is often made by copying a concrete, so name and values count before the type."""
    if declared == "steel" or (declared == "concrete" and e >= _SOFTEST_CONCRETE):
        return None  # "Block A" is a part of the building
    soft = e < _CRACKED_CONCRETE and kind_by_values(e, unit_weight) == "masonry"
    return kind_by_name(name) or ("masonry" if soft else None)


def taken_as(name: str, kind: str) -> Text:
    ko = "조적" if kind == "masonry" else "목재"
    return Text(
        f"The material {name} is taken as {kind}, from its name, or its modulus and weight.",
        f"재료 {name}은(는) 이름 또는 탄성계수와 단위중량으로 보아 {ko} 재료로 분류했습니다.",
    )


def kind_by_values(e: float, unit_weight: float) -> str:
    if 150e3 <= e <= 230e3:
        return "steel"
    if 12e3 <= e <= 60e3:
        return "concrete"
    return "masonry" if 200 <= e < 12e3 and 10e-6 <= unit_weight <= 23e-6 else "other"
