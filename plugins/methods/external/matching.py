"""Lays the rows of another program's tables on our members, by where they are in space."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from naejin.importers.results.objects import Piece
from naejin.importers.results.tables import Cut, ResultTables
from naejin.kernel.building import Building
from naejin.kernel.elements import Frame, Wall
from naejin.kernel.errors import InputError
from naejin.kernel.geometry import frame_axes
from naejin.kernel.systems import MIDDLE, MY, MZ, VY, VZ
from naejin.kernel.units import Array
from naejin.plugins.methods.linear.effects import Layout

NEAR = 25.0  # mm
_SAME_SIZE = 0.03  # of an area or a thickness
_REACH = 0.1  # of a length: how far from a row a force is still read
ANOTHER_MODEL = "Export the tables again from the model named in `model` under [results]."
# Section forces as right-handed vectors: My sags, so it turns the other way about y.
_HANDED = np.array([1.0, 1.0, 1.0, 1.0, -1.0, 1.0])


@dataclass(frozen=True, slots=True)
class Span:
    """The part of one of our frames that one of their elements covers."""

    row: int
    start: float  # where their first end lies along ours
    end: float
    turn: Array  # (6, 6): their section forces to ours


class Matching:
    def __init__(self, layout: Layout, theirs: Building, pieces: Mapping[str, Piece]) -> None:
        self._layout, self._theirs, self._pieces = layout, theirs, pieces
        model = layout.model
        self._frames = [(k, m) for k, m in enumerate(layout.members) if isinstance(m, Frame)]
        frames = [frame for _, frame in self._frames]
        self._ends = np.array(
            [[model.joints[frame.joints[k]].point for k in (0, -1)] for frame in frames]
        ).reshape(-1, 2, 3)
        self._axes = frame_axes(model, frames)
        self._lengths = np.linalg.norm(self._ends[:, 1] - self._ends[:, 0], axis=1)
        self._tree = KDTree(self._ends.mean(axis=1))
        self._spans: dict[str, list[Span]] = {}
        self.resized: set[int] = set()  # rows of members that the other model gives another size
        self.unsampled: set[int] = set()  # of frames that have no row near mid-span
        self._walls = self._match_walls()
        self.wall_rows = [k for k, m in enumerate(layout.members) if isinstance(m, Wall)]

    def forces(self, tables: ResultTables, case: str, signed: bool) -> Array:
        """(members, 3, 6), with NaN where the tables have no row."""
        found = np.full((len(self._layout.members), 3, 6), np.nan)
        for name, cuts in tables.frames.get(case, {}).items():
            piece = self._piece(name, cuts)
            for span in self._spans_of(name, piece):
                self._fill(found[span.row], span, piece, cuts, signed)
        for key, cuts in tables.walls.get(case, {}).items():
            if key not in self._walls:
                cause = f"the model that was run has no wall {key[1]} in storey {key[0]}"
                raise cuts[0].row.error(cause, ANOTHER_MODEL)
            ends = {cut.fraction: np.array(cut.forces) for cut in cuts}
            if (row := self._walls[key]) is not None and len(ends) == 2:
                found[row] = ends[0.0], (ends[0.0] + ends[1.0]) / 2, ends[1.0]
        return found if signed else np.abs(found)

    def reactions(self, tables: ResultTables, case: str) -> Array:
        """(supports, 6), with NaN where the tables have no row."""
        joints = self._layout.model.joints
        found = np.full((len(self._layout.supports), 6), np.nan)
        tree = KDTree([joints[name].point for name in self._layout.supports])
        for name, cut in tables.reactions.get(case, {}).items():
            joint = self._theirs.joints.get(name)
            gap, row = tree.query(joint.point) if joint else (np.inf, 0)
            if gap <= NEAR:
                found[row] = cut.forces
            elif any(cut.forces):
                # A wall's own mesh has more supports than we do, and ours would miss their share.
                return np.full_like(found, np.nan)
        return found

    def _piece(self, name: str, cuts: Sequence[Cut]) -> Piece:
        piece = self._pieces.get(name)
        if piece is None:
            raise cuts[0].row.error(f"the model that was run has no element {name}", ANOTHER_MODEL)
        length = float(np.linalg.norm(piece.ends[1] - piece.ends[0]))
        for cut in cuts:
            if cut.node and cut.node != piece.nodes[cut.fraction == 1]:
                raise cut.row.error(
                    f"element {name} does not end at node {cut.node}", ANOTHER_MODEL
                )
            if cut.distance > 1.05 * length + NEAR:
                raise cut.row.error(f"the station lies beyond the end of {name}", ANOTHER_MODEL)
        return piece

    def _spans_of(self, name: str, piece: Piece) -> list[Span]:
        if name not in self._spans:
            self._spans[name] = list(self._overlaps(piece))
        return self._spans[name]

    def _overlaps(self, piece: Piece) -> Iterator[Span]:
        reach = (np.linalg.norm(piece.ends[1] - piece.ends[0]) + self._lengths.max(initial=0)) / 2
        near = np.array(self._tree.query_ball_point(piece.ends.mean(axis=0), reach), int)
        starts, lengths = self._ends[near, 0], self._lengths[near]
        along = (self._ends[near, 1] - starts) / lengths[:, None]
        offsets = piece.ends[None] - starts[:, None]
        at = np.einsum("nek,nk->ne", offsets, along)
        off = np.linalg.norm(offsets - at[..., None] * along[:, None], axis=2).max(axis=1)
        overlap = np.minimum(at.max(axis=1), lengths) - np.maximum(at.min(axis=1), 0.0)
        for k in np.flatnonzero((off <= NEAR) & (overlap > 1.0)):
            rotation = np.kron(np.eye(2), self._axes[near[k]] @ piece.axes.T)
            # Drawn the other way, an element shows the forces on the opposite face of a cut.
            turn = np.sign(at[k, 1] - at[k, 0]) * _HANDED[:, None] * rotation * _HANDED
            row, frame = self._frames[near[k]]
            if piece.area and not math.isclose(piece.area, frame.section.area, rel_tol=_SAME_SIZE):
                self.resized.add(row)
            yield Span(row, float(at[k, 0]), float(at[k, 1]), turn)

    def _fill(
        self, stations: Array, span: Span, piece: Piece, cuts: Sequence[Cut], signed: bool
    ) -> None:
        frame = self._layout.members[span.row]
        assert isinstance(frame, Frame)
        joints = self._layout.model.joints
        length = math.dist(joints[frame.joints[0]].point, joints[frame.joints[-1]].point)
        sense = 1 if span.end > span.start else -1
        first, last = span.start + sense * piece.insets[0], span.end - sense * piece.insets[1]
        at = np.array(
            [
                span.start + sense * cut.distance
                if cut.fraction is None
                else first + cut.fraction * (last - first)
                for cut in cuts
            ]
        )
        # Rows that stop short of an end say nothing of it.
        short = max(at.min() - min(first, last), max(first, last) - at.max())
        if short > _REACH * abs(span.end - span.start) + NEAR or len(at) < 2:
            return
        given = np.array([cut.forces for cut in cuts])
        values = given @ span.turn.T if signed else np.abs(given) @ np.abs(span.turn.T)
        order = np.arange(len(at))[::sense]
        order = order[np.argsort(at[order], kind="stable")]
        faces = (frame.faces[0], length - frame.faces[1])
        for k, place in enumerate((faces[0], sum(faces) / 2, faces[1])):
            if min(span.start, span.end) - 1 <= place <= max(span.start, span.end) + 1:
                inward = place + (1.0 if k == 0 else -1.0) * 1e-3
                stations[k] = _between(at[order], values[order], inward, signed)
                if k == MIDDLE and np.abs(at - place).min() > _REACH * length:
                    self.unsampled.add(span.row)

    def _match_walls(self) -> dict[tuple[str, str], int | None]:
        """A label that covers several planes gives their sum, which cannot be parted."""
        ours = [(k, m) for k, m in enumerate(self._layout.members) if isinstance(m, Wall)]
        tree = KDTree(np.reshape([(*w.centre, w.bottom, w.length) for _, w in ours], (-1, 4)))
        found: dict[tuple[str, str], int | None] = {}
        for wall in self._theirs.all(Wall):
            key = (wall.storey.casefold(), wall.pier.casefold())
            gap, k = tree.query((*wall.centre, wall.bottom, wall.length))
            if gap > NEAR or key in found:
                found[key] = None
                continue
            row, own = ours[int(k)]
            found[key] = row
            if not math.isclose(wall.thickness, own.thickness, rel_tol=_SAME_SIZE):
                self.resized.add(row)
        return found


def _between(at: Array, values: Array, place: float, signed: bool) -> Array:
    """Linear, except for signed moments, whose slopes are known from the shears."""
    upper = int(np.clip(np.searchsorted(at, place), 1, len(at) - 1))
    a, b, span = values[upper - 1], values[upper], at[upper] - at[upper - 1]
    t = float(np.clip((place - at[upper - 1]) / span, 0, 1)) if span > 0 else 0.0
    result: Array = a + t * (b - a)
    if signed:
        result[[MY, MZ]] += t * (1 - t) * span * (b[[VZ, VY]] - a[[VZ, VY]]) / 2
    # A face may lie inside a rigid zone, beyond the last station.
    beyond = place - float(np.clip(place, at[0], at[-1]))
    result[[MY, MZ]] += result[[VZ, VY]] * (-beyond if signed else abs(beyond))
    return result


def refuse(file: str, cause: str) -> InputError:
    remedy = "Check the tables' units and load cases. " + ANOTHER_MODEL
    return InputError(file, None, cause, remedy)
