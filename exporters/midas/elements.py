"""Members back into elements, with their releases, offsets, factors and loads."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import astuple, dataclass, field, replace

from naejin.exporters.midas.deck import Deck, digits, row
from naejin.exporters.midas.meshing import Ring, is_rectangle
from naejin.exporters.midas.properties import Properties
from naejin.exporters.midas.rebar import wall_bars
from naejin.importers.frame_loads import FrameLoad, load_turned_round, turned_round
from naejin.importers.members import cut
from naejin.importers.midas.draft import Item
from naejin.importers.midas.elements import CARRIES, shifted
from naejin.kernel.building import Building
from naejin.kernel.elements import NONE, ZERO3, Frame, FrameFactors, ShellFactors, Slab, Wall
from naejin.kernel.geometry import polygon_area, ring_of
from naejin.kernel.loads import LineLoad, PointLoad
from naejin.kernel.weights import self_weight

_TYPES = {carries: name for name, carries in CARRIES.items()}
_PLAIN = FrameFactors()


@dataclass
class Placed:
    """What the loads and the mass need to know of the elements that were written."""

    frame_loads: list[tuple[int, FrameLoad]] = field(default_factory=list)
    plates: dict[str, list[int]] = field(default_factory=dict)
    weights: list[tuple[Ring, float, float]] = field(default_factory=list)  # as load, as mass

    def unplated(self, building: Building) -> list[Slab]:
        return [slab for slab in building.all(Slab) if slab.id not in self.plates]


class Elements:
    def __init__(self, deck: Deck, building: Building) -> None:
        self._deck, self._building = deck, building
        self._properties = Properties(deck)
        original = deck.labels.original
        self._items: Mapping[str, Item] = original.items if original else {}
        self._scaled = bool(original and any(b.name == "SECT-SCALE" for b in original.blocks))
        self.placed = Placed()

    def write(self, pieces: Mapping[str, Sequence[Ring]]) -> Placed:
        on: dict[str, list[FrameLoad]] = defaultdict(list)
        for load in self._building.loads:
            if isinstance(load, LineLoad | PointLoad):
                on[load.element].append(load)
        for element in self._building.elements.values():
            if isinstance(element, Frame):
                self._frame(element, on.get(element.id, []))
            elif isinstance(element, Wall):
                own = element.panels if self._original(element) else ()
                self._wall(element, pieces.get(element.id, own))
            elif isinstance(element, Slab):
                own = (element.joints,) if self._original(element) else ()
                self._slab(element, pieces.get(element.id, own))
        return self.placed

    def _original(self, element: Wall | Slab) -> bool:
        return bool(element.source.ids) and element.source.ids[0] in self._items

    def _ids(self, element: Frame | Wall | Slab, count: int) -> list[int]:
        wishes = element.source.ids if len(element.source.ids) == count else [""] * count
        return [self._deck.labels.elements((element.id, k), w) for k, w in enumerate(wishes)]

    def _frame(self, frame: Frame, loads: Sequence[FrameLoad]) -> None:
        deck, building = self._deck, self._building
        material, section = self._properties.material(frame), self._properties.section(frame)
        # MIDAS weighs the whole length, so weight between the faces becomes a weight factor.
        length = building.length(frame)
        clear = max(1 - sum(frame.faces) / length, 0.0) if frame.weighs_clear_length else 1.0
        factors = replace(frame.factors, weight=frame.factors.weight * clear, mass=1.0)
        parts = cut(frame, set(frame.joints), building.joints, loads)
        ids = self._ids(frame, len(parts))
        for id, (part, own) in zip(ids, parts, strict=True):
            weight = self_weight(building, replace(part, weighs_clear_length=False)) * clear
            self.placed.weights.append(
                (part.joints, weight * frame.factors.weight, weight * frame.factors.mass)
            )
            item = self._items.get(str(id))
            if item and item.nodes == part.joints[::-1]:
                part, own = turned_round(part), list(map(load_turned_round, own))
            tail = (1, 0, 0, False) if part.carries in ("tension", "compression") else (0,)
            nodes = map(deck.node, part.joints)
            text = row(id, _TYPES[part.carries], material, section, *nodes, part.angle_deg, *tail)
            deck.put("ELEMENT", id, text)
            self.placed.frame_loads += [(id, load) for load in own]
            if factors != _PLAIN or self._scaled:
                deck.assign("ELEM-SRF", id, row(*astuple(factors)[:7], "", 1))
            self._ends(id, part, section)
        if len(ids) > 1 and not self._items:
            deck.add("MEMBER", row(len(deck.records["MEMBER", ""]) + 1, ids[0], False, *ids[1:]))

    def _ends(self, id: int, part: Frame, section: int) -> None:
        deck, original = self._deck, self._deck.labels.original
        if part.releases != (NONE, NONE) and part.carries == "all":
            i, j = (digits(end) for end in part.releases)
            deck.assign("FRAME-RLS", id, row(False, i, *[0] * 6), row(j, *[0] * 6, ""))
        arms = [*part.offsets[0], *part.offsets[1]]
        profile = original.profiles.get(str(section)) if original else None
        if profile and any(profile.shift) and part.carries == "all":
            a, b = (self._building.joints[joint] for joint in part.joints)
            shift = shifted(profile.shift, (b.x - a.x, b.y - a.y, b.z - a.z), part.angle_deg)
            arms = [round(arm - own, 4) for arm, own in zip(arms, shift * 2, strict=True)]
        rigid = (part.rigid_y[0], part.rigid_z[0], part.rigid_y[1], part.rigid_z[1])
        room = (
            0.99 * self._building.length(part) / (max(sum(part.rigid_y), sum(part.rigid_z)) or 1e-9)
        )
        if part.carries != "all":
            lost = part.offsets != (ZERO3, ZERO3)
        elif any(arms):
            deck.assign("OFFSET", id, row("GLOBAL", *deck.lengths(arms), ""))
            lost = any(rigid)
        elif any(rigid):
            lengths = deck.lengths(length * min(room, 1.0) for length in rigid)
            deck.assign("OFFSET", id, row("ELEMENT", *lengths, ""))
            lost = room < 1
        else:
            lost = False
        if lost:
            deck.losses.add(
                "an element holds a global offset or rigid ends within its length, not both, and "
                "a truss neither; the rest is left out",
                "한 요소에는 전체좌표계 오프셋과 강역 중 하나만 줄 수 있고 트러스에는 줄 수 없어 "
                "나머지는 제외",
                [part.id],
            )

    def _plate(
        self, element: Wall | Slab, rings: Sequence[Ring], type_: str, tail: Sequence[int],
        outside: float, carries_weight: bool = True,
    ) -> list[int]:  # fmt: skip
        deck, f = self._deck, element.factors
        material = self._properties.material(element, f.weight * carries_weight)
        name = element.source.name if self._original(element) else ""
        thickness = self._properties.thickness(name, element.thickness, outside)
        ids = self._ids(element, len(rings))
        for id, ring in zip(ids, rings, strict=True):
            item = self._items.get(str(id))
            ring = item.nodes if item and set(item.nodes) == set(ring) else ring
            nodes = [*map(deck.node, ring), 0][:4]
            deck.put("ELEMENT", id, row(id, type_, material, thickness, *nodes, *tail))
            if carries_weight and getattr(element, "role", "structural") == "structural":
                volume = polygon_area(ring_of(self._building, ring)) * element.thickness
                weight = volume * element.material.unit_weight
                self.placed.weights.append((ring, weight * f.weight, weight * f.mass))
            if replace(f, weight=1.0, mass=1.0) == ShellFactors():
                continue
            if type_ == "WALL":
                deck.assign(
                    "WALL-SSRF", id, row(f.f12, f.f22 * f.flexure, "", f.f22, f.m12, 1, f.m22)
                )
            else:
                deck.assign(
                    "PLATE-SSRF", id, row(f.f11, f.f22, f.f12, f.m11, f.m22, f.m12, 1, 1, "")
                )
        if carries_weight:
            self.placed.plates[element.id] = ids
        return ids

    def _wall(self, wall: Wall, rings: Sequence[Ring]) -> None:
        deck, building = self._deck, self._building
        if not rings:
            deck.losses.add(
                "infill, sill and partition walls are not elements; their weight is in the loads, "
                "but their effect on the columns is lost",
                "채움벽, 허리벽, 칸막이벽은 요소로 만들지 않고 중량만 하중에 포함"
                "(기둥에 미치는 영향은 빠짐)",
                [wall.id],
            )
            return
        shapes = [ring_of(building, ring) for ring in rings]
        as_wall = not wall.mesh_size and all(map(is_rectangle, shapes))
        storey = deck.name("storey", wall.storey)
        if not as_wall:
            self._plate(wall, rings, "PLATE", (3, 0), 0.0 if wall.membrane else wall.thickness)
            wall_bars(deck, wall, None, storey)
            if wall.factors.flexure != 1 or wall.pier:
                deck.losses.add(
                    "meshed or non-rectangular walls are plates, which have no wall id and no "
                    "factor for in-plane bending alone",
                    "분할되었거나 직사각형이 아닌 벽은 판요소가 되어 "
                    "벽 번호와 면내 휨 강성계수가 없음",
                    [wall.id],
                )
            return
        # Walls that stand on each other share an id, as a pier does.
        plan = tuple(round(value / 50) for value in (*wall.start, *wall.end))
        wall_id = deck.labels.walls(wall.pier or plan, wall.pier)
        self._plate(wall, rings, "WALL", (1 if wall.membrane else 2, wall_id, 0, 0), wall.thickness)
        wall_bars(deck, wall, wall_id, storey)
        if wall.mark and wall.mark != f"W{wall_id}":
            mark = row(deck.name("mark", wall.mark), wall_id)
            deck.records["WALLMARK", ""].setdefault((wall_id,), mark)
        levels = [z for storey in building.storeys for z in (storey.bottom, storey.top)]
        if any(min(abs(p[2] - z) for z in levels) > 10 for shape in shapes for p in shape):
            deck.losses.add(
                "these walls have edges between storey levels; MIDAS may ask for a level there",
                "상·하단이 층 레벨 사이에 있는 벽은 MIDAS에서 층 레벨 추가가 필요할 수 있음",
                [wall.id],
            )

    def _slab(self, slab: Slab, rings: Sequence[Ring]) -> None:
        """A slab that does not bend hands its weight and loads to the beams, as a floor load."""
        shell = slab.stiffness == "shell"
        if rings:
            outside = (slab.bending_thickness or slab.thickness) * (slab.stiffness != "membrane")
            weighs = shell or self._original(slab)
            self._plate(slab, rings, "PLATE", (3 if slab.thick else 4, 0), outside, weighs)
        else:
            self._deck.losses.add(
                "slabs without stiffness are floor loads, which MIDAS needs beams around",
                "강성이 없는 슬래브는 바닥하중으로 변환(MIDAS에서는 둘레에 보가 필요)",
                [slab.id],
            )
