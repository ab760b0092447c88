"""Infill and sill walls out of their plane: section 6.1.5."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from naejin.kernel.checks import Level, Step
from naejin.kernel.facts import Origin
from naejin.kernel.systems import Actions
from naejin.kernel.text import Text
from naejin.plugins.systems.brickwork.inertia import OVERTURNING, inertia, inertia_steps
from naejin.plugins.systems.brickwork.rows import by_row, worst_parts
from naejin.plugins.systems.brickwork.strengths import Masonry
from naejin.plugins.systems.masonry_infill.tables import LAMBDA_2, slenderness_limit

CHECK, TITLE = (
    "infill-out-of-plane",
    Text("Infill or sill wall out of plane", "조적채움벽 면외 검토"),
)
MOST_SLENDER_ARCH = 25.0


@dataclass(frozen=True, slots=True)
class Shaking:
    """SDS and SD1 are those of the design code, whatever the objective."""

    level: Level
    sxs: float
    sds: float
    sd1: float

    @property
    def slenderness_limit(self) -> float:
        return slenderness_limit(self.level, self.sds, self.sd1)


def crowding(L: float, h: float, opening_area: float, opening_width: float) -> float:
    """The strips beside openings also hold the masonry over and under them."""
    return max((L * h - opening_area) / ((L - opening_width) * h), 1.0)


@dataclass(frozen=True)
class Face:
    h: float
    t: float
    masonry: Masonry
    weight: float  # per area
    held: bool  # it touches the frame all round
    crowding: float = 1.0

    @property
    def arches(self) -> bool:
        return self.held and self.h / self.t <= MOST_SLENDER_ARCH

    @cached_property
    def strength(self) -> float:
        """Per area: eq. 6.1.17, else the load that cracks a fixed or cantilevered strip."""
        slenderness = self.h / self.t
        if self.arches:
            q = 0.7 * self.masonry.fm(False) * float(LAMBDA_2("λ2", slenderness)) / slenderness
        else:
            q = (12 if self.held else 2) * self.masonry.tension.nominal / (6 * slenderness**2)
        return q / self.crowding

    def exempt(self, shaking: Shaking) -> bool:
        return self.arches and self.h / self.t < shaking.slenderness_limit

    def demand_and_capacity(self, shaking: Shaking) -> tuple[float, float]:
        """Slenderness where table 6.1.7 settles it, else pressure."""
        if self.exempt(shaking):
            return self.h / self.t, shaking.slenderness_limit
        return inertia(shaking.sxs, shaking.level, self.weight), self.strength

    def stands(self, shaking: Shaking) -> bool:
        demand, capacity = self.demand_and_capacity(shaking)
        return demand <= capacity

    def steps(self, shaking: Shaking) -> list[Step]:
        slenderness, solid = self.h / self.t, self.strength * self.crowding
        steps = [
            Step("hm", self.h, "mm", origin=Origin.MODEL),
            Step("tm", self.t, "mm", origin=Origin.MODEL),
            Step("hm/tm", slenderness),
        ]
        if self.arches:
            table = Text(f"Table 6.1.7, {shaking.level}", f"표 6.1.7, {shaking.level}")
            steps += [
                Step("SDS", shaking.sds, "g"),
                Step("SD1", shaking.sd1, "g"),
                Step("(hm/tm)max", shaking.slenderness_limit, origin=Origin.DEFAULT, note=table),
            ]
            if self.exempt(shaking):
                return steps
            rows = f"6.1.8: {LAMBDA_2.rows_used('λ2', slenderness)}"
            steps += [
                *self.masonry.compression.steps[:-1],
                Step("λ2", float(LAMBDA_2("λ2", slenderness)), origin=Origin.DEFAULT, note=rows),
                Step("qin", solid, "kN/m²", "0.7 f'm λ2 / (hm/tm)", note="6.1.17"),
            ]
        else:
            fixed = Text("Fixed at top and bottom", "상하단 고정")
            note = fixed if self.held else Text("A vertical cantilever", "수직 캔틸레버")
            formula = f"{12 if self.held else 2} ft (tm² / 6) / hm²"
            steps += [
                *self.masonry.tension.steps[:-1],
                Step("qcr", solid, "kN/m²", formula, note=note),
            ]
        if self.crowding > 1:
            held = Text("Wall held, over the full-height strips", "분담 면적 / 개구부 옆 벽체 면적")
            steps += [
                Step("n", self.crowding, "", "(Lm hm − Aop) / ((Lm − Lop) hm)", note=held),
                Step("qCL", self.strength, "kN/m²", f"{'qin' if self.arches else 'qcr'} / n"),
            ]
        return [*steps, *inertia_steps(shaking.sxs, shaking.level, self.weight)]


def out_of_plane_actions(faces: Sequence[tuple[str, Face]], shaking: Shaking) -> Iterator[Actions]:
    """`faces` pairs each face with its wall's id."""
    weighed = {wall for wall, face in faces if not face.exempt(shaking)}
    if rows := [(wall, face) for wall, face in faces if wall not in weighed]:
        yield _actions(rows, shaking, "table 6.1.7", "")
    if rows := [(wall, face) for wall, face in faces if not face.exempt(shaking)]:
        yield _actions(rows, shaking, "6.1.5", "kN/m²")


def _actions(rows: Sequence[tuple[str, Face]], shaking: Shaking, clause: str, unit: str) -> Actions:
    pairs = [face.demand_and_capacity(shaking) for _, face in rows]
    return worst_parts(
        Actions(
            check=CHECK,
            title=TITLE,
            clause=clause,
            unit=unit,
            subjects=[wall for wall, _ in rows],
            demand=by_row(demand for demand, _ in pairs),
            capacity=by_row(capacity for _, capacity in pairs),
            m=None,
            dcr=None,
            explain=lambda k, _: rows[k][1].steps(shaking),
            modes=OVERTURNING,
            infill=True,
        )
    )
