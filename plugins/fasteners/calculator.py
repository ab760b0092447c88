"""`naejin calc fastener`."""

import math

from pydantic import Field

from naejin.kernel.checks import Check, Status
from naejin.kernel.context import Context
from naejin.kernel.hooks import Calculator
from naejin.kernel.results import Calculation
from naejin.kernel.text import Text
from naejin.plugins.fasteners.anchors import PART, Concrete
from naejin.plugins.fasteners.assessment import PUBLISHED, assess, governing, limits
from naejin.plugins.fasteners.catalogue import find, guarded
from naejin.plugins.fasteners.installation import RP, SERVICE, Installation, combinations
from naejin.plugins.fasteners.load_calculators import WindInputs
from naejin.plugins.fasteners.product import Product
from naejin.plugins.fasteners.settings import Edition, Substrate
from naejin.plugins.fasteners.sheets import FastenerSheets, column_title
from naejin.plugins.fasteners.wind import TALL_M
from naejin.plugins.systems.nonstructural.inertia import Shaking

_TITLE = Text("Cladding fastener", "외장재 파스너 구조검토")


class FastenerInputs(Concrete, WindInputs):
    product: str = Field("single-anchor-basic", description="An installed one, or a .toml file")
    insulation_mm: float = Field(ge=0, description="The insulation's depth")
    sds_g: float = Field(ge=0, le=3, description="SDS, or the evaluation's SXS")
    weight_kn: float | None = Field(None, ge=0, le=1000, description="On one fastener")
    ip: float = Field(1, ge=1, le=1.5, description="The component's importance factor")
    substrate: Substrate = Field("concrete", description="concrete, masonry or other")
    drift_ratio: float | None = Field(None, ge=0, le=0.2, description="For a product's own limit")
    pitch_mm: float | None = Field(
        None, gt=0, description="To the next fasteners, both ways; a square grid's by default"
    )
    wind_edition: Edition | None = Field(
        None, description="kds-41-10-15 (100-year speed) from 20 m up; else kds-41-12-00 (500-year)"
    )

    @property
    def edition(self) -> Edition:
        return self.wind_edition or ("kds-41-10-15" if self.height_m >= TALL_M else "kds-41-12-00")

    def installation(self) -> Installation:
        z = self.height_m if self.z_m is None else self.z_m
        concrete = {key: getattr(self, key) for key in Concrete.model_fields}
        concrete["pitch_mm"] = self.pitch_mm or math.sqrt(self.area_m2) * 1e3
        return Installation(
            insulation=self.insulation_mm,
            area=self.area_m2 * 1e6,
            weight=(self.weight_kn or 0.0) * 1e3,
            wind=self.pressure(),
            shaking=Shaking(self.sds_g, z / self.height_m, self.ip),
            substrate=self.substrate,
            concrete=Concrete(**concrete),
            drift_ratio=self.drift_ratio,
        )


def calculate(inputs: FastenerInputs, context: Context) -> Calculation:
    product = find(context, inputs.product)
    if isinstance(product, Text):
        raise ValueError(product.en)
    product.require_depth(inputs.insulation_mm)
    at = inputs.installation()
    result = guarded(context, product, lambda: _calculation(product, at, inputs, context))
    if isinstance(result, Calculation):
        return result
    check = Check(
        subject=product.id, check=product.id, title=product.title, clause="9.7.1.1",
        status=Status.NOT_CHECKED, missing=result,
    )  # fmt: skip
    return Calculation({"status": check.status.value, "missing": result.en}, [check])


def _calculation(
    product: Product, at: Installation, inputs: FastenerInputs, context: Context
) -> Calculation:
    assessment, found = assess(product, at), limits(product, at)
    values = inputs.results(at.wind)
    values["fp_over_wp"] = at.shaking.horizontal(product.ap, RP)
    values |= {limit.column: round(limit.weight / 1e3, 5) for limit in found}
    # Stated as empty, or a sheet's own columns of these names would pass through as results.
    empty = [f"{PART}_{c.key}_kn" for c in combinations(at, product.ap) if c.key != SERVICE]
    values |= {key: None for key in (*empty, "published_kn") if key not in values}
    own = [limit for limit in found if limit.finding.mode.key != PUBLISHED]
    words = {limit.column: column_title(product, limit) for limit in own}
    words |= {limit.finding.mode.title.en.lower(): limit.finding.mode.title for limit in found}
    words[product.id] = product.title
    if gaps := assessment.gaps:
        values["missing"] = " ".join(gap.reason.en for gap in gaps)
    if assessment.unrated or not own:
        values |= {"calculated_kn": None, "allowable_kn": None}
    else:
        least = governing(found)
        values |= {
            "calculated_kn": round(governing(own).weight / 1e3, 5),
            "allowable_kn": round(least.weight / 1e3, 5),
            "governing_mode": least.finding.mode.title.en.lower(),
            "governing_combination": least.finding.combination.name,
        }
    # With no weight given, only what rules out every weight is a verdict.
    judged = inputs.weight_kn is not None or assessment.status is not Status.PASS
    if judged:
        values["status"] = assessment.status.value
    checks = list(assessment.checks(product.id, loads=False)) if judged else []
    if inputs.weight_kn is None:
        checks = [check for check in checks if check.status is not Status.PASS]
    return Calculation(values, checks, FastenerSheets(assessment, found, context), words)


FASTENER = Calculator("fastener", _TITLE, FastenerInputs, calculate)
