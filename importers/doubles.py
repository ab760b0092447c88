"""Members drawn twice, which a model shows as one and which would count as two."""

from collections.abc import Hashable

from naejin.kernel.building import Building, Problem
from naejin.kernel.elements import Beam, Column, Wall
from naejin.kernel.text import Text

_SHOWN = 6


def doubled(drawn: Building, joined: Building) -> list[Problem]:
    """Wall panels as they were drawn, and frames as they were joined into members.

    Those of different kinds of material, and beams of different depths, may be meant together.
    """
    places: list[tuple[Hashable, str]] = [
        ((frozenset(wall.joints), wall.material.kind), wall.id)
        for wall in drawn.all(Wall)
        if wall.panels
    ]
    for frame in joined.elements.values():
        if isinstance(frame, Column | Beam):
            ends = (frame.joints[0], frame.offsets[0]), (frame.joints[-1], frame.offsets[1])
            depth = frame.section.h if isinstance(frame, Beam) else None
            places.append(((min(ends), max(ends), depth, frame.material.kind), frame.id))
    first: dict[Hashable, str] = {}
    pairs = [f"{first[at]} = {id}" for at, id in places if first.setdefault(at, id) != id]
    if not pairs:
        return []
    names = ", ".join(pairs[:_SHOWN]) + ", …" * (len(pairs) > _SHOWN)
    text = Text(
        f"{names}: these members lie on the same joints, so their weight and strength count "
        "twice. Delete one of each pair.",
        f"{names}: 부재가 같은 절점에 겹쳐 있어 중량과 강도가 두 번 계산됩니다. "
        "둘 중 하나를 삭제하십시오.",
    )
    return [Problem(text)]
