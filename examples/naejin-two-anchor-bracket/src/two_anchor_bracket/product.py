"""Naejin checks the plate and the anchors. This adds the screws that hold the rail."""

import math
from collections.abc import Iterator

from naejin.kernel.checks import Step
from naejin.kernel.text import Text
from naejin.plugins.fasteners import Forces, Installation, Mode, Product

SCREWS = Text("Rail screws in shear", "레일 고정나사의 전단")


class Bracket(Product):
    screws: int
    screw_shear_kn: float

    def modes(self, at: Installation, forces: Forces) -> Iterator[Mode]:
        yield from super().modes(at, forces)
        if forces.cause == "service":
            return
        Ru = math.hypot(forces.axial, forces.shear)
        Rr = 0.6 * self.screws * self.screw_shear_kn * 1e3
        steps = (
            Step("Ru", Ru, "kN", note=Text("Resultant force", "합력")),
            Step("Rr", Rr, "kN", f"0.6 × {self.screws} × {self.screw_shear_kn:g}"),
        )
        yield Mode("screws", "screw-shear", SCREWS, Ru, Rr, "kN", steps=steps)
