"""A building as records, grouped by the part of the building that they stand for."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import TypeAlias

from naejin.exporters.etabs import cases, joints
from naejin.exporters.etabs.areas import (
    outline_records,
    slab_records,
    wall_records,
    with_mesh_sizes,
)
from naejin.exporters.etabs.bars import SECTION_FACTS, evidence
from naejin.exporters.etabs.draft import Draft
from naejin.exporters.etabs.frames import frame_records
from naejin.exporters.etabs.properties import MATERIAL_FACTS
from naejin.exporters.etabs.templates import Templates
from naejin.importers.etabs.grammar import Record
from naejin.importers.frame_loads import FrameLoad
from naejin.importers.joints import with_inner_joints
from naejin.kernel.building import Building
from naejin.kernel.elements import Element, Frame, Slab, Wall
from naejin.kernel.loads import AreaLoad, JointLoad, LoadCase

Key: TypeAlias = tuple[str, ...]  # the kind of part, then what names it
Parts: TypeAlias = dict[Key, list[Record]]
MASS_PATTERN = "Joint mass"


def parts_of(draft: Draft, building: Building) -> Parts:
    building, mesh = with_mesh_sizes(
        _with_mass_pattern(draft, joints.with_joints_on_lines(draft, building))
    )
    templates = Templates(draft, building)
    parts: Parts = {("storeys",): templates.storey_records()}
    for case in building.cases:
        parts["pattern", case.name] = [cases.pattern_record(draft, case)]
    parts["analysis",] = list(cases.analysis_records(draft, building.analysis, mesh))
    parts |= _element_parts(templates, mesh) | _joint_parts(templates)
    parts["mass",] = list(cases.mass_records(draft, building.mass_source))
    for case in building.cases:
        parts["case", case.name] = list(cases.static_records(draft, case))
    for spectrum in building.spectra:
        parts["spectrum", spectrum.name] = list(cases.spectrum_records(draft, spectrum))
    combos = {combination.name for combination in building.combinations}
    for one in building.combinations:
        parts["combination", one.name] = list(cases.combination_records(draft, one, combos))
    return parts


def _analysed(element: Element) -> bool:
    return isinstance(element, Frame | Slab) or (
        isinstance(element, Wall) and element.role == "structural"
    )


def _standing(building: Building) -> set[str]:
    bearing = (e for e in building.elements.values() if _analysed(e) and not isinstance(e, Slab))
    return {joint for element in bearing for joint in getattr(element, "joints", ())}


def _with_mass_pattern(draft: Draft, building: Building) -> Building:
    if not building.masses:
        return building
    name = MASS_PATTERN
    while any(case.name == name for case in building.cases):
        name += "+"
    draft.lose(
        name,
        "Joint masses are written as a load pattern that only the mass source uses",
        "절점 질량은 질량 원천에만 쓰이는 하중 패턴으로 썼습니다",
    )
    mass = building.mass_source
    plates = (slab for slab in building.all(Slab) if slab.stiffness == "shell")
    bearing = _standing(building).union(*(slab.joints for slab in plates))
    return replace(
        building,
        cases=(*building.cases, LoadCase(name, "other")),
        loads=(*building.loads, *joints.mass_loads(draft, building, bearing, name)),
        mass_source=replace(mass, cases={**mass.cases, name: 1.0}),
    )


def _element_parts(templates: Templates, mesh: float) -> Parts:
    draft, building = templates.draft, templates.building
    on_frames: dict[str, list[FrameLoad]] = defaultdict(list)
    on_areas: dict[str, list[AreaLoad]] = defaultdict(list)
    on_outlines: dict[Key, list[AreaLoad]] = defaultdict(list)
    for load in building.loads:
        if isinstance(load, AreaLoad) and load.outline:
            on_outlines["outline", str(load.one_way_deg), *load.outline].append(load)
        elif isinstance(load, AreaLoad):
            on_areas[load.element].append(load)
        elif not isinstance(load, JointLoad):
            on_frames[load.element].append(load)
    on_line = {frame.id: set(frame.joints) for frame in with_inner_joints(building).all(Frame)}
    parts: Parts = {}
    records: Iterable[Record]
    for element in building.elements.values():
        if isinstance(element, Frame):
            records = _frame(templates, element, on_frames[element.id], on_line[element.id])
        elif isinstance(element, Slab):
            records = slab_records(templates, element, on_areas[element.id], mesh)
        elif isinstance(element, Wall) and _analysed(element):
            records = wall_records(templates, element, on_areas[element.id])
        else:
            if not (
                draft.amending and draft.reading and element.id in draft.reading.building.elements
            ):
                _note_unwritten(draft, element)
            continue
        parts["element", element.id] = list(records)
        _note_facts(draft, element)
    for key, loads in on_outlines.items():
        parts[key] = list(outline_records(templates, loads))
    for link in joints.links(draft, building):
        parts["link", link.id] = list(joints.link_records(templates, link))
    return parts


def _frame(
    templates: Templates, frame: Frame, loads: list[FrameLoad], on_line: set[str]
) -> Iterator[Record]:
    """ETABS joins a frame to all the joints on its line, or to none."""
    passes = bool(on_line.difference(frame.joints))
    if passes and len(frame.joints) > 2:
        templates.draft.lose(
            frame.id,
            "Members are joined to every joint on them, also to those that they passed by",
            "부재 위에 있으나 연결되지 않았던 절점도 부재에 연결됩니다",
        )
    return frame_records(templates, frame, loads, not passes or len(frame.joints) > 2)


def _note_unwritten(draft: Draft, element: Element) -> None:
    if isinstance(element, Wall):
        draft.lose(
            element.id,
            "Infill, sill and partition walls are not written; their weight is, as loads",
            "채움벽, 허리벽, 칸막이벽은 쓰지 않고 그 중량만 하중으로 썼습니다",
        )
    else:
        draft.lose(
            element.id,
            "Footings and nonstructural components are not written",
            "기초와 비구조요소는 쓰지 않았습니다",
        )


def _note_facts(draft: Draft, element: Frame | Wall | Slab) -> None:
    held = MATERIAL_FACTS - {"rebar_fy_mpa", "tie_fy_mpa"} | SECTION_FACTS.get(element.kind, set())
    read = draft.reading.building.elements if draft.reading and draft.amending else {}
    before = evidence(old) if isinstance(old := read.get(element.id), Frame | Wall) else {}
    for key, value in evidence(element).items() if isinstance(element, Frame | Wall) else ():
        if key not in held and before.get(key) != value:
            draft.lose(
                f"{element.kind} {key}",
                "It has no place for these facts, so keep them in the schedule",
                "다음 항목은 담을 수 없으므로 부재 일람표에 보관하십시오",
            )


def _joint_parts(templates: Templates) -> Parts:
    draft, building = templates.draft, templates.building
    supports = {support.joint: support for support in building.supports}
    diaphragms, standing = joints.diaphragm_names(templates), _standing(building)
    ends = {frame.joints[end] for frame in building.all(Frame) for end in (0, -1)}
    inner = {joint for frame in building.all(Frame) for joint in frame.joints[1:-1]} - ends
    used = standing | {joint for slab in building.all(Slab) for joint in slab.joints}
    used |= {joint for link in building.elastic_links for joint in link.joints}
    used |= {
        j for link in building.rigid_links if all(link.tied) for j in (link.master, *link.slaves)
    }
    parts: Parts = {}
    places: dict[tuple[str, str], str] = {}
    for joint in building.joints:
        if (
            joint in standing
            and places.setdefault(templates.point(building.joints[joint].point), joint) != joint
        ):
            draft.lose(
                joint,
                "Joints in one place become one joint",
                "같은 위치의 절점은 하나로 합쳐집니다",
            )
        floor = diaphragms.get(joint) if joint in used else None
        if joint in supports or joint in inner or floor or (draft.amending and joint in used):
            record = joints.point_record(
                templates, joint, supports.get(joint), floor, joint in inner
            )
            parts["joint", joint] = [record]
    for load in building.loads:
        if isinstance(load, JointLoad) and any(load.force):
            key = ("joint load", load.joint, load.case)
            parts.setdefault(key, []).append(joints.load_record(templates, load))
    return parts
