"""New walls and braces, as elements. Each function raises ValueError with the cause."""

from dataclasses import dataclass, replace
from itertools import count

from naejin.importers.notation import parse_section
from naejin.importers.schedules.bays import Bay, add_wall, require_empty
from naejin.importers.schedules.materials import TYPICAL
from naejin.kernel.building import Building
from naejin.kernel.elements import Brace, Footing, Material
from naejin.kernel.facts import Fact, Facts, Origin, Value
from naejin.kernel.text import Text
from naejin.plugins.guideline import materials
from naejin.plugins.retrofit.footings import with_new_pads
from naejin.plugins.retrofit.masonry import cleared
from naejin.plugins.retrofit.settings import BraceType, WallType

ADDED = Text("Added by a retrofit scheme", "보강안에서 추가")
_WALLS = Text(
    "A scheme's walls replace the masonry in their bays, are fixed by bonded anchors and grouted "
    "under the beam, and at the base stand on a new ground beam, which is not designed here. They "
    "are analysed as if built with the frame, so they share its gravity load. They resist nothing "
    "out of their plane.",
    "보강안의 끼움벽은 해당 경간의 조적벽을 철거하고 접착계 앵커와 상부 무수축 모르타르로 "
    "접합하며, 최하층에서는 신설 지중보(별도 설계) 위에 놓이는 것으로 보았습니다. 골조와 함께 "
    "시공된 것으로 해석하므로 중력하중을 분담합니다. 면외 방향으로는 저항하지 않는 것으로 "
    "보았습니다.",
)
_BRACES = Text(
    "A scheme's braces replace the masonry in their bays, and are pinned at the centres of the "
    "frame's joints. Their fixings are not designed here: `connection_kn` must cover them.",
    "보강안의 가새는 해당 경간의 조적벽을 철거하고 골조 접합부 중심에 핀으로 접합한 것으로 "
    "보았습니다. 기존 골조와의 정착부는 별도로 설계해 `connection_kn`에 반영해야 합니다.",
)


@dataclass(frozen=True)
class Placed:
    """One wall, or one bay of bracing."""

    bay: Bay
    kind: WallType | BraceType
    key: str  # its entry in the project file


def with_addition(building: Building, placed: Placed, year: int) -> Building:
    bay, kind = placed.bay, placed.kind
    building = cleared(building, bay)
    require_empty(building, bay)
    if there := [b for b in building.all(Brace) if {b.joints[0], b.joints[-1]} <= set(bay.corners)]:
        raise ValueError(f"brace {there[0].id} already stands between {' and '.join(bay.columns)}")
    if isinstance(kind, WallType):
        building, note = _with_wall(building, bay, kind, year, placed.key), _WALLS
    else:
        building, note = _with_braces(building, bay, kind, placed.key), _BRACES
    if kind.footing:
        pads = [pad for joint in bay.corners[:2] for pad in building.graph.at(joint, Footing)]
        building = with_new_pads(building, pads, kind.footing, placed.key)
    return building if note in building.assumptions else building.noting(note)


def _with_wall(building: Building, bay: Bay, kind: WallType, year: int, key: str) -> Building:
    for column in (building.elements[name] for name in bay.columns):
        if getattr(column, "material", TYPICAL["steel"]).kind != "concrete":
            raise ValueError(f"a wall is cast between concrete columns, and {column.id} is not one")
    drawn = kind.model_dump(exclude={"mark", "thickness_mm", "footing"}, exclude_none=True)
    drawn |= {"anchor_type": "bonded", "top_grouted": True, "condition": "good"}
    building, wall = add_wall(
        building, bay, role="structural", thickness=kind.thickness_mm, mark=kind.mark,
        material=_concrete(kind.fck_mpa, key), facts=_facts(key, **drawn, year_added=float(year)),
    )  # fmt: skip
    # Its anchors are not checked for bending across the wall, so the columns must carry that.
    return building.with_elements([replace(wall, reason=ADDED, membrane=True)])


def _concrete(fck: float, key: str) -> Material:
    strength = materials.concrete_from_drawings(fck, 0, "good", Origin.PROJECT)
    return replace(
        TYPICAL["concrete"],
        name=f"New C{fck:g}",
        e=materials.concrete_modulus(strength),
        facts=_facts(key, fck_mpa=fck),
    )


def _with_braces(building: Building, bay: Bay, kind: BraceType, key: str) -> Building:
    foot, far_foot, far_head, head = bay.corners
    diagonals = {"rising": (foot, far_head), "falling": (far_foot, head)}
    stem = f"{kind.mark}-{bay.storey}"
    names = (name for k in count(1) if (name := f"{stem}-{k}") not in building.elements)
    steel = replace(TYPICAL["steel"], name=kind.grade, facts=_facts(key, grade=kind.grade))
    facts = _facts(key, grade=kind.grade, connection_kn=kind.connection_kn, bracing="lateral")
    return building.with_elements(
        Brace(
            id=next(names), storey=bay.storey, mark=kind.mark, reason=ADDED, joints=joints,
            structure=building.elements[bay.columns[0]].structure, carries="axial",
            section=parse_section(kind.section), material=steel,
            facts=facts,
        )
        for pattern, joints in diagonals.items()
        if kind.pattern in (pattern, "x")
    )  # fmt: skip


def _facts(key: str, **values: Value) -> Facts:
    return {name: Fact(value, Origin.PROJECT, key) for name, value in values.items()}
