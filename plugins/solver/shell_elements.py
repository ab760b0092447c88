"""Flat shells of three and four nodes, all of one kind at once.

In their plane: the quadrilateral of Ibrahimbegovic, Taylor and Wilson, whose sides bow as their
ends turn, and the constant-strain triangle, both with Hughes and Brezzi's drilling term. In
bending: Katili's DKMQ and DKMT, which become the discrete Kirchhoff elements DKQ and DKT when
shear deformation is left out.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from naejin.kernel.units import Array
from naejin.plugins.solver.arrays import Indices

# Shares of the shear stiffness. A triangle's holds the turn and is too little to stiffen it. The
# quadrilateral's gives the forces that ETABS finds in the beams along a slab.
DRILLING = {3: 0.01, 4: 0.4}
HOURGLASS = 2e-4  # four integration points do not feel the corners turning against each other

_XI, _ETA = np.array([-1.0, 1.0, 1.0, -1.0]), np.array([-1.0, -1.0, 1.0, 1.0])


@dataclass(frozen=True, slots=True)
class _Point:
    """An integration point. Gradients are in the natural coordinates, one row for each."""

    weight: float
    shape: Array
    gradient: Array
    side_gradient: Array  # of the quadratic that is 1 at the middle of each side
    side_shear: Array  # the shear strain from a unit integral of it along each side
    bubble_gradient: Array  # of the mode that is nil on every side


def _points(corners: int) -> Iterator[_Point]:
    if corners == 3:
        gradient = np.array([[-1.0, 1.0, 0.0], [-1.0, 0.0, 1.0]])
        after = np.roll(gradient, -1, axis=1)
        for shape in np.full((3, 3), 1 / 6) + np.eye(3) / 2:
            a, b = shape * after, np.roll(shape, -1) * gradient
            yield _Point(1 / 6, shape, gradient, 4 * (a + b), a - b, np.zeros((2, 0)))
        return
    for x, y in zip(_XI / math.sqrt(3), _ETA / math.sqrt(3), strict=True):
        sides = [
            [-x * (1 - y), (1 - y * y) / 2, -x * (1 + y), -(1 - y * y) / 2],
            [-(1 - x * x) / 2, -y * (1 + x), (1 - x * x) / 2, -y * (1 - x)],
        ]
        yield _Point(
            1.0,
            (1 + x * _XI) * (1 + y * _ETA) / 4,
            np.array([_XI * (1 + y * _ETA), _ETA * (1 + x * _XI)]) / 4,
            np.array(sides),
            np.array([[1 - y, 0, -1 - y, 0], [0, 1 + x, 0, x - 1]]) / 4,
            np.array([[-2 * x * (1 - y * y)], [-2 * y * (1 - x * x)]]),
        )


def _inverse(jacobian: Array) -> tuple[Array, Array]:
    (a, b), (c, d) = jacobian.transpose(1, 2, 0)
    determinant = a * d - b * c
    return (np.array([[d, -b], [-c, a]]) / determinant).transpose(2, 0, 1), determinant


def _strains(gradient: Array) -> Array:
    """(n, 4, k, 2): xx, yy, xy and the rigid turn, of a field with two components at k nodes."""
    rows = np.zeros((len(gradient), 4, gradient.shape[2], 2))
    rows[:, 0, :, 0] = rows[:, 2, :, 1] = gradient[:, 0]
    rows[:, 1, :, 1] = rows[:, 2, :, 0] = gradient[:, 1]
    rows[:, 3, :, 0], rows[:, 3, :, 1] = -gradient[:, 1] / 2, gradient[:, 0] / 2
    return rows


def _energy(rows: Array, rigidity: Array, area: Array) -> Array:
    return np.asarray(rows.transpose(0, 2, 1) @ (rigidity * area[:, None, None] @ rows))


@dataclass(frozen=True, eq=False)
class ShellElements:
    nodes: Indices  # (n, k), anticlockwise about the normal
    owner: Indices
    xyz: Array  # (n, k, 3)
    axes: Array  # (n, 3, 3)
    membrane: Array  # (n, 3, 3): forces per length from strains
    bending: Array  # (n, 3, 3): moments per length from curvatures
    shear: Array  # transverse rigidity; infinite for a thin plate

    def part(self, kept: Indices) -> "ShellElements":
        return ShellElements(**{name: values[kept] for name, values in vars(self).items()})

    def _local(self) -> Array:
        return np.asarray((self.xyz - self.xyz.mean(axis=1, keepdims=True)) @ self.axes.mT)

    def areas(self) -> Array:
        """(n, k): each node's share of its element."""
        xy = self._local()[:, :, :2]
        parts = [
            point.weight * _inverse(point.gradient @ xy)[1][:, None] * point.shape
            for point in _points(xy.shape[1])
        ]
        return np.asarray(np.sum(parts, axis=0))

    def stiffness(self) -> Array:
        """(n, 6 k, 6 k), global."""
        count, corners = self.nodes.shape
        local = self._local()
        # A corner off the mean plane holds on by a short rigid arm.
        turn = np.zeros((count, corners, 6, 6))
        turn[:, :, :3, :3] = turn[:, :, 3:, 3:] = self.axes[:, None]
        turn[:, :, 0, 3:] = -local[:, :, 2:] * self.axes[:, None, 1]
        turn[:, :, 1, 3:] = local[:, :, 2:] * self.axes[:, None, 0]
        total = np.zeros((count, 6 * corners, 6 * corners))
        for form, own in ((self._in_plane, [0, 1, 5]), (self._plate, [2, 3, 4])):
            spread = np.zeros((count, corners, 3, corners, 6))
            for corner in range(corners):
                spread[:, corner, :, corner] = turn[:, corner, own]
            rows = spread.reshape(count, 3 * corners, 6 * corners)
            total += rows.mT @ form(local[:, :, :2]) @ rows
        return total

    def _in_plane(self, xy: Array) -> Array:
        count, corners, _ = xy.shape
        points, size = list(_points(corners)), 3 * corners
        inverses, jacobians = zip(*(_inverse(p.gradient @ xy) for p in points), strict=True)
        areas = np.array(jacobians) * points[0].weight
        rows: Array = np.zeros((len(points), count, 4, corners, 3))
        for at, point, inverse in zip(rows, points, inverses, strict=True):
            at[..., :2], at[:, 3, :, 2] = _strains(inverse @ point.gradient), -point.shape
        if corners == 3:
            rigidity = np.pad(self.membrane, ((0, 0), (0, 1), (0, 1)))
            rigidity[:, 3, 3] = DRILLING[3] * self.membrane[:, 2, 2]
            parts = zip(rows.reshape(-1, count, 4, size), areas, strict=True)
            return np.asarray(sum(_energy(at, rigidity, area) for at, area in parts))

        outward = (np.roll(xy, -1, axis=1) - xy)[:, None, :, ::-1] * (1 / 8, -1 / 8)
        bows = np.array([
            (_strains(inverse @ point.side_gradient) * outward).sum(axis=3)
            for point, inverse in zip(points, inverses, strict=True)
        ])  # fmt: skip
        bows = np.roll(bows, 1, axis=3) - bows
        shares = (areas / areas.sum(axis=0))[:, :, None, None]
        # Less their mean strain, so that a uniform stress needs no moments at the nodes.
        bows[:, :, :3] -= (shares * bows[:, :, :3]).sum(axis=0)
        rows[..., 2] += bows
        rows = rows.reshape(-1, count, 4, size)
        k = np.zeros((count, size + 2, size + 2))
        for at, point, inverse, area in zip(rows, points, inverses, areas, strict=True):
            bubble = _strains(inverse @ point.bubble_gradient).reshape(count, 4, 2)
            k += _energy(np.concatenate([at, bubble], axis=2)[:, :3], self.membrane, area)
        inner, coupling = k[:, size:, size:], k[:, size:, :size]
        floor = 1e-14 * np.einsum("nii->n", inner)[:, None, None] + 1e-300
        condensed = coupling.mT @ np.linalg.solve(inner + floor * np.eye(2), coupling)
        turns = np.zeros((count, 2, size))
        turns[:, 0], turns[:, 1, 2::3] = (shares * rows[:, :, 3:]).sum(axis=0)[:, 0], _XI * _ETA / 4
        held = self.membrane[:, 2:, 2:] * np.diag([DRILLING[4], HOURGLASS])
        return np.asarray(k[:, :size, :size] - condensed + _energy(turns, held, areas.sum(axis=0)))

    def _plate(self, xy: Array) -> Array:
        count, corners, _ = xy.shape
        size = 3 * corners
        k = np.zeros((count, size, size))
        if not self.bending.any():
            return k
        sides = np.roll(xy, -1, axis=1) - xy
        length = np.linalg.norm(sides, axis=2)
        tangent = sides / length[:, :, None]
        phi = (
            6 * ((self.bending[:, 0, 0] + self.bending[:, 1, 1]) / self.shear)[:, None] / length**2
        )
        # The normal's tilt (βx, βy) is (θy, -θx). Along each side it gains a parabola, whose
        # height makes the side's mean shear strain agree with its moment gradient.
        slip = np.zeros((count, corners, corners, 3))
        for side in range(corners):
            for node, sign in ((side, -1.0), ((side + 1) % corners, 1.0)):
                slip[:, side, node, 0] = sign
                slip[:, side, node, 1:] = sides[:, side, ::-1] * (-0.5, 0.5)
        gap = slip.reshape(count, corners, size)
        parabola = gap * (-1.5 / (length * (1 + phi)))[:, :, None]
        sheared = gap * (phi / (1 + phi))[:, :, None]
        shear = np.where(np.isfinite(self.shear), self.shear, 0.0)[:, None, None] * np.eye(2)
        for point in _points(corners):
            inverse, area = _inverse(point.gradient @ xy)
            rows = np.zeros((count, 3, corners, 3))
            rows[..., 1:] = _strains(inverse @ point.gradient)[:, :3, :, ::-1] * (-1, 1)
            curved = (_strains(inverse @ point.side_gradient)[:, :3] * tangent[:, None]).sum(axis=3)
            curvature = rows.reshape(count, 3, size) + curved @ parabola
            k += _energy(curvature, self.bending, point.weight * area)
            k += _energy(inverse @ point.side_shear @ sheared, shear, point.weight * area)
        return k

    def leaning(self, moved: Array) -> Array:
        """(n, k, k): the geometric stiffness along any axis, after the nodes moved (n, k, 3)."""
        xy, flat = self._local()[:, :, :2], moved @ self.axes[:, :2].mT
        points = list(_points(xy.shape[1]))
        central, _ = _inverse((middle := np.mean([p.gradient for p in points], axis=0)) @ xy)
        strain = np.einsum("nskd,nkd->ns", _strains(central @ middle)[:, :3], flat)
        stress = np.einsum("nij,nj->ni", self.membrane, strain)[:, [[0, 2], [2, 1]]]
        total = np.zeros((len(xy), xy.shape[1], xy.shape[1]))
        for point in points:
            inverse, area = _inverse(point.gradient @ xy)
            total += _energy(inverse @ point.gradient, stress, point.weight * area)
        return total


def plane_stress(rigidity: Array, poisson: Array, factors: Array) -> Array:
    """(n, 3, 3), from E t or E t³ / 12, and factors on 11, 22 and 12."""
    d = np.zeros((len(rigidity), 3, 3))
    d[:, 0, 0] = d[:, 1, 1] = 1.0
    d[:, 0, 1] = d[:, 1, 0] = poisson
    d[:, 2, 2] = (1 - poisson) / 2
    root = np.sqrt(factors)
    return d * root[:, :, None] * root[:, None, :] * (rigidity / (1 - poisson**2))[:, None, None]
