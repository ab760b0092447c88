"""Buildings that use every record of the kernel, and the means to compare two of them."""

import dataclasses
import math
import random
from collections.abc import Mapping
from itertools import pairwise, product

import ifcopenshell.validate

from naejin.importers.ifc.analysis_model import read_analysis_model
from naejin.importers.ifc.opening import open_ifc
from naejin.kernel import elements as e
from naejin.kernel import loads, restraints, sections
from naejin.kernel.building import Building, LeftOut, Placement, Problem
from naejin.kernel.facts import Fact, Origin
from naejin.kernel.text import Text

AWKWARD = "기둥 'C1', \"a\"; #12=(*)\\X2\\ /* <&>\n둘째 줄"
CONCRETE = e.Material(
    "콘크리트", "concrete", 24000.0, 0.2, 24e-6, {"fck_mpa": Fact(21.0, Origin.MODEL, "line 3")}
)
STEEL = e.Material("steel", "steel", 205000.0, 0.3, 77e-6, {"fy_mpa": Fact(275.0, Origin.MODEL)})
BRICK = e.Material("벽돌", "masonry", 1500.0, 0.2, 19e-6)
STEEL_SECTIONS = [
    sections.plated("H", "I", 400, 200, 8, 13, fillet=16),
    sections.plated("uneven", "I", 400, 200, 8, 13, 250, 16),
    sections.plated("box", "box", 300, 200, 9, 9),
    sections.plated("tee", "T", 200, 200, 8, 13),
    sections.plated("channel", "channel", 300, 90, 9, 13),
    sections.plated("angle", "angle", 150, 100, 12, 12),
    sections.circle("pipe", 216.3, 6),
    sections.circle("rod", 120),
]
HINGE = (False, False, False, False, True, True)


def frame_building(seed=0):
    """A frame with only what standard IFC can say."""
    rng = random.Random(seed)
    xs, ys, zs = ([0.0, *sorted(rng.uniform(3000, 4000) * n for n in (1, 2))] for _ in "xyz")
    joints = {
        f"{i}{j}{k}": e.Joint(f"{i}{j}{k}", xs[i], ys[j], zs[k])
        for i, j, k in product(range(3), repeat=3)
    }
    storeys = tuple(e.Storey(f"{k + 1}층", *pair) for k, pair in enumerate(pairwise(zs)))
    members, on = [], []
    for i, j, k in product(range(3), range(3), (1, 2)):
        here, storey = f"{i}{j}{k}", storeys[k - 1].name
        members.append(
            e.Column(
                id=f"C{here}", storey=storey, joints=(f"{i}{j}{k - 1}", here), material=CONCRETE,
                section=sections.rectangle("C", 600, 350), angle_deg=rng.choice([0.0, 30.0, 90.0]),
            )
        )  # fmt: skip
        for axis, there in (("X", f"{i + 1}{j}{k}"), ("Y", f"{i}{j + 1}{k}")):
            if there in joints:
                drop = (0.0, 0.0, rng.choice([0.0, -150.0]))
                name = f"{axis}{here}"
                members.append(
                    e.Beam(
                        id=name, storey=storey, joints=(here, there), material=STEEL,
                        section=rng.choice(STEEL_SECTIONS), offsets=(drop, drop),
                        releases=(e.NONE, rng.choice([e.NONE, HINGE])),
                    )
                )  # fmt: skip
                on += [
                    loads.LineLoad("고정", name, (0.0, 0.0, -9.0), (0.0, 0.0, -9.0)),
                    loads.LineLoad("고정", name, (0.0, 0.0, -2.0), (0.0, 0.0, -5.0), 0.2, 0.7),
                    loads.PointLoad("LL", name, 0.3, (0.0, 1e3, -4e3, 0.0, 2e5, 0.0), local=True),
                ]
    members.append(
        e.Brace(
            id="V1", storey="1층", joints=("000", "101"), material=STEEL,
            section=STEEL_SECTIONS[-2], carries="axial",
        )
    )  # fmt: skip
    on.append(loads.JointLoad("고정", "112", (0.0, 0.0, -2e4, 0.0, 0.0, 0.0)))
    sprung = restraints.Support(
        "000", (True, True, False, False, False, True), (0, 0, 2e5, 3e10, 4e10, 0)
    )
    return Building(
        name=f"건물 {seed}",
        storeys=storeys,
        joints=joints,
        elements={member.id: member for member in members},
        supports=(sprung, *(restraints.Support(j) for j in joints if j[2] == "0" and j != "000")),
        cases=(loads.LoadCase("고정", "dead", (0.0, 0.0, -1.0)), loads.LoadCase("LL", "live")),
        loads=tuple(on),
        mass_source=loads.MassSource(cases={"고정": 1.0}, lump_at_storeys=True),
        combinations=(loads.Combination("1.2D+1.6L", (("고정", 1.2), ("LL", 1.6))),),
        placement=Placement((2e8, 4e8, 3e4), 27.0),
    )


def full_building(seed=0):
    """The frame, with everything that needs a property set."""
    plain = frame_building(seed)
    at = {name: joint.point for name, joint in plain.joints.items()}
    facts = {
        "bars": Fact("8-D25", Origin.SCHEDULE, "sheet 기둥, cell C4"),
        "cover_mm": Fact(60.0, Origin.ASSUMED),
        "secondary": Fact(True, Origin.PROJECT),
        "core_tests_mpa": Fact((18.5, 21.0), Origin.SITE_TEST),
    }
    column = dataclasses.replace(
        plain.elements["C111"], mark=AWKWARD, facts=facts, faces=(0.0, 400.0), rigid_y=(0.0, 200.0),
        factors=e.FrameFactors(bending_y=0.7, mass=0.5), weighs_clear_length=True,
        reason=Text("It stands", "기둥임"), source=e.Source(("17",), "C1", "BEAM"),
    )  # fmt: skip
    general = sections.Section(name="V", shape="general", h=0, b=0, area=9e3, iy=1e7, iz=2e7, j=1e5)
    x, y, top = at["221"]
    hole = tuple((a, b, top) for a, b in ((500.0, 500.0), (1500.0, 500.0), (1500.0, 1500.0)))
    more = [
        column,
        e.Brace(
            id=AWKWARD, storey="2층", joints=("001", "102"), section=general, carries="tension",
            material=e.Material("rigid", "other", 1e9, 0.0, 0.0), stands_for="I1",
        ),
        e.Wall(
            id="W1", storey="1층", start=(0.0, y), end=(x, y), bottom=0.0, top=top, thickness=200.0,
            material=CONCRETE, panels=(("020", "120", "121", "021"), ("120", "220", "221", "121")),
            pier="P1", factors=e.ShellFactors(f22=0.5),
        ),
        e.Wall(
            id="I1", storey="2층", start=(0.0, 200.0), end=(0.0, 2500.0), bottom=top,
            top=top + 1900, thickness=190.0, material=BRICK, role="infill",
            openings=(e.Opening(300.0, 600.0, 900.0, 800.0),),
        ),
        e.Slab(
            id="S1", storey="1층", joints=("001", "101", "111", "011"), thickness=150.0,
            material=CONCRETE, holes=(hole,), one_way_deg=90.0,
        ),
        e.Footing(
            id="F1", storey="1층", joints=("110",), size_x=2e3, size_y=1.5e3, thickness=500.0,
            material=CONCRETE,
        ),
        e.Footing(id="F2", storey="1층", joints=("210",)),
        e.Component(id="P1", storey="2층", category="ceiling", host="S1", outline=hole),
    ]  # fmt: skip
    return dataclasses.replace(
        plain.with_elements(more, [e.Joint("twin", *at["222"])]),
        supports=(
            dataclasses.replace(plain.supports[0], lifts_off=True),
            *plain.supports[1:],
            restraints.Support("twin", e.NONE, (5.0, 0.0, 0.0, 0.0, 0.0, 0.0)),
        ),
        diaphragms=(restraints.Diaphragm("D1", "2층", tuple(j for j in at if j[2] == "2")),),
        rigid_links=(restraints.RigidLink("001", ("011",), (False, True, *[False] * 4)),),
        elastic_links=(restraints.ElasticLink("L1", ("222", "twin"), (1e5,) * 3 + (1e9,) * 3),),
        cases=(*plain.cases, loads.LoadCase("RL", "roof_live"), loads.LoadCase("dead?", "other")),
        loads=(
            *plain.loads,
            loads.JointLoad("LL", "twin", (1e3, 0.0, 0.0, 0.0, 0.0, 0.0)),
            loads.AreaLoad("고정", (0.0, 0.0, -1e-3), "S1"),
            loads.AreaLoad("고정", (0.0, 0.0, -5e-4), "W1"),
            loads.AreaLoad("RL", (0.0, 0.0, -1e-3), "", ("002", "102", "112", "012"), 0.0, True),
            loads.LineLoad("dead?", "X001", (0.0, 1.0, -1.0), (0.0, 1.0, -1.0), projected=True),
        ),
        masses=(loads.JointMass("twin", (2.0, 2.0, 0.0, 0.0, 0.0, 0.0)),),
        mass_source=loads.MassSource(False, {"고정": 1.0, "LL": 0.25}),
        combinations=(
            *plain.combinations,
            loads.Combination("ENV", (("1.2D+1.6L", 1.0), ("RS", -1.0)), "envelope"),
        ),
        spectra=(loads.SpectrumCase("RS", 90.0, (0.0, 1.0), (0.2, 0.1), rule="srss"),),
        analysis=loads.AnalysisSettings(modes=9, p_delta={"고정": 1.0}),
        left_out=(LeftOut("77", Text("A cable", "케이블"), blocks_pass=True),),
        assumptions=(Text("Assumed", "가정"),),
        problems=(Problem(Text("No piles", "말뚝 없음")),),
    )


def reread(path):
    building, reason = read_analysis_model(open_ifc(path), path)
    assert building is not None, reason
    return building


def findings(model, rules=False):
    logger = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(model, logger, express_rules=rules)
    return [str(statement["message"])[:300] for statement in logger.statements]


_ORDER = {"loads": "case", "combinations": "name", "supports": "joint"}


def differences(a, b, where=""):
    """Field by field. Source ids become GlobalIds, and a schedule's empty cells are not carried."""
    if dataclasses.is_dataclass(a) and type(a) is type(b):
        for name in (field.name for field in dataclasses.fields(a)):
            x, y = getattr(a, name), getattr(b, name)
            if name in _ORDER:
                x, y = (sorted(v, key=lambda item: getattr(item, _ORDER[name])) for v in (x, y))
            elif name == "facts":
                x = {key: fact for key, fact in x.items() if not key.startswith("?")}
            elif name == "angle_deg":
                y = x + (y - x + 180) % 360 - 180
            if name not in ("native", "ids"):
                yield from differences(x, y, f"{where}.{name}")
    elif isinstance(a, Mapping) and set(a) == set(b):
        for key in a:
            yield from differences(a[key], b[key], f"{where}[{key}]")
    elif isinstance(a, tuple | list) and len(a) == len(b):
        for x, y in zip(a, b, strict=True):
            yield from differences(x, y, where)
    elif isinstance(a, float) and isinstance(b, float):
        if not math.isclose(a, b, rel_tol=1e-9, abs_tol=1e-6 if abs(a) > 1 or not a else 0):
            yield where, a, b
    elif a != b:
        yield where, a, b
