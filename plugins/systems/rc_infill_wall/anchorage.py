"""The bonded anchors that join an added wall to its frame."""

from dataclasses import dataclass

from naejin.importers.notation import Spaced
from naejin.plugins.guideline.materials import Strength, concrete_modulus
from naejin.plugins.systems.rc_infill_wall import formulas
from naejin.plugins.systems.rc_infill_wall.settings import Coefficients


@dataclass(frozen=True)
class Anchorage:
    """The anchors, and the existing frame that they are set in."""

    anchors: Spaced
    f_y: float
    embedment: float
    concrete: Strength  # the weakest of the beams and columns
    beam_width: float
    clear_height: float

    @property
    def rows(self) -> int:
        return self.anchors.legs or 1

    def shear_stress(self, k: Coefficients) -> float:
        """τau. It is a lower bound, so expected strengths do not raise it."""
        E_c = concrete_modulus(self.concrete)
        return formulas.anchor_shear_stress(self.f_y, E_c, self.concrete.nominal, k)

    @property
    def cone(self) -> float:
        d_a, spacing = self.anchors.bar.diameter, self.anchors.spacing
        return formulas.cone_area(d_a, self.embedment, spacing, self.rows, self.beam_width)

    def tension(self, k: Coefficients) -> float:
        bar, F_c = self.anchors.bar, self.concrete.nominal
        return formulas.anchor_tension(
            self.f_y, bar.area, bar.diameter, self.embedment, self.cone, F_c, k
        )
