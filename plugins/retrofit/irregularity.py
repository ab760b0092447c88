"""Torsion and weak storeys that a scheme adds to those that the building had."""

from collections.abc import Iterator
from typing import NamedTuple

from naejin.kernel.text import Text
from naejin.plugins.methods.linear.limits import SOFT, WEAK
from naejin.plugins.retrofit.survey import Place, Survey

TWISTED = 1.2  # where accidental torsion begins to be amplified (4.1.2)
_GROWTH = 1.05  # less than this is no change
_TORSION = Text("Torsion: greatest displacement over the mean", "비틀림: 최대 변위 / 평균 변위")
_WEAK = Text("Weak storey: mean DCR over the next storey's", "약층: 인접층에 대한 평균 DCR 비")
_SOFT = Text("Soft storey: mean drift over the storey above", "연층: 상부층에 대한 평균 변위각 비")


class Irregularity(NamedTuple):
    kind: str
    title: Text
    place: Place
    before: float
    after: float
    limit: float

    @property
    def excess(self) -> float:
        return self.after / max(self.limit, self.before) - 1

    @property
    def described(self) -> Text:
        where, change = " ".join(filter(None, self.place)), f"{self.before:.2f} → {self.after:.2f}"
        return Text(f"{self.title.en}, {where}: {change}.", f"{self.title.ko}, {where}: {change}.")


def added_irregularities(before: Survey, after: Survey) -> Iterator[Irregularity]:
    for place, new in after.shapes.items():
        old = before.shapes.get(place, new)
        measures = [
            Irregularity("torsion", _TORSION, place, old.twist, new.twist, TWISTED),
            Irregularity("soft-storey", _SOFT, place, old.drift_step, new.drift_step, SOFT),
        ]
        # A storey that stays elastic, or is better off than it was, has not been made weak.
        if new.dcr > max(1.0, _GROWTH * old.dcr):
            measures += [
                Irregularity("weak-storey", _WEAK, place, old.dcr_step, new.dcr_step, WEAK)
            ]
        yield from (own for own in measures if own.after > max(own.limit, _GROWTH * own.before))
