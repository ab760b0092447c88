"""Checks of parts, such as bays or piers, reported for the element that they belong to."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from naejin.kernel.checks import Check, Status
from naejin.kernel.elements import Element
from naejin.kernel.systems import Actions
from naejin.kernel.text import Text
from naejin.kernel.units import Array


def by_row(values: Iterable[ArrayLike]) -> Array:
    """One value for each subject, as an (n, 1) array."""
    return np.array(list(values), dtype=float).reshape(-1, 1)


def worst_parts(actions: Actions) -> Actions:
    """Where a subject has several rows, keeps the worst. A row with NaN counts as the worst."""
    if len(set(actions.subjects)) == len(actions.subjects):
        return actions
    demand, capacity = np.broadcast_arrays(actions.demand, actions.capacity)
    ratios = (demand / np.maximum(capacity, 1e-12)).max(axis=1)
    # A proven failure outranks a missing number, which outranks any pass.
    order = np.argsort(np.nan_to_num(ratios, nan=1 + 1e-9), kind="stable")
    rows = sorted({actions.subjects[k]: int(k) for k in order}.values())

    def kept(values: Array | None) -> Array | None:
        return None if values is None else np.broadcast_to(values, demand.shape)[rows]

    modes = actions.modes
    return replace(
        actions,
        subjects=[actions.subjects[k] for k in rows],
        demand=demand[rows],
        capacity=capacity[rows],
        m=kept(actions.m),
        dcr=kept(actions.dcr),
        explain=lambda row, combination: actions.explain(rows[row], combination),
        modes=[modes[k] for k in rows] if isinstance(modes, Sequence) else modes,
    )


def not_applicable(element: Element, check: str, title: Text, clause: str, why: Text) -> Check:
    return Check(
        subject=element.id,
        check=check,
        title=title,
        clause=clause,
        status=Status.NOT_APPLICABLE,
        storey=element.storey,
        missing=why,
    )
