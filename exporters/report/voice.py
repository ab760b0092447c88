"""Words and numbers in the report's language."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from numbers import Real

from naejin.exporters.report.document import Cell, Tone
from naejin.kernel.checks import Objective, Status, Verdict
from naejin.kernel.facts import Origin
from naejin.kernel.results import ObjectiveResult
from naejin.kernel.text import Language, Text, say
from naejin.kernel.units import SCALE, UNSCALED, shown

# Each has a sign and a word, so that none rests on colour.
STATUSES: dict[str, tuple[Text, Tone]] = {
    "pass": (Text("○ Pass", "○ 만족"), "pass"),
    "fail": (Text("× Fail", "× 불만족"), "fail"),
    "not_checked": (Text("△ Not checked", "△ 미검토"), "open"),
    "incomplete": (Text("△ Incomplete", "△ 판정 보류"), "open"),
    "not_applicable": (Text("Not applicable", "해당 없음"), "muted"),
}
LEVELS = {
    "IO": Text("Immediate occupancy", "거주가능"),
    "LS": Text("Life safety", "인명안전"),
    "CP": Text("Collapse prevention", "붕괴방지"),
    "none": Text("Collapse risk", "붕괴위험"),
}
ORIGINS = {
    Origin.MODEL: Text("Model", "모델"),
    Origin.PROJECT: Text("Given", "입력값"),
    Origin.SCHEDULE: Text("Schedule", "일람표"),
    Origin.SITE_TEST: Text("Site test", "현장시험"),
    Origin.DEFAULT: Text("Code value", "기준값"),
    Origin.ASSUMED: Text("Assumed", "가정"),
    Origin.COMPUTED: Text("Computed", "계산"),
}
KINDS = {
    "column": Text("Column", "기둥"),
    "beam": Text("Beam", "보"),
    "brace": Text("Brace", "가새"),
    "wall": Text("Wall", "벽체"),
    "infill": Text("Infill", "채움벽"),
    "sill": Text("Sill wall", "허리벽"),
    "partition": Text("Partition", "칸막이벽"),
    "slab": Text("Slab", "슬래브"),
    "footing": Text("Footing", "기초"),
    "component": Text("Component", "비구조요소"),
}
_REFERENCES = {"eq": "식", "eqs": "식", "table": "표", "tables": "표", "figure": "그림",
               "appendix": "부록", "commentary": "해설", "note": "주", "section": ""}  # fmt: skip
_REFERENCE = re.compile(rf"\b({'|'.join(_REFERENCES)})\b\.?", re.IGNORECASE)
CITATION = re.compile(rf"{_REFERENCE.pattern} [A-Z]?[\d.]+", re.IGNORECASE)
_PLACES = (
    (re.compile(r"(^|, )sheet "), r"\1시트 "),
    (re.compile(r"(^|, )cell (?=[A-Z]+\d)"), r"\1셀 "),
    (re.compile(r"(^|, )(?:line|row) (\d+)"), r"\1\2행"),
    (re.compile(r"^[a-z]+_[a-z0-9_]+(, [a-z0-9_]+)*$"), r"입력항목 `\g<0>`"),
    (re.compile(r"^(?=[a-z]+\.[a-z]+_[a-z0-9_]+$)"), "프로젝트 파일의 "),
)
# XML cannot hold these, and a model's names may.
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")


@lru_cache(maxsize=1 << 16)
def printable(text: str) -> str:
    return _CONTROL.sub("\ufffd", text)


def natural(name: str) -> list[str | int]:
    """A key that sorts C2 before C10."""
    parts = re.split(r"([0-9]{1,9})", name)
    return [int(part) if index % 2 else part for index, part in enumerate(parts)]


def significant(value: float) -> str:
    """Four figures, and every digit before the point."""
    if not math.isfinite(value):
        return fixed(value, 0)
    size = abs(value)
    if size < 1e-12:
        return "0"
    if not 1e-5 <= size < 1e9:
        return f"{value:.3e}"
    text = f"{value:,.{max(0, 3 - math.floor(math.log10(size)))}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def fixed(value: float, digits: int) -> str:
    if math.isnan(value):
        return "?"
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    return f"{value:z,.{digits}f}"


def ratio_text(ratio: float) -> str:
    """A ratio above one never prints as 1.00."""
    digits = next((d for d in range(2, 9) if not 1 < ratio < 1 + 10**-d), 9)
    return fixed(ratio, digits)


def in_unit(value: float, unit: str) -> tuple[float, str]:
    """A unit that cannot be converted to is marked, since the number is then in N and mm."""
    if unit in UNSCALED or unit in SCALE:
        return float(shown(value, unit)), unit
    return float(value), f"[N, mm; ≠ {unit}]"


@dataclass(frozen=True)
class Voice:
    language: Language

    def __call__(self, en: str, ko: str) -> str:
        return printable(ko if self.language == "ko" else en)

    def say(self, words: Text | str | None) -> str:
        return "" if words is None else printable(say(words, self.language))

    def each(self, texts: Iterable[Text]) -> list[str]:
        return list(dict.fromkeys(map(self.say, texts)))

    def clause(self, clause: str) -> str:
        return printable(_korean_clause(clause) if self.language == "ko" else clause)

    def note(self, note: Text | str) -> str:
        """A plain note is the clause, or the place in a file, that a value came from."""
        if isinstance(note, str) and self.language == "ko":
            return printable(_korean_place(note))
        return self.say(note)

    def objective(self, objective: Objective | None) -> str:
        if objective is None:
            return self("All objectives", "공통")
        years, title = objective.return_period, objective.title
        return self(f"{years} years, {title.en.lower()}", f"{years}년 {title.ko}")

    def direction(self, axis: str | None) -> str:
        return self(f"along {axis}", f"{axis}방향") if axis else ""

    def status(self, status: Status | Verdict) -> Cell:
        words, tone = STATUSES[status.value]
        return Cell(self.say(words), tone)

    def result(self, result: ObjectiveResult) -> Cell:
        if result.within_limits:
            return self.status(result.verdict)
        return Cell(self("△ Outside its limits", "△ 적용범위 밖"), "open")

    def label(self, en: str, ko: str) -> Cell:
        return Cell(self(en, ko), "label")

    def given(self, value: object) -> Cell:
        """What only the engineer knows: left visibly blank where the project file is silent."""
        if value is None or value == "":
            return Cell(self("(to be filled in)", "(평가자 기입)"), "blank")
        return Cell(
            self.cell(value).text if isinstance(value, Text | bool) else printable(str(value))
        )

    def cell(self, value: object, unit: str = "", digits: int | None = None) -> Cell:
        if value is None:
            return Cell("")
        if isinstance(value, Status | Verdict):
            return self.status(value)
        if isinstance(value, Text | str):
            return Cell(self.say(value))
        if isinstance(value, bool):
            return Cell(self("Yes", "예") if value else self("No", "아니요"))
        if isinstance(value, Real):
            number = in_unit(float(value), unit)[0]
            text = significant(number) if digits is None else fixed(number, digits)
            return Cell(text, "number", number)
        if isinstance(value, list | tuple):
            return Cell(", ".join(self.cell(item, unit, digits).text for item in value))
        return Cell(printable(str(value)))

    def amount(self, value: float | None, unit: str) -> str:
        if value is None:
            return ""
        number, unit = in_unit(value, unit)
        return f"{significant(number)} {unit}".rstrip()

    def ratio(self, ratio: float | None) -> Cell:
        return Cell("") if ratio is None else Cell(ratio_text(ratio), "number", float(ratio))


@lru_cache(maxsize=1024)
def _korean_clause(clause: str) -> str:
    text = _REFERENCE.sub(lambda match: _REFERENCES[match[1].lower()], clause)
    return re.sub(r"\bchapter (\d+)", r"\1장", text).replace(" and ", ", ").strip()


@lru_cache(maxsize=4096)
def _korean_place(place: str) -> str:
    if CITATION.fullmatch(place):
        return _korean_clause(place)
    for pattern, words in _PLACES:
        place = pattern.sub(words, place)
    return place
