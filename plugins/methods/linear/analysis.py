"""One analysis model on the solver: gravity, modes, and forces at the floors."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from naejin.kernel.building import Building
from naejin.kernel.context import Run
from naejin.kernel.elements import Brace, Wall
from naejin.kernel.errors import AnalysisError
from naejin.kernel.systems import MY, MZ, VY, VZ
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.guideline.gravity import LIVE_SHARE, dead_factors, gravity_factors
from naejin.plugins.guideline.inputs import flag
from naejin.plugins.methods.detailed.models import analysis_models
from naejin.plugins.methods.linear import stiffness
from naejin.plugins.methods.linear.effects import Effects, GravityEffects, Layout
from naejin.plugins.methods.linear.formulas import MASS_SHARE, vertical_distribution
from naejin.plugins.methods.linear.settings import LinearSettings
from naejin.plugins.solver import Analysis, FloorForces, Modes, Response, Structure

SECONDARY_SHARE = 0.25  # 4.1.7
_MASSLESS = Text("The model has no mass above its base.", "모델의 밑면 위에 질량이 없습니다.")


def linear_models(run: Run) -> list["LinearModel"]:
    return run.once("linear models", lambda: [LinearModel(run, m) for m in analysis_models(run)])


def effects_of(layout: Layout, response: Response) -> Effects:
    lines = layout.lines
    tops = response.displacements(lines.tops)[..., :2]
    return Effects(
        forces=response.section_forces([member.id for member in layout.members]),
        reactions=response.reactions(list(layout.supports)),
        drifts=lines.drifts(response.displacements(lines.bottoms), tops),
        sways=tops,
        shears=response.storey_shears()[..., :2],
    )


class LinearModel:
    def __init__(self, run: Run, model: Building) -> None:
        self.layout = Layout(model)
        self._run = run
        self._p_delta = {}
        if run.project.settings(LinearSettings).p_delta:
            self._p_delta = gravity_factors(model, run.project)
        self.secondaries: frozenset[str] = frozenset()
        self.model = stiffness.two_way(model)
        self._analyse(self.model)
        run.assume(*self.structure.notes)
        self.heights = np.array([storey.top - model.base for storey in model.storeys])
        self.weights: Array = self.structure.floors.weights
        if self.weights @ np.maximum(self.heights, 0) <= 0:
            raise AnalysisError(_MASSLESS)
        self.gravity = self._gravity()
        self._set_secondaries_aside()

    def _analyse(self, model: Building) -> None:
        self.model, self.structure = model, Structure(model)
        self.analysis = Analysis(self.structure, p_delta=self._p_delta)

    def effects(self, response: Response) -> Effects:
        effects = effects_of(self.layout, response)
        self.restore_secondaries(effects.forces)
        return effects

    def restore_secondaries(self, forces: Array) -> None:
        """Gives them, in place, the forces that their true stiffness takes at the same drift."""
        for name in self.secondaries:
            in_plane = isinstance(self.layout.model.elements[name], Wall)
            actions = [VZ, MY] if in_plane else [VY, VZ, MY, MZ]
            forces[self.layout.rows[name]][..., actions] /= stiffness.SLACK

    def pushed(self, cases: Sequence[Array]) -> Effects:
        """Each case is (storeys, 3): Fx, Fy and Mz at the floors."""
        return self.effects(self.analysis.static([FloorForces(case) for case in cases]))

    def sway(self) -> Effects:
        """A triangular push along x and one along y, to see how the shear is shared."""
        forces = vertical_distribution(self.weights, self.heights, 1.0) * self.weights.sum()
        return self.pushed([np.outer(forces, np.eye(3)[k]) for k in (0, 1)])

    @cached_property
    def modes(self) -> Modes:
        found = self.analysis.modes(mass_share=MASS_SHARE)
        self._run.assume(*self.structure.notes)
        return found

    @cached_property
    def leading_modes(self) -> list[int]:
        return self.overturning_most(self.modes)

    def overturning_most(self, modes: Modes) -> list[int]:
        """The first mode along x, and along y. A basement's own may move more mass."""
        shapes = modes.shapes.floor_displacements()[..., :2]
        levers = self.weights * np.maximum(self.heights, 0.0)
        moments = np.tensordot(levers, shapes, 1) * modes.participation[:, :2]
        return [int(k) for k in moments.argmax(axis=0)]

    @property
    def gravity_cases(self) -> list[dict[str, float]]:
        """Dead load, all live load, and the snow that counts."""
        model, project = self.layout.model, self._run.project
        kinds = {case.name: case.kind for case in model.cases}
        shares = gravity_factors(model, project, live=1.0)
        return [
            dead_factors(model),
            {name: f for name, f in shares.items() if kinds[name] in ("live", "roof_live")},
            {name: f for name, f in shares.items() if kinds[name] == "snow"},
        ]

    def _gravity(self) -> GravityEffects:
        model, analysis = self.layout.model, self.analysis
        if stiffness.struts(model):
            analysis = Analysis(Structure(stiffness.under_gravity(model)), p_delta=self._p_delta)
        return GravityEffects(
            self.layout, self.effects(analysis.static(self.gravity_cases)), LIVE_SHARE
        )

    def _set_secondaries_aside(self) -> None:
        """4.1.7: in a storey that they stiffen by over a quarter, they count as primary."""
        whole = self.model
        wanted = [
            m for m in self.layout.members if flag(m, "secondary") and not isinstance(m, Brace)
        ]
        if not wanted:
            return
        stiff, promoted = self._storey_drifts(), []
        while wanted:
            self._analyse(stiffness.without_secondaries(whole, [member.id for member in wanted]))
            over = np.any(self._storey_drifts() > (1 + SECONDARY_SHARE) * stiff, axis=1)
            if not over.any():
                break
            storeys = {s.name for s, weak in zip(whole.storeys, over, strict=True) if weak}
            moved = [member for member in wanted if member.storey in storeys] or wanted
            promoted += [member.storey for member in moved]
            kept = {member.id for member in wanted} - {member.id for member in moved}
            wanted = [member for member in wanted if member.id in kept]
        else:
            self._analyse(whole)
        self.secondaries = frozenset(member.id for member in wanted)
        if promoted:
            names = ", ".join(dict.fromkeys(promoted))
            self._run.assume(
                Text(
                    f"The secondary members of {names} add over 25 % to the stiffness, so they "
                    "were analysed and checked as primary (4.1.7).",
                    f"{names}의 2차부재는 횡강성이 1차부재의 25%를 넘어 1차부재로 해석하고 "
                    "검토했습니다(4.1.7).",
                )
            )

    def _storey_drifts(self) -> Array:
        along = np.abs(self.sway().drifts[:, [0, 1], [0, 1]])
        return np.nan_to_num(self.layout.lines.by_storey(along, len(self.heights)))
