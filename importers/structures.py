"""Buildings that share a file but nothing else, which must not lend each other strength."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from naejin.importers.joints import used_joints
from naejin.importers.walls import connected
from naejin.kernel.building import Building
from naejin.kernel.elements import Column, Wall
from naejin.kernel.loads import AreaLoad
from naejin.kernel.text import Text

FEWEST_VERTICALS = 3  # a part with fewer is a post or a fence, and stays with the largest


def with_structures(building: Building) -> Building:
    """Labels the parts that only the ground joins: 1 for the largest, then 2 and so on."""
    ground = {support.joint for support in building.supports if all(support.fixed[:3])}
    floors = [floor for floor in building.diaphragms if floor.rigid]
    if len({floor.storey for floor in floors}) == len(floors) and used_joints(building) <= (
        ground.union(*(floor.joints for floor in floors))
    ):
        return building
    own: dict[str, list[str]] = {
        id: [joint for joint in getattr(element, "joints", ()) if joint not in ground]
        for id, element in building.elements.items()
    }
    ties: list[Iterable[str]] = [
        *(floor.joints for floor in floors),
        *((link.master, *link.slaves) for link in building.rigid_links),
        *(link.joints for link in building.elastic_links),
        *(load.outline for load in building.loads if isinstance(load, AreaLoad)),
    ]
    part = connected([*own.values(), *([j for j in tie if j not in ground] for tie in ties)])
    verticals = (e for e in building.elements.values() if isinstance(e, Column | Wall))
    sizes = Counter(part[own[element.id][0]] for element in verticals if own[element.id])
    large = [root for root, count in sizes.most_common() if count >= FEWEST_VERTICALS]
    if len(large) < 2:
        return building
    names = {root: str(number) for number, root in enumerate(large, 1)}
    labelled = (
        replace(element, structure=names.get(part[own[id][0]], "1") if own[id] else "1")
        for id, element in building.elements.items()
    )
    return building.with_elements(labelled).noting(
        Text(
            f"The model holds {len(large)} structures that only the ground joins, so each is "
            "evaluated alone. Join them by a diaphragm or links if they act together.",
            f"모델에 지반으로만 이어진 독립 구조물이 {len(large)}개 있어 각각 평가합니다. "
            "일체로 거동한다면 다이어프램이나 링크로 연결하십시오.",
        )
    )
