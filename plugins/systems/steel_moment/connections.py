"""Finds what each steel beam's ends are joined to, and checks those joints."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from naejin.kernel.checks import Check, Step
from naejin.kernel.context import Run
from naejin.kernel.elements import Beam, Brace, Column, Frame
from naejin.kernel.facts import Origin
from naejin.kernel.systems import MY, VZ, Actions, Demands
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.guideline.inputs import not_checked, number, words
from naejin.plugins.guideline.splices import free_length
from naejin.plugins.systems.concrete.arrays import Rating
from naejin.plugins.systems.steel.arrays import per_row, worst_by_subject
from naejin.plugins.systems.steel.combined import FORCE_CONTROLLED
from naejin.plugins.systems.steel.framing import STRAIGHT, Y, Z, framing_of, pinned
from naejin.plugins.systems.steel.members import joined, lacking, supply
from naejin.plugins.systems.steel.reading import ANCHORED, is_steel, member_of, on_concrete
from naejin.plugins.systems.steel.settings import SteelSettings
from naejin.plugins.systems.steel_moment import joints
from naejin.plugins.systems.steel_moment.joints import CONNECTION, Connection, End, Panel

_IN_PLANE = 0.2  # the least share of a beam's moment that counts in a panel
_MAY_YIELD = 0.75  # the VPZ/VCE above which a beam that hardens can make its panel yield
_STATED = {
    "connection_moment_knm": (1e6, "kN·m", "steel-connection-moment",
                              Text("Connection in bending", "접합부 휨")),
    "connection_shear_kn": (1e3, "kN", "steel-connection-shear",
                            Text("Connection in shear", "접합부 전단")),
}  # fmt: skip
_SIMPLE = Text(
    "Steel beams' shear connections, their joints to other steel beams, and the roots of "
    "cantilevers are taken to carry what reaches them. Give `connection_shear_kn` and "
    "`connection_moment_knm` in the schedule to check one.",
    "철골보의 전단접합부, 보-보 접합부와 캔틸레버 고정단은 작용력을 전달한다고 보았습니다. "
    "검토하려면 일람표의 `connection_shear_kn`, `connection_moment_knm`을 입력하십시오.",
)
_PARTIAL = Text(
    "Its connection is weaker than the members that it joins, so it is not fully restrained and "
    "section 7.4 does not apply (7.4.1 (3)). Set `connection` to `pinned` in the schedule, or "
    "evaluate it from tests (4.5).",
    "접합부가 연결된 부재보다 약하여 완전강접합이 아니므로 7.4절을 적용할 수 없습니다(7.4.1 (3)). "
    "일람표의 `connection`을 `pinned`로 지정하거나 실험(4.5)으로 평가하십시오.",
)
_LINKED = Text(
    "A link joins it to its column, so its connection is not read from table 7.4.1. Join the two "
    "at one joint in the model, or give the connection's strength.",
    "기둥에 링크로 연결되어 있어 표 7.4.1의 접합부로 검토할 수 없습니다. 모델에서 한 절점에 "
    "연결하거나 접합부 강도를 입력하십시오.",
)
_NO_PLATES = Text(
    "Steel joints have no continuity or doubler plates unless the schedule gives `continuity_mm` "
    "or `doubler_mm`.",
    "일람표에 `continuity_mm`, `doubler_mm`가 없는 철골 접합부는 연속판과 패널존 보강판이 없다고 "
    "보았습니다.",
)
_IN_GENERAL = Text(
    "Or set `connection` under [steel] for all beams.",
    "[steel]의 `connection`으로 모든 보에 지정할 수도 있습니다.",
)


def connections_of(run: Run) -> "Connections":
    return run.once(Connections, lambda: Connections(run))


class Connections:
    def __init__(self, run: Run) -> None:
        self.run, self.framing = run, framing_of(run)
        self.panels: list[Panel] = []
        self.rigid: dict[tuple[str, int], Connection] = {}  # by beam and end
        self.flexible: set[str] = set()  # joints whose panel may not be modelled as rigid
        # Ends that are checked against a strength from the schedule, by its key.
        self.stated: dict[str, list[tuple[Beam, int]]] = {key: [] for key in _STATED}
        self._missing: dict[str, Text] = {}
        self._anchored: set[tuple[str, int]] = set()  # the ends that are fixed to concrete
        meeting: dict[str, list[tuple[Beam, int]]] = {}
        for beam in filter(is_steel, run.building.all(Beam)):
            for end in (0, 1):
                if self._read(beam, end):
                    meeting.setdefault(beam.joints[-end], []).append((beam, end))
        for joint, ends in meeting.items():
            self._join(joint, ends)

    @cached_property
    def unchecked(self) -> list[Check]:
        elements = self.run.building.elements
        return [
            not_checked(elements[name], "steel-connection", CONNECTION, "7.4.1", missing)
            for name, missing in self._missing.items()
        ]

    def _columns(self, joint: str) -> list[Column]:
        """The one below comes first."""
        columns = filter(is_steel, self.framing.at(joint, Column))
        return sorted(columns, key=lambda column: column.joints[0] == joint)

    def _kind(self, beam: Beam, end: int) -> str | None:
        own = (words(beam, "connection_j") if end else None) or words(beam, "connection")
        if own or "connection_moment_knm" in beam.facts:
            return own
        return self.run.project.settings(SteelSettings).connection

    def _read(self, beam: Beam, end: int) -> bool:
        """Whether this end is a moment connection to a steel column."""
        joint, rigid = beam.joints[-end], not pinned(beam, end)
        columns, wanted = self._columns(joint), ["connection_shear_kn"]
        framed = bool(columns) and rigid and not self.framing.cantilever(beam)
        if rigid and not (framed and self._kind(beam, end)):
            wanted.append("connection_moment_knm")
        linked = not columns and any(map(self._columns, self.framing.tied(joint)))
        if not columns and on_concrete(self.run, joint):
            self._anchored.add((beam.id, end))
            if missing := lacking(beam, *wanted):
                self._missing[beam.id] = joined(ANCHORED, missing)
        elif linked and rigid and (missing := lacking(beam, "connection_moment_knm")):
            self._missing[beam.id] = joined(_LINKED, missing)
        elif lacking(beam, *wanted):
            self.run.assume(_SIMPLE)
        for key in wanted:
            if key in beam.facts:
                self.stated[key].append((beam, end))
        return framed

    def _join(self, joint: str, beams: Sequence[tuple[Beam, int]]) -> None:
        framing, columns = self.framing, self._columns(joint)
        column, member = columns[0], member_of(self.run, columns[0])
        self.run.assume(_NO_PLATES)
        ends, turns = [], []
        for beam, end in beams:
            own, kind = member_of(self.run, beam), self._kind(beam, end)
            if isinstance(own, Text) or isinstance(member, Text):
                unread = own if isinstance(own, Text) else member
                assert isinstance(unread, Text)
                self._missing.update((other.id, unread) for other, _ in beams)
                self.flexible.add(joint)
                return
            if kind is None and "connection_moment_knm" not in beam.facts:
                self._missing[beam.id] = joined(supply(beam, "connection"), _IN_GENERAL)
            elif missing := lacking(beam, *joints.NEEDS.get(kind or "", ())):
                self._missing[beam.id], kind = missing, None
            ends.append(End.of(beam, end, own, kind, framing.distance(*framing.span(beam))))
            turns.append(framing.axes[column.id][[Y, Z]] @ framing.axes[beam.id][Y] * (1 - 2 * end))
        assert not isinstance(member, Text)
        doubler, shares = number(column, "doubler_mm") or 0.0, np.array(turns)
        main, through = np.abs(shares).argmax(axis=1), joint in framing.line(column).joints[1:-1]
        for plane in (0, 1):
            rows = np.flatnonzero((np.abs(shares[:, plane]) > _IN_PLANE) | (main == plane)).tolist()
            if rows:
                senses = shares[rows, plane].tolist()
                own_ends = [ends[row] for row in rows]
                x, y = framing.axes[column.id][[Z, Y][plane], :2].tolist()
                height = float(np.mean([free_length(self.run, c, (x, y)) for c in columns]))
                panel = Panel(column.id, member, not plane, doubler, height, own_ends, senses)
                self.panels.append(panel)
                self.flexible.update(() if panel.rigid else [joint])
                for row in rows:
                    if main[row] == plane:
                        self.rigid[ends[row].beam, ends[row].end] = Connection(ends[row], panel)
                        if _partial(ends[row], panel, through):
                            self._missing.setdefault(ends[row].beam, _PARTIAL)

    def actions(self, demands: Demands) -> Iterator[Actions | Check]:
        yield from self.unchecked
        ids = list(dict.fromkeys(beam for beam, _ in self.rigid))
        rows = {name: row for row, name in enumerate(ids)}
        moments = demands.deformation_controlled(ids)[..., MY] if ids else np.zeros(0)

        def at(ends: Sequence[End]) -> Array:
            return moments[[rows[end.beam] for end in ends], :, [2 * end.end for end in ends]]

        found = []
        tabled = [c for c in self.rigid.values() if c.end.tabled and not demands.nonlinear]
        if tabled:
            rating = Rating.of(demands, [c.end.beam for c in tabled])
            found.append(joints.connection_actions(tabled, at([c.end for c in tabled]), rating))
        if panels := [p for p in self.panels if not (demands.nonlinear and may_yield(p))]:
            shears = np.array([panel.levers @ at(panel.ends) for panel in panels])
            rated = None if demands.nonlinear else Rating.of(demands, [p.column for p in panels])
            found.append(joints.panel_actions(panels, shears, rated))
        if stronger := [c for c in self.rigid.values() if c.end.kind and c.end.strength]:
            found.append(joints.overstrength_actions(stronger))
        for key, ends in self.stated.items():
            if ends:
                demand = [self._stated_demand(key, beam, end, demands) for beam, end in ends]
                found.append(_against_stated(key, ends, np.array(demand)))
        yield from map(worst_by_subject, found)

    def _stated_demand(self, key: str, beam: Beam, end: int, demands: Demands) -> Array:
        """(c,). A shear connection takes the whole force, unless flanges carry the rest."""
        own = demands.force_controlled([beam.id])[0, :, 2 * end]
        if key == "connection_moment_knm":
            return np.abs(own[:, MY])
        if (beam.id, end) not in self._anchored:
            whole = np.linalg.norm(own[:, :3], axis=1)
            return np.asarray(whole if pinned(beam, end) else np.abs(own[:, VZ]))
        # Its anchors also hold the braces that end there, and the other chord of a truss.
        framing, joint, force = self.framing, beam.joints[-end], np.zeros((len(own), 3))
        plan = framing.away(beam, joint)[:2]
        for other in filter(is_steel, framing.at(joint, Frame)):
            away, at = framing.away(other, joint)[:2], int(other.joints[0] != joint)
            along = away @ plan > STRAIGHT * np.linalg.norm(away) * np.linalg.norm(plan)
            if joint not in other.joints[1:-1] and (along or isinstance(other, Brace)):
                local = demands.force_controlled([other.id])[0, :, 2 * at, :3]
                force += (1 - 2 * at) * local @ framing.axes[other.id]
        return np.asarray(np.maximum(np.linalg.norm(force, axis=1), np.abs(own[:, VZ])))


def _partial(end: End, panel: Panel, through: bool) -> bool:
    """7.4.1 (3), for a connection that is known only by its strength."""
    beam, post = end.member, panel.member
    Z = post.profile.Zx if panel.strong else post.profile.Zy
    # A column that runs through the joint bends above and below it.
    weaker = min(beam.profile.Zx * beam.steel.Fy, (1 + through) * Z * post.steel.Fy)
    return end.kind is None and end.strength is not None and end.strength < weaker


def may_yield(panel: Panel) -> bool:
    return panel.V_PZ > _MAY_YIELD * panel.V_CE


def _against_stated(key: str, ends: Sequence[tuple[Frame, int]], demand: Array) -> Actions:
    scale, unit, check, title = _STATED[key]
    ids = [beam.id for beam, _ in ends]
    strength = per_row([number(beam, key) or 0.0 for beam, _ in ends]) * scale

    def explain(row: int, k: int) -> Iterator[Step]:
        beam, end = ends[row]
        where = beam.facts[key].where
        yield Step("QCL", float(strength[row, 0]), unit, origin=Origin.SCHEDULE, note=where)
        yield Step(f"QUF,{'ij'[end]}", float(demand[row, k]), unit)

    return Actions(
        check=check, title=title, clause="4.2.7", unit=unit, subjects=ids, demand=demand,
        capacity=strength, m=None, dcr=None, explain=explain, modes=FORCE_CONTROLLED,
    )  # fmt: skip
