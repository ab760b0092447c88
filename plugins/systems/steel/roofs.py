"""Light roofs, which are no rigid diaphragms (7.3.3, 7.6)."""

from collections.abc import Iterator
from dataclasses import replace

from naejin.kernel.building import Building
from naejin.kernel.checks import Check, Status
from naejin.kernel.context import Run
from naejin.kernel.elements import Beam, Brace, Slab, Storey
from naejin.kernel.geometry import SAME_FLOOR, floor_outline
from naejin.kernel.loads import AreaLoad
from naejin.kernel.systems import System
from naejin.kernel.text import Text
from naejin.kernel.weights import floor_weights
from naejin.plugins.systems.steel.settings import SteelSettings

# No concrete floor weighs as little: it is 75 mm of concrete with no finish.
LIGHT = 1.8e-3
_SYSTEMS = ("steel_moment", "steel_brace")
_TITLE = Text("Light roof's panels and fixings", "경량지붕 패널 및 접합부")
_UNPROVEN = Text(
    "The panels or deck of this light roof, and their fixings, must stay elastic (7.3.3, 7.6). "
    "Check them separately, and state how in `roof_fixings_basis` under [steel].",
    "경량지붕의 패널·데크와 그 접합부는 탄성을 유지해야 합니다(7.3.3, 7.6). 별도로 검토한 뒤 그 "
    "근거를 [steel]의 `roof_fixings_basis`에 적으십시오.",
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


def _is_light(building: Building, storey: Storey) -> bool:
    own = [element for element in building.elements.values() if element.storey == storey.name]
    spans = [element for element in own if isinstance(element, Beam | Brace)]
    steel = [
        frame
        for frame in spans
        if frame.material.kind == "steel"
        and min(end[2] for end in building.ends(frame)) > storey.bottom + SAME_FLOOR
    ]
    area = floor_outline(building, storey).area if steel else 0.0
    if not area:
        return False
    slabs = [s for s in own if isinstance(s, Slab) and s.material.kind in ("concrete", "composite")]
    if any(slab.thickness * slab.material.unit_weight >= LIGHT / 2 for slab in slabs):
        return False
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
    if pressures:
        return 2 * sum(pressure < LIGHT for pressure in pressures.values()) > len(pressures)
    return floor_weights(building).get(storey.name, 0.0) / area < LIGHT


def concrete_floor_joints(run: Run) -> frozenset[str]:
    light, building = light_roofs(run), run.building
    floors = [d.joints for d in building.diaphragms if d.storey not in light]
    floors += [s.joints for s in building.all(Slab) if s.material.kind == "concrete"]
    return frozenset(joint for joints in floors for joint in joints)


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
    for storey in light_roofs(run):
        stated = Text(f"Checked separately: {basis}", f"별도 검토: {basis}")
        yield Check(
            subject=storey,
            check="light-roof",
            title=_TITLE,
            clause="7.6",
            status=Status.NOT_APPLICABLE if basis else Status.NOT_CHECKED,
            storey=storey,
            missing=stated if basis else _UNPROVEN,
        )
