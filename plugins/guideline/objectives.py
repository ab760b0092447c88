"""The least objectives of each seismic grade: tables 2.1.1 and 2.1.4."""

from naejin.kernel.checks import Level, Objective
from naejin.kernel.project import Project
from naejin.kernel.text import Text

LEVEL_NAMES: dict[Level | None, Text] = {
    "IO": Text("Immediate occupancy", "거주가능"),
    "LS": Text("Life safety", "인명안전"),
    "CP": Text("Collapse prevention", "붕괴방지"),
    None: Text("Collapse risk", "붕괴위험"),
}


def _operational(years: int) -> Objective:
    return Objective(years, "IO", Text("Operational", "기능수행"), nonstructural="operational")


def _life_safety(years: int) -> Objective:
    return Objective(years, "LS", Text("Life safety", "인명보호"), nonstructural="life_safety")


def _collapse_prevention(divisor: float) -> Objective:
    return Objective(2400, "CP", Text("Collapse prevention", "붕괴방지"), divisor)


OBJECTIVES = {
    "special": (_life_safety(2400), _operational(1000)),
    "I": (_collapse_prevention(1.2), _life_safety(1400), _operational(100)),
    "II": (_collapse_prevention(1.0), _life_safety(1000), _operational(50)),
}
IMPORTANCE = {"special": 1.5, "I": 1.2, "II": 1.0}  # IE of KDS 41 17 00; unconfirmed


def objectives_of(project: Project) -> tuple[Objective, ...]:
    grade, chosen = project.building.grade, project.evaluation.objectives
    if grade is None:
        remedy = 'Add grade = "special", "I" or "II" under [building].'
        raise project.error("building.grade", "the seismic grade is missing", remedy)
    every = OBJECTIVES[grade]
    if chosen is None:
        return every
    periods = [objective.return_period for objective in every]
    if len(set(chosen)) < 2 or not set(chosen) <= set(periods):
        cause = f"grade {grade} needs two or more of its own objectives (2.1)"
        raise project.error("evaluation.objectives", cause, f"Choose from {periods}.")
    return tuple(objective for objective in every if objective.return_period in chosen)


def named(objective: Objective) -> Text:
    years, title = objective.return_period, objective.title
    return Text(f"{years} years, {title.en.lower()}", f"{years}년 {title.ko}")
