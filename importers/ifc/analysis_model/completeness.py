"""Whether an analysis model stands, and covers the physical building in its file."""

from collections.abc import Sequence
from dataclasses import replace

from scipy.spatial import KDTree

from naejin.importers.ifc.analysis_model.members import physical_of
from naejin.importers.ifc.analysis_model.records import ELEMENT, Entity, Incomplete, property_set
from naejin.importers.walls import connected
from naejin.kernel.building import Building, LeftOut
from naejin.kernel.elements import Element, Frame, Slab, Wall
from naejin.kernel.restraints import RigidLink
from naejin.kernel.text import Text

LINK_REACH = 500.0
MOST_MISSING = 0.2  # beyond this share, the physical elements are the better model

_COUNTERPARTS: tuple[tuple[tuple[str, ...], type[Element]], ...] = (
    (("IfcColumn", "IfcBeam"), Frame), (("IfcWall",), Wall), (("IfcSlab",), Slab),
)  # fmt: skip
_ABSENT = Text(
    "It is not in the file's analysis model, so neither its stiffness nor its weight counts",
    "파일의 해석 모델에 없어 강성과 중량이 반영되지 않음",
)


def with_loose_parts_tied(building: Building) -> Building:
    """Exports drop link elements, which leaves a purlin floating just above its rafter."""
    rings = [e.joints for e in building.elements.values() if isinstance(e, Frame | Wall | Slab)]
    roots = connected(rings)
    supported = {roots.get(support.joint) for support in building.supports}
    held = [joint for joint, root in roots.items() if root in supported]
    loose = [joint for joint, root in roots.items() if root not in supported]
    if not held or not loose:
        return building
    tree = KDTree([building.joints[joint].point for joint in held])
    slaves: dict[str, list[str]] = {}
    for joint in loose:
        gap, index = tree.query(building.joints[joint].point)
        if gap <= LINK_REACH:
            slaves.setdefault(held[int(index)], []).append(joint)
    if not slaves:
        return building
    links = tuple(RigidLink(master, tuple(tied)) for master, tied in slaves.items())
    count = sum(map(len, slaves.values()))
    return replace(building, rigid_links=links).noting(
        Text(
            f"{count} joints of members that reach no support were tied rigidly to the nearest "
            f"joint within {LINK_REACH:g} mm, since IFC carries no link elements.",
            f"IFC에는 링크 요소가 없으므로, 지점에 연결되지 않은 부재의 절점 {count}개를 "
            f"{LINK_REACH:g} mm 이내의 가장 가까운 절점에 강체로 연결했습니다.",
        )
    )


def require_standing(building: Building) -> None:
    if not building.supports:
        raise Incomplete(Text("it has no supports", "지점이 없음"))
    rings = [e.joints for e in building.elements.values() if isinstance(e, Frame | Wall | Slab)]
    roots = connected([*rings, *((link.master, *link.slaves) for link in building.rigid_links)])
    held = {roots.get(support.joint) for support in building.supports}
    loose = sum(roots[ring[0]] not in held for ring in rings if ring)
    if loose > MOST_MISSING * len(rings):
        raise Incomplete(
            Text(
                f"{loose} of its {len(rings)} members reach no support",
                f"부재 {len(rings)}개 중 {loose}개가 지점에 연결되지 않음",
            )
        )


def uncovered(model: Entity, members: Sequence[Entity], building: Building) -> list[LeftOut]:
    """The physical structure that no member stands for. Too much of it raises `Incomplete`."""
    linked = {physical.id() for member in members if (physical := physical_of(member))}
    missing: list[Entity] = []
    total = 0
    for classes, kind in _COUNTERPARTS:
        physical = [element for name in classes for element in model.by_type(name)]
        if kind is Frame:
            others = model.by_type("IfcMember")
            physical += [m for m in others if getattr(m, "PredefinedType", "") == "BRACE"]
        total += len(physical)
        # With no links to go by, the numbers of each kind must agree.
        if not linked and len(physical) > (count := len(building.all(kind))):
            names = " / ".join(classes)
            raise Incomplete(
                Text(
                    f"it has {count} members for {len(physical)} of {names}",
                    f"{names} {len(physical)}개에 대해 해석 부재는 {count}개뿐임",
                )
            )
        missing += [
            element
            for element in physical
            if linked and element.id() not in linked and property_set(element, ELEMENT) is None
        ]
    if len(missing) > MOST_MISSING * total:
        raise Incomplete(
            Text(
                f"it lacks {len(missing)} of the {total} columns, beams, walls and slabs",
                f"기둥·보·벽·슬래브 {total}개 중 {len(missing)}개가 빠져 있음",
            )
        )
    return [LeftOut(element.GlobalId, _ABSENT, blocks_pass=True) for element in missing]
