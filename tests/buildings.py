"""Small buildings made directly from the kernel's records, and runs on them."""

import math
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

from naejin.kernel.api import open_project
from naejin.kernel.building import Building
from naejin.kernel.context import Run
from naejin.kernel.elements import Beam, Column, Joint, Material, Slab, Storey, Wall
from naejin.kernel.facts import Fact, Origin
from naejin.kernel.loads import AreaLoad, LoadCase, MassSource
from naejin.kernel.registry import Registry
from naejin.kernel.restraints import Diaphragm, Support
from naejin.kernel.sections import rectangle

CONCRETE = Material("C21", "concrete", 25000.0, 0.2, 24e-6)
BRICK = Material("Brick", "masonry", 1500.0, 0.2, 19e-6)
PROJECT = """format = 1
[building]
model = "model.mgt"
built = 1985
grade = "I"
{building}
[site]
zone = "I"
soil = "S4"
[evaluation]
year = 2025
"""


def facts(**values):
    return {key: Fact(value, Origin.SCHEDULE) for key, value in values.items()}


def frame(xs, ys, heights, column=(400, 400), beam=(600, 300), dead=0.0, live=0.0):
    """A grid frame. Joints are "i,j,k"; sizes are (h, b); loads are in kN/m²."""
    levels = [sum(heights[:k]) for k in range(len(heights) + 1)]
    storeys = tuple(Storey(f"{k + 1}F", a, b) for k, (a, b) in enumerate(pairwise(levels)))
    grid = [(i, j) for i in range(len(xs)) for j in range(len(ys))]
    joints = {
        f"{i},{j},{k}": Joint(f"{i},{j},{k}", xs[i], ys[j], z)
        for k, z in enumerate(levels)
        for i, j in grid
    }
    posts, girders = rectangle("C", *column), rectangle("G", *beam)
    elements, loads = [], []
    for k, storey in enumerate(storeys, 1):
        own = {"storey": storey.name, "material": CONCRETE}
        for i, j in grid:
            here = f"{i},{j},{k}"
            ends = (f"{i},{j},{k - 1}", here)
            elements.append(Column(id=f"C{here}", mark="C", joints=ends, section=posts, **own))
            for name, far in (("X", f"{i + 1},{j},{k}"), ("Y", f"{i},{j + 1},{k}")):
                if far in joints:
                    span = {"joints": (here, far), "section": girders}
                    elements.append(Beam(id=f"{name}{here}", mark="G", **span, **own))
            if f"{i + 1},{j + 1},{k}" in joints:
                ring = (here, f"{i + 1},{j},{k}", f"{i + 1},{j + 1},{k}", f"{i},{j + 1},{k}")
                elements.append(Slab(id=f"S{here}", joints=ring, thickness=120.0, **own))
                for case, load in (("D", dead), ("L", live)):
                    loads += [AreaLoad(case, (0, 0, -load / 1e3), f"S{here}")] if load else []
    return Building(
        name="Frame",
        storeys=storeys,
        joints=joints,
        elements={element.id: element for element in elements},
        supports=tuple(Support(f"{i},{j},0") for i, j in grid),
        diaphragms=tuple(
            Diaphragm(s.name, s.name, tuple(f"{i},{j},{k}" for i, j in grid))
            for k, s in enumerate(storeys, 1)
        ),
        cases=(LoadCase("D", "dead", (0, 0, -1)), LoadCase("L", "live")),
        loads=tuple(loads),
        mass_source=MassSource(cases={"D": 1.0}),
    )


def with_wall(building, name, start, end, storey="1F", thickness=200.0, height=None, **more):
    level = building.storey(storey)
    more.setdefault(
        "material", CONCRETE if more.get("role", "structural") == "structural" else BRICK
    )
    wall = Wall(
        id=name,
        storey=storey,
        start=start,
        end=end,
        bottom=level.bottom,
        top=level.bottom + (height or level.height),
        thickness=thickness,
        **more,
    )
    return building.with_elements([wall])


def in_blocks(model, bay, storeys):
    """These storeys lose their floor in that bay along x, and each side gets its own diaphragm."""
    gone = {
        name
        for name, element in model.elements.items()
        if name.startswith((f"X{bay},", f"S{bay},")) and element.storey in storeys
    }
    floors = [floor for floor in model.diaphragms if floor.storey not in storeys]
    for floor in (floor for floor in model.diaphragms if floor.storey in storeys):
        for far in (False, True):
            joints = tuple(j for j in floor.joints if (int(j.split(",")[0]) > bay) == far)
            floors.append(replace(floor, id=f"{floor.id} {far}", joints=joints))
    return replace(
        model,
        elements={name: e for name, e in model.elements.items() if name not in gone},
        loads=tuple(load for load in model.loads if load.element not in gone),
        diaphragms=tuple(floors),
    )


def changed(building, kind, **values):
    return building.with_elements(replace(e, **values) for e in building.all(kind))


def turned(building, degrees):
    """Anticlockwise about the origin."""
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))

    def plan(x, y):
        return x * cos - y * sin, x * sin + y * cos

    joints = {n: Joint(n, *plan(j.x, j.y), j.z) for n, j in building.joints.items()}
    walls = [replace(w, start=plan(*w.start), end=plan(*w.end)) for w in building.all(Wall)]
    columns = [replace(c, angle_deg=c.angle_deg + degrees) for c in building.all(Column)]
    return replace(building.with_elements([*walls, *columns]), joints=joints)


def run_of(model, settings="", building="", plugins=None):
    """`settings` follows the [evaluation] table; `building` goes into [building]."""
    with TemporaryDirectory() as folder:
        path = Path(folder, "project.toml")
        path.write_text(PROJECT.format(building=building) + settings, encoding="utf-8")
        context = open_project(path, registry=Registry(plugins))
    rules = context.registry.offers("rules")[0][1]
    return Run(**vars(context), building=model, objectives=rules.objectives(context.project))
