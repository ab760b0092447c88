"""The hinges of beams, columns, connections and panel zones (7.4.2.2, tables 7.4.2 and 7.5.2)."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal

import numpy as np

from naejin.kernel.building import Building
from naejin.kernel.checks import Check, LazySteps, Step
from naejin.kernel.context import Run
from naejin.kernel.elements import Beam, Column, Frame
from naejin.kernel.hinges import Hinge
from naejin.kernel.systems import MIDDLE, Demands, Gravity, N
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.guideline.inputs import not_checked, number
from naejin.plugins.systems.concrete.arrays import ANALYSED, Flags
from naejin.plugins.systems.steel import hinges, tables
from naejin.plugins.systems.steel.arrays import Peaks
from naejin.plugins.systems.steel.combined import BEAM_AXIAL, LIGHT_AXIAL, flexure_steps
from naejin.plugins.systems.steel.framing import Y, Z, framing_of, pinned
from naejin.plugins.systems.steel.members import Member, joined, supply
from naejin.plugins.systems.steel.reading import is_steel, member_of
from naejin.plugins.systems.steel_moment.connections import connections_of, may_yield
from naejin.plugins.systems.steel_moment.joints import KINDS, Connection, Panel

_ENDS: tuple[Literal["i", "j"], ...] = ("i", "j")
_MOMENTS: tuple[Literal["My", "Mz"], ...] = ("My", "Mz")
_BIAXIAL = 1.5  # between the guideline's straight line and a circle
_HARDENED = 1.25  # on what yielding beams and braces deliver
_TABLE = tables.named("7.4.2")
_COLUMN = Text("Steel column hinge", "철골기둥 소성힌지")
_BEAM = Text("Steel beam hinge", "철골보 소성힌지")
_AXIAL = Text(
    "Steel hinges take their row of table 7.4.2 at gravity plus the axial force that beams and "
    "braces deliver when they yield. A member that exceeds it is held to its elastic strength. Set "
    "`hinge_axial_kn` in the schedule.",
    "강재 소성힌지는 중력하중에 보와 가새의 항복 시 전달되는 축력을 더한 값으로 표 7.4.2를 "
    "적용했고, 이를 넘는 부재는 탄성강도로 검토했습니다. 일람표의 `hinge_axial_kn`으로 바꿀 수 "
    "있습니다.",
)


class Hinges:
    """Of the frames that could be read."""

    def __init__(
        self,
        run: Run,
        model: Building,
        frames: Sequence[Frame],
        members: Sequence[Member],
        gravity: Gravity,
    ) -> None:
        run.assume(_AXIAL)
        self.run, self.model, self.frames, self.members = run, model, frames, members
        self.framing, self.connections = framing_of(run), connections_of(run)
        self.gravity = -gravity.gravity([frame.id for frame in frames])[:, MIDDLE, N]
        self._pushes: dict[str, Array] = {}
        self.P = np.array(
            [self._compression(*own) for own in zip(frames, self.gravity, strict=True)]
        )
        self.stretches: Flags = np.array([self._braced(frame) for frame in frames])
        self._placed = np.array([self._places(frame) for frame in frames])

    def _braced(self, frame: Frame) -> bool:
        """A floor takes the axial force of the beams in it."""
        floored = isinstance(frame, Beam) and self.framing.floored.issuperset(frame.joints)
        return not floored and bool(self.framing.braces_at(*frame.joints))

    def _places(self, frame: Frame) -> Flags:
        """(3, 2): by station, about x and about y."""
        places = np.zeros((3, 2), bool)
        if not self.framing.determinate(frame):
            for end in (0, 1):
                for axis, about in enumerate((Y, Z)[: 1 + isinstance(frame, Column)]):
                    places[2 * end, axis] = not pinned(frame, end, about)
        return places

    def judged(self, compression: Array) -> Flags:
        """(n, c, 3, 2): the moments whose hinges hold for the compression that was reached."""
        least = [BEAM_AXIAL if isinstance(f, Beam) else LIGHT_AXIAL for f in self.frames]
        bound = np.maximum(self.P, np.array(least) * [member.P_CL.P for member in self.members])
        within = compression <= 1.001 * bound[:, None]
        return np.asarray(self._placed[:, None] & within[..., None, None])

    def _compression(self, frame: Frame, gravity: float) -> float:
        if (stated := number(frame, "hinge_axial_kn")) is not None:
            return max(stated * 1e3, gravity)
        if isinstance(frame, Column):
            x, y = np.maximum(self._push(frame).max(axis=1), 0.0)
            return float(max(gravity + _HARDENED * (max(x, y) + 0.3 * min(x, y)), 0.0))
        along = self.framing.axes[frame.id][0]
        joints = frame.joints if self._braced(frame) else ()
        pulls = (np.abs(self._pull(joint) @ along).max() for joint in joints)
        return float(max(gravity + _HARDENED * max(pulls, default=0.0), 0.0))

    def _pull(self, joint: str) -> Array:
        """(2, 2, 3): the force on a joint when what meets it yields, by axis and sense of sway."""
        pull, framing = np.zeros((2, 2, 3)), self.framing
        for other in (*framing.braces_at(joint), *framing.at(joint, Beam)):
            member = member_of(self.run, other) if is_steel(other) else None
            if not isinstance(member, Member) or joint in other.joints[1:-1]:
                continue
            away, end = framing.away(other, joint), int(other.joints[0] != joint)
            axis = int(np.abs(away[:2]).argmax())
            if not isinstance(other, Beam):
                pull[axis] += np.outer(hinges.sway_forces(member, away[axis] * away[2]), away)
            elif not framing.determinate(other):
                held = (not pinned(other, end)) + (not pinned(other, 1 - end))
                shear = held * member.M_CE[0] / framing.distance(*framing.span(other))
                pull[axis, :, 2] += shear * np.sign(away[axis]) * np.array([1, -1])
        return pull

    def _push(self, column: Frame) -> Array:
        """(2, 2): the compression that sway adds, from all the joints above."""
        if column.id not in self._pushes:
            own = -sum((self._pull(joint)[..., 2] for joint in column.joints[1:]), np.zeros((2, 2)))
            top = column.joints[-1]
            above = [other for other in self.framing.at(top, Column) if other.joints[0] == top]
            self._pushes[column.id] = own + self._push(above[0]) if above else own
        return self._pushes[column.id]

    def all(self) -> Iterator[Hinge | Check]:
        for row, (frame, member) in enumerate(zip(self.frames, self.members, strict=True)):
            for station, axis in np.argwhere(self._placed[row]).tolist():
                yield self._moment_hinge(row, station // 2, axis)
            if self.stretches[row]:
                yield _tension_hinge(frame, member, self.model.length(frame))
            if self.gravity[row] > 0.5 * member.T_CL and "tau_b" not in frame.facts:
                yield _softened(frame, float(self.gravity[row]) / member.T_CL)
        for panel in filter(may_yield, self.connections.panels):
            yield from panel_hinges(panel)

    def _moment_hinge(self, row: int, end: int, axis: int) -> Hinge:
        frame, member, P = self.frames[row], self.members[row], float(self.P[row])
        column = isinstance(frame, Column)
        length = self.model.length(frame)
        if not column:
            length = self.framing.distance(*self.framing.span(frame))
        connection = self.connections.rigid.get((frame.id, end))
        clear = length - sum(frame.faces)
        hinge = moment_hinge(frame.id, member, clear, axis, P, column, connection)

        def reread(demands: Demands) -> tuple[float, Sequence[Step]]:
            reached = float(Peaks.of(demands.deformation_controlled([frame.id])).P.max())
            if not reached > P:
                return hinge.positive.limits[demands.level], ()
            again = moment_hinge(frame.id, member, clear, axis, reached, column, connection)
            return again.positive.limits[demands.level], [Step("P", reached, "kN", note=ANALYSED)]

        if column or self.stretches[row]:
            hinge = _following(hinge, member, axis, float(self.gravity[row]))
            curve = replace(hinge.positive, reread=reread)
            hinge = replace(hinge, positive=curve, negative=curve)
        return replace(hinge, at=_ENDS[end], biaxial_exponent=_BIAXIAL if column else None)


def moment_hinge(
    name: str,
    member: Member,
    length: float,
    axis: int,
    P: float,
    column: bool,
    connection: Connection | None = None,
) -> Hinge:
    """Where a beam has a connection of the table, each value is the lesser (7.4.4.2 (1) ②)."""
    p = P / member.P_CL.P
    as_beam = not column and p <= BEAM_AXIAL
    P = 0.0 if as_beam else min(P, 0.5 * member.P_CL.P)
    theta_y = hinges.yield_rotation(member, length, axis, P)
    tabled = hinges.beam_row(member) if as_beam else hinges.column_row(member, p)
    own, loss = hinges.scaled(tabled, theta_y), 0.0 if axis else member.lateral_loss
    own[hinges.LIMITS] *= 1 - loss  # as eq. 7.4.9 does with m − 1
    row, strength, mode = own, member.M_CE[axis], member.M_CEx.mode
    if connection:
        strength = min(strength, connection.end.M_ye)
        if connection.end.tabled:
            row = np.minimum(own, connection.hinge_row())
            mode = KINDS[connection.end.kind or ""] if row[4] < own[4] else mode
    peak = 1 + tables.HARDENING * min(row[hinges.A], row[hinges.B]) / theta_y * (1 - loss)

    def explain() -> Iterator[Step]:
        yield from member.steps
        yield from flexure_steps(member, expected=True)
        yield from (Step("l", length, "mm"), Step("P", P, "kN"), Step("P/PCL", p))
        yield Step("θy", theta_y, "rad", "Z Fye l / (6 E I) × (1 − P / Pye)")
        if loss:
            yield Step("kL", 1 - loss, "", "1 − (Mp − Mn) / (Mp − Mr)", note=member.M_CEx.mode)
        if connection and connection.end.tabled:
            yield from connection.steps(nonlinear=True)
        yield from hinges.row_steps(row, "rad", _TABLE)

    curve = hinges.backbone(strength, row, float(peak))
    return Hinge(
        subject=name, element=name, at="i", action=_MOMENTS[axis], positive=curve, negative=curve,
        cyclic="kinematic", check="steel-column-hinge" if column else "steel-beam-hinge",
        title=_COLUMN if column else _BEAM, clause="table 7.4.2", mode=mode,
        steps=LazySteps(explain),
    )  # fmt: skip


def _following(hinge: Hinge, member: Member, axis: int, gravity: float) -> Hinge:
    """With a strength that follows the axial force, by eq. 7.4.4."""
    whole = hinge.positive.strength / member.M_CE[axis]
    strength = whole * max(hinges.moment_under(member, axis, gravity), 0.01 * member.M_CE[axis])
    curve = replace(hinge.positive, strength=strength)
    rows = hinges.interaction(member, axis, whole)
    return replace(hinge, positive=curve, negative=curve, interaction=rows)


def panel_hinges(panel: Panel) -> Iterator[Hinge]:
    """A spring at each beam's end stands for the panel, and yields at that beam's share of it."""
    row = hinges.scaled(tables.PANEL_HINGE, panel.yield_strain)
    peak = 1 + tables.PANEL_HARDENING * tables.PANEL_HINGE[hinges.A]

    def explain() -> Iterator[Step]:
        yield from panel.steps()
        yield Step("θy", panel.yield_strain, "rad", "0.55 Fye / G")
        yield from hinges.row_steps(row, "rad", _TABLE)

    for end in panel.ends:
        curve = hinges.backbone(end.M_ye * panel.V_CE / panel.V_PZ, row, peak)
        yield Hinge(
            subject=panel.column, element=end.beam, at=_ENDS[end.end], action="My", positive=curve,
            negative=curve, cyclic="kinematic", check="steel-panel-hinge",
            title=Text("Panel zone hinge", "패널존 소성힌지"), clause="table 7.4.2",
            steps=LazySteps(explain),
        )  # fmt: skip


def _tension_hinge(frame: Frame, member: Member, length: float) -> Hinge:
    D_T = hinges.axial_deformation(member, member.T_CE, length)
    row = hinges.scaled(tables.FRAME_TENSION_HINGE, D_T)
    steps = (
        Step("TCE", member.T_CE, "kN", "A Fye"),
        Step("ΔT", D_T, "mm", "TCE L / (E A)"),
        *hinges.row_steps(row, "mm", tables.named("7.5.2")),
    )
    return Hinge(
        subject=frame.id, element=frame.id, at="middle", action="N",
        positive=hinges.backbone(member.T_CE, row), negative=hinges.UNYIELDING, cyclic="kinematic",
        check="steel-tension-hinge", clause="table 7.5.2", steps=steps,
        title=Text("Steel beam or column in tension", "인장을 받는 철골 보·기둥"),
    )  # fmt: skip


def _softened(column: Frame, ratio: float) -> Check:
    """The model is made before its axial forces are known, so τb is an input."""
    tau = max(4 * ratio * (1 - ratio), 0.01)
    why = Text(
        f"Gravity alone gives P = {ratio:.2f} Py, so its stiffness must be cut by τb = {tau:.2f}.",
        f"중력하중에 의한 축력이 {ratio:.2f} Py이므로 휨강성에 τb = {tau:.2f}를 적용해야 합니다.",
    )
    missing = joined(why, supply(column, "tau_b"))
    return not_checked(column, "steel-column-hinge", _COLUMN, "7.4.2.2 (1)", missing)
