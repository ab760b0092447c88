"""Says where a model is loose, in the engineer's terms."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from naejin.kernel.elements import Frame, Slab, Wall
from naejin.kernel.errors import AnalysisError
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.solver.arrays import LEVER

if TYPE_CHECKING:
    from naejin.plugins.solver.structure import Structure

NAMED = 5  # members

MECHANISM = Text(
    "The model is a mechanism, or has a floating part: {where} can move {how} without resistance. "
    "Check the supports, releases and connections there.",
    "모델이 불안정하거나 지지되지 않은 부분이 있습니다. {where}이(가) 저항 없이 {how} 움직입니다. "
    "해당 위치의 지점, 단부 해제, 접합 조건을 확인하십시오.",
)
BUCKLING = Text(
    "The model buckles under its P-delta gravity load: {where} moves {how}. "
    "Check the stiffness and the loads there.",
    "P-Δ 중력하중에서 모델이 좌굴합니다. {where}이(가) {how} 움직입니다. "
    "해당 위치의 강성과 하중을 확인하십시오.",
)
SLACK = Text(
    "The model is a mechanism once its one-way members go slack or its supports lift off: "
    "{where} can move {how}. Add the opposing brace, or apply gravity with this load.",
    "인장·압축 전담 부재가 힘을 받지 못하거나 지점이 들리면 모델이 불안정합니다. "
    "{where}이(가) {how} 움직입니다. 반대 방향 가새를 추가하거나 중력하중을 함께 재하하십시오.",
)
UNBALANCED = Text(
    "The solution is not in equilibrium: {where} is out of balance {how}. "
    "Look for a near-mechanism, or for stiffnesses of very different size.",
    "해석 결과가 평형을 만족하지 않습니다. {where}에서 {how} 불평형력이 남습니다. "
    "불안정에 가까운 부분이나 강성 차이가 매우 큰 부재를 확인하십시오.",
)


def failure(structure: Structure, message: Text, movement: Array) -> AnalysisError:
    """Names the members that move most in `movement`, which has a value for every freedom."""
    sizes = np.abs(movement).reshape(-1, 6)
    # A sway shows as turns too; the translation is what the engineer recognises.
    if sizes[:, :3].max() > 1e-6 * LEVER * sizes[:, 3:].max():
        sizes[:, 3:] = 0.0
    freedom = int(sizes.max(axis=0).argmax())
    axis = "XYZ"[freedom % 3]
    how = Text(f"along {axis}", f"{axis}방향으로")
    if freedom > 2:
        how = Text(f"about {axis}", f"{axis}축 회전 방향으로")
    where = _members_at(structure, sizes[:, freedom] / sizes[:, freedom].max())
    return AnalysisError(
        Text(
            message.en.format(where=where.en, how=how.en),
            message.ko.format(where=where.ko, how=how.ko),
        )
    )


def _members_at(structure: Structure, movement: Array) -> Text:
    building, nodes = structure.building, structure.nodes
    moved = {
        element.id: float(movement[nodes.of(element.joints)].max(initial=0.0))
        for element in building.elements.values()
        if isinstance(element, Frame)
        or (isinstance(element, Wall) and element.role == "structural")
        or (isinstance(element, Slab) and element.stiffness != "none")
    }
    for node, owner in nodes.owner.items():
        if owner in moved:
            moved[owner] = max(moved[owner], movement[node])
    order = {storey.name: number for number, storey in enumerate(building.storeys)}
    found = [building.elements[name] for name, size in moved.items() if size > 0.5]
    # In a sway everything above the loose storey moves alike, so the lowest comes first.
    found.sort(key=lambda e: (order.get(e.storey, 0), e.kind == "beam", -round(moved[e.id], 3)))
    if not found:
        node = int(movement.argmax())
        name = nodes.owner.get(node) or list(nodes.index)[node]
        z = nodes.points[node][2]
        storey = next((s.name for s in building.storeys if z <= s.top + 1.0), "?")
        return Text(f"joint {name} in storey {storey}", f"{storey}의 절점 {name}")
    storey = found[0].storey
    named = [element for element in found if element.storey == storey][:NAMED]
    more = len(found) - len(named)
    return Text(
        f"{', '.join(f'{e.kind} {e.id}' for e in named)} in storey {storey}"
        + (f" (and {more} more)" if more else ""),
        f"{storey}의 부재 {', '.join(e.id for e in named)}" + (f" 외 {more}개" if more else ""),
    )
