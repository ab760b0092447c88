"""The base and the floors, found from the slabs and beams that are really there."""

import statistics
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import shapely

from naejin.importers.ifc.nearby import box_of
from naejin.importers.ifc.parts import Bar, Parts
from naejin.importers.ifc.settings import IfcSettings
from naejin.kernel.elements import Storey

UNDER_FLOOR = 1000.0  # a column or wall may stop this far below a floor, under its beams
NEAR_GROUND = 1200.0
SMALL_FLOOR = 10e6  # a canopy or the roof of a hut
_NAMED_WITHIN = 75.0  # a floor this near a storey's stated level takes that level
_WALL_PER_COLUMN = 3000.0
_HEAVIEST_GIRT = 0.2  # N/mm
_Mark = tuple[float, float]  # a level, and how much lies at it
_Upright = tuple[float, float, float]  # the foot, top and importance of a column or solid wall


@dataclass
class Levels:
    heights: list[float]  # the base, then the top of each storey
    floors: set[float]  # those at which a slab or a grid of concrete beams lies
    names: list[str]

    @property
    def base(self) -> float:
        return self.heights[0]

    @property
    def on_ground_floor(self) -> bool:
        """The base is a floor, rather than the feet of the columns."""
        return self.base in self.floors

    def storey_at(self, z: float) -> int:
        """The storey whose space holds this level. Past the roof it is one more than the last."""
        return max(bisect_left(self.heights, z) - 1, 0)

    def name_at(self, z: float) -> str:
        return self.names[min(self.storey_at(z), len(self.names) - 1)]

    def storeys(self, basements: int) -> tuple[Storey, ...]:
        spans = enumerate(zip(self.names, pairwise(self.heights), strict=True))
        return tuple(Storey(name, low, high, k < basements) for k, (name, (low, high)) in spans)


def find_levels(
    parts: Parts, declared: Sequence[tuple[float, str]], settings: IfcSettings
) -> Levels | None:
    """None where nothing stands high enough to make a storey."""
    slabs = _clustered(
        [(p.top, p.plan.area) for p in parts.plates if not p.pitched], settings.level_mm
    )
    beams = [bar for bar in parts.of_kind("beam") if bar.level]
    grids = _clustered([(bar.top, bar.length) for bar in beams], settings.level_mm / 2)
    eaves = max((bar.top for bar in parts.of_kind("column")), default=0.0) - 100
    grids = [(z, size) for z, size in grids if z > eaves or not _are_girts(beams, z, settings)]
    concrete = [(bar.top, bar.length) for bar in beams if bar.material.kind == "concrete"]
    if settings.floors_m:
        heights = [level * 1e3 for level in settings.floors_m]
    else:
        heights = [_named(z, declared) for z in _found(parts, slabs, grids, settings)]
    if len(heights) < 2:
        return None
    real = [z for z, _ in (*slabs, *_clustered(concrete, settings.level_mm / 2))]
    floors = {h for h in heights if any(abs(h - z) <= settings.level_mm for z in real)}
    for plate in parts.plates:
        if not plate.pitched:
            nearest = min(heights, key=lambda height: abs(height - plate.top))
            own = min((z for z, _ in slabs), key=lambda z: abs(z - plate.top))
            close = abs(nearest - plate.top) <= settings.level_mm + _NAMED_WITHIN
            plate.level = nearest if close else own
    return Levels(heights, floors, _names(heights, declared))


def _are_girts(beams: Sequence[Bar], z: float, settings: IfcSettings) -> bool:
    """Light rails that go once round the building carry its cladding, and no floor."""
    bars = [bar for bar in beams if abs(bar.top - z) <= settings.level_mm / 2]
    length = sum(bar.length for bar in bars)
    weight = sum(bar.length * bar.section.area * bar.material.unit_weight for bar in bars)
    if weight > _HEAVIEST_GIRT * length:
        return False
    ends = shapely.MultiPoint([end[:2] for bar in bars for end in (bar.a, bar.b)])
    return bool(length < 1.3 * ends.convex_hull.length)


def _ties_columns(z: float, uprights: list[_Upright], settings: IfcSettings) -> bool:
    """Beams clear of the ground, less than a storey above the feet, with little standing on them.

    As the base, they would cut the first storey short.
    """
    tall = [(foot, size) for foot, top, size in uprights if top - foot >= settings.min_storey_mm]
    if z <= settings.ground_m * 1e3 + settings.level_mm:
        return False
    drops = [(z - foot, size) for foot, size in tall]
    passing = sum(size for drop, size in drops if settings.level_mm < drop < settings.min_storey_mm)
    return passing > sum(size for drop, size in drops if abs(drop) <= settings.level_mm) and all(
        drop < settings.min_storey_mm + NEAR_GROUND for drop, _ in drops
    )


def _found(
    parts: Parts, slabs: list[_Mark], grids: list[_Mark], settings: IfcSettings
) -> list[float]:
    least, heights = settings.min_storey_mm, list[float]()
    uprights = _uprights(parts)
    if not uprights:
        return []
    lowest, highest = min(u[0] for u in uprights), max(u[1] for u in uprights)

    def free(z: float) -> bool:
        return all(abs(z - height) >= least for height in heights)

    areas: dict[float, float] = {}
    if (feet := _under_split_level(parts, uprights, settings)) is not None:
        heights.append(feet)
        areas[feet] = 0.0
    for z, area in slabs:
        below = max((h for h in heights if h < z), default=None)
        above = min((h for h in heights if h > z), default=None)
        # A landing or gallery lies between two floors, and a pit under the lowest.
        share = 0.03 if above is None else 0.15
        least_area = share * min((areas[h] for h in (below, above) if h is not None), default=0.0)
        reached = lowest - least < z < highest + least
        if free(z) and reached and area >= max(least_area, 4e6):
            heights.append(z)
            areas[z] = area
    pitched = [plate for plate in parts.plates if plate.pitched]
    roof = None
    if pitched:
        floor = max(heights, default=lowest)
        over = [plate for plate in pitched if box_of(plate)[5] - floor >= least]
        if over:
            mean = statistics.fmean([p.top for p in over], [p.plan.area for p in over])
            roof = round(max(mean, floor + least))
            heights.append(roof)
    ceiling = min((box_of(plate)[2] for plate in pitched), default=0.0) if roof else None
    for z, length in grids:
        # Beams make a floor only where there are about enough of them for one.
        enough = length >= 0.3 * grids[0][1] and (ceiling is None or z < ceiling - least / 2)
        inside = _inside_storey(z, list(areas), 2.7 * least)
        if enough and free(z) and not inside and not _ties_columns(z, uprights, settings):
            heights.append(z)
    heights = _with_base(sorted(heights), areas, uprights, grids, settings)
    while roof is None:
        # Walls or columns that go on up to a roof that was not modelled.
        over_top = [(top, size) for _, top, size in uprights if top - heights[-1] >= least]
        if sum(size for _, size in over_top) < 4 * _WALL_PER_COLUMN * (len(heights) > 1) + 1:
            break
        tops = _clustered(over_top, settings.level_mm)
        heights.append(min(z for z, size in tops if size >= 0.3 * tops[0][1]))
    return heights


def _under_split_level(
    parts: Parts, uprights: list[_Upright], settings: IfcSettings
) -> float | None:
    """The level of the feet, where half a floor lies less than a storey above them and the ground.

    That half is suspended, and must not be taken for the ground floor.
    """
    tall = [(foot, size) for foot, top, size in uprights if top - foot >= settings.min_storey_mm]
    if not tall:
        return None
    marks = _clustered(tall, settings.level_mm)
    feet = min(z for z, size in marks if size >= 0.3 * marks[0][1])
    clear = max(feet + settings.level_mm, settings.ground_m * 1e3 + settings.level_mm)
    raised = [
        plate.plan
        for plate in parts.plates
        if not plate.pitched and clear < plate.top < feet + settings.min_storey_mm
    ]
    if not raised:
        return None
    half = shapely.union_all(raised).area
    whole = shapely.union_all([plate.plan for plate in parts.plates if plate.top > clear]).area
    return feet if SMALL_FLOOR < half < 0.75 * whole else None


def _inside_storey(z: float, floors: list[float], tallest: float) -> bool:
    return any(low < z < high and high - low < tallest for low, high in pairwise(sorted(floors)))


def _with_base(
    heights: list[float],
    slabs: dict[float, float],
    uprights: list[_Upright],
    grids: list[_Mark],
    settings: IfcSettings,
) -> list[float]:
    """Adds the level of the feet, unless the lowest floor is on or just above them."""
    first = heights[0] if heights else max(top for _, top, _ in uprights)
    # Posts and foundation walls that end at this floor have no say unless they are a storey high.
    holding = [
        (foot, top, size)
        for foot, top, size in uprights
        if foot < first + settings.level_mm and top - foot >= settings.min_storey_mm
    ]
    deep = [(foot, size) for foot, _, size in holding if first - foot >= settings.min_storey_mm]
    if heights and sum(size for _, size in deep) <= 0.25 * sum(size for _, _, size in holding):
        return heights
    feet = _clustered(deep or [(foot, size) for foot, _, size in uprights], settings.level_mm)
    foot = max(z for z, size in feet if size >= 0.3 * feet[0][1])
    at_ground = first in slabs and abs(first - settings.ground_m * 1e3) <= settings.level_mm / 2
    spanned = any(abs(z - first) <= UNDER_FLOOR for z, _ in grids)
    only_stubs = all(size == _WALL_PER_COLUMN for _, size in deep)
    if at_ground and only_stubs and not spanned and len(heights) > 1:
        return heights  # a slab on the ground, with deep footings under it
    return [foot, *heights]


def _uprights(parts: Parts) -> list[_Upright]:
    found = [(bar.bottom, bar.top, _WALL_PER_COLUMN) for bar in parts.of_kind("column")]
    walls = [(s.bottom, s.top, s.length) for s in parts.sheets if s.material.kind != "other"]
    return found + walls or [(s.bottom, s.top, s.length) for s in parts.sheets]


def _clustered(marks: Iterable[_Mark], within: float) -> list[_Mark]:
    """Each level with the lesser ones near it added to it, the greatest first."""
    exact: dict[float, float] = {}
    for z, size in marks:
        exact[float(round(z))] = exact.get(float(round(z)), 0.0) + size
    clusters: dict[float, float] = {}
    for z, size in sorted(exact.items(), key=lambda entry: (-entry[1], entry[0])):
        near = min(clusters, key=lambda level: abs(level - z), default=z)
        key = near if abs(near - z) <= within else z
        clusters[key] = clusters.get(key, 0.0) + size
    return sorted(clusters.items(), key=lambda entry: (-entry[1], entry[0]))


def _named(z: float, declared: Sequence[tuple[float, str]]) -> float:
    nearest = min((level for level, _ in declared), key=lambda level: abs(level - z), default=z)
    return float(round(nearest if abs(nearest - z) <= _NAMED_WITHIN else z))


def _names(heights: Sequence[float], declared: Sequence[tuple[float, str]]) -> list[str]:
    """A storey has the name of the level that it stands on, if the file gives each its own."""
    names = []
    for height in heights[:-1]:
        near = [(abs(z - height), name) for z, name in declared if name and abs(z - height) <= 900]
        names.append(min(near)[1] if near else "")
    for number, name in enumerate(names):
        if not name or name in names[:number]:
            names[number] = f"{number + 1}F"
    unique = len(set(names)) == len(names)
    return names if unique else [f"{number}F" for number in range(1, len(heights))]


def count_basements(parts: Parts, levels: Levels, settings: IfcSettings) -> int:
    """A basement ends near the ground or under it, and walls run round most of it."""
    count = 0
    for storey, top in enumerate(levels.heights[1:-1]):
        walls = [s for s in parts.sheets if s.storey == storey and s.role == "structural"]
        columns = [bar for bar in parts.of_kind("column") if bar.bottom < top - UNDER_FLOOR]
        shapes = [wall.footprint() for wall in walls]
        outline = shapely.GeometryCollection(shapes + [bar.footprint() for bar in columns])
        if top > settings.ground_m * 1e3 + NEAR_GROUND or not walls:
            break
        edge = outline.convex_hull.boundary
        if edge.intersection(shapely.union_all(shapes).buffer(1000)).length < 0.6 * edge.length:
            break
        count += 1
    return count
