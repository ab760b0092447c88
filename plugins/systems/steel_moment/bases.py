"""The feet of steel columns that stand on concrete (7.3.2, 7.3.3 (4))."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from naejin.kernel.checks import Check, Step
from naejin.kernel.context import Run
from naejin.kernel.elements import Brace, Column, Frame
from naejin.kernel.systems import FACE_I, MY, MZ, VY, VZ, Actions, Demands, N
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.guideline.inputs import not_checked
from naejin.plugins.systems.steel.arrays import delivered, per_row
from naejin.plugins.systems.steel.framing import framing_of
from naejin.plugins.systems.steel.members import Member, joined, lacking, supply
from naejin.plugins.systems.steel.reading import is_steel, on_concrete
from naejin.plugins.systems.steel_moment.base_plate import NEEDS, Base, Forces

_PLATE = Text("Column base plate", "기둥 베이스 플레이트")
_ANCHORS = Text("Anchor bolts", "앵커볼트")
_DETAILS = Text(
    "Column bases are force-controlled, with no ribs and no friction. Unless the schedule says "
    "otherwise, plates and bolts are SS400, bolts are hooked and 2 da from the plate's edge, and "
    "the weld develops the column.",
    "주각은 힘지배거동으로 보고 리브와 마찰은 무시했습니다. 일람표에 입력이 없으면 플레이트와 "
    "앵커볼트는 SS400, 앵커볼트는 갈고리형이고 연단거리는 2da, 용접부는 기둥 강도를 발현한다고 "
    "보았습니다.",
)
_MISFIT = Text(
    "The plate must hold the column and the bolts, and the pedestal must hold the plate.",
    "베이스 플레이트는 기둥과 앵커볼트보다, 페데스탈은 플레이트보다 커야 합니다.",
)


def has_base(run: Run, column: Frame) -> bool:
    if not isinstance(column, Column):
        return False
    framing, foot = framing_of(run), column.joints[0]
    met = [(f, j) for j in framing.tied(foot) for f in framing.at(j, Frame) if f.id != column.id]
    steel = [(frame, joint) for frame, joint in met if is_steel(frame)]
    if any(isinstance(frame, Column) and frame.joints[0] != joint for frame, joint in steel):
        return False
    # With no steel under it, it stands on a slab.
    return on_concrete(run, foot) or not (steel or framing.free(column, foot))


class Bases:
    def __init__(self, run: Run, frames: Sequence[Frame], members: Sequence[Member]) -> None:
        self.framing = framing_of(run)
        self.columns: list[Frame] = []
        self.bases: list[Base] = []
        self.unchecked: list[Check] = []
        for column, member in zip(frames, members, strict=True):
            if has_base(run, column):
                missing = lacking(column, *NEEDS) or self._add(run, column, member)
                if missing:
                    check = not_checked(column, "steel-base-plate", _PLATE, "7.3.2", missing)
                    self.unchecked.append(check)

    def _add(self, run: Run, column: Frame, member: Member) -> Text | None:
        try:
            self.bases.append(Base.of(column, member))
        except ValueError:
            return joined(_MISFIT, supply(column, "base_plate", "pedestal_mm", "anchor_inset_mm"))
        self.columns.append(column)
        run.assume(_DETAILS)
        return None

    def actions(self, demands: Demands) -> Iterator[Actions | Check]:
        yield from self.unchecked
        if not self.columns:
            return
        ids = [column.id for column in self.columns]
        feet = demands.force_controlled(ids)[:, :, FACE_I].copy()
        # The braces that end on a base load it too.
        for row, column in enumerate(self.columns):
            joint, axes = column.joints[0], self.framing.axes[column.id]
            for brace in filter(is_steel, self.framing.at(joint, Brace)):
                tension = demands.force_controlled([brace.id])[
                    0, :, 2 * (brace.joints[0] != joint), N
                ]
                feet[row, :, :3] += np.outer(tension, axes @ self.framing.away(brace, joint))
        reached = demands.deformation_controlled(ids)[:, :, FACE_I] if demands.nonlinear else None
        yield from base_actions(ids, self.bases, feet, reached)


def base_actions(
    ids: Sequence[str], bases: Sequence[Base], feet: Array, reached: Array | None = None
) -> Iterator[Actions]:
    """`feet` is (n, c, 6), force-controlled."""
    Mx, My = (
        delivered(
            np.abs(feet[..., k]),
            per_row([base.member.steel.Fye * getattr(base.member.profile, Z) for base in bases]),
            None if reached is None else np.abs(reached[..., k]),
        )
        for k, Z in ((MY, "Zx"), (MZ, "Zy"))
    )
    V = np.hypot(feet[..., VY], feet[..., VZ])
    forces = [Forces(*own) for own in zip(-feet[..., N], Mx, My, V, strict=True)]

    def explain(
        ratios: Sequence[dict[Text, Array]], plate: bool, row: int, k: int
    ) -> Iterator[Step]:
        base, own = bases[row], forces[row]
        yield from base.steps()
        yield from base.plate_steps() if plate else base.anchor_steps()
        for name, values, unit in zip(own._fields, own, ("kN", "kN·m", "kN·m", "kN"), strict=True):
            yield Step(name, float(values[k]), unit)
        bolt, group, _ = base.resolved(own)
        yield Step("ΣT", float(group[k]), "kN", "Σ (M − P zc) / (zt + zc)")
        yield Step(
            "T", float(bolt[k]), "kN", note=Text("In the worst bolt", "앵커볼트 1개의 최댓값")
        )
        yield from (
            Step("Q/QCL", float(ratio[k]), note=mode) for mode, ratio in ratios[row].items()
        )

    for plate, check, title, clause in (
        (True, "steel-base-plate", _PLATE, "7.3.2 (3)"),
        (False, "steel-anchor-bolts", _ANCHORS, "7.3.2 (4)"),
    ):
        rate = Base.plate_ratios if plate else Base.anchor_ratios
        ratios = list(map(rate, bases, forces))
        yield Actions(
            check=check, title=title, clause=clause, unit="", subjects=ids,
            demand=np.array([np.maximum.reduce(list(own.values())) for own in ratios]),
            capacity=np.ones((1, 1)), m=None, dcr=None, explain=partial(explain, ratios, plate),
            modes=[max(own.items(), key=lambda pair: pair[1].max())[0] for own in ratios],
        )  # fmt: skip
