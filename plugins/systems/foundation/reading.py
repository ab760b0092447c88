"""One footing as its drawings and the project file give it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from naejin.kernel.checks import Step
from naejin.kernel.facts import Fact, Origin
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.guideline import inputs
from naejin.plugins.systems.concrete.reading import Unreadable
from naejin.plugins.systems.foundation.fields import FIELDS, parse_grid
from naejin.plugins.systems.foundation.formulas import CONCRETE_WEIGHT
from naejin.plugins.systems.foundation.layout import Seat
from naejin.plugins.systems.foundation.settings import FoundationSettings

_PILED = ("piles", "pile_positions_mm", "pile_allowable_kn", "pile_ultimate_kn")
_NO_DEPTH = Text(
    "A footing of unknown depth has no soil over it and no embedment. Set `depth_mm` under "
    "[foundation] or in the schedule.",
    "깊이를 모르는 기초는 상재토와 묻힘 효과가 없는 것으로 보았습니다. [foundation] 또는 일람표의 "
    "`depth_mm`으로 바꿀 수 있습니다.",
)
_UNDER_BASEMENT = Text(
    "A footing's `depth_mm` that reaches below the basement is taken from ground level, so only "
    "the soil under the basement's floor weighs on the footing and embeds it.",
    "지하층보다 깊은 `depth_mm`은 지표면 기준으로 보아, 지하층 바닥 아래의 흙만 상재토와 묻힘 "
    "효과에 반영했습니다.",
)
_NO_TENSION = Text(
    "Piles whose head connection is not given hold no tension (8.4.3 (2)). Set `pile_tension_kn` "
    "in the schedule.",
    "두부 연결 상세가 주어지지 않은 말뚝은 인장에 저항하지 않는 것으로 보았습니다(8.4.3 (2)). "
    "일람표의 `pile_tension_kn`으로 바꿀 수 있습니다.",
)


@dataclass(eq=False)
class Pad:
    """A pad, a strip or a pile cap."""

    seat: Seat
    settings: FoundationSettings
    assume: Callable[[Text], None]
    dug_out: float = 0.0  # the depth of the basement over it

    def fact(self, key: str) -> Fact | None:
        """The schedule's, else the project file's."""
        general = getattr(self.settings, key, None)
        own = inputs.fact(self.seat.footing, key)
        return own or (None if general is None else Fact(general, Origin.PROJECT, key))

    def number(self, key: str) -> float:
        """Zero where it is not given."""
        found = self.fact(key)
        return float(found.value) if found and isinstance(found.value, int | float) else 0.0

    def step(self, key: str, symbol: str, value: float, unit: str) -> Step:
        found = self.fact(key)
        origin, note = (found.origin, found.where) if found else (Origin.ASSUMED, "")
        return Step(symbol, value, unit, origin=origin, note=note)

    def lacking(self, *keys: str) -> Unreadable:
        return Unreadable(inputs.where_to_supply(self.seat.footing, [FIELDS[key] for key in keys]))

    def require(self, *keys: str) -> None:
        if absent := [key for key in keys if self.fact(key) is None]:
            raise self.lacking(*absent)

    def refuse(self, en: str, ko: str) -> Unreadable:
        mark = self.seat.footing.mark or self.id
        return Unreadable(Text(f"{mark}: {en}", f"{mark}: {ko}"))

    def require_shape(self) -> None:
        sizes = zip(("size_x_mm", "size_y_mm"), self.seat.size, strict=True)
        absent = [key for key, size in sizes if size <= 0]
        if absent and self.seat.along is not None:
            absent = ["strip_width_mm"]
        if absent := absent + ["thickness_mm"] * (self.thickness <= 0):
            raise self.lacking(*absent, *self._lacking_next())
        self.require_piles_inside()

    def _lacking_next(self) -> Iterator[str]:
        """So that one message names all that an empty row needs."""
        if not (self.bearing_is_given or self.settings.no_settlement):
            yield "pile_allowable_kn" if any(map(self.fact, _PILED)) else "allowable_kn_m2"
        excused = any(inputs.flag(self.seat.footing, k) for k in ("plain", "checked_separately"))
        if not (excused or self.fact("bottom_bars")):
            yield "bottom_bars"

    def require_piles_inside(self) -> None:
        if self.piles is not None and (np.abs(self.piles) > self.seat.size / 2).any():
            raise self.refuse("its piles lie outside the cap.", "말뚝이 기초판 밖에 있습니다.")

    @property
    def id(self) -> str:
        return self.seat.footing.id

    @property
    def thickness(self) -> float:
        return self.seat.footing.thickness

    @property
    def area(self) -> float:
        return float(self.seat.size.prod())

    @property
    def bearing_is_given(self) -> bool:
        """By drawings or tests. The soil's says nothing of a pile's."""
        if any(map(self.fact, _PILED)):
            return any(map(self.fact, ("pile_allowable_kn", "pile_ultimate_kn")))
        return any(map(self.fact, ("allowable_kn_m2", "ultimate_kn_m2")))

    @property
    def lever(self) -> float:
        """From the support down to the underside."""
        return self.number("drop_mm") + self.thickness

    @cached_property
    def depth(self) -> float:
        """Of its underside in the soil."""
        given = self.number("depth_mm")
        if not given:
            self.assume(_NO_DEPTH)
        if given >= self.dug_out > 0:
            self.assume(_UNDER_BASEMENT)
            return given - self.dug_out
        return given

    @cached_property
    def weight(self) -> float:
        """Its own, and that of the soil over it."""
        column = 0.0 if self.seat.loaded is None else float(self.seat.loaded.prod())
        soil = max(self.depth - self.thickness, 0.0) * max(self.area - column, 0.0)
        own = CONCRETE_WEIGHT * self.area * self.thickness
        return own + self.settings.soil_weight_kn_m3 * 1e-6 * soil

    @cached_property
    def piles(self) -> Array | None:
        """(n, 2) from its centre. Where the drawings show none it is shallow, 8.4.3 (1)."""
        if not any(map(self.fact, _PILED)):
            return None
        if listed := inputs.numbers(self.seat.footing, "pile_positions_mm"):
            if len(listed) % 2:
                raise self.refuse(
                    "each pile needs an x and a y.", "말뚝마다 x, y 좌표가 모두 필요합니다."
                )
            return np.reshape(listed, (-1, 2))
        self.require("piles")
        counts = parse_grid(inputs.words(self.seat.footing, "piles") or "")
        if max(counts) > 1:
            self.require("pile_spacing_mm")
        rows = [(np.arange(n) - (n - 1) / 2) * self.number("pile_spacing_mm") for n in counts]
        return np.stack(np.meshgrid(*rows), axis=-1).reshape(-1, 2)

    @cached_property
    def pile_tension(self) -> float:
        if self.piles is not None and self.fact("pile_tension_kn") is None:
            self.assume(_NO_TENSION)
        return self.number("pile_tension_kn") * 1e3

    @property
    def shape_steps(self) -> list[Step]:
        facts, (x, y) = self.seat.footing.facts, self.seat.size.tolist()
        sizes = [("Lx", x, "size_x_mm"), ("Ly", y, "size_y_mm")]
        sizes.append(("t", self.thickness, "thickness_mm"))
        weight = Text("The footing and the soil over it", "기초 자중과 상재토 중량")
        return [
            *(
                self.step(key, symbol, size, "mm")
                if key in facts
                else Step(symbol, size, "mm", origin=Origin.MODEL)
                for symbol, size, key in sizes
            ),
            Step("W", self.weight, "kN", note=weight),
        ]
