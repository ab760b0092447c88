"""A building's footings, read once, and those of one analysis model with their bearing."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from naejin.kernel.building import Building
from naejin.kernel.checks import Check, Status
from naejin.kernel.context import Run
from naejin.kernel.elements import Beam, Brace, Column, Element, Footing, Wall
from naejin.kernel.geometry import SAME_FLOOR
from naejin.kernel.systems import Gravity
from naejin.kernel.text import Text
from naejin.kernel.weights import face_area
from naejin.plugins.guideline.earth import basement_of
from naejin.plugins.guideline.inputs import flag, number
from naejin.plugins.guideline.strengths import bar_strength, concrete_strength
from naejin.plugins.systems.concrete.chords import ADDED_WALL_SYSTEM
from naejin.plugins.systems.concrete.reading import Unreadable
from naejin.plugins.systems.foundation import springs
from naejin.plugins.systems.foundation.bearing import Bearing, bearing_of, live_share
from naejin.plugins.systems.foundation.ground_checks import COMPRESSION, MOMENT, Ground
from naejin.plugins.systems.foundation.layout import Base, bases_of
from naejin.plugins.systems.foundation.loads import Loads, Transfer
from naejin.plugins.systems.foundation.ratings import Kind
from naejin.plugins.systems.foundation.reading import Pad
from naejin.plugins.systems.foundation.settings import FoundationSettings
from naejin.plugins.systems.foundation.slab import Slab, read_slab

CONCRETE = Kind("footing-concrete", Text("Footing: its own strength", "기초 구조체"), "8.5", "")
PILE = Kind("pile-strength", Text("Pile: its own strength", "말뚝 재료강도"), "8.4.3 (4)", "kN")
_SUPPORTS = Kind("bare-supports", Text("Supports with no footing", "기초가 없는 지점"), "8.5", "")
_STUB = 2500.0  # the tallest pedestal under a ground beam
_BORNE = 0.1  # of the heaviest support's load; less is a ground beam's own weight
_SEPARATE = Text(
    "The schedule says that the concrete of some footings was checked separately "
    "(`checked_separately`). That calculation belongs with this report.",
    "일람표의 `checked_separately`에 따라 일부 기초의 구조체는 별도로 검토된 것으로 보았습니다. "
    "그 계산서를 이 보고서에 첨부하십시오.",
)
_PINNED = Text(
    "A footing may be pinned only where its ground beams and pedestal are modelled (8.4.2 (2)). "
    "Model them, or fix the support.",
    "기초는 지중보와 주각을 모델링한 경우에만 회전단으로 볼 수 있습니다(8.4.2 (2)). 이를 "
    "모델링하거나 지점을 고정하십시오.",
)
_BARE = Text(
    "These supports bear load but have no footing. Support the model at its footings alone, or set "
    '`out_of_scope = ["foundation"]` under [evaluation] and check them separately.',
    "하중을 받는 이 지점에 기초가 없습니다. 기초 위치에만 지점을 두거나, [evaluation]에 "
    '`out_of_scope = ["foundation"]`을 지정하고 별도로 검토하십시오.',
)
_NEIGHBOUR = Text(
    "A wall joins it to a footing that could not be read.",
    "벽체로 연결된 다른 기초의 정보가 부족합니다.",
)


@dataclass(frozen=True)
class Drawn:
    """One base. `unknown` says, by footing, why it cannot be checked."""

    base: Base
    pads: Sequence[Pad]
    unknown: dict[str, Text]


def drawn_bases(run: Run, elements: Sequence[Element]) -> list[Drawn]:
    """From the building as it was read, which every analysis model shares."""
    footings = [f for e in elements if isinstance(f := run.building.elements[e.id], Footing)]
    return run.once(Drawn, lambda: [_drawn(run, b) for b in bases_of(run.building, footings)])


def _drawn(run: Run, base: Base) -> Drawn:
    settings = run.project.settings(FoundationSettings)
    held = {s.joint for s in run.building.supports if s.fixed[2] or s.springs[2]}
    pads = [Pad(s, settings, run.assume, _dug_out(run.building, s.footing)) for s in base.seats]
    unknown = {}
    for pad in pads:
        try:
            pad.require_shape()
            if held.isdisjoint(pad.seat.footing.joints):
                raise pad.refuse("no support stands on it.", "이 기초 위에 지점이 없습니다.")
            if base.unfounded:
                raise pad.refuse(
                    f"wall {base.unfounded[0]} runs on past it with no footing. Add its strip.",
                    f"벽체 {base.unfounded[0]}의 일부에 기초가 없습니다. 줄기초를 입력하십시오.",
                )
            if settings.springs:
                springs.stiffness(pad)
        except Unreadable as error:
            unknown[pad.id] = error.text
    return Drawn(base, pads, unknown)


def _dug_out(building: Building, footing: Footing) -> float:
    if not basement_of(building):
        return 0.0
    level = min((building.joints[joint].z for joint in footing.joints), default=building.base)
    return max(building.base - level, 0.0)


@dataclass(frozen=True)
class Founded:
    """One base in one analysis model. `ground` holds the footings that can be checked."""

    ground: Ground
    slabs: Sequence[Slab | None]
    transfer: Transfer
    rows: Sequence[int]  # of those footings, among all of the base's

    @property
    def whole(self) -> bool:
        return len(self.rows) == self.transfer.count

    def loads(self, reactions: np.ndarray) -> Loads:
        return _of(self.transfer(reactions), self.rows)


def _of(loads: Loads, rows: Sequence[int]) -> Loads:
    return replace(loads, P=loads.P[list(rows)], own=loads.own[list(rows)])


class Footings:
    def __init__(
        self, run: Run, model: Building, elements: Sequence[Element], gravity: Gravity
    ) -> None:
        self._run, self._model = run, model
        self._supports = {support.joint: support for support in run.building.supports}
        self.ready: list[Check] = []
        drawn = drawn_bases(run, elements)
        found = (self._founded(own, gravity) for own in drawn)
        self.bases = [founded for founded in found if founded]
        self.ready += self._bare_supports(drawn, gravity)

    def _founded(self, drawn: Drawn, gravity: Gravity) -> Founded | None:
        model, base, pads = self._model, drawn.base, drawn.pads
        levers = [pad.lever for pad in pads]
        if springs.underside(pads[0].id) in model.joints:
            seats = [replace(s, shares={springs.underside(s.footing.id): 1.0}) for s in base.seats]
            base, levers = Base(seats, base.axes), [0.0] * len(pads)
        transfer = Transfer(model, base, levers)
        dead, service, borne = (
            transfer(gravity.gravity_reactions(transfer.joints, live)[:, None])
            for live in (0.0, None, live_share(pads[0].settings))
        )
        bearings: dict[int, Bearing] = {}
        for row, pad in enumerate(pads):
            try:
                if pad.id in drawn.unknown:
                    raise Unreadable(drawn.unknown[pad.id])
                if drawn.unknown and pad.settings.springs:
                    raise Unreadable(_NEIGHBOUR)
                reaction = float(borne.P[row, 0]) - self._added_weight(pad)
                bound = number(model.elements[pad.id], springs.BOUND)
                bearings[row] = bearing_of(pad, reaction, bound)
            except Unreadable as error:
                self.ready.append(COMPRESSION.unchecked(pad.seat.footing, error.text))
        rows = list(bearings)
        for pad in (pads[row] for row in rows):
            if len(rows) < len(pads):
                self.ready.append(MOMENT.unchecked(pad.seat.footing, _NEIGHBOUR))
            elif not drawn.base.walls and self._wrongly_pinned(pad.seat.footing):
                pinned = Kind(
                    "footing-pinned", Text("Pinned footing", "회전단 기초"), "8.4.2 (2)", ""
                )
                self.ready.append(pinned.unchecked(pad.seat.footing, _PINNED))
            if pad.piles is not None and not pad.number("pile_strength_kn"):
                missing = pad.lacking("pile_strength_kn").text
                self.ready.append(PILE.unchecked(pad.seat.footing, missing))
        if not rows:
            return None
        ground = Ground(list(bearings.values()), dead.P[rows, 0], _of(service, rows))
        slabs = [self._slab(pads[row]) if len(rows) == len(pads) else None for row in rows]
        return Founded(ground, slabs, transfer, rows)

    def _slab(self, pad: Pad) -> Slab | None:
        run, footing = self._run, pad.seat.footing
        if flag(footing, "checked_separately"):
            run.assume(_SEPARATE)
            check = CONCRETE.unchecked(footing, _SEPARATE)
            self.ready.append(replace(check, status=Status.NOT_APPLICABLE))
            return None
        try:
            steel = partial(bar_strength, run, footing, False)
            return read_slab(pad, concrete_strength(run, footing), steel)
        except Unreadable as error:
            self.ready.append(CONCRETE.unchecked(footing, error.text))
            return None

    def _added_weight(self, pad: Pad) -> float:
        """Of retrofit walls over it. The soil has not yet borne them, so they prove nothing."""
        building = self._run.building
        points = np.array([building.joints[joint].point[:2] for joint in pad.seat.shares])
        return sum(
            wall.material.unit_weight * wall.thickness * face_area(building, wall) / 2
            for system, walls in self._run.systems()
            if system.id == ADDED_WALL_SYSTEM
            for wall in walls
            if isinstance(wall, Wall)
            for end in (wall.start, wall.end)
            if np.abs(points - end).max(axis=1).min() < SAME_FLOOR
        )

    def _wrongly_pinned(self, footing: Footing) -> bool:
        """A steel column may be pinned at its base plate, over a footing that is not."""
        building = self._run.building
        for joint in footing.joints:
            support = self._supports.get(joint)
            if support is None:
                continue
            free = (3 + k for k in (0, 1) if building.analysis.active[3 + k])
            held = all(support.fixed[k] or support.springs[k] for k in free)
            for column in building.graph.at(joint, Column):
                if held and column.carries == "all" and not any(column.releases[0][4:]):
                    continue
                top = building.joints[joint].z + _STUB
                low = (j for j in column.joints if building.joints[j].z <= top)
                tied = any(building.graph.at(j, Beam) for j in low)
                if column.material.kind == "concrete" and not tied:
                    return True
        return False

    def _bare_supports(self, drawn: Sequence[Drawn], gravity: Gravity) -> Iterator[Check]:
        """Load that goes to ground past the footings, as under a brace or a mat on springs."""
        building, graph = self._run.building, self._run.building.graph
        founded = {joint for footing in building.all(Footing) for joint in footing.joints}
        # The method names the columns and walls that stand on no footing.
        standing: list[Column | Wall] = [*building.all(Column), *building.all(Wall)]
        known = founded | {j for e in standing if founded.isdisjoint(e.joints) for j in e.joints}
        for own in drawn:
            known.update(springs.underside(pad.id) for pad in own.pads)
            known.update(joint for _, foot in own.base.walls for joint in foot)
        held = [s for s in self._model.supports if s.fixed[2] or s.springs[2]]
        loads = np.abs(gravity.gravity_reactions([s.joint for s in held])[:, 2])
        # A bed of springs shares out the columns' load, however little each one takes.
        bare = [
            s.joint
            for s, heavy in zip(held, loads > _BORNE * loads.max(initial=0.0), strict=True)
            if s.joint not in known and (heavy or not s.fixed[2] or graph.at(s.joint, Brace))
        ]
        if bare:
            names = ", ".join(bare[:5]) + ", …" * (len(bare) > 5)
            missing = Text(f"{names}: {_BARE.en}", f"{names}: {_BARE.ko}")
            yield _SUPPORTS.unchecked_in(building.storeys[0], missing)


def footings_of(
    run: Run, model: Building, elements: Sequence[Element], gravity: Gravity
) -> Footings:
    return run.once((Footings, model), lambda: Footings(run, model, elements, gravity))
