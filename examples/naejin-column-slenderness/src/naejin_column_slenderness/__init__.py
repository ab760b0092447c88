"""An example check, with a table in the project file and a column in the schedule."""

import math
from collections.abc import Sequence

import pydantic

from naejin.kernel import hook
from naejin.kernel.checks import Check, Step, status_of
from naejin.kernel.context import Run
from naejin.kernel.elements import Column
from naejin.kernel.facts import Fact, Field, Origin
from naejin.kernel.hooks import Checker
from naejin.kernel.project import Settings
from naejin.kernel.results import Outcome
from naejin.kernel.sections import Section
from naejin.kernel.text import Text

ID = "column-slenderness"
TITLE = Text("Column slenderness", "기둥의 세장비")
K_FIELD = Field(
    "slenderness_k", Text("K for slenderness", "세장비 검토용 K"), ("column",), "number", "1.2",
    bounds=(0.5, 10),
)  # fmt: skip
DEFAULT_K = Fact(1.2, Origin.ASSUMED)
ASSUMED_K = Text(
    "For slenderness, columns have K = 1.2. Set `slenderness_k` in the schedule.",
    "세장비 검토의 K는 1.2로 보았습니다. 일람표의 `slenderness_k`로 바꿀 수 있습니다.",
)


class SlendernessSettings(Settings):
    table = "slenderness"
    limit: float = pydantic.Field(100, gt=0, le=300, description="The greatest K L / r")


def least_radius(section: Section) -> float:
    """Of gyration, about the section's own axes."""
    return math.sqrt(min(section.iy, section.iz) / section.area)


def check_column(run: Run, column: Column) -> Check:
    given = column.facts.get(K_FIELD.key, DEFAULT_K)
    if given is DEFAULT_K:
        run.assume(ASSUMED_K)
    K, L, r = float(given.value), run.building.length(column), least_radius(column.section)
    slenderness = K * L / r if r else math.nan  # NaN is `not_checked`
    limit = run.project.settings(SlendernessSettings).limit
    return Check(
        subject=column.id,
        storey=column.storey,
        check=ID,
        title=TITLE,
        clause="",
        status=status_of(slenderness, limit),
        demand=slenderness,
        capacity=limit,
        steps=[
            Step("K", K, origin=given.origin, note=given.where),
            Step("L", L, "mm", origin=Origin.MODEL),
            Step("r", r, "mm", "√(I / A)"),
            Step("λ", slenderness, formula="K L / r"),
        ],
    )


def check(run: Run, outcomes: Sequence[Outcome]) -> Outcome | None:
    checks = [check_column(run, column) for column in run.building.all(Column)]
    return Outcome(procedure=ID, title=TITLE, checks=checks) if checks else None


@hook
def naejin_settings() -> list[type[Settings]]:
    return [SlendernessSettings]


@hook
def naejin_checks() -> list[Checker]:
    return [Checker(ID, TITLE, check, fields=[K_FIELD])]
