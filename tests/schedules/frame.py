"""A two-storey frame of two bays by one, read through a plugin of its own."""

import csv
from dataclasses import replace
from types import SimpleNamespace

from naejin.kernel.api import open_project
from naejin.kernel.building import Building
from naejin.kernel.elements import Beam, Column, Joint, Material, Storey, Wall
from naejin.kernel.facts import Fact, Origin
from naejin.kernel.hooks import Importer, hook
from naejin.kernel.loads import AreaLoad, LineLoad, LoadCase, MassSource
from naejin.kernel.registry import Registry
from naejin.kernel.restraints import Support
from naejin.kernel.run import read_building
from naejin.kernel.sections import rectangle

CONCRETE = Material("C21", "concrete", 25e3, 0.2, 24e-6, {"fck_mpa": Fact(21.0, Origin.MODEL)})


def frame(wall=False):
    """Bays of 6 m by 5 m, storeys of 3 m, columns 400 square, beams 300 x 500, 4 + 2 kN/m²."""
    joints = {
        f"{i}{j}{k}": Joint(f"{i}{j}{k}", 6000.0 * i, 5000.0 * j, 3000.0 * k)
        for i in range(3) for j in range(2) for k in range(3)
    }  # fmt: skip
    elements, loads = [], []
    column, beam = rectangle("C", 400, 400), rectangle("G", 500, 300)
    for k in (1, 2):
        own = {"storey": f"{k}F", "material": CONCRETE}
        for i in range(3):
            for j in range(2):
                top = f"{i}{j}{k}"
                ends = (f"{i}{j}{k - 1}", top)
                elements.append(
                    Column(id=f"c{top}", mark=f"C{j + 1}", joints=ends, section=column, **own)
                )
                if i < 2:
                    ends = (top, f"{i + 1}{j}{k}")
                    elements.append(Beam(id=f"x{top}", mark="G1", joints=ends, section=beam, **own))
            ends = (f"{i}0{k}", f"{i}1{k}")
            elements.append(Beam(id=f"y{i}{k}", mark="G2", joints=ends, section=beam, **own))
        for i in range(2):
            ring = (f"{i}0{k}", f"{i + 1}0{k}", f"{i + 1}1{k}", f"{i}1{k}")
            loads += [AreaLoad(c, (0, 0, p), outline=ring) for c, p in (("D", -4e-3), ("L", -2e-3))]
    if wall:
        elements.append(
            Wall(id="w", mark="W1", storey="2F", start=(0, 0), end=(0, 5000), bottom=3000, top=6000,
                 thickness=200, material=CONCRETE, panels=(("001", "011", "012", "002"),))
        )  # fmt: skip
    return Building(
        storeys=(Storey("1F", 0, 3000), Storey("2F", 3000, 6000)),
        joints=joints,
        elements={element.id: element for element in elements},
        supports=tuple(Support(name) for name in joints if name.endswith("0")),
        cases=(LoadCase("D", "dead", (0, 0, -1)), LoadCase("L", "live")),
        loads=tuple(loads),
        mass_source=MassSource(cases={"D": 1.0}),
    )


def with_line_load(building, beam, load):
    line = LineLoad("D", beam, (0, 0, -load), (0, 0, -load))
    return replace(building, loads=(*building.loads, line))


def context_for(path, building=None, **hooks):
    importer = Importer("frame", (".frame",), lambda paths, context: building or frame())
    hooks["naejin_importers"] = hook(lambda: [importer])
    (path.parent / "a.frame").write_text("frame")
    return open_project(path, registry=Registry({"frame": SimpleNamespace(**hooks)}))


def project(folder, text="", schedule=None):
    named = f'schedule = "{schedule}"\n' if schedule else ""
    path = folder / "a.toml"
    path.write_text(f'format = 1\n[building]\nmodel = "a.frame"\n{named}{text}', encoding="utf-8")
    return path


def edited(folder, text, building=None):
    return read_building(context_for(project(folder, text), building))


def scheduled(folder, rows, building=None, text=""):
    """`rows` are dicts, saved as one CSV."""
    with (folder / "s.csv").open("w", encoding="utf-8", newline="") as file:
        keys = dict.fromkeys(["kind", "mark", "storeys", *(key for row in rows for key in row)])
        writer = csv.DictWriter(file, keys)
        writer.writeheader()
        writer.writerows(rows)
    return read_building(context_for(project(folder, text, "s.csv"), building))
