"""The unbalanced load where braces meet inside a beam's span, 7.5.4.1 (2)."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from naejin.kernel.checks import Check, Step, status_of
from naejin.kernel.context import Run
from naejin.kernel.elements import AXES, Axis, Beam, Brace, Column, Frame, Wall
from naejin.kernel.geometry import SAME_FLOOR
from naejin.kernel.systems import MIDDLE, MY, VZ, Gravity, N
from naejin.kernel.text import Text
from naejin.plugins.guideline.inputs import not_checked, number
from naejin.plugins.systems.concrete.arrays import GRAVITY_FACTOR
from naejin.plugins.systems.concrete.columns import column_section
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
    "chevron-support": Text("Girder under unbalanced braces", "가새 비균형하중을 지지하는 큰보"),
}
_UNCOMPUTED = {
    "chevron-beam": ("a beam that is no steel span", "양단 지지 철골보가 아닌 보"),
    "chevron-support": ("a beam that this girder carries", "이 큰보가 지지하는 보"),
}
_ROUND_OFF = 1.0  # N: what a balanced X leaves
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
    for span, apexes in spans.items():
        yield from _beam_checks(run, beams[span], span, apexes, gravity)
    reactions = [own for span, apexes in spans.items() for own in _reactions(run, span, apexes)]
    yield from _support_checks(run, reactions, gravity)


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
    run: Run, beam: Beam, span: tuple[str, str], apexes: Sequence[Apex], gravity: Gravity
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
        yield from (_stated([apex], beam, direction, "chevron-beam") for apex in apexes)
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


def _stated(apexes: Sequence[Apex], beam: Beam, direction: Axis | None, check: str) -> Check:
    """Against a strength that the engineer gives, for a beam that is no steel span."""
    given = [[kn for brace in apex.braces if (kn := number(brace, "apex_kn"))] for apex in apexes]
    if all(given):
        rated = zip(apexes, (min(own) * 1e3 for own in given), strict=True)
        apex, strength = max(rated, key=lambda pair: pair[0].load / pair[1])
        steps = [*apex.steps, Step("Q", apex.load, "kN", note=_BEYOND)]
        return _check(beam, check, apex.load, strength, "kN", steps, direction)
    apex = apexes[given.index([])]
    en, ko = _UNCOMPUTED[check]
    why = Text(
        f"The braces leave {apex.load / 1e3:.0f} kN unbalanced on {en}. "
        "Work out what it and its supports can carry beyond gravity.",
        f"{ko}에 가새의 비균형하중 {apex.load / 1e3:.0f} kN이 작용합니다. "
        "보와 지지부재가 중력하중 외에 부담할 수 있는 강도를 산정하십시오.",
    )
    missing = joined(why, supply(apex.braces[0], "apex_kn"))
    return not_checked(beam, check, _TITLES[check], _CLAUSE, missing)


def _reactions(
    run: Run, span: tuple[str, str], apexes: Sequence[Apex]
) -> Iterator[tuple[str, float, Apex]]:
    """Where each load goes, with its share. An overhang's goes whole to the root."""
    framing, L = framing_of(run), framing_of(run).distance(*span)
    for apex in apexes:
        ends = [j for j in span if j != apex.joint and not _is_tip(run, j)]
        for joint in ends:
            yield joint, 1 - framing.distance(joint, apex.joint) / L * (len(ends) > 1), apex


def _is_tip(run: Run, joint: str) -> bool:
    framing = framing_of(run)
    return len(framing.at(joint, Frame)) < 2 and not framing.grounded(joint)


def _support_checks(
    run: Run, reactions: Sequence[tuple[str, float, Apex]], gravity: Gravity
) -> Iterator[Check]:
    """Each column takes the reactions of all such beams above it."""
    framing, loads = framing_of(run), defaultdict[str, float](float)
    girders = defaultdict[str, dict[str, Apex]](dict)
    for start, share, apex in reactions:
        joint, seen = start, set[str]()
        while (below := _columns(run, joint, up=False)) and joint not in seen:
            seen.add(joint)
            loads[below[0].id] += share * max(max(apex.down) - apex.propped, 0.0)
            joint = below[0].joints[0]
        # A V lifts its beam against the columns that its braces hang from.
        heads = (j for brace in apex.braces for j in framing.line(brace).joints)
        top, lifted = max(framing.point(j)[2] for j in heads), start
        while framing.point(lifted)[2] < top - SAME_FLOOR and (above := _columns(run, lifted)):
            loads[above[0].id] += share * max(apex.propped - min(apex.down), 0.0)
            lifted = above[0].joints[-1]
        if apex.load > _ROUND_OFF and (girder := _girder(run, joint, apex)):
            girders[girder.id][apex.joint] = apex
    for name, apexes in girders.items():
        beam = run.building.elements[name]
        assert isinstance(beam, Beam)
        yield _stated(list(apexes.values()), beam, None, "chevron-support")
    for name, push in loads.items():
        column = run.building.elements[name]
        assert isinstance(column, Column)
        if push > _ROUND_OFF:
            yield from _column_check(run, column, push, gravity)


def _girder(run: Run, joint: str, apex: Apex) -> Beam | None:
    """The beam that takes a reaction which has reached no support or wall."""
    framing = framing_of(run)
    joints, loaded = framing.tied(joint), _spanning(run, apex.joint)
    if any(j in framing.supports or framing.on_wall(j) for j in joints) or not loaded:
        return None
    beams = (b for j in joints for b in framing.at(j, Beam) if b.id not in framing.line(loaded).ids)
    return max(beams, key=lambda beam: beam.section.iy, default=None)


def _columns(run: Run, joint: str, up: bool = True) -> list[Column]:
    framing = framing_of(run)
    met = ((j, column) for j in framing.tied(joint) for column in framing.at(j, Column))
    return [column for j, column in met if column.joints[-1 if up else 0] != j]


def _column_check(run: Run, column: Column, push: float, gravity: Gravity) -> Iterator[Check]:
    if is_steel(column) and isinstance(member := member_of(run, column), Member):
        strength, steps = member.P_CL.P, [*member.steps, *compression_steps(member)]
    elif column.material.kind == "concrete":
        if isinstance(section := column_section(run, column), Text):
            yield not_checked(column, "chevron-column", _TITLES["chevron-column"], _CLAUSE, section)
            return
        strength = section.compression_strength
        steps = [*section.steps, Step("Pn", strength, "kN", "0.8 (0.85 fck (Ag − Ast) + fy Ast)")]
    else:
        return  # it is `not_checked` already
    P_G = _gravity_load(gravity, column)
    steps += [
        Step("PG", P_G, "kN", note=_GRAVITY),
        Step("ΣR", push, "kN", note=Text("From the beams under braces", "가새 보의 반력 합")),
    ]
    yield _check(column, "chevron-column", P_G + push, strength, "kN", steps, None)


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
