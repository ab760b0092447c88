"""The system: members that the project file gives tests for."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from naejin.kernel.building import Building
from naejin.kernel.checks import Check, Status, Step
from naejin.kernel.context import Run
from naejin.kernel.elements import Beam, Brace, Column, Element, Frame, Wall
from naejin.kernel.hinges import Hinge
from naejin.kernel.sheets import Sheet
from naejin.kernel.systems import Actions, Demands, Family, Gravity, N, System
from naejin.kernel.text import Text
from naejin.plugins.guideline import families
from naejin.plugins.guideline.inputs import not_checked
from naejin.plugins.systems.masonry.out_of_plane import out_of_plane_actions
from naejin.plugins.systems.masonry.system import TRACE, without_piers
from naejin.plugins.systems.masonry.walls import piers_of
from naejin.plugins.systems.tested.backbones import LEAST_SPECIMENS
from naejin.plugins.systems.tested.members import CLAUSE, TestedAction, rule_of
from naejin.plugins.systems.tested.reading import Findings, planes, read_component, stands_for
from naejin.plugins.systems.tested.settings import ComponentTests, TestedSettings
from naejin.plugins.systems.tested.sheets import TITLE, TOO_FEW, series_blocks

_LIKE = Text(
    "The specimens under [tested] are taken to reproduce their members at full size, with their "
    "connections and gravity load (4.5.1). No other rule checks those members or their joints, "
    "except masonry out of plane.",
    "[tested]의 실험체는 접합부와 중력하중을 포함하여 해당 부재를 실물 크기로 모사한 것으로 "
    "보았습니다(4.5.1). 그 부재와 접합부에는 조적벽체의 면외 검토 외에 다른 규정을 적용하지 "
    "않았습니다.",
)
_AXIAL = Text("Axial force within the tests", "실험 범위 내의 축력")
_OUTSIDE = Text(
    "The axial force is not between zero and the compression of the tests. Give that as "
    '`axial_kn`, or add tests with action = "axial".',
    "축력이 0과 실험 시 압축력 사이에 있지 않습니다. `axial_kn`에 실험 시 압축력을 입력하거나 "
    'action = "axial"인 실험을 추가하십시오.',
)


class Tested(System):
    id = "tested"
    title = TITLE
    priority = 1000

    def claims(self, run: Run, element: Element) -> bool:
        return any(stands_for(tests, element) for tests in _components(run))

    def family(self, run: Run, element: Element) -> Family | None:
        """A wall has none, and so the strictest drift limits."""
        if isinstance(element, Column):
            frames = {"concrete": families.RC_FRAME, "steel": families.STEEL_FRAME}
            return frames.get(element.material.kind)
        return families.BRACED_FRAME if isinstance(element, Brace) else None

    def idealise(self, run: Run, model: Building, elements: Sequence[Element]) -> Building:
        changed: dict[str, Frame | Wall] = {}
        for wall in _masonry(elements):
            limp = replace(wall.factors, m11=TRACE, m22=TRACE, m12=TRACE)
            changed[wall.id] = replace(wall, factors=limp)
        for own in _tested(run, elements):
            changed[own.member.id] = own.stiffened(model, changed.get(own.member.id, own.member))
        return model.with_elements(changed.values())

    def actions(
        self, run: Run, model: Building, elements: Sequence[Element], demands: Demands
    ) -> Iterator[Actions | Check]:
        run.assume(_LIKE)
        yield from _out_of_plane(run, _masonry(elements), demands)
        for element in elements:
            own = list(_tested(run, [element]))
            yield from _untested(element, own)
            given = {action.plane: action.actions(demands) for action in own}
            if demands.nonlinear:
                given = {plane: one for plane, one in given.items() if one.m is None}
            yield from given.values()
            if "h" in given and "b" in given:
                yield _biaxial(given["h"], given["b"])
            if isinstance(element, Column | Wall) and all(one.plane != "axial" for one in own):
                yield _axial(element, own, demands)

    def hinges(
        self, run: Run, model: Building, elements: Sequence[Element], gravity: Gravity
    ) -> Iterator[Hinge | Check]:
        for own in _tested(run, elements):
            yield from own.hinges()

    def sheets(
        self, run: Run, model: Building, elements: Sequence[Element], gravity: Gravity
    ) -> Iterator[Sheet]:
        blocks = []
        for tests in _components(run):
            if any(stands_for(tests, element) for element in elements):
                found, name = _findings(run, tests), f"{tests.name} ({', '.join(tests.members)})"
                blocks += series_blocks(Text(name, name), found, rule_of(tests, found))
        yield Sheet("members", TITLE, blocks)


def _components(run: Run) -> list[ComponentTests]:
    return run.once(TestedSettings, lambda: run.project.settings(TestedSettings).components)


def _findings(run: Run, tests: ComponentTests) -> Findings:
    return run.once((Findings, id(tests)), partial(read_component, run, tests))


def _tested(run: Run, elements: Sequence[Element]) -> Iterator[TestedAction]:
    for element in elements:
        for tests in _components(run):
            if isinstance(element, Frame | Wall) and stands_for(tests, element):
                for plane in planes(tests, element):
                    yield TestedAction(element, plane, tests, _findings(run, tests))


def _masonry(elements: Sequence[Element]) -> list[Wall]:
    return [e for e in elements if isinstance(e, Wall) and e.material.kind == "masonry"]


def _out_of_plane(run: Run, walls: Sequence[Wall], demands: Demands) -> Iterator[Actions | Check]:
    """Tests in a wall's plane do not show that it stands across it (6.2.5)."""
    piers = piers_of(run, walls, demands)
    yield from without_piers(walls, piers)
    yield from out_of_plane_actions(run, piers, demands)


def _untested(element: Element, own: Sequence[TestedAction]) -> Iterator[Check]:
    needed = ["h"] if isinstance(element, Beam | Wall) else ["h", "b"]
    if isinstance(element, Frame):
        pinned = [side for side, k in (("h", 4), ("b", 5)) if all(r[k] for r in element.releases)]
        if isinstance(element, Brace) or element.carries != "all":
            needed = ["axial"]
        elif isinstance(element, Column):
            needed = [side for side in needed if side not in pinned]
    for plane in needed:
        if all(action.plane != plane for action in own):
            key = 'action = "axial"' if plane == "axial" else f'along = "{plane}"'
            missing = Text(
                f"One action of this member has no tests. Add a component with {key}.",
                f"실험 결과가 없는 거동이 있습니다. {key}인 실험을 추가하십시오.",
            )
            yield not_checked(element, f"tested-{plane}", TITLE, "4.5.1", missing)
    if any(len(action.found.specimens) < LEAST_SPECIMENS for action in own):
        yield not_checked(element, "tested-specimens", TITLE, "4.5.1", TOO_FEW)


def _biaxial(h: Actions, b: Actions) -> Actions:
    """Tests in two planes say nothing of both at once, so they are joined by a circle."""
    ratios = [one.demand / np.maximum(one.capacity, 1.0) for one in (h, b)]
    total = np.hypot(*ratios)

    def explain(row: int, case: int) -> Iterator[Step]:
        for side, ratio in zip("hb", ratios, strict=True):
            yield Step(f"r{side}", float(ratio[row, case]))
        yield Step("r", float(total[row, case]), formula="√(rh² + rb²)")

    return Actions(
        check="tested-biaxial",
        title=Text("Tested actions together", "실험 부재의 2축 거동"),
        clause=CLAUSE,
        unit="",
        subjects=h.subjects,
        demand=total,
        capacity=np.ones((1, 1)),
        m=b.m if h.m is None else h.m,
        dcr=None,
        explain=explain,
    )


def _axial(element: Element, own: Sequence[TestedAction], demands: Demands) -> Check:
    """Beyond the tests nothing is known, which is not a proven failure."""
    P = -demands.force_controlled([element.id])[..., N]
    tested = 1e3 * min((action.tests.axial_kn or 0.0 for action in own), default=0.0)
    if not (P.min() >= 0 and P.max() <= tested):
        return not_checked(element, "tested-compression", _AXIAL, "4.5.1", _OUTSIDE)
    return Check(
        subject=element.id,
        check="tested-compression",
        title=_AXIAL,
        clause="4.5.1",
        status=Status.PASS,
        demand=float(P.max()),
        capacity=tested,
        unit="kN",
        storey=element.storey,
        steps=(Step("PUF", float(P.max()), "kN"), Step("Pt", tested, "kN", note="`axial_kn`")),
    )
