"""Their forces beside ours, member by member."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from naejin.kernel.sheets import Cell, Heading, Table
from naejin.kernel.systems import FACE_I, FACE_J
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.guideline.basis import STOREY
from naejin.plugins.methods.linear.effects import Layout

ACTIONS = ("N", "Vy", "Vz", "T", "My", "Mz")
_COMPARED = [0, 1, 2, 4, 5]
# Past this, the two programs did not analyse the same structure.
MOST_DIFFERENCE = 0.2
# Their struts take gravity load, and ETABS's cracked walls shorten, which bends the beams.
MOST_UNDER_GRAVITY = 0.5
LEVER = 1000.0  # mm: weighs moments beside forces
_KINDS = (([0], 1.0), ([1, 2], 1.0), ([4, 5], LEVER))


@dataclass(frozen=True)
class Difference:
    """Each action at each member's two faces, with its sign: (members, cases, 2, 6)."""

    theirs: Array
    ours: Array

    @property
    def overall(self) -> float:
        """The summed differences over the sum of our values: of axial force, shear or moment."""
        gaps = np.abs(self.theirs - self.ours)
        ours = np.where(np.isnan(gaps), 0.0, np.abs(self.ours))
        sizes = np.array([ours[..., kind].sum() / lever for kind, lever in _KINDS])
        sums = np.array([np.nansum(gaps[..., kind]) / lever for kind, lever in _KINDS])
        # A kind of force that is next to absent holds only rounding.
        return float((sums / np.maximum(sizes, max(0.05 * sizes.max(), 1.0))).max())


def difference(theirs: Array, ours: Array) -> Difference:
    return Difference(*(forces[:, :, [FACE_I, FACE_J]] for forces in (theirs, ours)))


def comparison_table(layout: Layout, found: Difference, cases: Sequence[str]) -> Table:
    """For each member, the action in which the two differ most beside the largest of its kind."""
    largest = np.maximum(np.abs(found.ours).max(axis=(0, 1, 2)), 1.0)
    largest[[1, 2]], largest[[4, 5]] = largest[[1, 2]].max(), largest[[4, 5]].max()
    gaps = (np.abs(found.theirs - found.ours) / largest)[..., _COMPARED]
    gaps = np.nan_to_num(gaps, nan=np.inf).reshape(len(gaps), -1)
    rows: list[list[Cell]] = []
    for row in np.argsort(-gaps.max(axis=1), kind="stable").tolist():
        worst = np.unravel_index(gaps[row].argmax(), (len(cases), 2, len(_COMPARED)))
        case, end, index = map(int, worst)
        action, member = _COMPARED[index], layout.members[row]
        scale, unit = (1e6, "kN·m") if action > 2 else (1e3, "kN")
        theirs, ours = (
            float(v[row, case, end, action]) / scale for v in (found.theirs, found.ours)
        )
        given = not np.isnan(theirs)
        ratio = theirs / ours if given and ours else None
        what = f"{ACTIONS[action]}, {'ij'[end]} ({unit})"
        rows.append(
            [member.id, member.storey, cases[case], what, theirs if given else None, ours, ratio]
        )
    return Table(
        Text("Imported forces beside Naejin's", "외부 해석결과와 Naejin 해석결과의 비교"),
        [
            Heading(Text("Member", "부재")),
            STOREY,
            Heading(Text("Case", "하중조건")),
            Heading(Text("Action", "부재력")),
            Heading(Text("Imported", "외부 결과"), digits=1),
            Heading("Naejin", digits=1),
            Heading(Text("Ratio", "비"), digits=3),
        ],
        rows,
        [
            Text(
                "Each member's greatest difference, the largest first. In these cases they "
                f"differ by {found.overall:.1%} in all.",
                "부재별로 차이가 가장 큰 항목을 큰 순서로 나열했습니다. 이 하중조건들의 전체 "
                f"차이는 {found.overall:.1%}입니다.",
            )
        ],
    )
