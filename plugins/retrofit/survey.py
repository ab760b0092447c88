"""One linear look at a building, cut down to what a search ranks and a comparison shows."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import NamedTuple, TypeVar

import numpy as np

from naejin.kernel.checks import Check, Status, Verdict
from naejin.kernel.context import Run
from naejin.kernel.elements import AXES, Axis, Column, Element
from naejin.kernel.errors import AnalysisError
from naejin.kernel.project import Project
from naejin.kernel.systems import FACE_I, MY, MZ, VY, VZ, N
from naejin.kernel.units import Array
from naejin.plugins.guideline.gravity import with_gravity
from naejin.plugins.methods.detailed.settings import DriftLimit
from naejin.plugins.methods.linear.analysis import linear_models
from naejin.plugins.methods.linear.earth import with_earth
from naejin.plugins.methods.linear.earthquake import EX, TX
from naejin.plugins.methods.linear.judging import Basis, Judged, Loading, judge
from naejin.plugins.methods.linear.limits import twist
from naejin.plugins.methods.linear.procedure import basis_of
from naejin.plugins.methods.linear_dynamic import method as dynamic
from naejin.plugins.methods.linear_static import method as static
from naejin.plugins.retrofit.gaps import gap_checks

Place = tuple[str, str, Axis]  # structure, storey, direction
_LOADS = {"linear-static": static.load, "linear-dynamic": dynamic.load}
_WORST_RATIO = 5.0  # beyond this, one hopeless check would drown the rest


class Shape(NamedTuple):
    """A storey along one direction, under the strongest earthquake."""

    twist: float  # the greatest displacement over the mean
    dcr: float  # eq. 4.2.2
    dcr_step: float  # over the lesser of its neighbours'
    drift_step: float  # its mean drift over that of the storey above


class Loads(NamedTuple):
    """On a column or a support. The earthquake's are elastic, and of either sign."""

    gravity: float
    axial: float
    shear: float
    moment: float


K = TypeVar("K")
V = TypeVar("V", Shape, Loads)


@dataclass
class Survey:
    """Where there are several analysis models, it holds the worst of them."""

    meets: bool = True  # nothing fails, and the procedure is within its limits
    shortfall: float = 0.0
    unchecked: set[tuple[str, str]] = field(default_factory=set)
    drift_limits: list[DriftLimit] = field(default_factory=list)
    shapes: dict[Place, Shape] = field(default_factory=dict)
    columns: dict[str, Loads] = field(default_factory=dict)
    supports: dict[str, Loads] = field(default_factory=dict)


def linear_procedure(project: Project) -> str:
    """The dynamic one, unless the project asks for the static one alone."""
    named = _LOADS.keys() & project.evaluation.procedures
    return "linear-static" if named == {"linear-static"} else "linear-dynamic"


def survey(run: Run) -> Survey | None:
    """None where the building cannot be analysed. No file is read, so any worker can do it."""
    name, found = linear_procedure(run.project), Survey()
    building = with_gravity(run.building, run.project)
    strongest = max(run.objectives, key=lambda objective: objective.return_period)
    try:
        for structure, part in building.structures().items():
            own = replace(run, building=part, assumptions={})
            for model in linear_models(own):
                basis = basis_of(own, model.gravity, model.sway(), model.secondaries)
                for objective in run.objectives:
                    loading = _LOADS[name](own, model, basis, objective)
                    loading = with_earth(own, model, basis, loading)
                    judged = judge(own, name, basis, loading)
                    _rate(found, judged, list(gap_checks(part, objective, judged.storeys)))
                    if objective == strongest:
                        _keep_worst(found.shapes, _shapes(structure, basis, loading, judged))
                        _add_loads(found, basis, loading)
    except AnalysisError:
        return None
    return found


def drift_limits(checks: Sequence[Check]) -> Iterator[DriftLimit]:
    for check in checks:
        if check.check == "drift" and check.objective and check.direction and check.capacity:
            level, ratio = check.objective.level, check.capacity
            yield DriftLimit(
                storey=check.storey, direction=check.direction, level=level, ratio=ratio
            )


def _rate(found: Survey, judged: Judged, gaps: Sequence[Check]) -> None:
    result, checks = judged.result, [*judged.checks, *gaps]
    closed = any(gap.status is Status.FAIL for gap in gaps)
    found.meets &= result.within_limits and result.verdict is not Verdict.FAIL and not closed
    # A storey that stops failing is left open by members that were unchecked all along.
    members = (c for c in checks if c.subject != c.storey)
    found.unchecked |= {(c.subject, c.check) for c in members if c.status is Status.NOT_CHECKED}
    found.drift_limits += drift_limits(checks)
    # The storeys' checks decide, but move in steps; the members' ratios show the way between them.
    ratios = [(min(c.ratio or 0.0, _WORST_RATIO), c.subject == c.storey) for c in checks]
    found.shortfall += sum((r - 1) * (1 if deciding else 0.02) for r, deciding in ratios if r > 1)
    found.shortfall += sum(min(x.value / x.limit - 1, 1.0) for x in judged.limits if x.bars)
    found.shortfall += 0.1 * max((r for r, deciding in ratios if deciding), default=0.0)


def _shapes(structure: str, basis: Basis, loading: Loading, judged: Judged) -> dict[Place, Shape]:
    layout, cases, shapes = basis.layout, loading.cases, {}
    dcrs = {key: dcr for limit in judged.limits for key, dcr in limit.mean_dcrs.items()}
    rows = {s.name: layout.lines.storeys == layout.model.storeys.index(s) for s in basis.storeys}
    names = [name for name, own in rows.items() if own.any()]
    for k, axis in enumerate(AXES):
        dcr = [dcrs[name, axis] for name in names]
        drift = [abs(float(cases.drifts[rows[name], EX + k, k].mean())) for name in names]
        softness = [own / above if above else 0.0 for own, above in pairwise([*drift, 0.0])]
        for name, *own in zip(names, dcr, _steps(dcr), softness, strict=True):
            most, mean = twist(*(cases.sways[rows[name], case + k, k] for case in (EX, TX)))
            shapes[structure, name, axis] = Shape(most / mean if mean else 1.0, *own)
    return shapes


def _steps(values: Sequence[float]) -> list[float]:
    steps = [0.0] * len(values)
    for pair in pairwise(range(len(values))):
        for own, other in (pair, pair[::-1]):
            if values[other] > 0:
                steps[own] = max(steps[own], values[own] / values[other])
    return steps


def _add_loads(found: Survey, basis: Basis, loading: Loading) -> None:
    layout, gravity, quake = basis.layout, basis.gravity, loading.earthquake.effects
    ids = [column.id for column in layout.model.all(Column)]
    forces = np.abs(quake.forces[layout.of(ids)]).max(axis=2)
    columns = _loads(-gravity.gravity(ids)[:, FACE_I, N], forces, N, (VY, VZ), (MY, MZ))
    _keep_worst(found.columns, dict(zip(ids, columns, strict=True)))
    joints = [s.joint for s in layout.model.supports if s.fixed[2] or s.springs[2]]
    # A footing on springs is held at a joint of its own, which is tied to the one that it bears.
    borne = {link.master: link.slaves[0] for link in layout.model.rigid_links if link.slaves}
    names = [
        joint if layout.model.graph.at(joint, Element) else borne.get(joint, joint)
        for joint in joints
    ]
    reactions = layout.at_supports(joints, quake.reactions)
    supports = _loads(gravity.gravity_reactions(joints)[:, 2], reactions, 2, (0, 1), (3, 4))
    _keep_worst(found.supports, dict(zip(names, supports, strict=True)))


def _loads(
    gravity: Array, quake: Array, axial: int, shears: Sequence[int], moments: Sequence[int]
) -> list[Loads]:
    """`quake` is (n, c, 6)."""
    parts = [np.linalg.norm(quake[..., list(own)], axis=2) for own in ((axial,), shears, moments)]
    return [Loads(*row) for row in np.c_[gravity, np.max(parts, axis=2).T].tolist()]


def _keep_worst(kept: dict[K, V], new: Mapping[K, V]) -> None:
    for key, values in new.items():
        kept[key] = type(values)(*map(max, values, kept.get(key, values)))
