"""Braces that section 7.5 has no rules for, since their ends are not concentric."""

from collections.abc import Iterator

import numpy as np

from naejin.kernel.checks import Check
from naejin.kernel.elements import Beam, Brace, Column, Frame
from naejin.kernel.text import Text
from naejin.plugins.guideline.inputs import not_checked
from naejin.plugins.systems.steel.framing import STRAIGHT, Framing

_TITLE = Text("Concentric layout of the brace", "가새의 중심가새 배치 요건")
_ECCENTRIC = Text(
    "It meets a beam or column more than a member's depth from any joint of the frame or other "
    "brace. Section 7.5 covers concentric braces only, so evaluate this eccentric frame separately "
    "(4.5). If the centre lines do meet, join them in the model.",
    "가새가 골조의 절점이나 다른 가새에서 부재 깊이 이상 떨어진 위치의 보 또는 기둥에 접합됩니다. "
    "7.5절은 중심가새골조만 다루므로 이 편심가새골조는 별도로 평가해야 합니다(4.5). 실제로 "
    "중심선이 만나면 모델에서 한 절점에 연결하십시오.",
)
_K_BRACE = Text(
    "Braces meet on a column where no beam holds it, so one that buckles bends the column, which a "
    "linear analysis does not show. Use a nonlinear procedure, or set `bracing` to `elastic` in "
    "the schedule to hold them to their nominal strength.",
    "보가 없는 기둥 중간에서 가새가 만나므로(K형) 가새가 좌굴하면 기둥이 휨을 받지만 선형해석에는 "
    "나타나지 않습니다. 비선형절차를 사용하거나, 일람표의 `bracing`을 `elastic`으로 지정하여 "
    "공칭강도로 검토하십시오.",
)


def layout_checks(framing: Framing, brace: Brace, nonlinear: bool) -> Iterator[Check]:
    faults = {_fault(framing, brace, brace.joints[end]) for end in (0, -1)}
    if _ECCENTRIC in faults:
        yield not_checked(brace, "brace-layout", _TITLE, "7.5.1", _ECCENTRIC)
    elif _K_BRACE in faults and not nonlinear:
        yield not_checked(brace, "brace-layout", _TITLE, "7.5.1", _K_BRACE)


def _fault(framing: Framing, brace: Brace, joint: str) -> Text | None:
    hosts: list[Frame] = [*framing.at(joint, Column)] or [*framing.at(joint, Beam)]
    if not hosts or framing.grounded(joint):
        return None
    line = {j for host in hosts for j in framing.line(host).joints}
    near = [j for j in line if framing.distance(j, joint) <= _depth(framing, j, joint)]
    if any(_is_node(framing, brace, j) for j in near):
        return None
    if not any(_in_plane(framing, brace, b) for b in framing.braces_at(*near) if b.id != brace.id):
        return _ECCENTRIC
    return _K_BRACE if isinstance(hosts[0], Column) else None


def _depth(framing: Framing, *joints: str) -> float:
    frames = (f for joint in joints for f in framing.at(joint, Frame))
    return max(f.section.h for f in frames)


def _is_node(framing: Framing, brace: Brace, joint: str) -> bool:
    """Whether both parts of the brace's force have an axial path from here."""
    columns = framing.at(joint, Column)
    if framing.grounded(joint) or not columns:
        return framing.grounded(joint)
    strut = any(_in_plane(framing, brace, beam) for beam in framing.at(joint, Beam))
    return strut or joint in framing.floored or joint not in framing.line(columns[0]).joints[1:-1]


def _in_plane(framing: Framing, brace: Brace, other: Frame) -> bool:
    a, b = (framing.axes[frame.id][0][:2] for frame in (brace, other))
    return bool(abs(a @ b) > STRAIGHT * np.linalg.norm(a) * np.linalg.norm(b))
