"""Plan points, lines and areas. An object is one of these templates at a storey."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence

from naejin.exporters.etabs.draft import Draft, record
from naejin.importers.etabs.grammar import Record, Word
from naejin.importers.etabs.source import LENGTH, Definition
from naejin.kernel.building import Building
from naejin.kernel.elements import Point3

MERGE_TOLERANCE = 0.1
Place = tuple[str, str]  # label, storey
_PREFIXES = {"COLUMN": "C", "BEAM": "B", "BRACE": "D", "LINE": "K", "PANEL": "W", "FLOOR": "F",
             "AREA": "A"}  # fmt: skip


class Templates:
    """An object that was read from ETABS, and has not moved, keeps its label."""

    def __init__(self, draft: Draft, building: Building) -> None:
        self.draft, self.building = draft, building
        self.levels = [building.storeys[0].bottom, *(storey.top for storey in building.storeys)]
        reading, names = draft.reading, draft.names("STORY")
        if reading and draft.amending:
            self.storeys = list(reading.layout.level_names)
        else:
            above = [names(storey.name) for storey in building.storeys]
            self.storeys = [names((), reading.layout.level_names[0] if reading else "Base"), *above]
        self._level = {s.name: level for level, s in enumerate(building.storeys, 1)}
        # A diaphragm is one body to a storey, so its joints must all be counted to that storey.
        self._counted = {
            building.joints[joint].point: self._level[floor.storey]
            for floor in building.diaphragms
            for joint in floor.joints
            if floor.storey in self._level
        }
        self._labels, self._counts = draft.labels, draft.counts
        self._uses: Counter[tuple[object, ...]] = Counter()
        self._points: dict[Point3, tuple[str, int]] = {}
        self._objects: dict[tuple[str, tuple[Point3, ...]], list[Place]] = {}
        if reading:
            self._learn()

    def _learn(self) -> None:
        reading = self.draft.reading
        assert reading
        layout = reading.layout
        now = {z: level for level, z in enumerate(self.levels)}
        for label, position in layout.points.items.items():
            self._labels.setdefault(tuple(round(c, 4) for c in position), [label])
        for joint, (label, level) in layout.labels.items():
            if layout.levels[level] in now:
                self._points[layout.at(joint)] = (label, now[layout.levels[level]])
        if self.levels[: len(layout.levels)] != layout.levels[: len(self.levels)]:
            return  # a template counts storeys, which are no longer the same
        shapes: list[tuple[str, Sequence[str], Definition]]
        shapes = [(line.kind, line.joints, line.assigned) for line in reading.lines.values()]
        shapes += [("", area.joints, area.assigned) for area in reading.areas.values()]
        for kind, joints, assigned in shapes:
            points = tuple(map(layout.at, joints))
            if (level := layout.level(assigned)) < len(self.levels):
                key = ("LINE", points) if kind else ("AREA", tuple(sorted(points)))
                self._objects.setdefault(key, []).append((assigned.name, self.storeys[level]))

    def level(self, point: Point3) -> int:
        if point in self._counted:
            return self._counted[point]
        if point in self._points:
            return self._points[point][1]
        return min(bisect_left(self.levels, point[2] - MERGE_TOLERANCE), len(self.levels) - 1)

    def point(self, point: Point3) -> Place:
        level = self.level(point)
        if point in self._points and self._points[point][1] == level:
            return self._points[point][0], self.storeys[level]
        key = tuple(round(c, 4) for c in (point[0], point[1], self.levels[level] - point[2]))
        if key not in self._labels:
            self._labels[key] = [label := self._label("POINT", "")]
            fields = (self.draft.out(c, LENGTH) for c in (key if key[2] else key[:2]))
            self.draft.definitions.append(record("POINT", label, *fields))
        return self._labels[key][0], self.storeys[level]

    def has_line(self, i: Point3, j: Point3) -> bool:
        return ("LINE", (i, j)) in self._objects

    def kind_of(self, place: Place) -> str | None:
        """What the file that was read calls a line, which decides its self-weight."""
        reading = self.draft.reading
        line = reading.lines.get("@".join(place)) if reading else None
        return line.kind if line else None

    def line(self, kind: str, i: Point3, j: Point3, owners: Sequence[str] = ()) -> Place:
        """End I must not be on a higher storey than end J."""
        if kept := self._kept(("LINE", (i, j)), owners):
            return kept
        fields = (Word(kind), self.point(i)[0], self.point(j)[0], self.level(j) - self.level(i))
        return self._object("LINE", kind, fields, self.level(j))

    def area(self, kind: str, ring: Sequence[Point3], owners: Sequence[str] = ()) -> Place:
        if kept := self._kept(("AREA", tuple(sorted(ring))), owners):
            return kept
        top = max(map(self.level, ring))
        labels, drops = (self.point(p)[0] for p in ring), (top - self.level(p) for p in ring)
        return self._object("AREA", kind, (Word(kind), len(ring), *labels, *drops), top)

    def _kept(self, key: tuple[str, tuple[Point3, ...]], owners: Sequence[str]) -> Place | None:
        places = self._objects.get(key, [])
        for place in places:
            if "@".join(place) in owners:
                places.remove(place)
                return place
        return None

    def _object(
        self, keyword: str, kind: str, fields: tuple[str | float, ...], level: int
    ) -> Place:
        """Storeys share a template, but two objects in one place need two."""
        labels = self._labels.setdefault((keyword, *fields), [])
        use = self._uses[keyword, fields, level]
        self._uses[keyword, fields, level] += 1
        if use == len(labels):
            labels.append(self._label(keyword, _PREFIXES[kind]))
            self.draft.definitions.append(record(keyword, labels[-1], *fields))
        return labels[use], self.storeys[level]

    def _label(self, keyword: str, prefix: str) -> str:
        self._counts[prefix] += 1
        while (label := f"{prefix}{self._counts[prefix]}") in self.draft.existing(keyword):
            self._counts[prefix] += 1
        return self.draft.names(keyword)((keyword, label), label)

    def storey_records(self) -> list[Record]:
        out, levels = self.draft.out, self.levels
        records = [
            record("STORY", self.storeys[n], HEIGHT=out(levels[n] - levels[n - 1], LENGTH))
            for n in range(len(levels) - 1, 0, -1)
        ]
        return [*records, record("STORY", self.storeys[0], ELEV=out(levels[0], LENGTH))]
