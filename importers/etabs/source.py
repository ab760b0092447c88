"""A parsed file as the reader sees it: definitions by name, with units, and what to report."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Generic, TypeVar

from naejin.importers.etabs.grammar import NUMBER, Document, Record
from naejin.importers.etabs.settings import EtabsSettings
from naejin.kernel.building import LeftOut, Problem
from naejin.kernel.errors import InputError
from naejin.kernel.facts import Fact, Origin
from naejin.kernel.text import Text

T = TypeVar("T")
Dimension = tuple[int, int]  # powers of force and of length

PLAIN, FORCE, LENGTH, AREA, INERTIA = (0, 0), (1, 0), (0, 1), (0, 2), (0, 4)
MOMENT, PER_LENGTH, STRESS, PER_VOLUME = (1, 1), (1, -1), (1, -2), (1, -3)

_KGF, _LB = 9.80665, 4.4482216152605
FORCES = {"N": 1.0, "KN": 1e3, "KGF": _KGF, "KG": _KGF, "TONF": 1e3 * _KGF, "TON": 1e3 * _KGF,
          "LB": _LB, "KIP": 1e3 * _LB}  # fmt: skip
LENGTHS = {"MICRON": 1e-3, "MM": 1.0, "CM": 10.0, "M": 1e3, "IN": 25.4, "FT": 304.8}
LARGEST = 1e30
# A compression limit of zero makes a brace a tie.
_ZERO_ACTS = re.compile("LIM|MOD|TENS|COMP")


class OutOfRangeError(InputError):
    """A number, but not a likely one."""


@dataclass(frozen=True, slots=True)
class Units:
    force: float = 1.0
    length: float = 1.0

    def scale(self, dimension: Dimension) -> float:
        return self.force ** dimension[0] * self.length ** dimension[1]


@dataclass(slots=True)
class Definition:
    """The keys of every record that defines one thing."""

    source: "ModelFile"
    names: tuple[str, ...]
    records: list[Record] = field(default_factory=list)
    values: dict[str, tuple[str, int]] = field(default_factory=dict)  # key: value, line

    @property
    def name(self) -> str:
        return self.names[0]

    @property
    def line(self) -> int:
        return self.records[0].line

    def __contains__(self, key: str) -> bool:
        return key in self.values

    def add(self, record: Record) -> "Definition":
        self.records.append(record)
        for key, value in record.pairs(len(self.names)):
            self.values[key] = (value, record.line)
        return self

    def parts(self) -> list["Definition"]:
        """Each record by itself, for keys that repeat."""
        return [Definition(self.source, self.names).add(record) for record in self.records]

    def text(self, key: str, default: str | None = None) -> str:
        if key in self.values:
            return str(self.values[key][0])
        if default is None:
            raise self.error(f"{key} is missing", "Add it, or export the model again.")
        return default

    def word(self, key: str, default: str = "") -> str:
        return self.text(key, default).strip().upper()

    def yes(self, key: str, default: bool = False) -> bool:
        return self.word(key) in ("YES", "TRUE") if key in self else default

    def number(self, key: str, unit: Dimension = PLAIN, default: float | None = None) -> float:
        """In N and mm, as the default is."""
        if default is not None and key not in self:
            return default
        return self.source.number(self.text(key), self.values[key][1], unit)

    def within(
        self, key: str, unit: Dimension, low: float, high: float, default: float | None = None
    ) -> float:
        value = self.number(key, unit, default)
        if key in self and not low <= value <= high:
            scale = self.source.units.scale(unit)
            cause = f"{key} {self.text(key)} is outside {low / scale:.4g} to {high / scale:.4g}"
            remedy = "Correct it." if unit == PLAIN else "Check it, and the file's UNITS line."
            raise OutOfRangeError(*self.error(cause, remedy, key).args)
        return value

    def fact(self, value: float | str, key: str = "") -> Fact:
        line = self.values[key][1] if key in self else self.line
        value = round(value, 3) if isinstance(value, float) else value
        return Fact(value, Origin.MODEL, f"{self.source.path.name}, line {line}")

    def error(self, cause: str, remedy: str, key: str = "") -> InputError:
        line = self.values[key][1] if key and key in self else self.line
        subject = " ".join((self.records[0].keyword, *(f'"{name}"' for name in self.names)))
        return InputError(self.source.path, line, f"{subject}: {cause}", remedy)


class Named(Generic[T]):
    """Things by name. ETABS takes no notice of letter case."""

    def __init__(self, path: Path, what: str, items: Iterable[tuple[str, T]] = ()) -> None:
        self.path, self.what = path, what
        self.items = dict(items)
        self._folded = {name.casefold(): item for name, item in self.items.items()}

    def get(self, name: str) -> T | None:
        return self.items[name] if name in self.items else self._folded.get(name.casefold())

    def need(self, name: str, line: int) -> T:
        found = self.get(name)
        if found is None:
            remedy = "Define it, or export the whole model again."
            raise InputError(self.path, line, f'{self.what} "{name}" is not defined', remedy)
        return found

    def of(self, user: Definition, key: str) -> T:
        """The one that a key of another definition names."""
        return self.need(user.text(key), user.values[key][1])


class ModelFile:
    def __init__(self, path: Path, document: Document, settings: EtabsSettings) -> None:
        self.path, self.document, self.settings = path, document, settings
        self.by_keyword: dict[str, list[Record]] = defaultdict(list)
        for record in document.records:
            self.by_keyword[record.keyword].append(record)
        self.left_out: list[LeftOut] = []
        self.assumptions: dict[Text, None] = {}
        self._problems: dict[tuple[Text, bool], dict[str, None]] = {}
        self.units = self._units()

    @property
    def before_2013(self) -> bool:
        """Versions up to 9 give materials, bars and loads in other words."""
        versions = [program.text("VERSION", "") for program in self.each("PROGRAM", 1)]
        return any(version.partition(".")[0] in ("7", "8", "9") for version in versions)

    def each(self, keyword: str, names: int) -> Iterator[Definition]:
        for record in self.by_keyword[keyword]:
            if len(record.fields) < names:
                remedy = "Complete it, or export the model again."
                raise InputError(self.path, record.line, f"{keyword} is incomplete", remedy)
            yield Definition(self, tuple(map(str, record.fields[:names]))).add(record)

    def definitions(self, keyword: str, names: int = 1) -> list[Definition]:
        merged: dict[tuple[str, ...], Definition] = {}
        for part in self.each(keyword, names):
            # The names after the first are storeys, whose letter case does not count.
            names_of = (*part.names[:1], *(name.casefold() for name in part.names[1:]))
            if merged.setdefault(names_of, part) is not part:
                merged[names_of].add(part.records[0])
        return list(merged.values())

    def named(self, keyword: str, what: str) -> Named[Definition]:
        return Named(self.path, what, ((d.name, d) for d in self.definitions(keyword)))

    def single(self, keyword: str) -> Definition:
        """A setting, which has no name. It is empty where the file does not give it."""
        return next(iter(self.definitions(keyword, 0)), Definition(self, ()))

    def number(self, text: str, line: int, unit: Dimension = PLAIN) -> float:
        value = float(text.replace(",", ".")) if NUMBER.fullmatch(text.strip()) else math.nan
        if not abs(value) < LARGEST:
            remedy = "Write it as 3.5, 3,5 or 2.9E+07."
            raise InputError(self.path, line, f"'{text[:40]}' is not a usable number", remedy)
        return value * self.units.scale(unit)

    def assume(self, en: str, ko: str) -> None:
        self.assumptions[Text(en, ko)] = None

    def leave_out(self, name: str, en: str, ko: str, blocks_pass: bool = True) -> None:
        self.left_out.append(LeftOut(name, Text(en, ko), blocks_pass))

    def problem(self, subject: str, en: str, ko: str, blocks_pass: bool = True) -> None:
        """Subjects with the same trouble are reported together."""
        self._problems.setdefault((Text(en, ko), blocks_pass), {})[subject] = None

    @property
    def problems(self) -> list[Problem]:
        found = []
        for (text, blocks_pass), subjects in self._problems.items():
            names = listed(list(subjects))
            found.append(
                Problem(Text(f"{names.en}: {text.en}", f"{names.ko}: {text.ko}"), blocks_pass)
            )
        return found

    def doubt(self, error: InputError) -> None:
        """An unlikely strength or bar is dropped, so that the model can still be analysed."""
        self.problem(
            f"{error.place}, {error.cause}",
            "the value is not used. Correct it in ETABS, or give it in the schedule.",
            "이 값은 쓰지 않았습니다. ETABS에서 바로잡거나 부재 일람표에 입력하십시오.",
        )

    def unknown(self, word: str, subject: str) -> None:
        """What we cannot read may change the structure, so it bars a pass until it is waived."""
        if word.upper() in (name.upper() for name in self.settings.ignore):
            self.assume(
                f"{word} in the ETABS file is ignored, as `ignore` under [etabs] asks.",
                f"[etabs]의 `ignore` 설정에 따라 ETABS 파일의 {word} 항목을 무시했습니다.",
            )
        else:
            self.problem(
                subject,
                f"{word} is not read, and may change the structure or its loads. Remove it from "
                "the model or, if it is harmless, name it in `ignore` under [etabs].",
                f"{word} 항목을 읽지 못했으며 구조나 하중에 영향을 줄 수 있습니다. 모델에서 "
                "제거하거나, 영향이 없다면 [etabs]의 `ignore`에 적으십시오.",
            )

    def check_keys(self, definition: Definition, known: frozenset[str]) -> None:
        for key, (value, _) in definition.values.items():
            idle = ("NO", "NONE") if _ZERO_ACTS.search(key) else ("NO", "NONE", "0")
            if key not in known and value.upper() not in idle:
                self.unknown(key or value, "@".join(definition.names))

    def _units(self) -> Units:
        records = self.by_keyword["UNITS"]
        if not records:
            remedy = 'Add a line such as UNITS "KN" "M" "C" under $ CONTROLS.'
            raise InputError(self.path, 1, "the file does not give its units", remedy)
        force, length, *_ = (*(name.upper() for name in records[0].fields), "", "")
        if force not in FORCES or length not in LENGTHS:
            remedy = f"Use one of {', '.join(FORCES)}, then one of {', '.join(LENGTHS)}."
            cause = f'"{force}" "{length}" are not known units'
            raise InputError(self.path, records[0].line, cause, remedy)
        return Units(FORCES[force], LENGTHS[length])


def listed(names: Sequence[str], most: int = 6) -> Text:
    shown, more = ", ".join(names[:most]), len(names) - most
    return (
        Text(f"{shown} and {more} more", f"{shown} 외 {more}개") if more > 0 else Text(shown, shown)
    )
