"""Loads on point, line and area objects."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import cast

import numpy as np

from naejin.importers.etabs.areas import Area, Surfaces
from naejin.importers.etabs.frames import Line
from naejin.importers.etabs.layout import Layout
from naejin.importers.etabs.source import (
    FORCE,
    LENGTH,
    MOMENT,
    PER_LENGTH,
    PLAIN,
    STRESS,
    Definition,
    Named,
)
from naejin.importers.frame_loads import FrameLoad, load_on_part, load_on_whole, load_turned_round
from naejin.kernel.building import Building
from naejin.kernel.elements import Frame, Point3, Six
from naejin.kernel.geometry import frame_axes
from naejin.kernel.loads import AreaLoad, JointLoad, LineLoad, Load, LoadCase, PointLoad
from naejin.kernel.units import Array
from naejin.kernel.weights import face_area

COMPONENTS = {"FX": FORCE, "FY": FORCE, "FZ": FORCE, "MX": MOMENT, "MY": MOMENT, "MZ": MOMENT}
_POINT_KEYS = frozenset({*COMPONENTS, "TYPE", "LC", "XDIM", "YDIM", "GUID"})
_GLOBAL = {"GRAV": (0, 0, -1), "X": (1, 0, 0), "Y": (0, 1, 0), "Z": (0, 0, 1)}


def _vector(values: Array) -> Point3:
    x, y, z = (values + 0.0).tolist()
    return (x, y, z)


class Loads:
    """`building` has one frame for each line object, and one wall for each panel."""

    def __init__(
        self, layout: Layout, patterns: Named[LoadCase], building: Building,
        lines: Mapping[str, Line], areas: Mapping[str, Area], surfaces: Surfaces,
    ) -> None:  # fmt: skip
        self.layout, self.source, self.patterns = layout, layout.source, patterns
        self.building, self.surfaces = building, surfaces
        self.lines = Named(self.source.path, "line object", lines.items())
        self.areas = Named(self.source.path, "area object", areas.items())
        self.standing = {
            joint
            for element in building.elements.values()
            for joint in getattr(element, "joints", ())
        } | {joint for link in building.elastic_links for joint in link.joints}

    def __iter__(self) -> Iterator[Load]:
        for given in self.source.each("POINTLOAD", 2):
            yield from self._on_point(given)
        for given in self.source.each("LINELOAD", 2):
            yield from self._on_line(given)
        sets: dict[str, list[Definition]] = defaultdict(list)
        for term in self.source.each("SHELLUNIFORMLOADSET", 1):
            sets[term.name] += [term] if "LOADPAT" in term else []
        named_sets = Named(self.source.path, "load set", sets.items())
        for given in self.source.each("AREALOAD", 2):
            yield from self._on_area(given, named_sets)

    def _unread(self, given: Definition, case: LoadCase, en: str, ko: str) -> None:
        """A lost load bars a pass unless the evaluation would not have used it."""
        weighs = (
            case.kind not in ("wind", "seismic") or case.name in self.building.mass_source.cases
        )
        subject = f"{self.layout.object_id(given)} ({case.name})"
        self.source.problem(
            subject, en, ko, weighs and given.word("TYPE")[:4] not in ("TEMP", "WIND")
        )

    def _unknown_type(self, given: Definition, case: LoadCase) -> None:
        kind = given.text("TYPE", "?")
        self._unread(
            given, case,
            f"a load of type {kind} is not read. Give it as a force.",
            f"{kind} 형식의 하중은 읽지 않습니다. 힘으로 바꾸어 입력하십시오.",
        )  # fmt: skip

    def _direction(self, given: Definition, owner: Line | Area) -> tuple[Array, bool]:
        name = given.word("DIR")
        if name.removesuffix("PROJ").strip() in _GLOBAL:
            return np.array(_GLOBAL[name.removesuffix("PROJ").strip()], float), "PROJ" in name
        if name not in ("1", "2", "3"):
            raise given.error(f'DIR "{name}" is not a direction', "Use GRAV, X, Y, Z, 1, 2 or 3.")
        if isinstance(owner, Area):
            return owner.turned_axes[int(name) - 1], False
        # Joint offsets turn a frame's axes.
        frame = self.building.elements.get(owner.id)
        if isinstance(frame, Frame):
            x, y, z = frame_axes(self.building, [frame])[0]
        else:
            x, y, z = owner.axes(self.layout)
        return (x, z, -y)[int(name) - 1], False

    def _on_point(self, given: Definition) -> Iterator[Load]:
        case, joint = self.patterns.of(given, "LC"), self.layout.assigned_joint(given)
        if given.word("TYPE") != "FORCE":
            self._unknown_type(given, case)
            return
        self.source.check_keys(given, _POINT_KEYS)
        force = [given.number(key, unit, 0.0) for key, unit in COMPONENTS.items()]
        if joint not in self.standing and self.standing:
            point = self.layout.at(joint)
            if force[2]:
                yield from self._spread(given, case, point, np.array([0.0, 0.0, force[2]]))
            # What is left acts on the floor as a whole, as a storey force at its centre does.
            joint = self._nearest(point)
            x, y, _ = np.subtract(point, self.layout.at(joint)).tolist()
            force[2], force[5] = 0.0, force[5] + x * force[1] - y * force[0]
        if any(force):
            yield JointLoad(case.name, joint, cast(Six, tuple(force)))

    @cached_property
    def _joints(self) -> tuple[list[str], Array]:
        joints = sorted(self.standing)
        return joints, np.array([self.layout.at(joint) for joint in joints])

    def _nearest(self, point: Point3) -> str:
        """On the same level, if any joint is."""
        joints, points = self._joints
        return joints[int(np.linalg.norm((points - point) * (1, 1, 1e3), axis=1).argmin())]

    @cached_property
    def _surfaces(self) -> tuple[list[Area], Array]:
        """The areas that have walls or slabs, and the lower and upper corner of each one's box."""
        areas = [area for area in self.areas.items.values() if self.surfaces.of.get(area.id)]
        boxes = [(np.min(area.ring, axis=0), np.max(area.ring, axis=0)) for area in areas]
        return areas, np.array(boxes).reshape(-1, 2, 3)

    def _on_line(self, given: Definition) -> Iterator[Load]:
        line = self.lines.need(self.layout.object_id(given), given.line)
        case, kind = self.patterns.of(given, "LC"), given.word("TYPE")
        if kind not in ("UNIFF", "TRAPF", "POINTF", "POINTM"):
            self._unknown_type(given, case)
            return
        direction, projected = self._direction(given, line)
        length = math.dist(*map(self.layout.at, line.joints))

        def share(relative: str, absolute: str) -> float:
            if absolute in given:
                return min(given.within(absolute, LENGTH, 0, 1.001 * length) / length, 1.0)
            return min(max(given.within(relative, PLAIN, -1e-3, 1.001), 0.0), 1.0)

        load: FrameLoad
        if kind.startswith("POINT"):
            key, unit = "FVAL" if "FVAL" in given else "MVAL", FORCE if kind == "POINTF" else MOMENT
            size = _vector(direction * given.number(key, unit))
            force = (*size, 0.0, 0.0, 0.0) if kind == "POINTF" else (0.0, 0.0, 0.0, *size)
            load = PointLoad(case.name, line.id, share("RDIST", "ADIST"), force)
        else:
            keys = ("FVAL", "FVAL") if kind == "UNIFF" else ("FSTART", "FEND")
            first, last = (_vector(direction * given.number(key, PER_LENGTH)) for key in keys)
            start, end = 0.0, 1.0
            if kind == "TRAPF":
                start, end = share("RDSTART", "ADSTART"), share("RDEND", "ADEND")
            if start > end:
                first, last, start, end = last, first, end, start
            if start == end:
                return
            load = LineLoad(case.name, line.id, first, last, start, end, projected=projected)
        if line.id in self.building.elements:
            yield load
        elif not line.has_section:
            yield from self._off_frame(given, case, line, load)

    @cached_property
    def _frames(self) -> tuple[list[Frame], Array]:
        frames = self.building.all(Frame)
        ends = [[self.layout.at(frame.joints[end]) for end in (0, -1)] for frame in frames]
        return frames, np.array(ends).reshape(-1, 2, 3)

    def _off_frame(
        self, given: Definition, case: LoadCase, line: Line, load: FrameLoad
    ) -> Iterator[Load]:
        """A null line loads the frames along it, and elsewhere the floor."""
        a, b = (np.array(self.layout.at(joint)) for joint in line.joints)
        frames, ends = self._frames
        length = float(np.linalg.norm(b - a))
        shares = (ends - a) @ (b - a) / length**2
        off = np.linalg.norm(ends - a - shares[..., None] * (b - a), axis=2).max(axis=1)
        along = (off <= self.layout.tolerance) & (shares.max(axis=1) > 0) & (shares.min(axis=1) < 1)
        done, gaps = 0.0, []
        for k in sorted(np.flatnonzero(along), key=lambda k: shares[k].min()):
            low, high = sorted(shares[k].tolist())
            start, end = max(low, done), min(high, 1.0)
            if end - start < 1e-6:
                continue
            gaps.append((done, start))
            done = end
            if part := load_on_part(load, "", start, end):
                span = ((at - low) / (high - low) for at in (start, end))
                part = load_on_whole(part, frames[k].id, *span)
                yield part if shares[k, 0] < shares[k, 1] else load_turned_round(part)
        for start, end in (*gaps, (done, 1.0)):
            part = load_on_part(load, "", start, end) if end - start > 1e-6 else None
            if isinstance(part, PointLoad):
                point = _vector(a + (start + part.at * (end - start)) * (b - a))
                yield from self._spread(given, case, point, np.array(part.force[:3]))
            elif part:
                # In metre lengths, since a partition may cross several slabs.
                steps = math.ceil((end - start) * (part.end - part.start) * length / 1000)
                step = (end - start) * (part.end - part.start) / steps
                for n in np.arange(steps) + 0.5:
                    force = (
                        part.start_force + np.subtract(part.end_force, part.start_force) * n / steps
                    )
                    point = _vector(a + (start + part.start * (end - start) + n * step) * (b - a))
                    yield from self._spread(given, case, point, force * step * length)

    def _spread(
        self, given: Definition, case: LoadCase, point: Point3, force: Array
    ) -> Iterator[Load]:
        (areas, boxes), tolerance = self._surfaces, self.layout.tolerance
        near = (boxes[:, 0] - tolerance <= point) & (boxes[:, 1] + tolerance >= point)
        for area in (areas[k] for k in np.flatnonzero(near.all(axis=1))):
            parts = self.surfaces.of[area.id]
            if len(area.holds(np.array([point]), tolerance)):
                self.source.assume(
                    "A point or line load that stands on no frame is spread over the slab or wall "
                    "panel under it.",
                    "골조 밖의 집중하중과 선하중은 그 아래 슬래브나 벽에 분포시켰습니다.",
                )
                pressure = _vector(force / sum(face_area(self.building, part) for part in parts))
                yield from (AreaLoad(case.name, pressure, part.id) for part in parts)
                return
        self._unread(
            given, case,
            "the load stands on no member or slab, and is not applied. Put it on one.",
            "하중이 부재나 슬래브 위에 있지 않아 적용하지 않았습니다. 부재 위에 입력하십시오.",
        )  # fmt: skip

    def _on_area(self, given: Definition, sets: Named[list[Definition]]) -> Iterator[Load]:
        area = self.areas.need(self.layout.object_id(given), given.line)
        loads = []
        if given.word("TYPE") == "UNIFLOADSET":
            for term in sets.need(given.text("", given.text("LOADSET", "")), given.line):
                case = self.patterns.of(term, "LOADPAT")
                loads.append(AreaLoad(case.name, (0.0, 0.0, -term.number("VALUE", STRESS))))
        elif given.word("TYPE") == "UNIFF":
            direction, projected = self._direction(given, area)
            pressure = _vector(direction * given.number("FVAL", STRESS))
            loads.append(
                AreaLoad(self.patterns.of(given, "LC").name, pressure, projected=projected)
            )
        else:
            self._unknown_type(given, self.patterns.of(given, "LC"))
        if loads and area.opening:
            self.source.problem(
                area.id,
                "a load on an opening is not applied. If it is there, put it on a null area.",
                "개구부에 입력된 하중은 적용하지 않았습니다. 실제 하중이면 단면이 없는(None) "
                "면 요소에 입력하십시오.",
                blocks_pass=False,
            )
        for load in loads:
            if area.id in self.surfaces.one_way:
                yield replace(load, outline=area.joints, one_way_deg=self.surfaces.one_way[area.id])
            for part in self.surfaces.of.get(area.id, ()):
                yield replace(load, element=part.id)
