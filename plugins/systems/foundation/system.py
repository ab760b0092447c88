"""The system: footings, pile groups and basements."""

from collections.abc import Iterator, Sequence

from naejin.kernel.building import Building
from naejin.kernel.checks import Check
from naejin.kernel.context import Run
from naejin.kernel.elements import Element, Footing
from naejin.kernel.hinges import Hinge
from naejin.kernel.sheets import Sheet
from naejin.kernel.systems import Actions, Demands, Gravity, System
from naejin.kernel.text import Text
from naejin.plugins.systems.foundation import springs
from naejin.plugins.systems.foundation.basement import basement_checks, free_and_held
from naejin.plugins.systems.foundation.fields import FOOTING_FIELDS
from naejin.plugins.systems.foundation.footings import Founded, drawn_bases, footings_of
from naejin.plugins.systems.foundation.ground_checks import GroundChecks
from naejin.plugins.systems.foundation.hinges import footing_hinges
from naejin.plugins.systems.foundation.ratings import Kind, Rated, gathered
from naejin.plugins.systems.foundation.settings import FoundationSettings
from naejin.plugins.systems.foundation.sheets import foundation_sheet
from naejin.plugins.systems.foundation.slab_checks import slab_checks

_MOVEMENT = Kind("footing-movement", Text("Footing: movement", "기초의 변위"), "8.5.1.2 (1)", "")
_METHOD = Text(
    "Footings are rigid, centred under their column or wall, and topped at the support's level; "
    "set `offset_x_mm`, `offset_y_mm` and `drop_mm` in the schedule. Their bars are taken to be "
    "anchored. Sliding is not checked, as 8.5 asks only for the vertical and rocking freedoms.",
    "기초는 강체이고 기둥·벽의 중심에 놓이며 그 상면이 지점의 높이인 것으로 보았습니다. 일람표의 "
    "`offset_x_mm`, `offset_y_mm`, `drop_mm`으로 바꿀 수 있습니다. 철근은 정착된 것으로 보았고, "
    "8.5는 수직 및 회전자유도만 요구하므로 활동은 검토하지 않았습니다.",
)
_INSENSITIVE = Text(
    "Immediate occupancy is judged on fixed bases, which holds only if footing movement would not "
    "impair it (8.5). Otherwise set `displacement_sensitive` under [foundation].",
    "거주가능 수준을 고정 밑면으로 평가했습니다. 성능이 기초의 변위에 민감한 구조물이면 "
    "[foundation]에 `displacement_sensitive`를 지정하십시오(8.5).",
)
_SENSITIVE = Text(
    "A fixed base cannot show immediate occupancy of a building that is sensitive to footing "
    "movement. Set `springs = true` under [foundation].",
    "기초의 변위에 민감한 구조물의 거주가능 수준은 고정 밑면으로 평가할 수 없습니다. "
    "[foundation]에 `springs = true`를 지정하십시오.",
)
_BOUNDS = Text(
    "Footings on springs are analysed with the soil's stiffness and strength divided by 1 + Cv, "
    "and then multiplied by it (8.4.1). The worse result stands. Set `variation`, `poisson` and "
    "`soil_weight_kn_m3` under [foundation].",
    "유한한 강성을 갖는 기초는 지반의 강성과 강도를 1 + Cv로 나눈 하한치와 곱한 상한치로 각각 "
    "해석하고 불리한 결과를 적용했습니다(8.4.1). [foundation]의 `variation`, `poisson`, "
    "`soil_weight_kn_m3`으로 바꿀 수 있습니다.",
)


class Foundation(System):
    id, title = "foundation", Text("Foundations (chapter 8)", "기초(8장)")
    fields = FOOTING_FIELDS

    def claims(self, run: Run, element: Element) -> bool:
        return isinstance(element, Footing)

    def bounds(self, run: Run, model: Building, elements: Sequence[Element]) -> list[Building]:
        settings = run.project.settings(FoundationSettings)
        if settings.spt_n and run.project.building.grade != "II":
            cause = "only a grade II building may take its shear wave speed from N (8.2.2)"
            raise run.project.error("foundation.spt_n", cause, "Give a measured shear_wave_ms.")
        in_scope = self.id not in run.project.evaluation.out_of_scope
        if not (in_scope or settings.springs):
            return [model]
        bases = drawn_bases(run, elements)
        if not in_scope and (unknown := [why for d in bases for why in d.unknown.values()]):
            cause = "springs cannot be worked out for every footing"
            raise run.project.error("foundation.springs", cause, unknown[0].en)
        models = springs.at_bounds(model, [(d.base, d.pads) for d in bases if not d.unknown])
        run.assume(*[_BOUNDS] * (len(models) > 1))
        return [both for m in models for both in free_and_held(run, m)] if in_scope else models

    def actions(
        self, run: Run, model: Building, elements: Sequence[Element], demands: Demands
    ) -> Iterator[Actions | Check]:
        footings = footings_of(run, model, elements, demands)
        yield from footings.ready
        run.assume(*[_METHOD] * bool(footings.bases))
        fixed = [b.pad for base in footings.bases for b in base.ground.bearings if not b.bound]
        if fixed and demands.level == "IO":
            if run.project.settings(FoundationSettings).displacement_sensitive:
                yield from (_MOVEMENT.unchecked(pad.seat.footing, _SENSITIVE) for pad in fixed)
            else:
                run.assume(_INSENSITIVE)
        buried = list(basement_checks(run, demands))
        yield from (found for found in buried if isinstance(found, Check))
        yield from gathered(found for found in buried if isinstance(found, Rated))
        yield from gathered(_rated(footings.bases, demands))

    def hinges(
        self, run: Run, model: Building, elements: Sequence[Element], gravity: Gravity
    ) -> Iterator[Hinge | Check]:
        """On a fixed base a footing is force-controlled, and has none."""
        if not any(springs.BOUND in model.elements[e.id].facts for e in elements):
            return
        for base in footings_of(run, model, elements, gravity).bases:
            for bearing, P in zip(base.ground.bearings, base.ground.gravity.P[:, 0], strict=True):
                if bearing.bound:
                    yield from footing_hinges(model, bearing, P)

    def sheets(
        self, run: Run, model: Building, elements: Sequence[Element], gravity: Gravity
    ) -> Iterator[Sheet]:
        bases = footings_of(run, model, elements, gravity).bases
        yield foundation_sheet(run, [b for base in bases for b in base.ground.bearings])


def _rated(bases: Sequence[Founded], demands: Demands) -> Iterator[Rated]:
    joints = [joint for base in bases for joint in base.transfer.joints]
    if not joints:
        return
    forced = demands.reactions(joints, force_controlled=True)
    if demands.nonlinear:
        full, seismic = None, forced - demands.gravity_reactions(joints)[:, None]
    else:
        full = demands.reactions(joints, force_controlled=False)
        seismic = demands.seismic_reactions(joints)
    own = slice(0, 0)
    for base in bases:
        own = slice(own.stop, own.stop + len(base.transfer.joints))
        checks = GroundChecks(
            base.ground,
            base.loads(forced[own]),
            None if full is None else base.loads(full[own]),
            base.loads(seismic[own]).P,
            demands.level,
            demands.allowed,
            demands.at_once,
        )
        yield from checks.all(base.whole)
        yield from slab_checks(checks, base.slabs)
