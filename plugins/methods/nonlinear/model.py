"""One analysis model with its systems' hinges."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from naejin.kernel.building import Building
from naejin.kernel.checks import Check
from naejin.kernel.context import Run
from naejin.kernel.elements import Beam
from naejin.kernel.errors import AnalysisError, InputError
from naejin.kernel.hinges import Hinge
from naejin.kernel.project import suggestion
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.guideline.gravity import gravity_factors
from naejin.plugins.guideline.inputs import not_checked
from naejin.plugins.methods.detailed.models import current
from naejin.plugins.methods.linear import stiffness
from naejin.plugins.methods.linear.analysis import LinearModel, linear_models
from naejin.plugins.methods.linear.formulas import MASS_SHARE
from naejin.plugins.methods.nonlinear.formulas import CRITICAL_GAMMA
from naejin.plugins.methods.nonlinear.settings import NonlinearSettings
from naejin.plugins.solver import Analysis, Modes, Structure
from naejin.plugins.solver.nonlinear import NonlinearModel

_UNPLACED = Text(
    "Its hinge has no place in the model, so it stayed elastic. A meshed wall takes hinges only in "
    "its own plane. Use a linear procedure, or draw the member as a frame.",
    "해석모델에 소성힌지를 배치할 수 없어 탄성으로 해석되었습니다. 요소분할된 벽체에는 면내 "
    "소성힌지만 배치됩니다. 선형절차를 적용하거나 선부재로 입력하십시오.",
)
_PLANE = Text(
    "The model has no mass that can move along one of x and y. The nonlinear procedures need a 3D "
    "model: free both directions, and give them mass.",
    "x, y 중 한 방향으로 움직일 수 있는 질량이 없습니다. 비선형절차에는 3차원 모델이 필요하므로 두 "
    "방향의 자유도와 질량을 모두 입력하십시오.",
)
_GAMMA = Text(
    "In eq. 4.3.2, γ is 1.3 for columns, walls, braces, footings and beams that carry a column or "
    "wall, and 1.0 for other beams. Name more beams in `critical` under [nonlinear].",
    "식 4.3.2의 γ는 기둥, 벽체, 가새, 기초와 전이보에 1.3, 그 밖의 보에 1.0을 적용했습니다. "
    "[nonlinear]의 `critical`로 보를 추가할 수 있습니다.",
)
_NO_P_DELTA = Text(
    "The project file leaves P-delta out of the nonlinear procedures, which 4.4.4 (5) allows only "
    "where its effect is small.",
    "프로젝트 파일에 따라 비선형절차에서 P-Δ 효과를 제외했습니다. 그 영향이 작은 경우에만 "
    "허용됩니다(4.4.4 (5)).",
)


def _unbraced(walls: Sequence[str]) -> Text:
    names = ", ".join(walls)
    return Text(
        f"Nothing in the model holds these walls across their plane, so P-delta acts only in their "
        f"plane: {names}. Confirm that their heads are tied to a floor or roof.",
        f"해석모델에 면외방향 지지가 없어 다음 벽체에는 면내 P-Δ 효과만 반영했습니다: {names}. "
        "벽체 상단이 바닥이나 지붕에 연결되어 있는지 확인하십시오.",
    )


def hinged_models(run: Run) -> list["HingedModel"]:
    return run.once("hinged models", lambda: [HingedModel(run, m) for m in linear_models(run)])


class HingedModel:
    def __init__(self, run: Run, linear: LinearModel) -> None:
        settings = run.project.settings(NonlinearSettings)
        self.linear, self.layout, self.gravity = linear, linear.layout, linear.gravity
        self.model: Building = linear.layout.model
        self.hinges: list[Hinge] = []
        self.unchecked: list[Check] = []
        in_scope = self._gather(run)
        self.solver = NonlinearModel(
            self.model,
            self.hinges,
            gravity=gravity_factors(self.model, run.project),
            p_delta=settings.p_delta,
        )
        unplaced = set(map(int, self.solver.unplaced))
        # Out of scope, a member still yields; it is only not judged.
        self.judged = [k for k in in_scope if k not in unplaced]
        self.unchecked += self._unplaced([self.hinges[k] for k in in_scope if k in unplaced])
        self.gamma = self._gamma(run, settings.critical)
        run.assume(_GAMMA, *([] if settings.p_delta else [_NO_P_DELTA]))
        if self.solver.unbraced:
            run.assume(_unbraced(self.solver.unbraced))

    def _gather(self, run: Run) -> list[int]:
        in_scope: list[int] = []
        for system, elements in run.systems():
            try:
                given = list(
                    system.hinges(run, self.model, current(self.model, elements), self.gravity)
                )
            except InputError:
                raise
            except Exception as error:
                run.registry.failed(system.id, error)
                lost = run.registry.failures[-1]
                given = [not_checked(e, "hinge", system.title, "4.3.2", lost) for e in elements]
            first = len(self.hinges)
            self.hinges += [item for item in given if isinstance(item, Hinge)]
            if system.id not in run.project.evaluation.out_of_scope:
                in_scope += range(first, len(self.hinges))
                self.unchecked += [item for item in given if isinstance(item, Check)]
        return in_scope

    def _unplaced(self, hinges: list[Hinge]) -> Iterator[Check]:
        for hinge in {(h.subject, h.check): h for h in hinges}.values():
            element = self.model.elements[hinge.subject]
            yield not_checked(element, hinge.check, hinge.title, hinge.clause, _UNPLACED)

    def _gamma(self, run: Run, named: list[str]) -> Array:
        """By row of the layout."""
        members = self.layout.members
        known = {name for member in members for name in (member.id, member.mark) if name}
        for name in named:
            if name not in known and not any(member.structure for member in members):
                cause = f"no member has the id or mark '{name}'"
                raise run.project.error("nonlinear.critical", cause, suggestion(name, known))
        feet: set[str] = set()
        heads = {support.joint for support in self.model.supports}
        for member in members:
            if not isinstance(member, Beam) and not member.stands_for:
                levels = {joint: self.model.joints[joint].z for joint in member.joints}
                lowest = min(levels.values()) + 1.0
                feet.update(joint for joint, z in levels.items() if z <= lowest)
                if member.kind != "brace":
                    heads.update(joint for joint, z in levels.items() if z > lowest)
        borne = feet - heads
        plain = [
            isinstance(m, Beam) and borne.isdisjoint(m.joints) and not {m.id, m.mark} & {*named}
            for m in members
        ]
        return np.where(plain, 1.0, CRITICAL_GAMMA)

    @cached_property
    def modes(self) -> Modes:
        """Secondary members count in a nonlinear procedure (4.1.7)."""
        if not self.linear.secondaries:
            return self.linear.modes
        whole = stiffness.two_way(self.model)
        return Analysis(Structure(whole)).modes(mass_share=MASS_SHARE)

    @cached_property
    def first_modes(self) -> list[int]:
        if not (self.modes.mass_ratios[:, :2].sum(axis=0) > 1e-6).all():
            raise AnalysisError(_PLANE)
        return self.linear.overturning_most(self.modes)

    @property
    def ground(self) -> int:
        """The storey whose shear is the base shear."""
        return int(np.argmax(self.linear.heights > 0))
