"""The parts of a building.

Z is up. A frame's local x runs from its first joint to its last. Local z is +X for a vertical
frame and otherwise points up in the frame's vertical plane; y = z cross x; `angle_deg` then turns
y and z about x by the right-hand rule. A wall counts as a vertical frame whose local z runs from
`start` to `end`, so its in-plane actions are Vz and My.
"""

import math
from dataclasses import dataclass, field
from typing import ClassVar, Literal, TypeAlias

from naejin.kernel.facts import Facts
from naejin.kernel.sections import Section
from naejin.kernel.text import Text

Point2: TypeAlias = tuple[float, float]
Point3: TypeAlias = tuple[float, float, float]
Mask: TypeAlias = tuple[bool, bool, bool, bool, bool, bool]  # x, y, z, then about each
Six: TypeAlias = tuple[float, float, float, float, float, float]
Axis = Literal["x", "y"]

AXES: tuple[Axis, Axis] = ("x", "y")
NONE: Mask = (False, False, False, False, False, False)
ALL: Mask = (True, True, True, True, True, True)
ZERO3: Point3 = (0.0, 0.0, 0.0)
ZERO6: Six = (0.0, 0.0, 0.0, 0.0, 0.0, 0.0)


@dataclass(frozen=True, slots=True)
class Storey:
    """The space between two floors. It owns the floor at its top."""

    name: str
    bottom: float
    top: float
    below_ground: bool = False

    @property
    def height(self) -> float:
        return self.top - self.bottom


@dataclass(frozen=True, slots=True)
class Joint:
    id: str
    x: float
    y: float
    z: float

    @property
    def point(self) -> Point3:
        return (self.x, self.y, self.z)


@dataclass(frozen=True, slots=True)
class Material:
    name: str
    kind: str  # concrete, steel, masonry, timber, composite or other
    e: float
    poisson: float
    unit_weight: float  # N/mm³
    facts: Facts = field(default_factory=dict, hash=False)  # fck_mpa, fy_mpa, grade, ...


@dataclass(frozen=True, slots=True)
class Source:
    """An element's identity in the file that it came from."""

    ids: tuple[str, ...] = ()  # GlobalIds, element numbers or labels, in the order of the pieces
    name: str = ""
    type: str = ""


@dataclass(frozen=True, slots=True, kw_only=True)
class Element:
    kind: ClassVar[str]
    id: str  # unique in the building, and short enough to print on a plan
    storey: str
    mark: str = ""  # its row in the schedule
    source: Source = Source()
    facts: Facts = field(default_factory=dict, hash=False)
    reason: Text | None = None  # why it was taken for what it is
    structure: str = ""  # set where one file holds independent structures
    stands_for: str = ""  # the element that an analysis stand-in, such as a strut, belongs to


@dataclass(frozen=True, slots=True)
class FrameFactors:
    area: float = 1.0
    shear_y: float = 1.0
    shear_z: float = 1.0
    torsion: float = 1.0
    bending_y: float = 1.0
    bending_z: float = 1.0
    weight: float = 1.0
    mass: float = 1.0


@dataclass(frozen=True, slots=True, kw_only=True)
class Frame(Element):
    """One straight member between its supports. Others may join it at its inner joints."""

    joints: tuple[str, ...]
    section: Section
    material: Material
    angle_deg: float = 0.0
    carries: Literal["all", "axial", "tension", "compression"] = "all"
    releases: tuple[Mask, Mask] = (NONE, NONE)
    offsets: tuple[Point3, Point3] = (ZERO3, ZERO3)  # rigid arms from the end joints, global
    faces: tuple[float, float] = (0.0, 0.0)  # from each end to the face of its support
    rigid_y: tuple[float, float] = (0.0, 0.0)  # lengths rigid in bending about y, and its shear
    rigid_z: tuple[float, float] = (0.0, 0.0)
    weighs_clear_length: bool = False  # self-weight acts between the faces only
    factors: FrameFactors = FrameFactors()


@dataclass(frozen=True, slots=True, kw_only=True)
class Column(Frame):
    """Its joints run upwards."""

    kind: ClassVar[str] = "column"


@dataclass(frozen=True, slots=True, kw_only=True)
class Beam(Frame):
    kind: ClassVar[str] = "beam"
    spandrel: bool = False  # the band of wall over or under an opening, or a coupling beam


@dataclass(frozen=True, slots=True, kw_only=True)
class Brace(Frame):
    kind: ClassVar[str] = "brace"


@dataclass(frozen=True, slots=True)
class ShellFactors:
    """On a wall, 1 is horizontal and 2 vertical: f22 is axial and flexure, f12 shear."""

    f11: float = 1.0
    f22: float = 1.0
    f12: float = 1.0
    m11: float = 1.0
    m22: float = 1.0
    m12: float = 1.0
    weight: float = 1.0
    mass: float = 1.0
    flexure: float = 1.0  # in-plane bending alone, on top of f22


@dataclass(frozen=True, slots=True)
class Opening:
    """A rectangle measured from the wall's start and from its bottom."""

    left: float
    sill: float
    width: float
    height: float


@dataclass(frozen=True, slots=True, kw_only=True)
class Wall(Element):
    """One plane of wall in one storey.

    Only a `structural` wall is analysed and has self-weight. The weight of the others stands in
    the building's loads, and a system may give them struts.
    """

    kind: ClassVar[str] = "wall"
    start: Point2
    end: Point2
    bottom: float
    top: float
    thickness: float
    material: Material
    role: Literal["structural", "infill", "sill", "partition"] = "structural"
    # Corner joints, anticlockwise from the lower left. Any joint on a panel's edge is joined to it.
    panels: tuple[tuple[str, ...], ...] = ()
    openings: tuple[Opening, ...] = ()  # those that lie inside it
    beside_opening: bool = False  # it is a pier, cut from a wall with openings
    effective_height: float | None = None  # of such a pier
    pier: str = ""  # the source's wall id or pier label; one label may span several planes
    membrane: bool = False  # no stiffness out of its plane
    mesh_size: float | None = None
    factors: ShellFactors = ShellFactors()

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def direction(self) -> Point2:
        length = self.length
        return ((self.end[0] - self.start[0]) / length, (self.end[1] - self.start[1]) / length)

    @property
    def centre(self) -> Point2:
        return ((self.start[0] + self.end[0]) / 2, (self.start[1] + self.end[1]) / 2)

    @property
    def joints(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(joint for panel in self.panels for joint in panel))


@dataclass(frozen=True, slots=True, kw_only=True)
class Slab(Element):
    """A flat polygon, level or pitched. Unless it is a `shell`, its loads go to what bears it."""

    kind: ClassVar[str] = "slab"
    joints: tuple[str, ...]  # its outline; joints that nothing else uses only give it shape
    thickness: float
    material: Material
    holes: tuple[tuple[Point3, ...], ...] = ()
    stiffness: Literal["none", "membrane", "shell"] = "none"
    bending_thickness: float | None = None
    thick: bool = False  # with transverse shear deformation
    one_way_deg: float | None = None  # the direction in which it spans, from +X
    mesh_size: float | None = None
    factors: ShellFactors = ShellFactors()


@dataclass(frozen=True, slots=True, kw_only=True)
class Footing(Element):
    """A size of zero is unknown. Soil, piles and bars are facts."""

    kind: ClassVar[str] = "footing"
    joints: tuple[str, ...]  # the supported joints that stand on it
    size_x: float = 0.0
    size_y: float = 0.0
    thickness: float = 0.0
    material: Material | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Component(Element):
    """Something nonstructural: cladding, a ceiling, a parapet, equipment."""

    kind: ClassVar[str] = "component"
    category: str
    host: str = ""  # the element that it is fixed to
    outline: tuple[Point3, ...] = ()
    area: float = 0.0
    weight: float = 0.0  # for its own checks; what it adds to the building stands in the loads
