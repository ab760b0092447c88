"""A MIDAS text model as a building."""

import gc
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from naejin.importers.doubles import doubled
from naejin.importers.freedoms import switched_off
from naejin.importers.masonry_roles import with_masonry_roles
from naejin.importers.members import as_members
from naejin.importers.midas import dynamics, restraints
from naejin.importers.midas.blocks import list_unread, refuse_bridge
from naejin.importers.midas.draft import Draft, Original
from naejin.importers.midas.dummies import without_dummies
from naejin.importers.midas.elements import build_elements, read_items, read_nodes
from naejin.importers.midas.grammar import File, Refusal, flag, number
from naejin.importers.midas.loads import read_cases, read_loads
from naejin.importers.midas.materials import read_materials
from naejin.importers.midas.rebar import read_frame_bars, with_wall_data
from naejin.importers.midas.sections import read_sections
from naejin.importers.structures import with_structures
from naejin.importers.walls import group_walls
from naejin.kernel.building import Building, Native
from naejin.kernel.elements import Beam, Column, Element, Frame, Wall
from naejin.kernel.files import read_text

EXTENT = (200.0, 5e6)  # mm: a model smaller or larger than this suggests a wrong unit


def read_midas(path: Path, encoding: str | None = None, ignore: Sequence[str] = ()) -> Building:
    text, encoding = read_text(path, encoding)
    draft = Draft(file := File(path, text))
    with _collector_paused(), file.reading():
        building = _building(draft, ignore)
    original = Original(
        file.banner, file.blocks, encoding, building,
        draft.materials, draft.profiles, draft.thicknesses, draft.items,
    )  # fmt: skip
    return replace(building, native=Native("midas", original))


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Records hold no cycles, and looking for some takes a third of the time."""
    running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if running:
            gc.enable()


def _building(draft: Draft, ignore: Sequence[str]) -> Building:
    if not draft.file.has("UNIT"):
        draft.file.line = 1
        raise Refusal("the file has no *UNIT", "Add one, such as *UNIT and then KN, M, KJ, C.")
    cases = read_cases(draft)
    mass_source = dynamics.read_mass_source(draft, cases)
    for read in (read_nodes, read_materials, read_sections, read_items, read_frame_bars):
        read(draft)
    elements, dummies = build_elements(draft)
    refuse_bridge(draft, any(isinstance(e, Column | Wall) for e in elements.values()))
    _require_structure(draft, elements)
    spectra = dynamics.read_spectra(draft)
    building = Building(
        storeys=(),
        joints=draft.joints,
        elements=elements,
        supports=restraints.read_supports(draft),
        rigid_links=restraints.read_rigid_links(draft),
        elastic_links=restraints.read_elastic_links(draft),
        cases=tuple(cases.values()),
        loads=tuple(read_loads(draft, cases)),
        masses=dynamics.read_masses(draft),
        mass_source=mass_source,
        combinations=dynamics.read_combinations(draft, cases, spectra),
        spectra=spectra,
        analysis=dynamics.read_analysis(draft, cases),
    )
    building = without_dummies(building, dummies, draft.items.keys() - {*elements, *dummies})
    levels = restraints.read_levels(draft)
    drawn = restraints.with_floors(draft, building, levels)
    building = with_masonry_roles(group_walls(drawn))
    building = with_wall_data(draft, building, {level.name: level.z for level in levels})
    building = _with_panel_zones(draft, as_members(building))
    list_unread(draft, cases, mass_source.cases, ignore)
    building = replace(building, left_out=tuple(draft.left_out))
    problems = (*draft.problems(), *doubled(drawn, building), *switched_off(building))
    return with_structures(building.noting(*draft.assumptions, *problems))


def _require_structure(draft: Draft, elements: dict[str, Element]) -> None:
    file = draft.file
    file.line = next(file.each("ELEMENT"), file.blocks[-1]).line
    if not elements:
        reasons = Counter(item.reason.en for item in draft.left_out).most_common(1)
        why = f" ({reasons[0][0]})" if reasons else ""
        raise Refusal(f"the model has no element that can be used{why}", "Export the whole model.")
    points = [
        draft.joints[node].point for node in {n for i in draft.items.values() for n in i.nodes}
    ]
    extent = max(max(axis) - min(axis) for axis in zip(*points, strict=True))
    if not EXTENT[0] <= extent <= EXTENT[1]:
        file.line = next(file.each("NODE")).line
        cause = f"the model is {extent / 1e3:g} m across, which suggests a wrong unit"
        raise Refusal(cause, "Check *UNIT against the coordinates, and look for a stray node.")


def _with_panel_zones(draft: Draft, building: Building) -> Building:
    """*PANEL-ZONE makes a share of each joint rigid, where no offset is given."""
    rows = [row for row in draft.file.rows("PANEL-ZONE") if flag(row[0])]
    share = min(max(number(rows[-1][1]), 0.0), 1.0) if rows else 0.0
    if not share:
        return building
    draft.assume(
        f"Panel zones are rigid over {share:g} of the way from each joint to the member's face.",
        f"패널존은 절점에서 부재 면까지 거리의 {share:g}배를 강체로 보았습니다.",
    )

    def stiffened(frame: Frame) -> Frame:
        rigid = (frame.faces[0] * share, frame.faces[1] * share)
        return replace(frame, rigid_y=rigid, rigid_z=rigid)

    frames = [*building.all(Column), *building.all(Beam)]
    return building.with_elements(stiffened(f) for f in frames if not any(f.rigid_y + f.rigid_z))
