"""Where a fastener is installed, and the combinations of load that it meets there."""

from dataclasses import dataclass, field

from naejin.plugins.fasteners.anchors import Concrete
from naejin.plugins.fasteners.modes import Forces
from naejin.plugins.fasteners.settings import Substrate
from naejin.plugins.fasteners.wind import Pressure
from naejin.plugins.systems.nonstructural.inertia import Shaking

SERVICE = "service"
# KDS 41 17 00 table 18.3-1 gives a panel's fasteners Rp = Ω0 = 1, so anchors need no more force.
RP = 1.0


@dataclass(frozen=True, slots=True, kw_only=True)
class Installation:
    """One fastener's share of a facade, in N and mm."""

    insulation: float
    area: float
    weight: float
    wind: Pressure
    shaking: Shaking
    substrate: Substrate = "concrete"
    concrete: Concrete = field(default_factory=Concrete)
    drift_ratio: float | None = None  # DpI over the height, where it is known


@dataclass(frozen=True, slots=True)
class Combination:
    key: str  # in the names of result columns
    name: str
    forces: tuple[Forces, ...]  # one for each direction that can govern


def combinations(at: Installation, ap: float) -> list[Combination]:
    W, factor = at.weight, at.wind.load_factor
    Fp, Fpv = at.shaking.horizontal(ap, RP) * W, at.shaking.vertical * W
    gusts = (factor * at.wind.suction * at.area, -factor * at.wind.positive * at.area)

    def in_wind(dead: float) -> tuple[Forces, ...]:
        return tuple(Forces("wind", dead * W, gust) for gust in gusts)

    def each_way(vertical: float) -> tuple[Forces, ...]:
        """9.4.2 (1) applies Fp along each axis in turn."""
        ways = ((Fp, 0.0), (-Fp, 0.0), (0.0, Fp))
        return tuple(Forces("earthquake", vertical, *way) for way in ways)

    both_ways = tuple(Forces("earthquake", 0.9 * W + Fpv, axial, Fp) for axial in (Fp, -Fp))
    return [
        Combination("lc1", "LC1: 1.4 D", (Forces("gravity", 1.4 * W),)),
        Combination("lc2", "LC2: 0.9 D + E", both_ways),
        Combination("lc3", f"LC3: 0.9 D + {factor:.1f} W", in_wind(0.9)),
        Combination("lc4", f"LC4: 1.2 D + {factor:.1f} W", in_wind(1.2)),
        Combination("947a", "9.4.7a: 1.2 Wp + Fpv ± Fp", each_way(1.2 * W + Fpv)),
        Combination("947b", "9.4.7b: 0.9 Wp - Fpv ± Fp", each_way(0.9 * W - Fpv)),
        Combination(SERVICE, "D", (Forces("service", W),)),
    ]
