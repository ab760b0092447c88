"""From measured solids to a building that stands."""

from collections.abc import Sequence
from dataclasses import replace

from naejin.importers.ifc.bearers import Bearers
from naejin.importers.ifc.classify import Sorted
from naejin.importers.ifc.floor_loads import FloorLoads
from naejin.importers.ifc.floors import (
    Floor,
    choose_stiffness,
    find_floors,
    seat_in_walls,
    shape_outlines,
)
from naejin.importers.ifc.foundations import find_footings, find_supports, remove_substructure
from naejin.importers.ifc.framing import close_ends, join_members, member_of
from naejin.importers.ifc.ledger import DEAD, LIVE, ROOF_LIVE, SELF, STORAGE, Ledger
from naejin.importers.ifc.levels import Levels, count_basements, find_levels
from naejin.importers.ifc.light_floors import warn_of_bare_finishes, warn_of_light_storeys
from naejin.importers.ifc.missing import add_missing_decks, add_missing_slabs
from naejin.importers.ifc.net import Net, joints_of
from naejin.importers.ifc.nonstructural import Nonstructural
from naejin.importers.ifc.notes import warn_of_lumped
from naejin.importers.ifc.overlaps import share_volumes
from naejin.importers.ifc.parts import Parts, Plate
from naejin.importers.ifc.piers import cut_walls
from naejin.importers.ifc.placement import declared_levels
from naejin.importers.ifc.products import Product
from naejin.importers.ifc.records import Records
from naejin.importers.ifc.services import add_services
from naejin.importers.ifc.settings import IfcSettings
from naejin.importers.ifc.structures import (
    find_structures,
    remove_loose,
    remove_overhangs,
    warn_of_near_misses,
    warn_of_unheld_floors,
)
from naejin.importers.ifc.surfaces import Surfaces
from naejin.importers.ifc.tidy import tidy_bars, tidy_plates
from naejin.importers.ifc.wall_joints import join_walls
from naejin.importers.ifc.wall_lines import align, by_storey, merged_in_line, without_doubles
from naejin.importers.ifc.wall_roles import assign_roles
from naejin.kernel.building import Building, Placement
from naejin.kernel.context import Progress
from naejin.kernel.loads import AreaLoad, Load, LoadCase, MassSource
from naejin.kernel.text import Text

_CASES = (
    LoadCase(SELF, "dead", (0.0, 0.0, -1.0)),
    LoadCase(DEAD, "dead"),
    LoadCase(LIVE, "live"),
    LoadCase(ROOF_LIVE, "roof_live"),
    LoadCase(STORAGE, "live"),
)
_IN_MASS = {SELF: 1.0, DEAD: 1.0, STORAGE: 0.25}
_IN_FLOOR = Text("A scrap within the depth of a floor", "바닥 두께 안에 있는 작은 조각")
_STEPS = 5


def idealise(
    found: Sorted, products: Sequence[Product], placement: Placement, settings: IfcSettings,
    ledger: Ledger, progress: Progress,
) -> Building | None:  # fmt: skip
    """None where there is nothing that stands."""
    parts = found.parts
    progress("Idealising", 0, _STEPS)
    layers = tidy_plates(parts, settings, ledger)
    tidy_bars(parts, settings, ledger)
    add_missing_decks(parts, settings, ledger)
    levels = find_levels(parts, declared_levels(products, placement), settings)
    if levels is None:
        return None
    progress("Idealising", 1, _STEPS)
    _sort_walls(parts, levels, settings, ledger)
    progress("Idealising", 2, _STEPS)
    surfaces = Surfaces(parts.plates, levels, settings)
    net = _joined(parts, surfaces, ledger)
    progress("Idealising", 3, _STEPS)
    floors = find_floors(net, parts.plates, settings)
    remove_overhangs(net, floors, ledger)
    choose_stiffness(net, floors)
    warn_of_light_storeys(net, floors, parts.sheets, settings, ledger)
    remove_loose(net, floors, ledger)
    structures = find_structures(net, floors, ledger)
    _drop_empty_storey(levels, net, floors, settings)
    warn_of_near_misses(net, surfaces, ledger)
    warn_of_unheld_floors(net, floors, settings, ledger)
    warn_of_bare_finishes(floors, ledger)
    warn_of_lumped(parts, ledger)
    shape_outlines(net, floors, settings)
    records = Records(net, levels, structures, settings)
    _record(records, floors, parts, ledger)
    if not records.elements:
        return None
    progress("Idealising", 4, _STEPS)
    building = _loaded(records, floors, layers, found, products, placement, ledger)
    progress("Idealising", _STEPS, _STEPS)
    return replace(building, storeys=levels.storeys(count_basements(parts, levels, settings)))


def _sort_walls(parts: Parts, levels: Levels, settings: IfcSettings, ledger: Ledger) -> None:
    parts.sheets = merged_in_line(by_storey(parts.sheets, levels, settings), settings.joint_gap_mm)
    parts.sheets = without_doubles(parts.sheets, ledger)
    add_missing_slabs(parts, levels, settings, ledger)
    share_volumes(parts)
    remove_substructure(parts, levels, settings, ledger)
    assign_roles(parts, levels, settings)
    align([sheet for sheet in parts.sheets if sheet.role == "structural"], settings)


def _joined(parts: Parts, surfaces: Surfaces, ledger: Ledger) -> Net:
    net, levels, settings = Net(), surfaces.levels, surfaces.settings
    bearing = [sheet for sheet in parts.sheets if sheet.role == "structural"]
    cut_walls(bearing, parts.of_kind("column"), surfaces, net, ledger)
    for bar in parts.bars:
        if member := member_of(bar, surfaces):
            net.members.append(member)
        else:
            ledger.leave(bar.products, _IN_FLOOR)
            ledger.weigh(bar.a, bar.b, bar.volume * bar.material.unit_weight, SELF)
    seat_in_walls(net, parts.plates, settings)
    join_members(net, surfaces)
    join_walls(net, settings)
    close_ends(net, settings.snap_mm)
    find_supports(net, parts, levels, settings)
    return net


def _drop_empty_storey(
    levels: Levels, net: Net, floors: list[Floor], settings: IfcSettings
) -> None:
    """A roof whose supports were not drawn has become weight on the floor below."""
    top = max((net.joints[j][2] for body in net.bodies for j in joints_of(body)), default=0.0)
    top = max([top, *(floor.plate.top for floor in floors if floor.plate.pitched)])
    bare = levels.heights[-1] not in levels.floors and not settings.floors_m
    if bare and len(levels.names) > 1 and top <= levels.heights[-2] + 1:
        del levels.heights[-1], levels.names[-1]


def _record(records: Records, floors: list[Floor], parts: Parts, ledger: Ledger) -> None:
    """Elements are numbered from the bottom up, then by y and x."""
    net = records.net
    for member in sorted(net.members, key=lambda m: [round(c / 300) for c in reversed(m.a)]):
        records.add_member(member)
    for pier in sorted(
        net.piers, key=lambda p: [round(c / 300) for c in p.point(p.start, p.bottom)[::-1]]
    ):
        records.add_pier(pier)
    for floor in sorted(floors, key=lambda floor: floor.plate.top):
        records.add_slab(floor)
    for base in find_footings(net, parts.pads, ledger):
        records.add_footing(base)


def _loaded(
    records: Records, floors: list[Floor], layers: list[Plate], found: Sorted,
    products: Sequence[Product], placement: Placement, ledger: Ledger,
) -> Building:  # fmt: skip
    on_floors, bearers = FloorLoads(floors, records.settings, ledger), Bearers(records)
    extras = Nonstructural(records, bearers, on_floors, ledger)
    loads: list[Load] = []
    for pier, wall in records.piers.items():
        sheet, area = pier.sheet, pier.area * pier.sheet.fill
        if sheet.finish:
            pressure = sheet.finish * wall.factors.weight
            loads.append(AreaLoad(DEAD, (0.0, 0.0, -pressure), wall.id))
        ring = [pier.point(pier.start, pier.bottom), pier.point(pier.end, pier.bottom)]
        extras.add_cladding(
            sheet, wall.id, area, ring + [pier.point(*top) for top in pier.tops[::-1]]
        )
    light = [sheet for sheet in found.parts.sheets if sheet.role != "structural"]
    for sheet in sorted(light, key=lambda sheet: (sheet.storey, *sheet.point(sheet.span[0])[::-1])):
        extras.add_wall(sheet)
    extras.add_other_cladding(found.parts.skins)
    for layer in layers:
        on_floors.add_layer(layer, records.levels.base)
    extras.add_extras(found.extras)
    extras.add_fillings(products, placement)
    add_services(products, placement, records, bearers)
    on_floors.add_own_finishes()
    on_floors.add_live_loads([product for product in products if product.family == "IfcSpace"])
    loads += bearers.loads(ledger.weights, on_floors)
    for (floor, case), force in on_floors.forces.items():
        if force > 1e-6:
            area = floor.outline.area * floor.plate.slope_factor
            loads.append(AreaLoad(case, (0.0, 0.0, -force / area), records.slabs[floor].id))
    used = {SELF, *(load.case for load in loads)}
    links, supports = records.links(), records.supports()
    diaphragms = tuple(records.diaphragms(floors, links))
    # Mass gathers at the floors, unless a storey's top is only the mean level of a roof.
    pitched = not records.levels.floors.issuperset(records.levels.heights[1:]) and bool(floors)
    in_mass = {case: share for case, share in _IN_MASS.items() if case in used}
    return Building(
        storeys=(), joints=records.joints, elements=records.elements, supports=supports,
        diaphragms=diaphragms, rigid_links=links, loads=tuple(loads), masses=extras.masses(),
        cases=tuple(case for case in _CASES if case.name in used), placement=placement,
        mass_source=MassSource(cases=in_mass, lump_at_storeys=not pitched),
    )  # fmt: skip
