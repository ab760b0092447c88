"""From the project file's schemes to changed buildings, with every slip blamed on its entry."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain

from naejin.importers.schedules.bays import Bay, bays_along, walls_in
from naejin.importers.schedules.edits import blaming, chosen_storeys
from naejin.importers.schedules.names import folded, matching
from naejin.kernel.building import Building
from naejin.kernel.elements import Footing, Wall
from naejin.kernel.facts import Fact, Origin
from naejin.kernel.project import Project, suggestion
from naejin.plugins.guideline.strengths import evaluation_year
from naejin.plugins.retrofit.additions import Placed, with_addition
from naejin.plugins.retrofit.footings import with_new_pads
from naejin.plugins.retrofit.masonry import cut_free
from naejin.plugins.retrofit.settings import Bays, BraceType, RetrofitSettings, Scheme, WallType

Stack = tuple[Placed, ...]  # the walls that one bay may take, from the bottom up


@dataclass(frozen=True)
class Plans:
    schemes: Mapping[str, Building]
    start: Building  # to which the search adds its walls
    stacks: Sequence[Stack] = ()


def plans_of(building: Building, project: Project) -> Plans:
    settings = project.settings(RetrofitSettings)
    search = settings.search
    marks = [
        (f"retrofit.{table}.{number}.mark", kind.mark)
        for table in ("wall_types", "brace_types")
        for number, kind in enumerate(getattr(settings, table), 1)
    ]
    _require_unique(project, marks, (element.mark for element in building.elements.values()))
    names = [(f"retrofit.schemes.{n}.name", s.name) for n, s in enumerate(settings.schemes, 1)]
    _require_unique(project, names + ([("retrofit.search.name", search.name)] if search else []))
    schemes = {
        scheme.name: _built(building, project, scheme, f"retrofit.schemes.{number}")
        for number, scheme in enumerate(settings.schemes, 1)
    }
    if search is None:
        return Plans(schemes, building)
    if search.start_from is not None and search.start_from not in schemes:
        remedy = suggestion(search.start_from, schemes) if schemes else "Add it, or delete this."
        cause = f"there is no scheme '{search.start_from}'"
        raise project.error("retrofit.search.start_from", cause, remedy)
    start = schemes.get(search.start_from or "", building)
    key = "retrofit.search.allowed"
    allowed = list(_placed(start, project, search.allowed, settings.wall_types, key))
    stacks = _stacks(start, project, allowed)
    # If all of them can be built, so can each trial's share.
    with_additions(start, project, chain(*stacks))
    return Plans(schemes, start, stacks)


def with_additions(building: Building, project: Project, additions: Iterable[Placed]) -> Building:
    for placed in additions:
        with blaming(project, placed.key):
            building = with_addition(building, placed, evaluation_year(project))
    return building


def _require_unique(
    project: Project, names: Sequence[tuple[str, str]], taken: Iterable[str] = ()
) -> None:
    seen = set(map(folded, set(taken)))
    for key, name in names:
        if folded(name) in seen:
            raise project.error(key, f"'{name}' is in use already", "Choose another name.")
        seen.add(folded(name))


def _built(building: Building, project: Project, scheme: Scheme, key: str) -> Building:
    if not (scheme.walls or scheme.braces or scheme.cuts or scheme.footings):
        cause = f"scheme '{scheme.name}' changes nothing"
        raise project.error(key, cause, "Give it walls, braces, cuts or footings.")
    for number, cut in enumerate(scheme.cuts, 1):
        with blaming(project, own := f"{key}.cuts.{number}"):
            storeys = chosen_storeys(building, cut.storeys)
            sills = [w for w in building.all(Wall) if w.role == "sill" and w.storey in storeys]
            if not sills:
                raise ValueError("these storeys have no sill wall")
            chosen = {e.id for pattern in cut.match for e in matching(sills, pattern)}
            gap = Fact(cut.gap_mm, Origin.PROJECT, own)
            building = cut_free(building, (w for w in sills if w.id in chosen), gap)
    for number, pad in enumerate(scheme.footings, 1):
        with blaming(project, own := f"{key}.footings.{number}"):
            pads = building.all(Footing)
            chosen = {e.id for pattern in pad.match for e in matching(pads, pattern)}
            building = with_new_pads(building, [f for f in pads if f.id in chosen], pad, own)
    settings = project.settings(RetrofitSettings)
    additions = [
        *_placed(building, project, scheme.walls, settings.wall_types, f"{key}.walls"),
        *_placed(building, project, scheme.braces, settings.brace_types, f"{key}.braces"),
    ]
    return with_additions(building, project, additions)


def _placed(
    building: Building,
    project: Project,
    entries: Sequence[Bays],
    types: Sequence[WallType | BraceType],
    key: str,
) -> Iterator[Placed]:
    known = {kind.mark: kind for kind in types}
    for number, entry in enumerate(entries, 1):
        own = f"{key}.{number}"
        if entry.mark not in known:
            table = "brace_types" if key.endswith("braces") else "wall_types"
            remedy = suggestion(entry.mark, known) if known else f"Add [[retrofit.{table}]]."
            raise project.error(own, f"none of the {table} has the mark '{entry.mark}'", remedy)
        start, end = ((x * 1e3, y * 1e3) for x, y in (entry.from_m, entry.to_m))
        with blaming(project, own):
            storeys = chosen_storeys(building, entry.storeys)
            bays = [bay for storey in storeys for bay in bays_along(building, storey, start, end)]
        yield from (Placed(bay, known[entry.mark], own) for bay in bays)


def _stacks(building: Building, project: Project, allowed: Sequence[Placed]) -> list[Stack]:
    """The search never puts a wall over an open bay, since that makes a weak storey."""
    order = {storey.name: index for index, storey in enumerate(building.storeys)}
    stacks: list[list[Placed]] = []
    for placed in sorted(allowed, key=lambda placed: order[placed.bay.storey]):
        feet = set(placed.bay.corners[:2])
        if under := [stack for stack in stacks if set(stack[-1].bay.corners[2:]) == feet]:
            under[0].append(placed)
        elif _is_founded(building, placed.bay, order[placed.bay.storey]):
            stacks.append([placed])
        else:
            columns = " and ".join(placed.bay.columns)
            cause = f"a wall between {columns} in {placed.bay.storey} would stand over an open bay"
            raise project.error(placed.key, cause, "Allow the storeys under it too.")
    return [tuple(stack) for stack in stacks]


def _is_founded(building: Building, bay: Bay, level: int) -> bool:
    if {support.joint for support in building.supports}.issuperset(bay.corners[:2]) or not level:
        return True
    below = Bay(building.storeys[level - 1].name, bay.columns, bay.corners, bay.start, bay.end)
    return any(wall.role == "structural" for wall in walls_in(building, below))
