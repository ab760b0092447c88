"""Light roofs, which are no rigid diaphragms (7.3.3, 7.6)."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from naejin.kernel.building import Building
from naejin.kernel.checks import Check, Status
from naejin.kernel.context import Run
from naejin.kernel.elements import Beam, Brace, Frame, Slab, Storey
from naejin.kernel.geometry import SAME_FLOOR, floor_outline, ring_of
from naejin.kernel.loads import AreaLoad
from naejin.kernel.systems import System
from naejin.kernel.text import Text
from naejin.kernel.weights import floor_weights
from naejin.plugins.systems.steel.settings import SteelSettings

# No concrete floor weighs as little: it is 75 mm of concrete with no finish.
LIGHT = 1.8e-3
_PART = 0.1  # of the length of a floor's beams and braces
_SYSTEMS = ("steel_moment", "steel_brace")
_TITLE = Text("Light roof's panels and fixings", "경량지붕 패널 및 접합부")
_UNPROVEN = Text(
    "The panels or deck of this light roof, and their fixings, must stay elastic (7.3.3, 7.6). "
    "Check them separately, and state how in `roof_fixings_basis` under [steel].",
    "경량지붕의 패널·데크와 그 접합부는 탄성을 유지해야 합니다(7.3.3, 7.6). 별도로 검토한 뒤 그 "
    "근거를 [steel]의 `roof_fixings_basis`에 적으십시오.",
)
_MIXED = Text(
    "Part of this storey's top is steel with no concrete over it, yet the model ties that part "
    "into a rigid floor, which 7.3.3 forbids for a light roof. List the storey in `light_roofs` "
    "under [steel] or, if concrete covers it all, in `concrete_floors`.",
    "이 층 상부의 일부는 콘크리트가 없는 철골인데 강체 다이아프램에 포함되어 있으며, 경량지붕에는 "
    "허용되지 않습니다(7.3.3). 이 층을 [steel]의 `light_roofs`에, 전체가 콘크리트 바닥이면 "
    "`concrete_floors`에 적으십시오.",
)


def light_roofs(run: Run) -> list[str]:
    """The storeys whose top is framed in steel and has no concrete on it."""
    return run.once("light roofs", lambda: list(_light_roofs(run)))


def _light_roofs(run: Run) -> Iterator[str]:
    settings, building = run.project.settings(SteelSettings), run.building
    names = [storey.name for storey in building.storeys]
    for key in ("light_roofs", "concrete_floors"):
        # Where a file holds several structures, a storey may belong to another of them.
        if not any(e.structure for e in building.elements.values()):
            for name in set(getattr(settings, key)).difference(names):
                remedy = f"Choose among {', '.join(names)}."
                raise run.project.error(f"steel.{key}", f"there is no storey '{name}'", remedy)
    for storey in building.storeys:
        if storey.name in settings.light_roofs or (
            storey.name not in settings.concrete_floors and _is_light(building, storey)
        ):
            yield storey.name


def _spans(building: Building, storey: Storey) -> list[Frame]:
    """The beams and braces of its top."""
    return [
        frame
        for frame in building.all(Frame)
        if frame.storey == storey.name
        and isinstance(frame, Beam | Brace)
        and min(end[2] for end in building.ends(frame)) > storey.bottom + SAME_FLOOR
    ]


def _concrete_slabs(building: Building, storey: Storey) -> list[Slab]:
    return [
        slab
        for slab in building.all(Slab)
        if slab.storey == storey.name
        and slab.material.kind in ("concrete", "composite")
        and slab.thickness * slab.material.unit_weight >= LIGHT / 2
    ]


def _is_light(building: Building, storey: Storey) -> bool:
    steel = any(frame.material.kind == "steel" for frame in _spans(building, storey))
    area = floor_outline(building, storey).area if steel else 0.0
    if not area or _concrete_slabs(building, storey):
        return False
    if pressures := _dead_pressures(building, storey):
        return 2 * sum(pressure < LIGHT for pressure in pressures.values()) > len(pressures)
    return floor_weights(building).get(storey.name, 0.0) / area < LIGHT


def _uncovered(building: Building, storey: Storey) -> list[Frame]:
    """The steel of a top that is concrete in part, if much of it has no concrete over it."""
    import shapely

    spans = _spans(building, storey)
    steel = [frame for frame in spans if frame.material.kind == "steel"]
    if not steel:
        return []
    rings = [ring for ring, load in _dead_pressures(building, storey).items() if load >= LIGHT]
    rings += [slab.joints for slab in _concrete_slabs(building, storey)]
    if not rings:
        return []
    plans = ([point[:2] for point in ring_of(building, ring)] for ring in rings)
    cover = shapely.union_all([shapely.make_valid(shapely.Polygon(plan)) for plan in plans])
    middles = (np.mean(building.ends(frame), axis=0)[:2] for frame in steel)
    gaps = (cover.distance(shapely.Point(middle)) for middle in middles)
    bare = [frame for frame, gap in zip(steel, gaps, strict=True) if gap > SAME_FLOOR]
    much = sum(map(building.length, bare)) > _PART * sum(map(building.length, spans))
    return bare if much else []


def _dead_pressures(building: Building, storey: Storey) -> dict[tuple[str, ...], float]:
    """By ring of joints."""
    dead = {case.name for case in building.cases if case.kind == "dead"}
    pressures: dict[tuple[str, ...], float] = {}
    for load in building.loads:
        if isinstance(load, AreaLoad) and load.case in dead:
            slab = building.elements.get(load.element)
            ring = load.outline or (slab.joints if isinstance(slab, Slab) else ())
            top = max((building.joints[joint].z for joint in ring), default=storey.bottom)
            within = top <= storey.top + SAME_FLOOR or storey == building.storeys[-1]
            if within and top > storey.bottom + SAME_FLOOR:
                pressures[ring] = pressures.get(ring, 0.0) - load.pressure[2]
    return pressures


def _partly_light(run: Run) -> dict[str, bool]:
    """The storeys with a light roof beside their concrete, and whether a rigid floor holds it."""
    building, found = run.building, {}
    settled = (*light_roofs(run), *run.project.settings(SteelSettings).concrete_floors)
    floors = [frozenset(floor.joints) for floor in building.diaphragms if floor.rigid]
    for storey in building.storeys:
        if storey.name not in settled and (bare := _uncovered(building, storey)):
            found[storey.name] = any(len(own & {*f.joints}) > 1 for f in bare for own in floors)
    return found


def concrete_floors(run: Run) -> list[tuple[str, ...]]:
    """The joints of each."""
    light, building = light_roofs(run), run.building
    floors = [d.joints for d in building.diaphragms if d.storey not in light]
    floors += [s.joints for s in building.all(Slab) if s.material.kind == "concrete"]
    return floors


def concrete_floor_joints(run: Run) -> frozenset[str]:
    return frozenset(joint for joints in concrete_floors(run) for joint in joints)


def with_flexible_roofs(run: Run, model: Building) -> Building:
    light = light_roofs(run)
    if light:
        names = ", ".join(light)
        run.assume(
            Text(
                f"The top of {names} is taken for a light roof, so it is no rigid diaphragm and "
                "its members carry the load across it (7.3.3). If it is concrete, list it in "
                "`concrete_floors` under [steel].",
                f"{names}의 상부는 경량지붕으로 보아 강체 다이아프램 없이 부재가 면내력을 "
                "전달합니다(7.3.3). 콘크리트 바닥이면 [steel]의 `concrete_floors`에 적으십시오.",
            )
        )
    floors = (replace(d, rigid=False) if d.storey in light else d for d in model.diaphragms)
    return replace(model, diaphragms=tuple(floors)) if light else model


def roof_checks(run: Run, asking: System) -> Iterator[Check]:
    """Only the first steel system in scope gives them."""
    scope = run.project.evaluation.out_of_scope
    steel = (s for s, _ in run.systems() if s.id in _SYSTEMS and s.id not in scope)
    if next(steel, None) is not asking:
        return
    basis = run.project.settings(SteelSettings).roof_fixings_basis
    stated = Text(f"Checked separately: {basis}", f"별도 검토: {basis}")
    partly = run.once("partly light roofs", lambda: _partly_light(run))
    for storey, rigid in (dict.fromkeys(light_roofs(run), False) | partly).items():
        yield Check(
            subject=storey,
            check="light-roof",
            title=_TITLE,
            clause="7.6",
            status=Status.NOT_APPLICABLE if basis and not rigid else Status.NOT_CHECKED,
            storey=storey,
            missing=_MIXED if rigid else stated if basis else _UNPROVEN,
        )
