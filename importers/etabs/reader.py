"""An ETABS text model as a building."""

import math
import re
from bisect import bisect_left
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from naejin.importers.doubles import doubled
from naejin.importers.etabs.areas import Surfaces, read_areas
from naejin.importers.etabs.cases import Cases, read_analysis, read_mass_source, read_patterns
from naejin.importers.etabs.frames import (
    Line,
    read_frames,
    read_lines,
    with_crossings,
    with_end_offsets,
)
from naejin.importers.etabs.grammar import parse
from naejin.importers.etabs.lateral import automatic_loads
from naejin.importers.etabs.layout import Layout
from naejin.importers.etabs.loads import Loads
from naejin.importers.etabs.materials import Materials
from naejin.importers.etabs.restraints import (
    along_cut_edges,
    read_diaphragms,
    read_links,
    read_points,
    read_supports,
)
from naejin.importers.etabs.sections import Sections
from naejin.importers.etabs.settings import EtabsSettings
from naejin.importers.etabs.shells import Shells
from naejin.importers.etabs.source import ModelFile
from naejin.importers.freedoms import switched_off
from naejin.importers.joints import used_joints, with_inner_joints
from naejin.importers.masonry_roles import with_masonry_roles
from naejin.importers.members import as_members
from naejin.importers.structures import with_structures
from naejin.importers.walls import group_walls
from naejin.kernel.building import Building, Native
from naejin.kernel.elements import Column, Frame, Wall
from naejin.kernel.errors import InputError
from naejin.kernel.files import read_text
from naejin.kernel.loads import AreaLoad
from naejin.kernel.project import Project

FORMAT = "etabs"
_READ = """
    PROGRAM UNITS PREFERENCE STORY DIAPHRAGM MATERIAL REBARDEFINITION FRAMESECTION AUTOSECTION
    CONCRETESECTION SHELLPROP LINKPROP POINTSPRING POINT LINE AREA POINTASSIGN LINEASSIGN AREAASSIGN
    LOADPATTERN LOADCASE SEISMIC WIND NOTIONAL POINTLOAD LINELOAD AREALOAD SHELLUNIFORMLOADSET
    ACTIVEDOF DYNAMICS PDELTA MASSOPTIONS MASSSOURCE MASSSOURCELOAD AUTOMESHOPTIONS AUTORECTMESH
    FUNCTION RSCASE COMBO
"""
# Drawing aids, design settings, and properties that act only through an assignment that we check.
_HARMLESS = re.compile(
    r"TITLE\d|RLLF|USERLOAD|.*GRID.*|COORDSYSTEM|REFERENCE.*|.*PREFERENCES?|.*DATA|.*OVERWRITES?|DIM.*"
    r"|PROJECTINFO|PIERNAME|SPANDRELNAME|GROUP|TOWER|TENDONSECTION|PANELZONE|.*HINGE.*|.*SPRING"
    r"|SD.*|NONPRISMATIC.*|.*SECTION|SECTIONCUT|GEN.*DISP.*|TABLESET|.*TABLES?|DEVELOPED.*|NAMED.*"
    r"|THCASE|STATICNL|PUSH.*|.*STRIP.*|.*VIEW.*|.*PLOT.*|REBAR.*|SOILPROFILE|.*FOOTING|.*OPTIONS?"
)


@dataclass(frozen=True, slots=True)
class Original:
    """The file that a building was read from, which the writer reads again and amends."""

    path: Path
    text: str
    encoding: str
    settings: EtabsSettings


def read_model(path: Path, project: Project) -> Building:
    text, encoding = read_text(path, project.building.encoding)
    original = Original(path, text, encoding, project.settings(EtabsSettings))
    return replace(Reading(original).building, native=Native(FORMAT, original))


class Reading:
    def __init__(self, original: Original) -> None:
        document = parse(original.text, original.path, original.encoding)
        self.source = source = ModelFile(original.path, document, original.settings)
        for keyword, records in list(source.by_keyword.items()):
            if records and keyword not in _READ.split() and not _HARMLESS.fullmatch(keyword):
                source.unknown(keyword[:40], f"{original.path.name}:{records[0].line}")
        self.layout = Layout(source)
        materials = Materials(source)
        self.sections, self.shells = Sections(source, materials), Shells(source, materials)
        self.patterns = read_patterns(source)
        self.cases = Cases(source, self.patterns)
        objects = self._without_empty_top(self._objects())
        building = self._members(objects)
        lateral = automatic_loads(source, self.layout, self.patterns, building)
        self._check(building)
        building = replace(
            building,
            joints={key: building.joints[key] for key in _in_use(building)},
            loads=(*building.loads, *lateral),
            left_out=tuple(source.left_out),
            assumptions=tuple(source.assumptions),
            problems=(*source.problems, *doubled(objects, building), *switched_off(building)),
        )
        self.building = with_structures(building)

    def _objects(self) -> Building:
        """One element for each object of the file."""
        source, layout, patterns = self.source, self.layout, self.patterns
        self.lines = read_lines(source, layout)
        self.areas = areas = read_areas(source, layout)
        frames = list(read_frames(list(self.lines.values()), layout, self.sections))
        frames = with_crossings(frames, self.lines, layout)
        surfaces = Surfaces(list(areas.values()), layout, self.shells)
        points = read_points(source, layout)
        elements = {frame.id: frame for frame in frames}
        parts = {part.id: part for found in surfaces.of.values() for part in found}
        if clash := elements.keys() & parts.keys():
            raise self.lines[min(clash)].assigned.error("an area has the same label", "Rename one.")
        if not elements and not parts and not source.left_out:
            remedy = "Export the whole model: the file needs its LINE ASSIGNS or AREA ASSIGNS."
            raise InputError(source.path, 1, "the model has no members", remedy)
        mass = read_mass_source(source, patterns)
        building = Building(
            name=source.single("PROJECTINFO").text("MODELNAME", ""),
            storeys=layout.storeys,
            joints=layout.joints,
            elements={**elements, **parts},
            elastic_links=tuple(read_links(layout, self.lines.values())),
            cases=tuple(patterns.items.values()),
            mass_source=mass,
            combinations=tuple(self.cases.combinations),
            spectra=tuple(self.cases.spectra),
            analysis=read_analysis(source, patterns, mass),
        )
        named = [joint for joint, _ in points]
        named += [layout.assigned_joint(given) for given in source.each("POINTLOAD", 2)]
        named += [joint for link in building.elastic_links for joint in link.joints]
        frames = _meshed(
            building, (used_joints(building) - surfaces.cut_corners).union(named), self.lines
        )
        building = building.with_elements(with_end_offsets(frames, self.lines, layout))
        standing, supports = _in_use(building), read_supports(source, points)
        floors, ties = read_diaphragms(layout, points, areas.values(), standing, supports)
        floors, supports = along_cut_edges(building, surfaces.cut_corners, floors, supports)
        loose = [joint for joint in supports if joint not in standing]
        if loose:
            # A restraint on a wall's edge holds it; one left behind by a deleted member is idle.
            at = np.array([layout.at(joint) for joint in loose])
            solid = (area for area in areas.values() if surfaces.of.get(area.id))
            standing |= {loose[k]: None for a in solid for k in a.holds(at, layout.tolerance)}
        return replace(
            building,
            supports=tuple(support for joint, support in supports.items() if joint in standing),
            diaphragms=tuple(floors),
            rigid_links=tuple(ties),
            loads=tuple(Loads(layout, patterns, building, self.lines, areas, surfaces)),
        )

    def _without_empty_top(self, objects: Building) -> Building:
        """Storeys that were defined and never drawn in would be taken for the roof."""
        top = max((objects.joints[joint].z for joint in _in_use(objects)), default=math.inf)
        tied = {floor.storey for floor in objects.diaphragms}
        kept = list(objects.storeys)
        while kept[1:] and kept[-1].bottom >= top - 1.0 and kept[-1].name not in tied:
            kept.pop()
        if names := ", ".join(storey.name for storey in objects.storeys[len(kept) :]):
            self.source.assume(
                f"Nothing is drawn above {kept[-1].name}, so it is the top storey, not {names}.",
                f"{kept[-1].name} 위에는 부재가 없어 {names}을(를) 층에서 제외했습니다.",
            )
        return replace(objects, storeys=tuple(kept))

    def _members(self, objects: Building) -> Building:
        building = as_members(with_masonry_roles(group_walls(objects)))
        faces = {
            (frame.id, frame.joints[end]): frame.faces[end]
            for frame in objects.all(Frame)
            for end in (0, -1)
        }
        # Faces that ETABS does not have are found for the checks, and take no weight away.
        return building.with_elements(
            replace(frame, weighs_clear_length=False)
            for frame in building.all(Frame)
            if frame.weighs_clear_length
            and not any(faces.get((i, frame.joints[e])) for i in frame.source.ids for e in (0, -1))
        )

    def _check(self, building: Building) -> None:
        low, high = self.layout.levels[0], self.layout.levels[-1]
        verticals: list[Column | Wall] = [*building.all(Column), *building.all(Wall)]
        for element in verticals:
            heights = [building.joints[joint].z for joint in element.joints]
            if min(heights) > high + self.layout.tolerance or max(heights) < low:
                self.source.problem(
                    element.id,
                    "these lie outside the storeys, so storey results are wrong. Define a storey "
                    "for each floor in ETABS.",
                    "층 범위 밖에 있어 층별 결과가 맞지 않습니다. 바닥마다 층을 정의하십시오.",
                )
        heights = sorted({building.joints[joint].z for joint in _in_use(building)})
        for storey in building.storeys if building.mass_source.lump_at_storeys else ():
            nearest = heights[bisect_left(heights, storey.top - 1.0) :][:1]
            if nearest and nearest[0] > storey.top + 1.0:
                self.source.problem(
                    storey.name,
                    "no joint lies at the level of this storey, so lumping the mass at storeys "
                    "sends its mass lower down. Correct the storey's height in ETABS.",
                    "이 층의 높이에 절점이 없어 층 집중 질량이 아래층으로 넘어갑니다. ETABS에서 "
                    "층고를 바로잡으십시오.",
                )
        if not building.supports:
            self.source.problem(
                self.source.path.name,
                "the model has no supports. Restrain its base in ETABS.",
                "모델에 지점이 없습니다. ETABS에서 기초 절점을 구속하십시오.",
            )


def _meshed(building: Building, among: set[str], lines: dict[str, Line]) -> list[Frame]:
    """ETABS cuts a frame at every joint on it, also at one that only has an assignment."""
    meshed = with_inner_joints(building, among).all(Frame)
    pairs = zip(building.all(Frame), meshed, strict=True)
    return [cut if lines[whole.id].meshed else whole for whole, cut in pairs]


def _in_use(building: Building) -> dict[str, None]:
    groups = [getattr(element, "joints", ()) for element in building.elements.values()]
    groups += [link.joints for link in building.elastic_links]
    groups += [load.outline for load in building.loads if isinstance(load, AreaLoad)]
    groups += [[support.joint for support in building.supports]]
    return {joint: None for group in groups for joint in group}
