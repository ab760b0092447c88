"""A run's steel members, read once."""

from collections.abc import Iterable
from dataclasses import replace
from typing import TypeVar

from naejin.kernel.checks import Check
from naejin.kernel.context import Run
from naejin.kernel.elements import Element, Frame
from naejin.kernel.text import Text
from naejin.plugins.guideline.inputs import not_checked
from naejin.plugins.systems.steel.framing import framing_of
from naejin.plugins.systems.steel.lengths import LENGTHS, lengths_of
from naejin.plugins.systems.steel.members import Member, read_member, read_profile
from naejin.plugins.systems.steel.profiles import Profile
from naejin.plugins.systems.steel.settings import SteelSettings

F = TypeVar("F", bound=Frame)
ANCHORED = Text(
    "It is fixed to concrete, so the strength must include its anchors (7.3.2).",
    "콘크리트에 접합되므로 앵커를 포함한 강도가 필요합니다(7.3.2).",
)
_MEMBER = Text("Steel member", "강재 부재")


def is_steel(element: Element) -> bool:
    return (
        isinstance(element, Frame)
        and element.material.kind in ("steel", "composite")
        and not element.stands_for
    )


def on_concrete(run: Run, joint: str) -> bool:
    """Whether a support, a wall or a concrete member is at this joint, or linked to it."""
    framing = framing_of(run)
    return any(
        at in framing.supports
        or framing.on_wall(at)
        or any(f.material.kind in ("concrete", "masonry") for f in framing.at(at, Frame))
        for at in framing.tied(joint)
    )


def member_of(run: Run, frame: Frame) -> Member | Text:
    """The member, or what to supply for it."""
    return run.once((Member, frame.id), lambda: _read(run, run.building.elements[frame.id]))


def _read(run: Run, frame: Element) -> Member | Text:
    assert isinstance(frame, Frame)
    run.assume(LENGTHS)
    grade = run.project.settings(SteelSettings).grade
    return read_member(frame, lengths_of(run, frame), grade, run.assume)


def known(run: Run, frames: Iterable[F]) -> tuple[list[F], list[Member], list[Check]]:
    """The frames that could be read, their members, and a record for each of the rest."""
    read, members, unchecked = [], [], []
    for frame in frames:
        member = member_of(run, frame)
        if isinstance(member, Text):
            unchecked.append(not_checked(frame, "steel-member", _MEMBER, "7.3.1", member))
        else:
            read.append(frame)
            members.append(member)
    return read, members, unchecked


def with_true_section(frame: F) -> F:
    """The stiffness of a member that has lost thickness, or that is a pair."""
    if frame.facts.keys().isdisjoint(("thickness_loss_mm", "pair_gap_mm")):
        return frame
    p, s, f = read_profile(frame), frame.section, frame.factors
    if not isinstance(p, Profile):
        return frame
    area, heavier = p.A / s.area, max(p.A / s.area, 1.0)
    factors = replace(
        f,
        area=f.area * area,
        shear_y=f.shear_y * area,
        shear_z=f.shear_z * area,
        bending_y=f.bending_y * p.Ix / s.iy,
        bending_z=f.bending_z * p.Iy / s.iz,
        weight=f.weight * heavier,
        mass=f.mass * heavier,
    )
    return replace(frame, factors=factors)
