"""A three-storey steel office of the 1990s: moment frames along X, and braces along Y.

The beams along Y are pinned. Each gable has a pair of diagonals in every storey, which meet at the
top of its middle column. The footings are in the project file.
"""

import tempfile
from dataclasses import dataclass, replace
from itertools import pairwise, product
from pathlib import Path

from naejin.exporters.midas.writer import write_midas
from naejin.importers.notation import parse_section
from naejin.kernel.building import Building
from naejin.kernel.elements import NONE, Beam, Brace, Column, Joint, Material, Storey
from naejin.kernel.facts import Fact, Origin
from naejin.kernel.loads import AreaLoad, LoadCase, MassSource
from naejin.kernel.restraints import Diaphragm, Support

XS, YS, ZS = (0, 6000, 12000, 18000), (0, 5000, 10000), (0, 3600, 7200, 10800)
SECTIONS = {
    "SC1": "H-310x305x15x20x18", "SG1": "H-400x200x8x13x16", "SB1": "H-350x175x7x11x14",
    "BR1": "P-165.2x4.5", "BR2": "P-139.8x4",
}  # fmt: skip
STEEL = Material("SS400", "steel", 205_000.0, 0.3, 76.98e-6, {"grade": Fact("SS400", Origin.MODEL)})
# Dead load, with a concrete deck, and live load in kN/m².
OFFICE, ROOF = (4.2, 2.5), (4.8, 1.0)
PIN = (False, False, False, False, True, True)


def building() -> Building:
    joints = {
        point: Joint(str(number), *map(float, point))
        for number, point in enumerate(((x, y, z) for z in ZS for y in YS for x in XS), 1)
    }
    elements, loads, storeys, floors = [], [], [], []

    def add(kind, mark, a, b, **more):
        elements.append(
            kind(
                id=str(len(elements) + 1), storey=storeys[-1].name, mark=mark, material=STEEL,
                section=replace(parse_section(SECTIONS[mark]), name=mark),
                joints=(joints[a].id, joints[b].id), **more,
            )
        )  # fmt: skip

    for number, (low, high) in enumerate(pairwise(ZS), 1):
        storeys.append(Storey(f"{number}F", low, high))
        for y, x in product(YS, XS):
            add(Column, "SC1", (x, y, low), (x, y, high))
        for y, (a, b) in product(YS, pairwise(XS)):
            add(Beam, "SG1", (a, y, high), (b, y, high))
        for x, (a, b) in product(XS, pairwise(YS)):
            add(Beam, "SB1", (x, a, high), (x, b, high), releases=(PIN, PIN))
        for x, y in product((XS[0], XS[-1]), (YS[0], YS[-1])):
            mark = "BR2" if high == ZS[-1] else "BR1"
            ends = (x, y, low), (x, YS[1], high)
            add(Brace, mark, *ends, carries="axial", releases=(NONE, NONE))
        for xs, ys in product(pairwise(XS), pairwise(YS)):
            ring = tuple(joints[xs[i], ys[j], high].id for i, j in ((0, 0), (1, 0), (1, 1), (0, 1)))
            for case, load in zip(("DL", "LL"), ROOF if high == ZS[-1] else OFFICE, strict=True):
                loads.append(AreaLoad(case, (0.0, 0.0, -load / 1e3), outline=ring))
        level = tuple(joint.id for joint in joints.values() if joint.z == high)
        floors.append(Diaphragm(f"D{number}", storeys[-1].name, level))
    return Building(
        name="Naejin demo: an invented steel office of 1994",
        storeys=tuple(storeys),
        joints={joint.id: joint for joint in joints.values()},
        elements={element.id: element for element in elements},
        supports=tuple(Support(joint.id) for joint in joints.values() if joint.z == 0),
        diaphragms=tuple(floors),
        cases=(LoadCase("DL", "dead", (0.0, 0.0, -1.0)), LoadCase("LL", "live")),
        loads=tuple(loads),
        mass_source=MassSource(cases={"DL": 1.0}),
    )


@dataclass
class Model:
    building: Building

    def encoded(self) -> bytes:
        with tempfile.TemporaryDirectory() as scratch:
            write_midas(self.building, path := Path(scratch, "steel.mgt"))
            return path.read_bytes()


def model() -> Model:
    return Model(building())


_BASE = {
    "base": "fixed", "base_plate": "620x620x60", "anchors": "8-M48", "anchor_fy_mpa": 390,
    "anchor_depth_mm": 750, "anchor_inset_mm": 80, "anchor_end": "plate", "pedestal_mm": 900,
    "pedestal_fck_mpa": 21, "anchor_bars_kn": 4200, "shear_key_kn": 900,
}  # fmt: skip


def _welded(length: int, width: int, area: int) -> dict[str, object]:
    return {
        "weld_mm": 6, "weld_length_mm": length, "net_area_mm2": area, "gusset_mm": 14,
        "gusset_width_mm": width, "gusset_length_mm": 150,
    }  # fmt: skip


# Kind, mark, storeys, and the cells to fill.
SCHEDULE = [
    ("column", "SC1", "", {"grade": "SS400", **_BASE}),
    ("beam", "SG1", "", {"grade": "SS400", "connection": "wuf", "continuity_mm": 14,
                         "unbraced_mm": 2000}),
    ("beam", "SB1", "", {"grade": "SS400", "connection_shear_kn": 280}),
    ("brace", "BR1", "", {"grade": "STK400", **_welded(1000, 340, 2150)}),
    ("brace", "BR2", "", {"grade": "STK400", **_welded(800, 280, 1600)}),
    ("footing", "F1", "", {"size_x_mm": 3400, "size_y_mm": 3400, "thickness_mm": 800,
                           "bottom_bars": "HD19@200"}),
]  # fmt: skip
