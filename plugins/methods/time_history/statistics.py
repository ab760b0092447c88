"""From a suite's analyses to its maxima or means (4.4.6), and whether each analysis counts."""

from collections.abc import Iterator, Mapping

import numpy as np

from naejin.kernel.checks import Check, Status, Step
from naejin.kernel.text import Text
from naejin.plugins.methods.linear.effects import joined
from naejin.plugins.methods.nonlinear.demands import Peaks
from naejin.plugins.methods.nonlinear.extremes import AT_ONCE, SWAYS, mean_extremes
from naejin.plugins.methods.nonlinear.judging import ending_status, member_shears
from naejin.plugins.methods.nonlinear.model import HingedModel
from naejin.plugins.methods.time_history.shaking import ENERGY_TOLERANCE, Shaken
from naejin.plugins.solver.nonlinear import Ending

ENERGIES = {
    "EI": Text("Input energy", "입력에너지"),
    "EK": Text("Kinetic", "운동에너지"),
    "ED": Text("Viscous", "감쇠에너지"),
    "EH": Text("Work on the hinges", "소성힌지의 이력에너지"),
    "ES": Text("Stored, less the work of gravity", "변형에너지(중력이 한 일 제외)"),
}
_ANALYSIS = Text("The analysis ends standing, in balance", "시간이력해석의 완료 및 에너지 평형")
_UNBALANCED = Text(
    "The energies do not balance within 5 %, even at a quarter of the step, so this analysis is "
    "not used. Lower `step_s` under [time_history].",
    "시간증분을 1/4로 줄여도 에너지 평형 오차가 5%를 넘어 이 해석은 사용하지 않았습니다. "
    "[time_history]의 `step_s`를 줄이십시오.",
)


def peaks_of(hinged: HingedModel, suite: Mapping[str, Shaken], by_means: bool) -> Peaks | None:
    """Maxima keep every analysis as combinations of its own. Means are taken of each extreme,
    with the forces that accompanied it. A hinge whose sides are alike has no direction."""
    usable = {name: shaken for name, shaken in suite.items() if shaken.usable}
    # Without one of its analyses a mean is no bound, either way.
    if not usable or (by_means and len(usable) < len(suite)):
        return None
    every = list(usable.values())
    count = every[0].effects.forces.shape[1]
    mean = mean_extremes(hinged.layout, [shaken.effects for shaken in every])
    reached, lost = (np.stack([getattr(s, key) for s in every], 1) for key in ("reached", "lost"))
    felt = np.array([shaken.accelerations for shaken in every])
    if by_means:
        names = [f"Σ / {len(every)}"]
        alike = np.array([hinge.positive == hinge.negative for hinge in hinged.hinges], bool)
        reached[alike] = reached[alike].max(axis=2, keepdims=True)
        reached, lost = reached.mean(axis=1)[:, None], np.asarray(lost.any(axis=1))[:, None]
    else:
        names = list(usable)
    return Peaks(
        combinations=np.repeat(names, count).tolist(),
        directions=["x"] * (count * len(names)),
        at_once=AT_ONCE * len(names),
        effects=mean if by_means else joined(*(shaken.effects for shaken in every)),
        reached=reached.repeat(count, axis=1),
        lost=lost.repeat(count, axis=1),
        shears=member_shears(hinged.layout, mean.forces[:, SWAYS]),
        accelerations=felt.mean(axis=0) if by_means else felt.max(axis=0),
        together=True,
        slab_share=max(shaken.slab_share for shaken in every),
    )


def analysis_checks(suite: Mapping[str, Shaken], storey: str) -> Iterator[Check]:
    for name, shaken in suite.items():
        status, why = Status.PASS, None
        if not shaken.balanced:
            status, why = Status.NOT_CHECKED, _UNBALANCED
        elif shaken.ending is not Ending.COMPLETE:
            status, why = ending_status(shaken.ending, shaken.reason)
        energies = zip(ENERGIES.items(), shaken.energies.tolist(), strict=True)
        error = Text("The greatest at any time", "해석 중의 최댓값")
        yield Check(
            subject=name,
            check="analysis",
            title=_ANALYSIS,
            clause="4.4.1",
            status=status,
            demand=shaken.imbalance if status is Status.PASS else None,
            capacity=ENERGY_TOLERANCE if status is Status.PASS else None,
            unit="%",
            storey=storey,
            combination=name,
            mode=why if status is Status.FAIL else None,
            missing=why if status is Status.NOT_CHECKED else None,
            steps=(
                Step("t", shaken.time, "s", note=Text("Reached", "해석이 진행된 시간")),
                Step("Δt", shaken.step, "s"),
                *(Step(symbol, value, "kN·m", note=note) for (symbol, note), value in energies),
                Step("e", shaken.imbalance, "%", "|EI − EK − ED − EH − ES| / max EI", note=error),
            ),
        )
