"""Turns the systems' arrays into check records, and into each member's standing."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, fields, replace
from itertools import repeat

import numpy as np

from naejin.kernel.building import Building
from naejin.kernel.checks import Check, LazySteps, Level, Objective, Status, status_of
from naejin.kernel.context import Run
from naejin.kernel.elements import AXES, Axis, Element, Footing, Frame, Wall
from naejin.kernel.errors import InputError
from naejin.kernel.systems import Actions, Demands
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.guideline.inputs import not_checked
from naejin.plugins.methods.detailed.models import systems_in_scope

Finding = Actions | Check
_UNCOMPUTED = Text("The check gave no number.", "검토값이 계산되지 않았습니다.")
_INFILL_IGNORED = Text(
    "Infill failure does not count against collapse prevention (4.6 (9)).",
    "붕괴방지 판정에는 조적채움벽의 파괴를 고려하지 않습니다(4.6 (9)).",
)
_MEMBER = Text("Member", "부재")
_NO_FOOTINGS = Text(
    'No footings are given. Add them, or set out_of_scope = ["foundation"] under [evaluation].',
    '기초 정보가 없습니다. 기초를 입력하거나 [evaluation]에 out_of_scope = ["foundation"]을 '
    "지정하십시오.",
)


@dataclass
class Standing:
    """By subject, the worst ratio along x and along y."""

    at_level: dict[str, tuple[float, float]] = field(default_factory=dict)
    at_collapse: dict[str, tuple[float, float]] = field(default_factory=dict)
    failed_infill: set[str] = field(default_factory=set)


def findings(run: Run, model: Building, demands: Demands) -> list[Finding]:
    """What every system in scope says. One that raises is named, and its members go unchecked."""
    found: list[Finding] = []
    for system, elements in systems_in_scope(run, model):
        try:
            found += list(system.actions(run, model, elements, demands))
        except InputError:
            raise
        except Exception as error:
            run.registry.failed(system.id, error)
    return [f for f in found if isinstance(f, Check) or len(f.subjects)]


def spread(values: Array, actions: Actions, combinations: int) -> Array:
    return np.broadcast_to(values, (len(actions.subjects), combinations))


def ratios(actions: Actions, combinations: int) -> Array:
    """(n, c): infinite for a demand with no capacity, and NaN where either is NaN."""
    demand, capacity = actions.demand, actions.capacity
    with np.errstate(divide="ignore", invalid="ignore"):
        ratio = np.true_divide(demand, capacity)
    if not np.all(capacity > 0):
        ratio = np.where(capacity <= 0, np.where(demand <= capacity, 0.0, np.inf), ratio)
        ratio = np.where(np.isnan(demand), np.nan, ratio)
    return spread(ratio, actions, combinations)


def by_direction(values: Array, directions: Sequence[Axis]) -> Array:
    """(n, 2): the greatest over each direction's combinations, passing over NaN."""
    along = np.array(directions)
    return np.stack(
        [np.fmax.reduce(values[:, along == axis], axis=1, initial=0.0) for axis in AXES], axis=1
    )


def rate_members(
    run: Run,
    model: Building,
    procedure: str,
    objective: Objective,
    combinations: Sequence[str],
    directions: Sequence[Axis],
    find: Callable[[Level], Sequence[Finding]],
) -> tuple[list[Check], Standing]:
    """`find` gives the findings under this hazard, judged at a level.

    Table 4.6.2 lets some members miss the objective's level if they still prevent collapse, so it
    is asked again for that level when any do.
    """
    found = find(objective.level)
    count = len(combinations)
    rated = [(f, ratios(f, count)) for f in found if isinstance(f, Actions)]
    ready = [f for f in found if isinstance(f, Check)]
    standing = Standing(_worst(rated, ready, directions))
    standing.at_collapse = standing.at_level
    if objective.level != "CP" and any(max(pair) > 1 for pair in standing.at_level.values()):
        lower = find("CP")
        again = [(f, ratios(f, count)) for f in lower if isinstance(f, Actions)]
        worst = _worst(again, [f for f in lower if isinstance(f, Check)], directions)
        standing.at_collapse = standing.at_level | worst
    checks = [
        replace(check, procedure=procedure, objective=objective)
        for check in (*ready, *_unanswered(run, model, found))
    ]
    for actions, ratio in rated:
        records = _records(model, procedure, objective, combinations, directions, actions, ratio)
        for record in records:
            if actions.infill and record.status is Status.FAIL:
                standing.failed_infill.add(record.subject)
                if objective.level == "CP":
                    record = replace(record, status=Status.NOT_APPLICABLE, missing=_INFILL_IGNORED)
            checks.append(record)
    for check in ready:
        if check.status is Status.FAIL and _is_infill(model, check.subject):
            standing.failed_infill.add(check.subject)
            standing.at_level.pop(check.subject, None)
            standing.at_collapse.pop(check.subject, None)
    return checks, standing


def _is_infill(model: Building, subject: str) -> bool:
    element = model.elements.get(subject)
    return isinstance(element, Wall) and element.role != "structural"


def _worst(
    rated: Iterable[tuple[Actions, Array]], ready: Iterable[Check], directions: Sequence[Axis]
) -> dict[str, tuple[float, float]]:
    parts = [(a.subjects, by_direction(ratio, directions)) for a, ratio in rated if not a.infill]
    for check in ready:
        if check.status is Status.FAIL:
            ratio = check.ratio if check.ratio and check.ratio > 1 else np.inf
            pair = [ratio if check.direction in (None, axis) else 0.0 for axis in AXES]
            parts.append(([check.subject], np.array([pair])))
    subjects, worst = greatest_by_subject(parts)
    return dict(zip(subjects, map(tuple, worst.tolist()), strict=True))


def greatest_by_subject(parts: Sequence[tuple[Sequence[str], Array]]) -> tuple[list[str], Array]:
    """Merges (subjects, (n, 2)) pairs, in which a subject may stand more than once."""
    index: dict[str, int] = {}
    rows = [
        [index.setdefault(subject, len(index)) for subject in subjects] for subjects, _ in parts
    ]
    worst = np.zeros((len(index), 2))
    for row, (_, values) in zip(rows, parts, strict=True):
        np.maximum.at(worst, row, values)
    return list(index), worst


def _records(
    model: Building,
    procedure: str,
    objective: Objective,
    combinations: Sequence[str],
    directions: Sequence[Axis],
    actions: Actions,
    ratio: Array,
) -> Iterator[Check]:
    """One for each subject, under its governing combination. A failure outranks a NaN."""
    governing = np.where(np.isnan(ratio), np.nextafter(1.0, 2.0), ratio).argmax(axis=1)
    rows = np.arange(len(governing))

    def picked(values: Array) -> list[float]:
        return list(spread(values, actions, len(combinations))[rows, governing].tolist())

    demands, capacities = picked(actions.demand), picked(actions.capacity)
    statuses, cases = list(map(status_of, demands, capacities)), governing.tolist()
    elements, modes = map(model.elements.get, actions.subjects), actions.modes
    if not (modes is None or isinstance(modes, Text)):
        modes = [modes[row] for row in range(len(cases))]  # too few would leave records half made
    checks = _in_bulk(
        len(statuses),
        subject=actions.subjects,
        check=repeat(actions.check),
        title=repeat(actions.title),
        clause=repeat(actions.clause),
        status=statuses,
        demand=demands,
        capacity=capacities,
        unit=repeat(actions.unit),
        procedure=repeat(procedure),
        objective=repeat(objective),
        storey=[element.storey if element else "" for element in elements],
        direction=[directions[case] for case in cases],
        combination=[combinations[case] for case in cases],
        mode=repeat(modes) if modes is None or isinstance(modes, Text) else modes,
        m=repeat(None) if actions.m is None else picked(actions.m),
        dcr=repeat(None) if actions.dcr is None else picked(actions.dcr),
        steps=map(LazySteps, repeat(actions.explain), range(len(cases)), cases),
    )
    for check in checks:
        if check.status is Status.NOT_CHECKED:
            check = replace(
                check, demand=None, capacity=None, m=None, dcr=None, steps=(), missing=_UNCOMPUTED
            )
        yield check


def _in_bulk(count: int, **columns: Iterable[object]) -> list[Check]:
    """Filled a field at a time. A frozen record's own constructor takes twice as long."""
    checks = [object.__new__(Check) for _ in range(count)]
    for entry in fields(Check):
        values = columns.get(entry.name, repeat(entry.default))
        deque(map(getattr(Check, entry.name).__set__, checks, values), maxlen=0)
    return checks


def _unanswered(run: Run, model: Building, found: Sequence[Finding]) -> Iterator[Check]:
    """Structure that no system spoke for."""
    scope = run.project.evaluation.out_of_scope
    answered = {e.id for system, own in run.systems() if system.id in scope for e in own}
    for finding in found:
        answered.update([finding.subject] if isinstance(finding, Check) else finding.subjects)
    for element in run.building.elements.values():
        if element.id not in answered and is_structure(element):
            yield not_checked(element, "member", _MEMBER, "4.1.6", _no_rule(element))
    if "foundation" not in scope:
        yield from _unfounded(model)


def is_structure(element: Element) -> bool:
    if isinstance(element, Wall):
        return element.role != "partition"
    return isinstance(element, Frame | Footing) and not element.stands_for


def _no_rule(element: Element) -> Text:
    material = getattr(element, "material", None)
    name = material.name if material else "?"
    return Text(
        f"No installed system checked this {element.kind} of {name}. Give its material in the "
        "schedule, or check it separately.",
        f"이 부재(재료 {name})를 검토한 구조시스템이 없습니다. 일람표에 재료를 지정하거나 별도로 "
        "검토하십시오.",
    )


def _unfounded(model: Building) -> Iterator[Check]:
    """One record for all the supported columns and walls that stand on no footing."""
    founded = {joint for footing in model.all(Footing) for joint in footing.joints}
    held = {s.joint for s in model.supports if s.fixed[2] or s.springs[2]}
    bare = [
        element.id
        for element in model.elements.values()
        if element.kind in ("column", "wall")
        and isinstance(element, Frame | Wall)
        and not held.isdisjoint(element.joints)
        and founded.isdisjoint(element.joints)
    ]
    # Columns may reach their supports through ground beams or links.
    bare = bare or ([] if founded else sorted(held))
    if bare:
        names = ", ".join(bare[:5]) + ", …" * (len(bare) > 5)
        yield Check(
            subject=model.storeys[0].name,
            check="foundation",
            title=Text("Foundations", "기초"),
            clause="8.5",
            status=Status.NOT_CHECKED,
            storey=model.storeys[0].name,
            missing=Text(f"{names}: {_NO_FOOTINGS.en}", f"{names}: {_NO_FOOTINGS.ko}"),
        )
