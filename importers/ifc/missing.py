"""Notices floors that the model lacks, and makes them where the project file says how thick."""

import math
from collections import defaultdict

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from naejin.importers.ifc.ledger import Ledger, listed
from naejin.importers.ifc.levels import UNDER_FLOOR, Levels
from naejin.importers.ifc.materials import DEFAULTS, make_material
from naejin.importers.ifc.nearby import Nearby, around, box_of, index
from naejin.importers.ifc.net import Groups
from naejin.importers.ifc.parts import Bar, Parts, Plate, Sheet, polygons_of
from naejin.importers.ifc.products import Product
from naejin.importers.ifc.settings import IfcSettings
from naejin.kernel.text import Text

_ADDED = Product("", None, "IfcSlab", type_name="added")
_JOISTS_APART = 1500.0
_BOARDS = 18.0
_ON_JOISTS = Text(
    "Not in the model: boards assumed on the joists", "모델에 없음: 장선 위의 널로 가정"
)
_COVERED = 0.25  # of what the beams and walls enclose
_NEARLY_ALL = 0.75
_BAY = 400.0  # closes the gaps that columns leave in a grid of beams
_SUPPLIED = Text(
    "Not in the model: made from `missing_slab_mm`", "모델에 없음: `missing_slab_mm`로 생성"
)


def add_missing_decks(parts: Parts, settings: IfcSettings, ledger: Ledger) -> None:
    """Timber joists or rafters side by side carry boards, whether or not these were modelled."""
    timber = [bar for bar in parts.of_kind("beam") if bar.material.kind == "timber"]
    if not timber or settings.missing_slab_mm is not None:
        return
    plates, walls = index(parts.plates), index(parts.sheets)
    joists = [
        bar
        for bar in timber
        if walls.at(box_of(bar), settings.snap_mm)
        and not any(
            shapely.intersects_xy(plate.plan, *bar.at(0.5)[:2])
            for plate in plates.at(around([bar.at(0.5)], 0.0, settings.level_mm))
        )
    ]
    near, groups, fields = index(joists), Groups(), defaultdict(list)
    for bar in joists:
        groups.unite(bar, *(o for o in near.at(box_of(bar), _JOISTS_APART) if _beside(bar, o)))
    for bar in joists:
        fields[groups[bar]].append(bar)
    decks = [deck for bars in fields.values() if len(bars) >= 3 and (deck := _deck(bars, walls))]
    if decks:
        parts.plates += decks
        area = sum(deck.plan.area for deck in decks) / 1e6
        ledger.assume(
            f"Timber joists or rafters have nothing modelled on them, so {area:,.0f} m² of "
            f"{_BOARDS:g} mm boards were assumed. Set `missing_slab_mm` under [ifc] (0 for none).",
            f"목재 장선·서까래 위에 바닥판이 없어 두께 {_BOARDS:g} mm 널 {area:,.0f} m²를 "
            "가정했습니다. [ifc]의 `missing_slab_mm`로 바꿀 수 있습니다(없으면 0).",
        )


def _beside(bar: Bar, other: Bar) -> bool:
    run, its_run = (np.subtract(each.b, each.a) / each.length for each in (bar, other))
    x, y, z = np.subtract(other.at(0.5), bar.at(0.5)).tolist()
    along = float(run @ (x, y, z))
    rise = z - along * run[2]
    apart = math.sqrt(max(x * x + y * y + z * z - along**2, 0.0))
    shared = abs(along) < 0.4 * max(bar.length, other.length)
    return (
        abs(float(run @ its_run)) > 0.995 and shared and abs(rise) < 150 and apart <= _JOISTS_APART
    )


def _deck(joists: list[Bar], walls: Nearby[Sheet]) -> Plate | None:
    tops = np.array([(x, y, z + b.depth / 2 + _BOARDS) for b in joists for x, y, z in (b.a, b.b)])
    centre = tops.mean(axis=0)
    a, b = np.linalg.lstsq(tops[:, :2] - centre[:2], tops[:, 2] - centre[2])[0].tolist()
    a, b = (a, b) if math.hypot(a, b) > 0.05 else (0.0, 0.0)
    plan = shapely.MultiPoint(tops[:, :2]).convex_hull
    # It goes on from the last joist to a wall that lies about one spacing further.
    reach, edges = plan.buffer(_JOISTS_APART, join_style="mitre"), [plan]
    for sheet in walls.at(around(tops.tolist()), _JOISTS_APART):
        line = shapely.LineString([sheet.point(along) for along in sheet.span])
        run = np.subtract(joists[0].b, joists[0].a)[:2]
        if abs(run @ sheet.direction) > 0.95 * np.linalg.norm(run) and sheet.top > centre[2] - 600:
            ends = [line.interpolate(line.project(shapely.Point(p))) for p in tops[:, :2]]
            edges += [
                end for end in ends if reach.contains(end) and line.distance(plan) < _JOISTS_APART
            ]
    plan = shapely.GeometryCollection(edges).convex_hull.simplify(20)
    if not isinstance(plan, shapely.Polygon) or plan.area < 1e6:
        return None
    return Plate(
        products=[_ADDED], reason=_ON_JOISTS, guessed=True, plan=plan, thickness=_BOARDS,
        material=make_material("timber", DEFAULTS["timber"], {}, ""),
        plane=(a, b, float(centre[2] - a * centre[0] - b * centre[1])),
    )  # fmt: skip


def add_missing_slabs(parts: Parts, levels: Levels, settings: IfcSettings, ledger: Ledger) -> None:
    bare = []
    covered = [0.0] * (len(levels.names) + 1)
    for plate in parts.plates:
        _, _, low, _, _, high = box_of(plate)
        last = levels.storey_at(high - settings.level_mm - 50)
        # A pitched roof also covers the storey that its eaves stand on.
        first = min(levels.storey_at(low - settings.min_storey_mm), last) if plate.pitched else last
        for storey in range(first, last + 1) if high > levels.base + settings.level_mm else ():
            covered[storey] += plate.plan.area
    covered[-2] += covered[-1]
    walls, grids = defaultdict(list), defaultdict(list)
    for sheet in parts.sheets:
        if sheet.material.kind != "other":
            walls[sheet.storey].append(sheet)
    for bar in parts.of_kind("beam"):
        grids[levels.storey_at(bar.top - UNDER_FLOOR)].append(bar)
    for storey, (name, top) in enumerate(zip(levels.names, levels.heights[1:], strict=True)):
        beams = [bar for bar in grids[storey] if abs(bar.top - top) <= UNDER_FLOOR]
        points = [end[:2] for bar in beams for end in (bar.a, bar.b)]
        points += [sheet.point(along) for sheet in walls[storey] for along in sheet.span]
        hull = shapely.MultiPoint(np.array(points).reshape(-1, 2)).convex_hull
        over = [p.plan for p in parts.plates if abs(p.top - top) <= UNDER_FLOOR or p.pitched]
        if covered[storey] < _COVERED * hull.area:
            shapes = [s.footprint() for s in walls[storey]] + [b.footprint() for b in beams]
            gaps = _enclosed(shapes, hull)
            over = [p.plan for p in parts.plates if p.level == top]
        elif covered[storey] > _NEARLY_ALL * hull.area or not (gaps := _open_bays(beams, over)):
            continue
        bare.append(name)
        if settings.missing_slab_mm:
            for plan in polygons_of(shapely.union_all(gaps).difference(shapely.union_all(over))):
                if plan.area > 100 * plan.length:
                    parts.plates.append(_slab(plan, top, settings.missing_slab_mm))
            levels.floors.add(top)
    if bare and settings.missing_slab_mm:
        thickness = settings.missing_slab_mm
        ledger.assume(
            f"A {thickness:g} mm concrete slab was added over {listed(bare, 12)}, as "
            "`missing_slab_mm` says.",
            f"`missing_slab_mm`에 따라 {listed(bare, 12)} 상부에 두께 {thickness:g} mm 콘크리트 "
            "슬래브를 추가했습니다.",
        )
    elif bare and settings.missing_slab_mm is None:
        ledger.problem(
            f"The model has no slab or roof over all or much of {listed(bare, 12)}, so their "
            "weight and diaphragms are missing. Export the slabs, or set `missing_slab_mm` under "
            "[ifc] (0 if there are none).",
            f"{listed(bare, 12)} 상부의 전부 또는 상당 부분에 슬래브·지붕이 없어 그 중량과 "
            "다이어프램이 빠져 있습니다. 슬래브를 포함해 다시 내보내거나 [ifc]에 "
            "`missing_slab_mm`를 지정하십시오(실제로 없으면 0).",
        )


def _open_bays(beams: list[Bar], slabs: list[shapely.Polygon]) -> list[shapely.Polygon]:
    """The bays that beams enclose and no slab covers, if they are too many for shafts and voids."""
    grid = shapely.union_all([bar.footprint().buffer(_BAY, join_style="mitre") for bar in beams])
    bays = [shapely.Polygon(ring) for piece in polygons_of(grid) for ring in piece.interiors]
    # A hole in a slab was meant.
    floor = shapely.union_all([shapely.Polygon(slab.exterior) for slab in slabs])
    bare = [bay for bay in bays if bay.intersection(floor).area < 0.2 * bay.area]
    if sum(bay.area for bay in bare) <= (1 - _NEARLY_ALL) * sum(bay.area for bay in bays):
        return []
    return [bay.buffer(_BAY + 200, join_style="mitre") for bay in bare]


def _enclosed(shapes: list[BaseGeometry], hull: BaseGeometry) -> list[shapely.Polygon]:
    closed = shapely.union_all([shape.buffer(400, join_style="mitre") for shape in shapes])
    filled = shapely.union_all([shapely.Polygon(piece.exterior) for piece in polygons_of(closed)])
    plan = filled.buffer(-400, join_style="mitre").simplify(5)
    return polygons_of(plan if plan.area > 0.5 * hull.area else hull)


def _slab(plan: shapely.Polygon, top: float, thickness: float) -> Plate:
    return Plate(
        products=[_ADDED], reason=_SUPPLIED, guessed=True,
        material=make_material("concrete", DEFAULTS["concrete"], {}, ""), plan=plan,
        plane=(0.0, 0.0, top), thickness=thickness, level=top,
    )  # fmt: skip
