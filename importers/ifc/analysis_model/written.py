"""The elements of a file that Naejin wrote, from their entities and `Naejin_Element` sets."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from naejin.importers.ifc.analysis_model import records
from naejin.importers.ifc.analysis_model.members import Members, physical_of
from naejin.importers.ifc.analysis_model.records import Entity, Incomplete
from naejin.kernel.elements import (
    Beam,
    Brace,
    Column,
    Component,
    Element,
    Footing,
    Frame,
    Slab,
    Wall,
)
from naejin.kernel.text import Text

_KINDS: dict[str, type[Element]] = {
    kind.kind: kind for kind in (Column, Beam, Brace, Wall, Slab, Footing, Component)
}


def written_elements(
    model: Entity, lines_and_faces: Sequence[Entity], members: Members
) -> tuple[list[Element], dict[int, list[Element]]]:
    """The elements in the file's order, and the element of each member and physical element."""
    parts: dict[int, list[Entity]] = defaultdict(list)
    for member in lines_and_faces:
        physical = physical_of(member)
        parts[physical.id() if physical else 0].append(member)
    elements: list[Element] = []
    made_from: dict[int, list[Element]] = {}
    for physical in sorted(model.by_type("IfcElement"), key=lambda entity: entity.id()):
        if (own := records.property_set(physical, records.ELEMENT)) is None:
            continue
        kind, mine = _KINDS[own["kind"]], parts.pop(physical.id(), [])
        fields = _stated(kind, physical, mine, members) | records.fields_of(kind, own)
        element = kind(**fields)
        element = replace(element, source=replace(element.source, ids=(physical.GlobalId,)))
        elements.append(element)
        made_from |= {entity.id(): [element] for entity in (physical, *mine)}
    # An editor copies property sets with an element, and one of the two would be lost.
    if twins := [name for name, count in Counter(e.id for e in elements).items() if count > 1]:
        raise ValueError(f"two elements have the id {twins[0]!r}")
    if parts:
        raise Incomplete(
            Text(
                "members were added to it after Naejin wrote it",
                "Naejin이 작성한 뒤에 부재가 추가됨",
            )
        )
    return elements, made_from


def _stated(
    kind: type[Element], physical: Entity, parts: Sequence[Entity], members: Members
) -> dict[str, Any]:
    if issubclass(kind, Frame):
        return members.line(parts[0], in_order=True)
    if kind is Slab:
        joints, holes = members.face(parts[0])
        return {"joints": joints, "holes": holes, **members.sheet(parts[0])}
    if kind is Wall and parts:
        return {"panels": tuple(members.face(p)[0] for p in parts), **members.sheet(parts[0])}
    return {} if kind is Component else {"material": members.make_of(physical)[0]}
