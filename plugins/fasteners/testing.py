"""The test that every fastener product must pass. Call `check_product` from your own tests."""

import math
from collections.abc import Iterator
from dataclasses import replace

from naejin.kernel.checks import Status
from naejin.kernel.units import SCALE, UNSCALED
from naejin.plugins.fasteners.anchors import Concrete
from naejin.plugins.fasteners.assessment import PUBLISHED, allowable_weight, assess, findings
from naejin.plugins.fasteners.installation import Installation, combinations
from naejin.plugins.fasteners.modes import Mode, OutOfRange
from naejin.plugins.fasteners.product import Product
from naejin.plugins.fasteners.wind import Pressure
from naejin.plugins.systems.nonstructural.inertia import Shaking

__all__ = ["check_product"]

# What a fastener's capacity can be, in internal units. Outside these, a unit was mistaken.
_PLAUSIBLE = {"kN": (50, 2e6), "N": (50, 2e6), "kN·m": (1e3, 1e8), "MPa": (0.1, 3e3), "%": (0, 0.2)}
_ROUNDING = 5.0  # N: tables are printed to 0.01 kN


def check_product(product: Product) -> None:
    """Raises AssertionError, listing every fault found."""
    if not isinstance(product, Product):
        raise AssertionError(f"{product!r} is not a Product")
    least, most = product.insulation_mm
    faults = []
    for substrate in product.substrates:
        for depth in (least, (least + most) / 2, most):
            at = replace(_mild(depth), substrate=substrate)
            # The rest would only repeat a fault in the modes themselves.
            faults += list(_modes(product, at)) or list(_more_load(product, at))
    faults = faults or [*_table(product), *_refusals(product)]
    if faults:
        raise AssertionError("\n- ".join([f"{product.id}:", *dict.fromkeys(faults)]))


def _mild(depth: float) -> Installation:
    return Installation(
        insulation=depth, area=0.1e6, weight=20.0, wind=Pressure(0.7e-3, 1e-3),
        shaking=Shaking(0.2), concrete=Concrete(fck_mpa=27), drift_ratio=0.0,
    )  # fmt: skip


def _modes(product: Product, at: Installation) -> Iterator[str]:
    sound = True
    for forces in (f for c in combinations(at, product.ap) for f in c.forces):
        modes = list(product.modes(at, forces))
        if len({mode.key for mode in modes}) < len(modes):
            yield "two modes share a key"
        for fault in (fault for mode in modes for fault in _mode(mode)):
            sound = False
            yield fault
    if sound and assess(product, at).unrated:
        yield f"no mode of the part 'anchorage' is given in {at.substrate}"
    elif sound and assess(product, at).status is not Status.PASS:
        yield "it fails with 0.02 kN on 0.1 m² at a mild site; check that units are N, mm and MPa"


def _mode(mode: Mode) -> Iterator[str]:
    for unit in {mode.unit, *(step.unit for step in mode.steps)} - {*SCALE, *UNSCALED}:
        yield f"{mode.key}: '{unit}' is not a unit that Naejin knows"
    low, high = _PLAUSIBLE.get(mode.unit, (0, math.inf))
    if not (math.isfinite(mode.demand) and math.isfinite(mode.capacity)):
        yield f"{mode.key}: its demand or capacity is not a number"
    elif not low < mode.capacity < high:
        yield f"{mode.key}: a capacity of {mode.capacity:g} is not in N, mm and MPa"
    if not (getattr(mode.title, "en", "") and getattr(mode.title, "ko", "")):
        yield f"{mode.key}: its title must be a Text in English and Korean"


def _more_load(product: Product, at: Installation) -> Iterator[str]:
    """Each load is raised until the product must break, which shows that it is counted at all."""
    scales = (1, 5, 25, 200, 1e5)
    wind, sxs = at.wind, at.shaking.sxs
    loads = {
        "weight": [replace(at, weight=k * at.weight) for k in scales],
        "suction": [replace(at, wind=replace(wind, suction=k * wind.suction)) for k in scales],
        "pressure": [replace(at, wind=replace(wind, positive=k * wind.positive)) for k in scales],
        "earthquake": [replace(at, shaking=Shaking(k * sxs)) for k in scales],
    }
    for name, cases in loads.items():
        ratios = [_worst(product, case) for case in cases]
        for key in ratios[0]:
            if _falls([min(found.get(key, 0.0), 2.0) for found in ratios]):
                yield f"{key} gains from more {name}"
        if max(ratios[-1].values()) <= 1:
            yield f"no {name} is enough to break it"
    worse = {
        "weaker concrete": Concrete(fck_mpa=18),
        "a near edge": Concrete(fck_mpa=27, edge_mm=120, side_edge_mm=120),
    }
    allowed = allowable_weight(product, at)
    for name, concrete in worse.items():
        try:
            if allowable_weight(product, replace(at, concrete=concrete)) > allowed + 0.1:
                yield f"it gains from {name}"
        except OutOfRange:
            continue


def _worst(product: Product, at: Installation) -> dict[str, float]:
    modes = (finding.mode for finding in assess(product, at).findings)
    return {mode.key: mode.ratio for mode in modes if mode.key != PUBLISHED}


def _falls(values: list[float]) -> bool:
    return any(value < max(values[:k]) - 1e-9 for k, value in enumerate(values) if k)


def _table(product: Product) -> Iterator[str]:
    least, most = product.insulation_mm
    if _falls([-weight for _, weight in product.published_kn]):
        yield "published_kn rises with depth"
    for depth, weight in product.published_kn:
        if not least <= depth <= most:
            continue
        at = replace(_mild(depth), substrate=product.substrates[0])
        calm = replace(at, wind=Pressure(0.0, 0.0), shaking=Shaking(0.0))
        if weight * 1e3 > (own := allowable_weight(product, calm)) + _ROUNDING:
            yield (
                f"published_kn gives {weight:g} kN at {depth:g} mm, but it holds "
                f"{own / 1e3:.2f} kN with no wind or earthquake"
            )
        if assess(product, replace(calm, weight=1.01e3 * weight)).status is Status.PASS:
            yield f"it passes above its published weight at {depth:g} mm"


def _refusals(product: Product) -> Iterator[str]:
    least, most = product.insulation_mm
    for depth in (least - 1, most + 1):
        try:
            list(findings(product, _mild(depth)))
        except OutOfRange:
            continue
        yield f"a depth of {depth:g} mm is outside its range, and is not refused"
