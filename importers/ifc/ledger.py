"""The account of what became of each product, and of weight that is not in the frame."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from naejin.importers.ifc.products import Product
from naejin.kernel.building import LeftOut, Problem
from naejin.kernel.elements import Point3
from naejin.kernel.text import Text

SELF, DEAD, LIVE, ROOF_LIVE, STORAGE = "Self-weight", "Dead", "Live", "Roof live", "Storage"


@dataclass(frozen=True, slots=True)
class Weight:
    """A load that finds its own way to the nearest member, spread evenly along a line."""

    start: Point3
    end: Point3
    force: float
    case: str = DEAD


@dataclass
class Ledger:
    left_out: dict[str, LeftOut] = field(default_factory=dict)
    weights: list[Weight] = field(default_factory=list)
    notes: dict[Text | Problem, None] = field(default_factory=dict)

    def leave(self, products: Iterable[Product], reason: Text, blocks_pass: bool = False) -> None:
        for product in products:
            known = self.left_out.get(product.id)
            if known is None or (blocks_pass and not known.blocks_pass):
                self.left_out[product.id] = LeftOut(product.id, reason, blocks_pass)

    def weigh(self, start: Point3, end: Point3, force: float, case: str = DEAD) -> None:
        if force > 0:
            self.weights.append(Weight(start, end, force, case))

    def assume(self, en: str, ko: str) -> None:
        self.notes[Text(en, ko)] = None

    def problem(
        self, en: str, ko: str, blocks_pass: bool = True, sources: Iterable[str] = ()
    ) -> None:
        self.notes[Problem(Text(en, ko), blocks_pass, tuple(sources))] = None


def listed(names: Sequence[str], most: int = 5) -> str:
    names = list(dict.fromkeys(names))
    return ", ".join(names[:most]) + (f", … (+{len(names) - most})" if len(names) > most else "")
