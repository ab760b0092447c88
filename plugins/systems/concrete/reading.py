"""Reads a member's drawings once for each type of member."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from typing import TypeVar

from naejin.importers.notation import Bars, Spaced, parse_bars, parse_spaced
from naejin.kernel.checks import Step
from naejin.kernel.context import Run
from naejin.kernel.elements import Element, Frame, Wall
from naejin.kernel.facts import Origin
from naejin.kernel.text import Text
from naejin.plugins.guideline import inputs
from naejin.plugins.guideline.materials import Strength
from naejin.plugins.guideline.strengths import bar_strength, concrete_strength
from naejin.plugins.systems.concrete.fields import FIELDS
from naejin.plugins.systems.concrete.formulas import LIGHTWEIGHT
from naejin.plugins.systems.concrete.settings import ConcreteSettings

S = TypeVar("S")

_NO_HOOKS = Text(
    "Ties and stirrups whose hooks are unknown take the worst column of table 5.4.1, and count as "
    "nonconforming. Set `hooks` under [concrete] or in the schedule.",
    "갈고리 상세를 모르는 횡보강근은 표 5.4.1의 '그 외' 및 비내진상세(NC)로 보았습니다. "
    "[concrete] 또는 일람표의 `hooks`로 바꿀 수 있습니다.",
)
_NO_COVER = Text(
    "Where no cover is given, main bars lie in one layer inside the ties, under 40 mm of concrete. "
    "Set `cover_mm` in the schedule.",
    "피복이 주어지지 않은 부재는 순피복 40 mm, 주근 1단 배근으로 보았습니다. 일람표의 "
    "`cover_mm`으로 바꿀 수 있습니다.",
)
_NO_LAP = Text(
    "Laps whose length is not given are taken to develop their bars (5.6). A short lap can take "
    "away all of a member's ductility. Set `lap_mm` in the schedule.",
    "길이가 주어지지 않은 겹침이음은 기준을 만족하는 것으로 보았습니다(5.6). 이음길이가 부족하면 "
    "연성능력이 없어질 수 있습니다. 일람표의 `lap_mm`으로 바꿀 수 있습니다.",
)


class Unreadable(ValueError):
    """The drawings lack something, or describe what cannot be built."""

    def __init__(self, text: Text) -> None:
        super().__init__(text.en)
        self.text = text


@dataclass
class Reader:
    """One member's facts and materials. It keeps a line of the sheet for each fact that is read."""

    element: Element
    concrete: Strength
    steel: Callable[[bool, float | None], Strength]  # for ties or not, and a bar name's strength
    settings: ConcreteSettings
    assume: Callable[[Text], None]
    steps: list[Step] = field(default_factory=list)

    @property
    def lam(self) -> float:
        return LIGHTWEIGHT if self.settings.lightweight else 1.0

    def require(self, *keys: str) -> None:
        """An area may stand in for a count of bars."""
        given = self.element.facts
        if absent := [FIELDS[k] for k in keys if k not in given and f"{k}_mm2" not in given]:
            raise Unreadable(inputs.where_to_supply(self.element, absent))

    def refuse(self, key: str, en: str, ko: str) -> Unreadable:
        found = inputs.fact(self.element, key)
        place = " ".join(
            filter(None, (self.element.mark or self.element.id, found.where if found else None))
        )
        return Unreadable(Text(f"{place}: {en} (`{key}`).", f"{place}: {ko}(`{key}`)."))

    def number(self, key: str) -> float | None:
        self._record(key)
        return inputs.number(self.element, key)

    def bars(self, key: str) -> Bars | None:
        return self._parsed(key, parse_bars)

    def spaced(self, key: str) -> Spaced | None:
        return self._parsed(key, parse_spaced)

    def hooks(self) -> str:
        hooks = inputs.words(self.element, "hooks") or self.settings.hooks
        if hooks is None:
            self.assume(_NO_HOOKS)
        step = Step("hooks", "", origin=Origin.PROJECT if hooks else Origin.ASSUMED)
        if inputs.fact(self.element, "hooks"):
            step = inputs.fact_step(self.element, "hooks", "hooks")
        self.steps.append(replace(step, value=hooks_in_words(hooks or "other")))
        return hooks or "other"

    def cover(self, bar: float, tie: float, depth: float) -> float:
        cover = self.number("cover_mm")
        if cover is None:
            self.assume(_NO_COVER)
            cover = 40 + tie + bar / 2
            self.steps.append(Step("cover_mm", cover, "mm", "40 + dt + db/2", Origin.ASSUMED))
        if not 0 < cover < depth / 2:
            raise self.refuse("cover_mm", "the cover leaves no core", "피복이 단면에 비해 큽니다")
        return cover

    def lap(self) -> float | None:
        lap = self.number("lap_mm")
        if lap is None:
            self.assume(_NO_LAP)
            enough = Text("long enough", "충분")
            self.steps.append(Step("lap_mm", enough, origin=Origin.ASSUMED))
        return lap

    def main_steel(self, *marked: float | None) -> Strength:
        """Of bars with several grades in their names, the weakest."""
        return min((self.steel(False, mark) for mark in marked), key=lambda s: s.nominal)

    def material_steps(self, steel: Strength, ties: Strength) -> tuple[Step, ...]:
        named = (replace(step, symbol=step.symbol.replace("fy", "fyt")) for step in ties.steps)
        tie_steps = [replace(s, formula=s.formula.replace("fy", "fyt")) for s in named]
        return (*self.concrete.steps, *steel.steps, *tie_steps, Step("λ", self.lam))

    def _parsed(self, key: str, parse: Callable[[str], S]) -> S | None:
        written = inputs.words(self.element, key)
        if written is None:
            return None
        self._record(key)
        try:
            return parse(written)
        except ValueError as error:
            raise self.refuse(key, str(error), f"'{written}' 표기를 읽을 수 없습니다") from None

    def _record(self, key: str) -> None:
        if inputs.fact(self.element, key):
            self.steps.append(inputs.fact_step(self.element, key, key))


def hooks_in_words(hooks: str) -> Text | str:
    return Text("other", "그 외") if hooks == "other" else f"{hooks}°"


def concrete_settings(run: Run) -> ConcreteSettings:
    return run.once(ConcreteSettings, lambda: run.project.settings(ConcreteSettings))


def read_once(
    run: Run, element: Frame | Wall, shape: Hashable, read: Callable[[Reader], S]
) -> S | Text:
    """Members of one shape, material, mark and facts share what is read."""

    def first() -> S | Text:
        def steel(transverse: bool, marked: float | None) -> Strength:
            return bar_strength(run, element, transverse, marked)

        concrete = concrete_strength(run, element)
        try:
            return read(Reader(element, concrete, steel, concrete_settings(run), run.assume))
        except Unreadable as error:
            return error.text

    key = (element.kind, shape, element.material, element.mark, tuple(element.facts.items()))
    found = run.once(key, first)
    # Without a mark, the words name one member and cannot serve the next.
    return first() if isinstance(found, Text) and not element.mark else found


def grades(*bars: Bars | None) -> list[float | None]:
    return [bar.yield_strength for group in bars if group for _, bar in group.groups] or [None]
