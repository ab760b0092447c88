"""Turns the joined model into the kernel's records."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import shapely

from naejin.importers.ifc.floors import Floor
from naejin.importers.ifc.foundations import Base
from naejin.importers.ifc.levels import UNDER_FLOOR, Levels
from naejin.importers.ifc.nearby import around
from naejin.importers.ifc.net import Groups, Member, Net, Pier, Station, joints_of
from naejin.importers.ifc.parts import Part, Sheet, polygons_of
from naejin.importers.ifc.settings import IfcSettings
from naejin.importers.ifc.structures import Structures
from naejin.importers.ifc.surfaces import height_of
from naejin.kernel.elements import (
    ALL,
    NONE,
    ZERO3,
    Beam,
    Brace,
    Column,
    Element,
    Footing,
    FrameFactors,
    Joint,
    Mask,
    Opening,
    Point3,
    ShellFactors,
    Slab,
    Wall,
)  # fmt: skip
from naejin.kernel.facts import Fact, Origin
from naejin.kernel.restraints import Diaphragm, RigidLink, Support

_PIN: Mask = (False, False, False, False, True, True)
_PINNED_FOOT: Mask = (True, True, True, False, False, False)
_SHORTEST = 150.0  # supports nearer than this to each other do not make a member between them
_GABLE_MESH = 750.0
_DECK = 60.0  # a light roof bends between its rafters as if this thick
_KERB = 100.0  # a beam that stands no higher above the floor is flush with it
_NOTICED = 25.0  # a move of less than this is not reported
_GUESSED = Fact(True, Origin.ASSUMED)


class Records:
    """Collects the elements. Joints are named as they are first used."""

    def __init__(
        self, net: Net, levels: Levels, structures: Structures, settings: IfcSettings
    ) -> None:
        self.net, self.levels, self.structures, self.settings = net, levels, structures, settings
        self.elements: dict[str, Element] = {}
        self.joints: dict[str, Joint] = {}
        self.slabs: dict[Floor, Slab] = {}
        self.piers: dict[Pier, Wall] = {}
        self._names: dict[int, str] = {}
        self._on_columns = {j for m in net.members if m.kind == "column" for j in joints_of(m)}
        self._counts: Counter[str] = Counter()

    def joint(self, number: int) -> str:
        if number not in self._names:
            name = self._names[number] = f"J{len(self._names) + 1}"
            self.joints[name] = Joint(name, *self.net.joints[number])
        return self._names[number]

    def new_id(self, prefix: str) -> str:
        self._counts[prefix] += 1
        return f"{prefix}{self._counts[prefix]}"

    def _common(self, part: Part, prefix: str, size: str, moved: float) -> dict[str, Any]:
        facts = {"guessed": _GUESSED} if part.guessed else {}
        if moved >= _NOTICED:
            facts["moved_mm"] = Fact(float(round(moved)), Origin.COMPUTED)
        return {
            "id": self.new_id(prefix), "mark": part.mark(size), "source": part.source,
            "reason": part.reason, "material": part.material, "facts": facts,
        }  # fmt: skip

    def _weight_factor(self, real: float, modelled: float) -> float:
        factor = _factor(real, modelled)
        return factor if self.settings.weights == "solids" else max(factor, 1.0)

    def add_member(self, member: Member) -> None:
        pieces = [self._geometry(member, stations) for stations in _divided(member)]
        pieces = [piece for piece in pieces if math.dist(*piece[1]) > 1.0]
        bar, lengths = member.bar, sum(math.dist(*ends) for _, ends in pieces)
        factor = self._weight_factor(bar.volume, bar.section.area * lengths)
        ends_as = bar.product.override.ends if not member.spandrel else None
        for number, (stations, (a, b)) in enumerate(pieces):
            first, last, length = stations[0], stations[-1], math.dist(a, b)
            joints = [self.net.joints[station.joint] for station in (first, last)]
            # How far an end went beyond the solid and its support, or the bar off its own level.
            beyond = max(-first.along - first.after, last.along - member.length - last.before)
            if member.kind == "column":
                beyond = max(bar.a[2] - a[2] - first.after, b[2] - last.before - bar.b[2])
            part = replace(bar, products=_touching(bar, a, b)) if len(bar.products) > 1 else bar
            prefix = (
                "SP" if member.spandrel else {"column": "C", "beam": "B", "brace": "BR"}[bar.kind]
            )
            values = self._common(part, prefix, bar.section.name, max(beyond, bar.moved))
            scale = min(0.8 * length / max(first.after + last.before, 1.0), 1.0)
            values |= {
                "joints": tuple(self.joint(station.joint) for station in stations),
                "section": bar.section, "angle_deg": bar.angle_deg,
                "offsets": (_arm(joints[0], a), _arm(joints[1], b)),
                "faces": (round(first.after * scale, 1), round(last.before * scale, 1)),
                "factors": FrameFactors(weight=factor, mass=factor),
                "structure": self.structures.of(first.joint),
            }  # fmt: skip
            if member.spandrel or (bar.material.kind == "timber" and member.kind == "beam"):
                values["mark"] = f"{'SP' if member.spandrel else 'timber'} {bar.section.name}"
            if ends_as == "pinned":
                values["releases"] = (
                    _PIN if number == 0 else NONE,
                    _PIN if number == len(pieces) - 1 else NONE,
                )
            elif ends_as in ("axial", "tension"):
                values["carries"] = ends_as
            low, high = sorted((joints[0][2], joints[1][2]))
            if member.kind == "beam":
                storey = self.levels.name_at((low + high) / 2 - self.settings.level_mm / 2)
                if bar.material.kind == "timber":
                    values["facts"]["secondary"] = Fact(True, Origin.ASSUMED)
                values["facts"] |= _reach_from_floor(member, low)
                self._add(Beam(storey=storey, spandrel=bool(member.spandrel), **values))
            else:
                storey = self.levels.name_at(min(low + UNDER_FLOOR, (low + high) / 2))
                self._add((Column if member.kind == "column" else Brace)(storey=storey, **values))

    def _geometry(
        self, member: Member, stations: list[Station]
    ) -> tuple[list[Station], tuple[Point3, Point3]]:
        """The ends of a piece's own axis. Braces go straight from joint to joint."""
        ends = []
        for station in (stations[0], stations[-1]):
            joint = self.net.joints[station.joint]
            x, y, z = joint if member.kind == "brace" else member.at(station.along)
            if member.lifted and member.bar.level:
                true = self.settings.vertical_offsets and not member.spandrel
                z = member.bar.at(0.5)[2] if true else joint[2] if abs(joint[2] - z) < 5 else z
            ends.append((x, y, z))
        return stations, (ends[0], ends[1])

    def add_pier(self, pier: Pier) -> None:
        sheet = pier.sheet
        factor = self._weight_factor(pier.area * sheet.fill, pier.height * (pier.end - pier.start))
        a, b = pier.point(pier.start, sheet.bottom + 50), pier.point(pier.end, sheet.top - 50)
        part = replace(sheet, products=_touching(sheet, a, b))
        wall = Wall(
            **self._common(part, "W", f"{sheet.thickness:g}", pier.moved),
            storey=self._storey_of(sheet), start=_rounded(a[:2]), end=_rounded(b[:2]),
            bottom=pier.bottom, top=round(pier.bottom + pier.height, 3),
            thickness=sheet.thickness, beside_opening=pier.beside_opening,
            panels=tuple(tuple(map(self.joint, panel)) for panel in pier.panels(self.net.joints)),
            effective_height=pier.effective_height,
            membrane=self.settings.framed_walls == "membrane" and self._framed(pier),
            mesh_size=_GABLE_MESH if pier.sloping else None,
            structure=self.structures.of(pier.joints[0]),
            factors=ShellFactors(weight=factor, mass=factor),
        )  # fmt: skip
        self.piers[pier] = wall
        self._add(wall)

    def _framed(self, pier: Pier) -> bool:
        """Whether it is concrete, and meets the rest only at the joints of two columns."""
        plain = pier.sheet.material.kind == "concrete" and not pier.sloping
        return plain and self._on_columns.issuperset(pier.joints)

    def add_light_wall(self, sheet: Sheet, structure: str) -> Wall:
        """Infill, a sill wall or a partition."""
        start, bottom, end, top = sheet.face.bounds
        least, openings = self.settings.min_opening_mm, []
        for void in polygons_of(shapely.box(start, bottom, end, top).difference(sheet.face)):
            x0, y0, x1, y1 = (
                void.buffer(-40, join_style="mitre").buffer(40, join_style="mitre").bounds
            )
            if max(x1 - x0, y1 - y0) >= least and min(x1 - x0, y1 - y0) > 150:
                sizes = (max(x0 - start, 0.0), max(y0 - bottom, 0.0), x1 - x0, y1 - y0)
                openings.append(Opening(*(round(size, 1) for size in sizes)))
        a, b = (*sheet.point(start), bottom + 50), (*sheet.point(end), top - 50)
        prefix = {"infill": "IW", "sill": "SW"}.get(sheet.role, "PW")
        part = replace(sheet, products=_touching(sheet, a, b))
        wall = Wall(
            **self._common(part, prefix, f"{sheet.thickness:g}", 0.0),
            storey=self._storey_of(sheet), start=_rounded(a[:2]), end=_rounded(b[:2]),
            bottom=round(bottom, 3), top=round(top, 3), thickness=sheet.thickness, role=sheet.role,
            openings=tuple(sorted(openings, key=lambda opening: opening.left)), structure=structure,
        )  # fmt: skip
        self._add(wall)
        return wall

    def _storey_of(self, sheet: Sheet) -> str:
        return self.levels.names[min(sheet.storey, len(self.levels.names) - 1)]

    def add_slab(self, floor: Floor) -> None:
        plate, net = floor.plate, self.net
        known = {net.joints[joint][:2]: joint for joint in floor.joints}

        def lifted(ring: Any) -> list[Point3]:
            return [(x, y, height_of(plate, (x, y))) for x, y in ring.coords[:-1]]

        make = net.joints.apart if plate.stiffness == "none" else net.joints.at
        corners = [
            known[p[:2]] if p[:2] in known else make(p) for p in lifted(floor.outline.exterior)
        ]
        factor = _factor(plate.plan.area, floor.outline.area)
        factors = ShellFactors(weight=factor, mass=factor)
        bending = None
        if not plate.rigid:
            rafters = sum(isinstance(bearer, Member) for bearer in floor.bearers) > 2
            if plate.pitched:
                bending = _DECK if rafters else max(plate.thickness, _DECK)
            shear = plate.material.e / (2 * (1 + plate.material.poisson)) * plate.thickness
            soft = min(self.settings.flexible_floor_kn_mm * 1e3 / shear, 1.0)
            factors = replace(factors, f11=min(10 * soft, 1.0), f22=min(10 * soft, 1.0), f12=soft)
        z = plate.top if plate.level is None else plate.level
        slab = Slab(
            **self._common(plate, "S", f"{plate.thickness:g}", abs(z - plate.top)),
            storey=self.levels.name_at(z - self.settings.level_mm / 2),
            joints=tuple(dict.fromkeys(map(self.joint, corners))), thickness=plate.thickness,
            holes=tuple(tuple(lifted(ring)) for ring in floor.outline.interiors),
            stiffness=plate.stiffness, bending_thickness=bending, factors=factors,
            structure=self.structures.of(floor.joints[0]),
        )  # fmt: skip
        self.slabs[floor] = slab
        self._add(slab)

    def add_footing(self, base: Base) -> None:
        pad = base.pad
        x0, y0, x1, y1 = pad.plan.bounds
        # A footing that is turned or not a rectangle keeps its area.
        shrink = math.sqrt(pad.plan.area / ((x1 - x0) * (y1 - y0))) if pad.plan.area else 0.0
        sizes = [
            float(round(size))
            for size in ((x1 - x0) * shrink, (y1 - y0) * shrink, pad.top - pad.bottom)
        ]
        footing = Footing(
            **self._common(pad, "F", "x".join(f"{size:g}" for size in sizes), 0.0),
            storey=self.levels.name_at(self.net.joints[base.joints[0]][2] + UNDER_FLOOR),
            joints=tuple(map(self.joint, base.joints)), size_x=sizes[0], size_y=sizes[1],
            thickness=sizes[2], structure=self.structures.of(base.joints[0]),
        )  # fmt: skip
        self._add(footing)

    def _add(self, element: Element) -> None:
        self.elements[element.id] = element

    def supports(self) -> tuple[Support, ...]:
        held = self.net.supports.items()
        return tuple(Support(self.joint(j), ALL if fixed else _PINNED_FOOT) for j, fixed in held)

    def links(self) -> tuple[RigidLink, ...]:
        groups, members = Groups(), defaultdict(list)
        links = [link for link in self.net.links if not set(link) <= self.net.supports.keys()]
        for link in links:
            groups.unite(*link)
        for joint in dict.fromkeys(joint for link in links for joint in link):
            members[groups[joint]].append(joint)
        found = []
        for joints in members.values():
            master, *slaves = sorted(joints, key=lambda joint: joint not in self.net.supports)
            if slaves := [joint for joint in slaves if joint not in self.net.supports]:
                found.append(RigidLink(self.joint(master), tuple(map(self.joint, slaves))))
        return tuple(found)

    def diaphragms(
        self, floors: Sequence[Floor], links: Sequence[RigidLink]
    ) -> Iterator[Diaphragm]:
        """Rigid slabs that share a joint are one floor."""
        groups, members = Groups(), defaultdict[object, dict[int, None]](dict)
        rigid = [floor for floor in floors if floor.plate.rigid and not floor.plate.pitched]
        for floor in rigid:
            groups.unite(*floor.joints)
        for floor in rigid:
            members[groups[floor.joints[0]]] |= dict.fromkeys(floor.joints)
        led = {slave: link.master for link in links for slave in link.slaves}
        taken: set[str] = set()
        for joints in members.values():
            names = [self.joint(joint) for joint in joints if joint not in self.net.supports]
            # A linked joint follows its master, so the master stands in for it.
            names = [
                n for n in dict.fromkeys(led.get(name, name) for name in names) if n not in taken
            ]
            if len(names) > 1:
                taken.update(names)
                storey = self.levels.name_at(self.joints[names[0]].z - self.settings.level_mm / 2)
                yield Diaphragm(self.new_id("D"), storey, tuple(names))


def _reach_from_floor(member: Member, floor: float) -> dict[str, Fact]:
    """Of a spandrel or an upstand beam, since the analysis has it at the floor's level."""
    bar = member.bar
    upstand = member.lifted and bar.level and not member.spandrel and bar.top > floor + _KERB
    if not (member.band or upstand):
        return {}
    low, high = member.band or (bar.bottom, bar.top)
    sizes = {"below_floor_mm": floor - low, "above_floor_mm": high - floor}
    return {key: Fact(float(max(round(size), 0)), Origin.MODEL) for key, size in sizes.items()}


def _divided(member: Member) -> Iterator[list[Station]]:
    """The stations of each piece between supports."""
    piece = member.stations[:1]
    for station in member.stations[1:]:
        piece.append(station)
        room = min(station.along - piece[0].along, member.stations[-1].along - station.along)
        if station is member.stations[-1] or (station.divides and room >= _SHORTEST):
            yield piece
            piece = [station]


def _touching(part: Part, a: Point3, b: Point3) -> list[Any]:
    """Of the products that a part was joined from, those that a piece of it lies in."""
    if len(part.products) == 1:
        return part.products
    box, axis = (
        around((a, b)),
        max(range(3), key=lambda k: abs(a[k] - b[k]) * (k < 2 or not isinstance(part, Sheet))),
    )
    found = [
        product
        for product in part.products
        if product.mesh
        and min(product.mesh.high[axis], box[axis + 3]) - max(product.mesh.low[axis], box[axis]) > 1
    ]
    return found or part.products


def _factor(real: float, modelled: float) -> float:
    factor = round(real / modelled, 3) if modelled else 1.0
    return 1.0 if abs(factor - 1) < 0.003 else factor


def _arm(joint: Point3, end: Point3) -> Point3:
    x, y, z = (round(b - a, 1) + 0.0 for a, b in zip(joint, end, strict=True))
    return (x, y, z) if math.hypot(x, y, z) > 0.5 else ZERO3


def _rounded(point: tuple[float, float]) -> tuple[float, float]:
    return (round(point[0], 3) + 0.0, round(point[1], 3) + 0.0)
