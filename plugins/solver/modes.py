"""Natural modes, and the rules that combine their peaks.

With the mass written as M = R R', the modes are the eigenvectors of R' K⁻¹ R, which has only as
many rows as there are masses. Its eigenvalues are 1 / ω².
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TYPE_CHECKING

import numpy as np
from scipy import sparse

from naejin.kernel.text import Text
from naejin.kernel.units import GRAVITY, Array
from naejin.plugins.solver import diagnosis
from naejin.plugins.solver.arrays import Flags, Sparse, diagonal
from naejin.plugins.solver.equations import Equations
from naejin.plugins.solver.response import Response

if TYPE_CHECKING:
    from naejin.plugins.solver.structure import Structure

DENSE = 400  # up to this many masses, all modes are found at once
BLOCK = 8  # vectors in a Lanczos step; more than the modes that share one period
MOST_MODES = 500  # the search for a share of the mass stops here
RIGID_PERIOD = 0.02  # shorter modes only follow the ground
FEW_MODES = 30  # past these, the search does not go on among rigid modes
LOOSE_MASS = 0.02  # more than this share on freedoms that nothing holds is a mechanism
EQUAL = 1e-7  # eigenvalues this close are one
NIL = 1e-13  # an eigenvalue below this share of the first belongs to no mass


@dataclass(frozen=True, eq=False)
class Modes:
    """From the longest period down. Directions are x, y and the turn about the centre of mass."""

    periods: Array
    participation: Array  # (modes, 3): Γ of the mass-normalised shapes
    mass_ratios: Array  # (modes, 3): shares of the mass that is free to move
    _respond: Callable[[], Response]

    @cached_property
    def shapes(self) -> Response:
        """Mass-normalised, one case a mode. Their member forces are found on first use."""
        return self._respond()

    def __len__(self) -> int:
        return len(self.periods)

    def spectral(self, accelerations: Array | Sequence[float], angle_deg: float = 0.0) -> Response:
        """Each mode's peak, for its spectral acceleration in g along a direction in plan."""
        angle = math.radians(angle_deg)
        gamma = self.participation[:, :2] @ (math.cos(angle), math.sin(angle))
        peak = gamma * np.asarray(accelerations) * GRAVITY * (self.periods / (2 * math.pi)) ** 2
        return self.shapes.combined(np.diag(peak))


def correlation(periods: Array, damping: float = 0.05) -> Array:
    """Der Kiureghian's coefficients, with the same damping in every mode."""
    r, z2 = periods[:, None] / periods, max(damping, 1e-9) ** 2
    return np.asarray(8 * z2 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 4 * z2 * r * (1 + r) ** 2))


def cqc(values: Array, periods: Array, damping: float = 0.05, axis: int = 1) -> Array:
    """The complete quadratic combination of modal peaks along an axis."""
    peaks = np.moveaxis(values, axis, -1)
    flat = peaks.reshape(math.prod(peaks.shape[:-1]), len(periods))
    squares = np.einsum("nm,nm->n", flat @ correlation(np.asarray(periods), damping), flat)
    return np.asarray(np.sqrt(np.maximum(squares, 0.0)).reshape(peaks.shape[:-1]))


def srss(values: Array, axis: int = 1) -> Array:
    return np.asarray(np.linalg.norm(values, axis=axis))


def find_modes(
    structure: Structure,
    equations: Equations,
    count: int,
    mass_share: float,
    respond: Callable[[Array, Array], Response],
) -> Modes:
    mass = structure.floors.mass.ravel()
    moving = _moving(structure, equations)
    massed = np.flatnonzero((mass > 0) & (np.diff(moving.indptr) > 0))
    root = sparse.csr_array((diagonal(np.sqrt(mass[massed])) @ moving[massed]).T)
    ground = np.sqrt(mass[massed, None]) * _rigid_motions(structure)[massed]
    totals = np.sum(ground**2, axis=0)
    _check_loose_mass(structure, moving)

    def enough(values: Array, gamma: Array) -> int | None:
        """How many of these modes are wanted, if they suffice."""
        reached = (np.cumsum(gamma[:, :2] ** 2, axis=0) >= (mass_share - 1e-9) * totals[:2]).all(1)
        reached[FEW_MODES - 1 :] |= _rigid(values[FEW_MODES - 1 :])
        reached[: count - 1] = False
        reached[max(MOST_MODES, count) - 1 :] = True
        if mass_share:  # half of a pair with one period would favour a direction
            reached[:-1] &= values[1:] < values[:-1] * (1 - EQUAL)
        return int(reached.argmax()) + 1 if reached.any() else None

    carriers = np.flatnonzero(np.diff(root.indptr))
    search = _all_modes if len(carriers) <= DENSE else _lanczos
    values, vectors = search(equations, root, ground, enough)
    _align(values, vectors, ground)
    wanted = enough(values, vectors.T @ ground) or len(values)
    values, vectors = values[:wanted], vectors[:, :wanted]
    short = np.sum((vectors.T @ ground[:, :2]) ** 2, axis=0) < (mass_share - 1e-9) * totals[:2]
    if short.any() and _rigid(values[-1:]).all():
        rest, shapes = _residual_modes(equations, root, ground[:, :2], vectors)
        values, vectors = np.append(values, rest), np.hstack([vectors, shapes])
        structure.note(
            Text(
                f"Modes shorter than {RIGID_PERIOD:g} s follow the ground, so those past number "
                f"{wanted} are gathered into residual modes, which hold the rest of the mass.",
                f"주기 {RIGID_PERIOD:g}초 미만의 모드는 지반과 함께 움직이므로 {wanted}차 이후의 "
                "모드는 나머지 질량을 담은 잔여모드로 묶었습니다.",
            )
        )
    forces = root @ vectors / values
    r = equations.factor.solve(forces)
    gamma = vectors.T @ ground
    ratios = gamma**2 / np.where(totals > 0, totals, np.inf)
    return Modes(
        2 * math.pi * np.sqrt(values),
        gamma,
        ratios,
        partial(_shapes, structure, moving, r, forces, values, respond),
    )


def _rigid(values: Array) -> Flags:
    return values < (RIGID_PERIOD / (2 * math.pi)) ** 2


def _residual_modes(
    equations: Equations, root: Sparse, ground: Array, found: Array
) -> tuple[Array, Array]:
    """The static response to the mass that the modes found do not move, as Ritz vectors."""
    basis, sizes, _ = np.linalg.svd(ground - found @ (found.T @ ground), full_matrices=False)
    basis = basis[:, sizes > 1e-6 * sizes[0]]
    loads = root @ basis
    values, vectors = _descending(loads.T @ equations.factor.solve(loads))
    return values, basis @ vectors


def _shapes(
    structure: Structure, moving: Sparse, r: Array, forces: Array, values: Array,
    respond: Callable[[Array, Array], Response],
) -> Response:  # fmt: skip
    inertia = structure.floors.mass.reshape(-1, 1) * (moving @ r) / values
    # The slight error left in the shapes must not be taken for a lack of equilibrium.
    inertia[structure.free] += forces - structure.transform.T @ inertia
    return respond(r, inertia)


def _moving(structure: Structure, equations: Equations) -> Sparse:
    """The transform, less the directions that only a prop holds. Mass there cannot vibrate."""
    props = equations.props
    if not props.nnz:
        return structure.transform
    # Each node's props are a multiple of a projection, which this recovers.
    own, squared = props.diagonal(), (props @ props).diagonal()
    held = diagonal(np.divide(own, squared, out=np.zeros_like(own), where=squared > 0)) @ props
    kept = sparse.csr_array(diagonal(np.ones(len(own))) - held)
    kept.data[np.abs(kept.data) < 1e-9] = 0.0
    kept.eliminate_zeros()
    return sparse.csr_array(structure.transform @ kept)


def _rigid_motions(structure: Structure) -> Array:
    """(size, 3): a unit movement in x, in y, and about the centre of mass."""
    xy, lateral = structure.nodes.xyz[:, :2], structure.floors.mass[:, :2].max(axis=1)
    above = lateral * structure.floors.shares.sum(axis=0)
    x, y = (xy - above @ xy / max(above.sum(), 1e-300)).T
    motions = np.zeros((len(xy), 6, 3))
    motions[:, 0, 0] = motions[:, 1, 1] = motions[:, 5, 2] = 1.0
    motions[:, 0, 2], motions[:, 1, 2] = -y, x
    return motions.reshape(-1, 3)


def _check_loose_mass(structure: Structure, moving: Sparse) -> None:
    if moving is structure.transform:
        return
    loose = sparse.csr_array(structure.transform - moving)
    lost = structure.floors.mass * loose.multiply(loose).sum(axis=1).reshape(-1, 6)
    lost[:, 2:] = 0.0
    share = lost.sum() / max(structure.floors.mass[:, :2].sum() / 2, 1e-300)
    if share > LOOSE_MASS:
        raise diagnosis.failure(structure, diagnosis.MECHANISM, lost.ravel())
    if share > 1e-6:
        structure.note(
            Text(
                f"{share:.2%} of the mass lies on joints with no stiffness in some direction, "
                "and takes no part in the modes in that direction.",
                f"질량의 {share:.2%}는 일부 방향의 강성이 없는 절점에 있어 "
                "그 방향의 모드에서 제외하였습니다.",
            )
        )


Enough = Callable[[Array, Array], int | None]


def _all_modes(
    equations: Equations, root: Sparse, ground: Array, enough: Enough
) -> tuple[Array, Array]:
    carriers = np.flatnonzero(np.diff(root.indptr))
    if not len(carriers):
        return np.zeros(0), np.zeros((root.shape[1], 0))
    # Many masses on a rigid floor are three: find an orthonormal basis for what they can do.
    rows = root[carriers]
    mass = (rows @ rows.T).toarray()
    scale = np.sqrt(mass.diagonal())
    sizes, directions = np.linalg.eigh(mass / scale / scale[:, None])
    real = sizes > 1e-11
    to_basis = directions[:, real] / np.sqrt(sizes[real]) / scale[:, None]
    loads = np.zeros((root.shape[0], to_basis.shape[1]))
    loads[carriers] = mass @ to_basis
    y = equations.factor.forward(loads)
    y = y[y.any(axis=1)]
    values, vectors = _descending(y.T @ y)
    needed = enough(values, vectors.T @ (to_basis.T @ (rows @ ground))) or len(values)
    kept = slice(needed + BLOCK)
    return values[kept], rows.T @ (to_basis @ vectors[:, kept])


def _lanczos(
    equations: Equations, root: Sparse, ground: Array, enough: Enough
) -> tuple[Array, Array]:
    """Block Lanczos, fully reorthogonalised, until the modes that have converged suffice."""
    size = root.shape[1]
    random = np.random.default_rng(0)
    basis, projected = np.zeros((0, size)), np.zeros((0, 0))
    block = (root.T @ equations.factor.solve(root @ random.standard_normal((size, BLOCK)))).T
    block = np.linalg.qr(block.T)[0].T
    check_at = 0
    while True:
        basis = np.vstack([basis, block])
        image = (root.T @ equations.factor.solve(root @ block.T)).T
        overlap = image @ basis.T
        projected = np.pad(projected, (0, len(block)))
        projected[-len(block) :] = overlap  # the lower triangle is all that is read
        image -= overlap @ basis
        image -= (image @ basis.T) @ basis
        left, sizes, block = np.linalg.svd(image, full_matrices=False)
        block = block[sizes > NIL * projected.diagonal().max()]
        if len(basis) >= check_at or not len(block):
            check_at = int(1.15 * len(basis))
            values, vectors = _descending(projected)
            error = np.linalg.norm((left * sizes).T @ vectors[-len(left) :], axis=0) / values
            done = int(np.argmax(np.append(error, 1.0) > 1e-7)) if len(block) else len(values)
            needed = enough(values[:done], vectors[:, :done].T @ (basis @ ground))
            if not len(block) or (needed and needed < done):
                return values[:done], basis.T @ vectors[:, :done]
        block -= (block @ basis.T) @ basis
        block = np.linalg.qr(block.T)[0].T


def _descending(flexibility: Array) -> tuple[Array, Array]:
    values, vectors = np.linalg.eigh(flexibility)
    real = values > NIL * values[-1]
    return values[real][::-1], vectors[:, real][:, ::-1]


def _align(values: Array, vectors: Array, ground: Array) -> None:
    """Makes the shapes unique: modes of one period follow x, then y, and each moves forwards."""
    starts = np.flatnonzero(values[1:] < values[:-1] * (1 - EQUAL)) + 1
    for group in np.split(np.arange(len(values)), starts):
        if len(group) > 1:
            vectors[:, group] @= np.linalg.qr(vectors[:, group].T @ ground, mode="complete")[0]
    gamma = vectors.T @ ground / np.maximum(np.linalg.norm(ground, axis=0), 1e-300)
    vectors *= np.where(gamma[np.arange(len(values)), np.abs(gamma).argmax(axis=1)] < 0, -1, 1)
