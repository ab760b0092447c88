"""The unbalanced load where braces meet inside a beam's span, 7.5.4.1 (2)."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from naejin.kernel.checks import Check, Step, status_of
from naejin.kernel.context import Run
from naejin.kernel.elements import AXES, Axis, Beam, Brace, Column, Frame, Wall
from naejin.kernel.systems import MIDDLE, MY, VZ, Gravity, N
from naejin.kernel.text import Text
from naejin.plugins.guideline.inputs import not_checked, number
from naejin.plugins.systems.concrete.arrays import GRAVITY_FACTOR
from naejin.plugins.systems.steel.combined import FORCE_CONTROLLED, compression_steps, flexure_steps
from naejin.plugins.systems.steel.framing import Y, Z, framing_of, pinned
from naejin.plugins.systems.steel.hinges import sway_forces
from naejin.plugins.systems.steel.members import Member, joined, supply
from naejin.plugins.systems.steel.reading import is_steel, member_of

BUCKLED = 0.3  # the share of PCE that the brace in compression keeps
_CLAUSE = "7.5.4.1 (2)"
_TITLES = {
    "chevron-beam": Text("Beam under unbalanced braces", "가새 비균형하중을 받는 보"),
    "chevron-shear": Text("Shear under unbalanced braces", "가새 비균형하중에 의한 전단"),
    "chevron-connection": Text(
        "Connection under unbalanced braces", "가새 비균형하중을 받는 접합부"
    ),
    "chevron-column": Text("Column under unbalanced braces", "가새 비균형하중을 받는 기둥"),
}
_GRAVITY = Text("Under 1.1 (D + 0.25 L)", "1.1 (D + 0.25 L)에 의한 값")
_HELD = Text(
    "Q a b min(a, b) / L² for rigid ends, at most what their columns and connections hold",
    "강접 단부의 Q a b min(a, b) / L², 기둥과 접합부의 휨강도 이하",
)
_BEYOND = Text("Less what the braces carried of gravity", "가새가 부담하던 중력하중 반영")


@dataclass(frozen=True)
class Apex:
    joint: str
    braces: Sequence[Brace]
    down: tuple[float, float]  # the braces' pull on the beam, for a sway each way
    along: float
    propped: float  # their downward pull under gravity
    steps: Sequence[Step]

    @property
    def load(self) -> float:
        """What is new to the beam, in size."""
        return max(abs(down - self.propped) for down in self.down)


def chevron_checks(run: Run, members: Mapping[str, Member], gravity: Gravity) -> Iterator[Check]:
    """`members` are the braces against sway."""
    framing, spans = framing_of(run), dict[tuple[str, str], list[Apex]]()
    ends = (run.building.elements[name] for name in members)
    joints = {f.joints[end]: None for f in ends if isinstance(f, Brace) for end in (0, -1)}
    beams: dict[tuple[str, str], Beam] = {}
    for joint in joints:
        if beam := _spanning(run, joint):
            braces = [brace for brace in framing.braces_at(joint) if brace.id in members]
            span = framing.span(beam)
            spans.setdefault(span, []).append(_apex(run, joint, beam, braces, members, gravity))
            beams[span] = beam
    pushes: dict[str, float] = {}
    for span, apexes in spans.items():
        yield from _beam_checks(run, beams[span], span, apexes, gravity, pushes)
    yield from _column_checks(run, pushes, gravity)


def _spanning(run: Run, joint: str) -> Beam | None:
    """The beam that must carry a load at this joint to its ends."""
    framing = framing_of(run)
    on_post = any(column.joints[0] != joint for column in framing.at(joint, Column))
    if on_post or joint in framing.supports or framing.at(joint, Wall):
        return None
    beams = framing.at(joint, Beam)
    through = [beam for beam in beams if joint in framing.line(beam).joints[1:-1]]
    return max(through or beams, key=lambda beam: beam.section.iy, default=None)


def _apex(
    run: Run,
    joint: str,
    beam: Beam,
    braces: Sequence[Brace],
    members: Mapping[str, Member],
    gravity: Gravity,
) -> Apex:
    framing = framing_of(run)
    sway = max((framing.axes[b.id][0] * (1, 1, 0) for b in braces), key=np.linalg.norm)
    pulls, propped, steps = np.zeros((2, 3)), 0.0, []
    at_rest = GRAVITY_FACTOR * gravity.gravity([brace.id for brace in braces])[:, MIDDLE, N]
    for brace, force in zip(braces, at_rest.tolist(), strict=True):
        member, away = members[brace.id], framing.away(brace, joint)
        if joint in brace.joints[1:-1]:
            continue
        # The floors above sway further than this one, and those below less.
        forces = sway_forces(member, float(away @ sway * away[2]), BUCKLED)
        pulls += np.outer(forces, away)
        propped -= force * away[2]
        steps += [
            Step("TCE", member.T_CE, "kN", note=brace.id),
            Step("PCE", member.P_CE.P, "kN", note=brace.id),
            Step("sin θ", abs(float(away[2])), note=brace.id),
        ]
    first, second = (-pulls[:, 2]).tolist()
    along = float(np.abs(pulls @ framing.axes[beam.id][0]).max())
    steps += [
        Step("Qb", max(first, second, key=abs), "kN", "Σ (TCE − 0.3 PCE) sin θ"),
        Step("H", along, "kN", "Σ (TCE + 0.3 PCE) cos θ"),
    ]
    return Apex(joint, braces, (first, second), along, propped, steps)


def _beam_checks(
    run: Run,
    beam: Beam,
    span: tuple[str, str],
    apexes: Sequence[Apex],
    gravity: Gravity,
    pushes: dict[str, float],
) -> Iterator[Check]:
    framing, L = framing_of(run), framing_of(run).distance(*span)
    ids = framing.line(beam).ids
    ends = [next(f for f in framing.at(joint, Frame) if f.id in ids) for joint in span]
    inside = {f.id: f for apex in apexes for f in framing.at(apex.joint, Frame) if f.id in ids}
    steps = [step for apex in apexes for step in apex.steps]
    direction = AXES[int(np.abs(framing.axes[beam.id][0][:2]).argmax())]
    member = member_of(run, beam) if is_steel(beam) else None
    shares = [framing.distance(span[0], apex.joint) / L for apex in apexes]
    overhung = framing.cantilever(beam) or any(apex.joint in span for apex in apexes)
    if not isinstance(member, Member) or overhung:
        yield from (_stated(apex, beam, direction) for apex in apexes)
        return
    at_rest = GRAVITY_FACTOR * np.abs(gravity.gravity([*inside, *(end.id for end in ends)]))
    M_G, V_G = (float(at_rest[..., k].max()) for k in (MY, VZ))
    loose = [pinned(end, int(end.joints[0] != j)) for end, j in zip(ends, span, strict=True)]
    fixed = not any(loose) and not framing.determinate(beam)
    simple, held, reactions = 0.0, 0.0, np.zeros(2)
    for apex, a in zip(apexes, shares, strict=True):
        simple += apex.load * L * a * (1 - a)
        held += apex.load * L * a * (1 - a) * min(a, 1 - a) * fixed
        reactions += apex.load * np.array([1 - a, a])
        steps.append(Step("Q", apex.load, "kN", note=_BEYOND))
        for joint, share in zip(span, (1 - a, a), strict=True):
            pushes[joint] = pushes.get(joint, 0.0) + share * max(max(apex.down) - apex.propped, 0.0)
    held = min(held, *(_fixity(run, e, j, gravity) for e, j in zip(ends, span, strict=True)))
    M = M_G + simple - held
    P, V = sum(apex.along for apex in apexes) / 2, V_G + float(reactions.max())
    ratio = P / member.P_CL.P + M / member.M_CL[0]
    steps.append(Step("L", L, "mm"))
    bent = [
        *member.steps, *compression_steps(member), *flexure_steps(member, expected=False), *steps,
        Step("MG", M_G, "kN·m", note=_GRAVITY),
        Step("Me", held, "kN·m", note=_HELD),
        Step("MUF", M, "kN·m", "MG + Q a b / L − Me"),
        Step("PUF", P, "kN", "H / 2"),
        Step("ratio", ratio, "", "PUF / PCL + MUF / MCLx"),
    ]  # fmt: skip
    yield _check(beam, "chevron-beam", ratio, 1.0, "", bent, direction)
    steps += [Step("VG", V_G, "kN", note=_GRAVITY), Step("VUF", V, "kN", "VG + Q max(a, b) / L")]
    V_CL = member.V_CE[0] * member.steel.Fy / member.steel.Fye
    sheared = [*steps, Step("VCL", V_CL, "kN", "0.6 Fy Aw Cv")]
    yield _check(beam, "chevron-shear", V, V_CL, "kN", sheared, direction)
    pins = {end.id for end, free in zip(ends, loose, strict=True) if free}
    for end in {end.id: end for end in ends}.values():
        if strength := number(end, "connection_shear_kn"):
            yield _check(end, "chevron-connection", V, strength * 1e3, "kN", steps, direction)
        elif end.id in pins:
            title, missing = _TITLES["chevron-connection"], supply(end, "connection_shear_kn")
            yield not_checked(end, "chevron-connection", title, _CLAUSE, missing)


def _fixity(run: Run, beam: Frame, joint: str, gravity: Gravity) -> float:
    """The moment that the steel columns at a beam's end, and its connection, can hold."""
    framing, strength = framing_of(run), 0.0
    for column in filter(is_steel, framing.at(joint, Column)):
        if isinstance(member := member_of(run, column), Member):
            shares = np.abs(framing.axes[column.id][[Y, Z]] @ framing.axes[beam.id][Y])
            axis, end = int(shares.argmax()), int(column.joints[0] != joint)
            left = 1 - _gravity_load(gravity, column) / member.P_CL.P
            strength += member.M_CL[axis] * max(left, 0.0) * (not pinned(column, end, (Y, Z)[axis]))
    return min(strength, (number(beam, "connection_moment_knm") or np.inf) * 1e6)


def _gravity_load(gravity: Gravity, column: Frame) -> float:
    return GRAVITY_FACTOR * float(-gravity.gravity([column.id])[..., N].min())


def _stated(apex: Apex, beam: Beam, direction: Axis) -> Check:
    """Against a strength that the engineer gives, for a beam that is no steel span."""
    stated = [kn for brace in apex.braces if (kn := number(brace, "apex_kn"))]
    if stated:
        steps = [*apex.steps, Step("Q", apex.load, "kN", note=_BEYOND)]
        return _check(beam, "chevron-beam", apex.load, min(stated) * 1e3, "kN", steps, direction)
    why = Text(
        f"The braces leave {apex.load / 1e3:.0f} kN unbalanced on a beam that is no steel span. "
        "Work out what it and its supports can carry beyond gravity.",
        f"양단 지지 철골보가 아닌 보에 가새의 비균형하중 {apex.load / 1e3:.0f} kN이 작용합니다. "
        "보와 지지부재가 중력하중 외에 부담할 수 있는 강도를 산정하십시오.",
    )
    missing = joined(why, supply(apex.braces[0], "apex_kn"))
    return not_checked(beam, "chevron-beam", _TITLES["chevron-beam"], _CLAUSE, missing)


def _column_checks(run: Run, pushes: Mapping[str, float], gravity: Gravity) -> Iterator[Check]:
    """Each steel column takes the reactions of all such beams above it."""
    framing, loads = framing_of(run), dict[str, float]()
    for joint, push in pushes.items():
        while below := [c for c in framing.at(joint, Column) if c.joints[0] != joint]:
            loads[below[0].id] = loads.get(below[0].id, 0.0) + push
            joint = below[0].joints[0]
    for name, push in loads.items():
        column = run.building.elements[name]
        assert isinstance(column, Column)
        if is_steel(column) and isinstance(member := member_of(run, column), Member):
            P_G = _gravity_load(gravity, column)
            steps = [
                *member.steps,
                *compression_steps(member),
                Step("PG", P_G, "kN", note=_GRAVITY),
                Step("ΣR", push, "kN", note=Text("From the beams above", "상부 보의 반력 합")),
            ]
            yield _check(column, "chevron-column", P_G + push, member.P_CL.P, "kN", steps, None)


def _check(
    frame: Frame,
    check: str,
    demand: float,
    capacity: float,
    unit: str,
    steps: Sequence[Step],
    direction: Axis | None,
) -> Check:
    return Check(
        subject=frame.id, check=check, title=_TITLES[check], clause=_CLAUSE,
        status=status_of(demand, capacity), demand=demand, capacity=capacity, unit=unit,
        storey=frame.storey, direction=direction, mode=FORCE_CONTROLLED, steps=tuple(steps),
    )  # fmt: skip
