"""Which lateral systems carry the storey shear, and what follows for the building as a whole."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from naejin.kernel.building import Building
from naejin.kernel.checks import Level
from naejin.kernel.context import Run
from naejin.kernel.elements import AXES, Axis, Frame, Wall
from naejin.kernel.systems import Family
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.guideline import families

NOT_DESIGNED = 0.7  # 4.6 (4)
# A system with this share of the base shear has a say in C and in the period's cap.
_MAIN_SHARE = 0.25
_FRAMES = (families.RC_FRAME.id, families.STEEL_FRAME.id)
# What no system claims is given the strictest values of the tables.
_UNKNOWN = replace(families.RC_SHEAR_WALL, id="unknown", title=Text("Unclassified", "미분류"))

Shares = Sequence[tuple[Family, float]]


@dataclass(frozen=True)
class Mix:
    """By storey and direction, each lateral system's share of the shear."""

    shares: Mapping[tuple[str, Axis], Shares]
    ground: str  # the storey whose shear is the base shear
    designed: bool

    def drift_limit(self, storey: str, axis: Axis, level: Level) -> float:
        """4.6 (2) to (5). A storey of something stricter than the base keeps its own limit."""
        limits = (
            sum(family.drift_limits[level] * share for family, share in self.shares[name, axis])
            for name in (self.ground, storey)
        )
        return min(limits) * (1.0 if self.designed else NOT_DESIGNED)

    def main(self, axis: Axis) -> list[Family]:
        totals: dict[str, float] = {}
        shares = self.shares[self.ground, axis]
        for family, share in shares:
            totals[family.id] = totals.get(family.id, 0.0) + share
        least = min(_MAIN_SHARE, max(totals.values()))
        return [family for family, _ in shares if totals[family.id] >= least]

    def summary(self, storey: str, axis: Axis) -> Text:
        totals: dict[Text, float] = {}
        for family, share in self.shares[storey, axis]:
            totals[family.title] = totals.get(family.title, 0.0) + share
        ranked = [p for p in sorted(totals.items(), key=lambda pair: -pair[1]) if p[1] >= 0.005]
        return Text(
            ", ".join(f"{title.en} {share:.0%}" for title, share in ranked),
            ", ".join(f"{title.ko} {share:.0%}" for title, share in ranked),
        )


def families_of(run: Run) -> dict[str, Family]:
    return run.once(
        "families",
        lambda: {
            element.id: family
            for system, elements in run.systems()
            for element in elements
            if (family := system.family(run, element))
        },
    )


def mix_of(run: Run, model: Building, members: Sequence[Frame | Wall], shears: Array) -> Mix:
    """`shears` is (n, 2): what each of the `lateral_members` takes along x, and along y."""
    known = families_of(run)
    own = [known.get(member.stands_for or member.id, _UNKNOWN) for member in members]
    shares: dict[tuple[str, Axis], Shares] = {}
    for column, axis in enumerate(AXES):
        taken: dict[str, dict[int, tuple[Family, float]]] = {s.name: {} for s in model.storeys}
        for member, family, shear in zip(
            members, own, abs(shears[:, column]).tolist(), strict=True
        ):
            before = taken[member.storey].get(id(family), (family, 0.0))[1]
            taken[member.storey][id(family)] = family, before + shear
        for storey, parts in taken.items():
            total = sum(shear for _, shear in parts.values())
            shares[storey, axis] = [(f, shear / total) for f, shear in parts.values() if shear > 0]
            shares[storey, axis] = shares[storey, axis] or [(_UNKNOWN, 1.0)]
        if _has_infill(run, known, axis):
            for storey in taken:
                shares[storey, axis] = [(_infilled(f), share) for f, share in shares[storey, axis]]
    above = [storey for storey in model.storeys if not storey.below_ground] or model.storeys
    return Mix(shares, above[0].name, run.project.building.seismic_design)


def _has_infill(run: Run, known: Mapping[str, Family], axis: Axis) -> bool:
    return any(
        wall.id in known
        and known[wall.id].id == families.INFILLED_FRAME.id
        and abs(wall.direction[AXES.index(axis)]) > 0.5
        for wall in run.building.all(Wall)
    )


def _infilled(family: Family) -> Family:
    """A frame with infill is one system: its columns do not keep the bare frame's limits."""
    if family.id not in _FRAMES:
        return family
    ct, x = family.period
    return replace(families.INFILLED_FRAME, period=(ct * families.INFILL_PERIOD_FACTOR, x))
