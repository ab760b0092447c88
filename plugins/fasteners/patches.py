"""Divides the listed cladding by storey and wind zone, and gathers what each part meets."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import cast

from naejin.kernel.checks import Objective, Step
from naejin.kernel.context import Run
from naejin.kernel.elements import Component, Element, Frame, Storey, Wall
from naejin.kernel.facts import Origin
from naejin.kernel.text import Text
from naejin.plugins.fasteners import settings as columns
from naejin.plugins.fasteners.anchors import Concrete
from naejin.plugins.fasteners.geometry import (
    Plan,
    cladding_ends,
    least_width,
    plan_rings,
    storey_shares,
    walls_behind,
)
from naejin.plugins.fasteners.installation import Installation
from naejin.plugins.fasteners.settings import CladdingSettings, Substrate
from naejin.plugins.fasteners.wind import (
    IW_TOWER,
    POSITIVE,
    SUCTION,
    Pressure,
    Wind,
    Zone,
    corner_width,
)
from naejin.plugins.guideline.inputs import number, numbers, words
from naejin.plugins.guideline.strengths import concrete_strength
from naejin.plugins.systems.nonstructural.inertia import Shaking
from naejin.plugins.systems.nonstructural.listing import importance
from naejin.plugins.systems.nonstructural.response import Response

Spacing = tuple[float, float]  # across and up
_BACKED = 0.8  # the share of a component that concrete walls must back, to count as its substrate
_OVERRIDDEN = Text(
    "The schedule fixes some cladding to concrete where the model has another wall behind it. "
    "Every anchor there must be shown to enter a concrete member.",
    "모델에서는 콘크리트가 아닌 벽 앞에 있는 일부 외장재의 모재를 일람표에 따라 콘크리트로 "
    "보았습니다. 모든 앵커가 콘크리트 부재에 정착되는지 확인하십시오.",
)
_TWO_HEIGHTS = Text(
    "The roof is under 20 m and the penthouse is not, so cladding takes the greater wind of the "
    "two heights. Set `height_m` under [cladding] to choose one.",
    "지붕은 20 m 미만이고 옥탑은 20 m 이상이어서 외장재에는 두 높이의 풍압 중 큰 값을 "
    "적용했습니다. [cladding]의 `height_m`로 기준높이를 지정할 수 있습니다.",
)
_NO_ZONE = Text(
    "Cladding whose wind zone the floor's outline does not tell takes the corners' wind at its "
    "`spacing_mm`. Give its own pressure as `wind_kn_m2` in the schedule.",
    "바닥 외곽선으로 풍압 부위를 구분할 수 없는 외장재는 `spacing_mm` 간격에 모서리부 풍압을 "
    "적용했습니다. 해당 부위의 풍압은 일람표의 `wind_kn_m2`로 지정할 수 있습니다.",
)


@dataclass(frozen=True, slots=True)
class Exposed:
    """All that decides how a fastener fares, but for its product and spacing."""

    zone: Zone
    z: float
    insulation: float
    weight: float  # on a unit of area
    substrate: Substrate
    concrete: Concrete
    wind: Wind | float | None  # the building's, or a factored pressure that was given
    # For each objective, the shaking and the drift ratio.
    earthquakes: tuple[tuple[Shaking, float | None], ...]

    def installations(self, spacing: Spacing) -> list[Installation]:
        """One for each objective."""
        area = spacing[0] * spacing[1]
        concrete = self.concrete.model_copy(update={"pitch_mm": min(spacing)})
        wind = self.pressure(area)
        return [
            Installation(
                insulation=self.insulation, area=area, weight=self.weight * area, wind=wind,
                shaking=shaking, substrate=self.substrate, concrete=concrete, drift_ratio=drift,
            )
            for shaking, drift in self.earthquakes
        ]  # fmt: skip

    def pressure(self, area: float) -> Pressure:
        if isinstance(self.wind, Wind):
            return self.wind.pressure(self.zone, area / 1e6, min(self.z / 1e3, self.wind.height_m))
        if self.wind is None:
            return Pressure(0.0, 0.0)
        steps = tuple(
            Step(symbol, self.wind, "kN/m²", origin=Origin.SCHEDULE, note=note)
            for symbol, note in (("pP", POSITIVE), ("pN", SUCTION))
        )
        return Pressure(self.wind, self.wind, 1.0, steps)


@dataclass(frozen=True, slots=True)
class Patch:
    """The part of one component that lies in one storey and zone."""

    component: Component
    storey: str
    area: float
    spacing: Spacing | None
    exposed: Exposed


@dataclass(frozen=True, slots=True)
class Backing:
    substrate: Substrate
    members: Sequence[Element] = ()  # those of concrete that the anchors enter, where known


@dataclass
class Facades:
    run: Run
    response: Response
    objectives: Sequence[Objective]

    @cached_property
    def _walls(self) -> list[Wall]:
        return self.run.building.all(Wall)

    @cached_property
    def height(self) -> float:
        given, building = self.run.project.settings(CladdingSettings).height_m, self.run.building
        return given * 1e3 if given else max(building.storeys[-1].top - building.base, 1e3)

    @cached_property
    def wind(self) -> Wind | None:
        s = self.run.project.settings(CladdingSettings)
        if s.wind_speed_ms is None or s.exposure is None:
            return None
        storeys = sum(not storey.below_ground for storey in self.run.building.storeys)
        Iw = s.iw or (IW_TOWER if storeys >= 50 and s.wind_edition == "kds-41-12-00" else None)
        wind = Wind(
            s.wind_speed_ms, s.exposure, self.height / 1e3, s.wind_edition, s.enclosure, s.kzt, Iw,
            None if s.height_m else self.response.roof_height / 1e3,
        )  # fmt: skip
        if wind.has_two_heights:
            self.run.assume(_TWO_HEIGHTS)
        return wind

    @cached_property
    def plans(self) -> dict[str, Plan]:
        building = self.run.building
        rings = {storey.name: plan_rings(building, storey) for storey in building.storeys}
        widths = (least_width(rings[s.name]) for s in building.storeys if not s.below_ground)
        a = corner_width(max(widths, default=0.0), self.height)
        ends = cladding_ends(building)
        return {name: Plan(own, a, ends.get(name, ())) for name, own in rings.items()}

    def backing(self, component: Component) -> Backing | None:
        """A wall of the model that is not concrete overrules the project file, not the schedule."""
        said = component.facts.get(columns.SUBSTRATE.key)
        # An importer's host is only the nearest member, which says nothing of the wall between.
        named = "host" in component.facts and component.host
        host = self.run.building.elements[component.host] if named else None
        if host and _substrate(host) != "concrete":
            return Backing(_substrate(host))
        # A host may be named only to tell the structure, so the walls behind still count.
        behind: list[tuple[Element, float]] = [(host, 1.0)] if host else []
        if component.outline:
            behind += walls_behind(self._walls, component)
        elif not (isinstance(host, Wall) and host.storey == component.storey):
            # It may be on any outer wall, and none is known to back it.
            own = (wall for wall in self._walls if wall.storey == component.storey)
            behind += [(wall, 0.0) for wall in own if self.plans[wall.storey].is_outer(wall)]
        others = {_substrate(wall) for wall, _ in behind} - {"concrete"}
        concrete = [wall for wall, _ in behind if _substrate(wall) == "concrete"]
        backed = not others and sum(share for _, share in behind) >= _BACKED
        if others and not (said and said.origin is Origin.SCHEDULE):
            return Backing("masonry" if "masonry" in others else "other")
        if said is None:
            return Backing("concrete", concrete) if backed else None
        if others and said.value == "concrete":
            self.run.assume(_OVERRIDDEN)
        return Backing(cast(Substrate, said.value), concrete if backed or host else ())

    def patches(self, component: Component, backing: Backing) -> Iterator[Patch]:
        building, insulation = self.run.building, number(component, columns.INSULATION.key)
        assert insulation is not None
        # Rounded up to 1 N/m², so that the many pieces of one cladding are worked out once.
        weight = math.ceil(component.weight / component.area * 1e6 - 1e-6) / 1e6
        given = number(component, "wind_kn_m2")
        fixed_at = (number(component, "elevation_m") or 0.0) * 1e3
        shares = storey_shares(building, component)
        highest = max((point[2] for point in component.outline), default=-math.inf)
        for storey, share in shares:
            top = max(storey.top, highest) if storey is shares[-1][0] else storey.top
            z = max(top - building.base, fixed_at, 0.0)
            known = self.plans[storey.name].corner_share(component)
            if known is None and given is None:
                self.run.assume(_NO_ZONE)
            corner = 1.0 if known is None else known
            zones: tuple[tuple[Zone, float], ...] = (("corner", corner), ("field", 1 - corner))
            for zone, part in zones:
                if part > 0:
                    exposed = Exposed(
                        zone, z, insulation, weight, backing.substrate,
                        self._concrete(component, storey, backing),
                        self.wind if given is None else given * 1e-3,
                        tuple(self._earthquake(component, storey, o, z) for o in self.objectives),
                    )  # fmt: skip
                    area = component.area * share * part
                    spacing = self._spacing(component, "field" if known is None else zone)
                    yield Patch(component, storey.name, area, spacing, exposed)

    def _earthquake(
        self, component: Component, storey: Storey, objective: Objective, z: float
    ) -> tuple[Shaking, float | None]:
        Ip = importance(self.run, component, objective)
        drift = self.response.drift_ratio(objective, storey.name)
        key = ("fastener shaking", objective, storey.name, Ip, z)
        shaking = self.run.once(key, lambda: self.response.shaking(objective, storey.name, Ip, z))
        return shaking, None if drift is None else drift * self.response.IE

    def _spacing(self, component: Component, zone: Zone) -> Spacing | None:
        at_corners = zone == "corner" and columns.CORNER_SPACING.key in component.facts
        key = (columns.CORNER_SPACING if at_corners else columns.SPACING).key
        if len(given := numbers(component, key)) > 2:
            where, remedy = component.facts[key].where, "Give one, or across and up."
            raise self.run.project.error(where, f"{key} has {len(given)} numbers", remedy)
        return (given[0], given[-1]) if given else None

    def _concrete(self, component: Component, storey: Storey, backing: Backing) -> Concrete:
        """With no member named, it is the storey's weakest."""
        if backing.substrate != "concrete":
            return Concrete()

        def weakest(members: Sequence[Element]) -> float:
            return min(concrete_strength(self.run, member).nominal for member in members)

        def in_storey() -> float:
            own = (e for e in self.run.building.elements.values() if e.storey == storey.name)
            members = [
                e for e in own if isinstance(e, Frame | Wall) and _substrate(e) == "concrete"
            ]
            return weakest(members or [component])

        members, edge = backing.members, number(component, columns.EDGE.key)
        fck = weakest(members) if members else self.run.once(("fck in", storey.name), in_storey)
        thickness = min((m.thickness for m in members if isinstance(m, Wall)), default=None)
        return Concrete.model_construct(
            fck_mpa=fck, thickness_mm=thickness, edge_mm=edge, side_edge_mm=edge
        )


def product_named(component: Component) -> str | None:
    return None if "excluded" in component.facts else words(component, columns.PRODUCT.key)


def _substrate(element: Element) -> Substrate:
    kind = getattr(getattr(element, "material", None), "kind", "")
    return "concrete" if kind == "concrete" else "masonry" if kind == "masonry" else "other"
