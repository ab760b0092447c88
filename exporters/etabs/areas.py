"""Walls, slabs and loaded outlines as area objects."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import asdict, replace

from naejin.exporters.etabs.draft import Draft, Value, record
from naejin.exporters.etabs.frames import DIRECTIONS
from naejin.exporters.etabs.properties import modifiers, shell_name
from naejin.exporters.etabs.templates import Place, Templates
from naejin.importers.etabs.areas import DEFAULT_MESH, area_axes, one_cell
from naejin.importers.etabs.grammar import Record
from naejin.importers.etabs.modifiers import NO_STIFFNESS, SHELL_KEYS
from naejin.importers.etabs.source import LENGTH, STRESS
from naejin.importers.walls import connected, is_upright, uncut_openings
from naejin.kernel.building import Building
from naejin.kernel.elements import Frame, Material, Opening, Point3, ShellFactors, Slab, Wall
from naejin.kernel.geometry import area_vector, ring_of
from naejin.kernel.loads import AreaLoad

_IN_PLACE: dict[str, Value] = {"CARDINALPOINT": "MIDDLE", "TRANSFORMSTIFFNESSFOROFFSETS": False}
_WEIGHTLESS = Material("Weightless", "other", 1000.0, 0.2, 0.0)


def wall_records(templates: Templates, wall: Wall, loads: Sequence[AreaLoad]) -> Iterator[Record]:
    draft, factors = templates.draft, asdict(wall.factors)
    if wall.factors.flexure != 1:
        factors["f22"] *= wall.factors.flexure
        draft.lose(
            wall.id,
            "A wall's flexural stiffness factor is written as f22, which changes its axial "
            "stiffness too, so periods may differ",
            "벽의 휨강성 계수를 f22로 썼으므로 축강성도 함께 바뀌어 주기가 달라질 수 있습니다",
        )
    section, pier = shell_name(draft, wall), None
    if wish := wall.pier or ("" if draft.amending and wall.source.ids else wall.id):
        pier = draft.define("PIERNAME", wish, lambda name: [record("PIERNAME", name)])
    keys: dict[str, Value] = {
        "SECTION": section,
        **modifiers(SHELL_KEYS, factors, draft.base_factors("SHELLPROP", section)),
        "PIER": pier,
        **_mesh(draft, wall.mesh_size),
    }
    rings = [ring_of(templates.building, panel) for panel in wall.panels]
    for ring in rings or [_rectangle(wall, Opening(0, 0, wall.length, wall.height))]:
        place = templates.area("PANEL", ring, wall.source.ids)
        yield record("AREAASSIGN", *place, **keys, **_IN_PLACE)
        yield from _load_records(draft, place, loads)
    for opening in uncut_openings(templates.building, wall):
        yield record("AREAASSIGN", *templates.area("AREA", _rectangle(wall, opening)), OPENING=True)


def _rectangle(wall: Wall, part: Opening) -> list[Point3]:
    (x, y), (u, v), low = wall.start, wall.direction, wall.bottom + part.sill
    left, right, high = part.left, part.left + part.width, low + part.height
    corners = ((left, low), (right, low), (right, high), (left, high))
    return [(x + u * along, y + v * along, z) for along, z in corners]


def with_mesh_sizes(building: Building) -> tuple[Building, float]:
    """Every shell slab with a mesh size, and the size that most of those to be meshed have.

    Slabs that meet at a joint with no member are the cells of a mesh already, and stay whole.
    """
    shells = [slab for slab in building.all(Slab) if slab.stiffness == "shell"]
    cells = [slab for slab in shells if not slab.mesh_size and len(slab.joints) <= 4]
    held = {j for e in building.elements.values() if isinstance(e, Frame | Wall) for j in e.joints}
    meeting = Counter(joint for slab in cells for joint in slab.joints)
    sheet = connected(slab.joints for slab in cells)
    drawn = {sheet[joint] for joint, count in meeting.items() if count > 2 and joint not in held}
    whole = {slab.id for slab in cells if sheet[slab.joints[0]] in drawn}
    sized, sizes = [], Counter[float]()
    for slab in shells:
        longest = one_cell(ring_of(building, slab.joints))
        size = longest if slab.id in whole else slab.mesh_size or DEFAULT_MESH
        sizes[size] += size < longest
        sized.append(replace(slab, mesh_size=size))
    return building.with_elements(sized), next(iter((+sizes).most_common()), (DEFAULT_MESH,))[0]


def slab_records(
    templates: Templates, slab: Slab, loads: Sequence[AreaLoad], usual_mesh: float
) -> Iterator[Record]:
    draft, factors = templates.draft, asdict(slab.factors)
    if slab.stiffness == "none":
        factors |= dict.fromkeys(("f11", "f22", "f12"), NO_STIFFNESS)
    for name in (
        ("m11", "m22", "m12") if slab.bending_thickness and slab.stiffness == "shell" else ()
    ):
        factors[name] *= ((slab.bending_thickness or 0) / slab.thickness) ** 3
    angle = slab.one_way_deg if slab.stiffness != "shell" else None
    if angle is not None and 45 < angle % 180 < 135:
        for a, b in (("f11", "f22"), ("m11", "m22")):
            factors[a], factors[b] = factors[b], factors[a]
    section, ring = shell_name(draft, slab), ring_of(templates.building, slab.joints)
    ring = ring[::-1] if area_vector(ring)[2] < 0 else ring
    place = templates.area("FLOOR", ring, slab.source.ids)
    size = slab.mesh_size if slab.stiffness == "shell" else None
    mesh = _mesh(draft, None if size == usual_mesh else size)
    if size and len(ring) <= 4 and size >= one_cell(ring) and size != usual_mesh:
        mesh = {"OBJMESHTYPE": "NOAUTOMESH"}
    yield record(
        "AREAASSIGN", *place, SECTION=section, ANG=_turn(ring, angle),
        **modifiers(SHELL_KEYS, factors, draft.base_factors("SHELLPROP", section)),
        **mesh, **_IN_PLACE,
    )  # fmt: skip
    yield from _load_records(draft, place, loads)
    for hole in slab.holes:
        yield record("AREAASSIGN", *templates.area("AREA", hole), OPENING=True)


def _turn(ring: list[Point3], span_deg: float | None) -> float | None:
    """The angle from an area's local 1 to a direction in plan."""
    if span_deg is None:
        return None
    first, second, normal = area_axes(ring)
    x, y = math.cos(math.radians(span_deg)), math.sin(math.radians(span_deg))
    span = (x * normal[2], y * normal[2], -x * normal[0] - y * normal[1])
    return round(math.degrees(math.atan2(second @ span, first @ span)), 8) % 180 or None


def outline_records(templates: Templates, loads: Sequence[AreaLoad]) -> Iterator[Record]:
    """Loads of one outline and span. A null area is two-way, so one-way needs an empty membrane."""
    outline, angle = loads[0].outline, loads[0].one_way_deg
    if angle is not None:
        slab = Slab(
            id="", storey="", joints=outline, thickness=1.0, material=_WEIGHTLESS,
            one_way_deg=angle, factors=ShellFactors(weight=0.0, mass=0.0),
        )  # fmt: skip
        yield from slab_records(templates, slab, loads, 0.0)
        return
    building = templates.building
    kind = "PANEL" if is_upright([building.joints[joint] for joint in outline]) else "FLOOR"
    place = templates.area(kind, ring_of(building, outline))
    yield record("AREAASSIGN", *place, SECTION="None", **_IN_PLACE)
    yield from _load_records(templates.draft, place, loads)


def _mesh(draft: Draft, size: float | None) -> dict[str, Value]:
    if size is None:
        return {"OBJMESHTYPE": "DEFAULT"}
    return {"OBJMESHTYPE": "AUTOMESH", "MESHAT": "BEAMS", "MAXMESHSIZE": draft.out(size, LENGTH)}


def _load_records(draft: Draft, place: Place, loads: Sequence[AreaLoad]) -> Iterator[Record]:
    for load in loads:
        for value, (direction, sign) in zip(load.pressure, DIRECTIONS, strict=True):
            if value:
                yield record(
                    "AREALOAD", *place, TYPE="UNIFF", DIR=direction + "PROJ" * load.projected,
                    LC=draft.name("LOADPATTERN", load.case, load.case),
                    FVAL=draft.out(sign * value, STRESS),
                )  # fmt: skip
