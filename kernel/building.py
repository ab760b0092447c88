"""The building: everything read from a model, frozen. Edits make a new one."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar

from naejin.kernel.elements import (
    ZERO3,
    Beam,
    Brace,
    Column,
    Element,
    Footing,
    Frame,
    Joint,
    Point3,
    Slab,
    Storey,
    Wall,
)
from naejin.kernel.loads import (
    AnalysisSettings,
    AreaLoad,
    Combination,
    JointLoad,
    JointMass,
    Load,
    LoadCase,
    MassSource,
    SpectrumCase,
)
from naejin.kernel.restraints import Diaphragm, ElasticLink, RigidLink, Support
from naejin.kernel.text import Text

if TYPE_CHECKING:
    from naejin.kernel.graph import Graph

E = TypeVar("E", bound=Element)


@dataclass(frozen=True, slots=True)
class LeftOut:
    """Something in the source that is not an element of the building."""

    id: str
    reason: Text
    blocks_pass: bool = False  # it may be structure, so nothing passes without it


@dataclass(frozen=True, slots=True)
class Problem:
    """What is wrong or missing, and how to supply it."""

    text: Text
    blocks_pass: bool = True
    sources: tuple[str, ...] = ()  # the ids, in the source, of the objects that it concerns


@dataclass(frozen=True, slots=True)
class Placement:
    """Source coordinates are the building's, turned about Z and then moved to `origin`."""

    origin: Point3 = ZERO3
    angle_deg: float = 0.0


@dataclass(frozen=True, slots=True)
class Native:
    """What a reader keeps for its own format's writer and drawings. Opaque to all others."""

    format: str
    content: Any


@dataclass(frozen=True, kw_only=True, eq=False)
class Building:
    name: str = ""
    storeys: tuple[Storey, ...]  # from the bottom up
    joints: Mapping[str, Joint]
    elements: Mapping[str, Element]
    supports: tuple[Support, ...] = ()
    diaphragms: tuple[Diaphragm, ...] = ()
    rigid_links: tuple[RigidLink, ...] = ()
    elastic_links: tuple[ElasticLink, ...] = ()
    cases: tuple[LoadCase, ...] = ()
    loads: tuple[Load, ...] = ()
    masses: tuple[JointMass, ...] = ()
    mass_source: MassSource = field(default_factory=MassSource)
    combinations: tuple[Combination, ...] = ()
    spectra: tuple[SpectrumCase, ...] = ()
    analysis: AnalysisSettings = field(default_factory=AnalysisSettings)
    left_out: tuple[LeftOut, ...] = ()
    assumptions: tuple[Text, ...] = ()
    problems: tuple[Problem, ...] = ()
    placement: Placement = field(default_factory=Placement)
    native: Native | None = None

    def __getstate__(self) -> dict[str, Any]:
        # The cached graph is cheaper to rebuild than to send to a worker.
        return {entry.name: getattr(self, entry.name) for entry in fields(self)}

    def all(self, kind: type[E]) -> list[E]:
        return [element for element in self.elements.values() if isinstance(element, kind)]

    @cached_property
    def graph(self) -> Graph:
        from naejin.kernel.graph import Graph

        return Graph(self)

    @property
    def base(self) -> float:
        """The level from which heights count: the ground, where there are basements."""
        above = [storey for storey in self.storeys if not storey.below_ground] or self.storeys
        return above[0].bottom if above else 0.0

    def storey(self, name: str) -> Storey:
        return {storey.name: storey for storey in self.storeys}[name]

    def ends(self, frame: Frame) -> tuple[Point3, Point3]:
        """The two ends of a frame's own axis, offsets included."""
        i, j = self.joints[frame.joints[0]], self.joints[frame.joints[-1]]
        a, b = frame.offsets
        return (i.x + a[0], i.y + a[1], i.z + a[2]), (j.x + b[0], j.y + b[1], j.z + b[2])

    def length(self, frame: Frame) -> float:
        return math.dist(*self.ends(frame))

    def counts(self) -> dict[str, int]:
        kinds = {"columns": Column, "beams": Beam, "braces": Brace, "walls": Wall, "slabs": Slab}
        return {name: len(self.all(kind)) for name, kind in kinds.items()}

    def with_elements(self, changed: Iterable[Element], joints: Iterable[Joint] = ()) -> Building:
        """A copy in which these elements and joints are added, or replace those of their ids."""
        return replace(
            self,
            elements={**self.elements, **{element.id: element for element in changed}},
            joints={**self.joints, **{joint.id: joint for joint in joints}},
        )

    def noting(self, *notes: Text | Problem) -> Building:
        """A copy with more assumptions and problems."""
        return replace(
            self,
            assumptions=(*self.assumptions, *(n for n in notes if isinstance(n, Text))),
            problems=(*self.problems, *(n for n in notes if isinstance(n, Problem))),
        )

    def structures(self) -> dict[str, Building]:
        """The independent structures by name, each with its own storeys, loads and supports."""
        names = sorted({e.structure for e in self.elements.values() if isinstance(e, Frame | Wall)})
        if len(names) < 2:
            return {"": self}
        return {name: self._only(name, unlabelled=name == names[0]) for name in names}

    def _only(self, name: str, unlabelled: bool) -> Building:
        wanted = {name, ""} if unlabelled else {name}
        elements = {key: e for key, e in self.elements.items() if e.structure in wanted}
        used = {
            joint
            for element in elements.values()
            if isinstance(element, Frame | Wall | Slab | Footing)
            for joint in element.joints
        }
        links = [(link.master, *link.slaves) for link in self.rigid_links]
        links += [link.joints for link in self.elastic_links]
        while reached := {j for link in links if used.intersection(link) for j in link} - used:
            used |= reached

        def belongs(load: Load) -> bool:
            if isinstance(load, JointLoad):
                return load.joint in used
            if isinstance(load, AreaLoad) and load.outline:
                return not used.isdisjoint(load.outline)
            return load.element in elements

        loads = tuple(filter(belongs, self.loads))
        used.update(j for load in loads if isinstance(load, AreaLoad) for j in load.outline)
        storeys = {element.storey for element in elements.values()}
        floors = (
            replace(floor, joints=tuple(joint for joint in floor.joints if joint in used))
            for floor in self.diaphragms
        )
        return replace(
            self,
            storeys=tuple(storey for storey in self.storeys if storey.name in storeys),
            joints={key: joint for key, joint in self.joints.items() if key in used},
            elements=elements,
            supports=tuple(support for support in self.supports if support.joint in used),
            diaphragms=tuple(floor for floor in floors if floor.joints),
            rigid_links=tuple(link for link in self.rigid_links if link.master in used),
            elastic_links=tuple(link for link in self.elastic_links if link.joints[0] in used),
            loads=loads,
            masses=tuple(mass for mass in self.masses if mass.joint in used),
        )
