"""Storeys, plan points, and the joints that objects make of them."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import product

from naejin.importers.etabs.source import LENGTH, Definition, ModelFile, Named
from naejin.kernel.elements import Joint, Point3, Storey
from naejin.kernel.errors import InputError

MAX_STOREYS = 1000
FARTHEST = 1e10  # 10,000 km: national grid coordinates fit
_STOREY_HEIGHTS = (1.0, 200e3)
_LOWEST_BUILDING = 200.0


class Layout:
    """Level 0 is the base, and level n the top of the nth storey."""

    def __init__(self, source: ModelFile) -> None:
        self.source = source
        self.level_names, self.levels = _levels(source)
        self._level = Named(source.path, "storey", ((n, i) for i, n in enumerate(self.level_names)))
        self.points = Named(source.path, "point", _points(source))
        self.tolerance = max(
            source.single("PREFERENCE").within("MERGETOL", LENGTH, 0, 500, 1.0), 0.01
        )
        self.joints: dict[str, Joint] = {}
        self.labels: dict[str, tuple[str, int]] = {}  # each joint's point and level
        self._placed: dict[Point3, str] = {}
        self._cells: dict[tuple[int, ...], list[Joint]] = defaultdict(list)
        has_ground = self.levels[-1] > self.tolerance
        self.storeys = tuple(
            Storey(name, bottom, top, has_ground and top <= self.tolerance)
            for name, bottom, top in zip(
                self.level_names[1:], self.levels, self.levels[1:], strict=False
            )
        )
        if self.storeys[0].below_ground:
            names = ", ".join(storey.name for storey in self.storeys if storey.below_ground)
            source.assume(
                f"Elevation 0 is taken as the ground, which puts {names} below it.",
                f"표고 0을 지표면으로 보아 {names}을(를) 지하층으로 하였습니다.",
            )

    def level(self, assigned: Definition) -> int:
        """The level of a record that names a label and a storey."""
        return self.level_named(assigned.names[1], assigned.line)

    def level_named(self, name: str, line: int) -> int:
        return self._level.need(name, line)

    def object_id(self, assigned: Definition) -> str:
        return f"{assigned.name}@{self.level_names[self.level(assigned)]}"

    def joint(self, label: str, level: int, template: Definition, assigned: Definition) -> str:
        x, y, below = self.points.need(label, template.line)
        if not 0 <= level < len(self.levels):
            raise assigned.error("it reaches beyond the storeys", "Assign it to another storey.")
        point = (x, y, self.levels[level] - below)
        joint = self.joint_at(point, f"{label}@{self.level_names[level]}")
        self.labels.setdefault(joint, (label, level))
        return joint

    def assigned_joint(self, assigned: Definition) -> str:
        return self.joint(assigned.name, self.level(assigned), assigned, assigned)

    def joint_at(self, point: Point3, name: str) -> str:
        """The joint within the merge tolerance of a point, or a new one there."""
        if found := self.find(point):
            return found
        while name in self.joints:
            name += "'"
        joint = self.joints[name] = Joint(name, *point)
        self._placed[point] = name
        self._cells[tuple(math.floor(c / self.tolerance / 2) for c in point)].append(joint)
        return name

    def find(self, point: Point3) -> str | None:
        if point in self._placed:
            return self._placed[point]
        near = [[math.floor(c / self.tolerance / 2 + side) for side in (-0.5, 0.5)] for c in point]
        for cell in product(*near):
            for joint in self._cells.get(cell, ()):
                if math.dist(joint.point, point) <= self.tolerance:
                    self._placed[point] = joint.id
                    return joint.id
        return None

    def at(self, joint: str) -> Point3:
        return self.joints[joint].point


def whole_number(given: Definition, text: str) -> int:
    value = given.source.number(text, given.line)
    if value % 1:
        raise given.error(f"{text} is not a whole number", "Correct it.")
    return int(value)


def _levels(source: ModelFile) -> tuple[list[str], list[float]]:
    rows = list(source.each("STORY", 1))[::-1]
    if len(rows) < 2 or "ELEV" not in rows[0]:
        remedy = 'List them from the top down, and end with the base: STORY "Base" ELEV 0.'
        place = rows[0].line if rows else 1
        raise InputError(source.path, place, "the storeys or their base are missing", remedy)
    if len(rows) > MAX_STOREYS + 1:
        raise rows[0].error(f"the file has over {MAX_STOREYS} storeys", "Split the model.")
    if len({row.word("TOWER") for row in rows if "TOWER" in row}) > 1:
        raise rows[0].error("the model has several towers", "Export each as a model of its own.")
    levels, seen = [rows[0].within("ELEV", LENGTH, -FARTHEST, FARTHEST)], {rows[0].name.casefold()}
    for row in rows[1:]:
        if row.name.casefold() in seen:
            raise row.error("two storeys have this name", "Rename one.")
        seen.add(row.name.casefold())
        levels.append(levels[-1] + row.within("HEIGHT", LENGTH, *_STOREY_HEIGHTS))
    if levels[-1] - levels[0] < _LOWEST_BUILDING:
        cause = f"the whole building is {levels[-1] - levels[0]:g} mm high"
        raise rows[-1].error(cause, "Check the heights, and the file's UNITS line.")
    return [row.name for row in rows], levels


def _points(source: ModelFile) -> Iterator[tuple[str, Point3]]:
    seen: dict[str, Point3] = {}
    for given in source.each("POINT", 3):
        fields = (*given.records[0].fields[1:4], "0")
        x, y, below = (source.number(text, given.line, LENGTH) for text in fields[:3])
        if max(abs(x), abs(y), abs(below)) > FARTHEST:
            raise given.error("it is over 10,000 km away", "Check it, and the file's UNITS line.")
        if seen.setdefault(given.name, (x, y, below)) != (x, y, below):
            raise given.error("two different points have this label", "Rename one.")
        yield given.name, (x, y, below)
