"""Seeded irregular buildings, made of the kernel's records with no reader."""

import math
import random
from dataclasses import replace
from itertools import accumulate

from buildings import CONCRETE, frame

from naejin.importers.walls import panel_wall
from naejin.kernel.elements import (
    NONE,
    Beam,
    Brace,
    Column,
    FrameFactors,
    Joint,
    Material,
    ShellFactors,
    Slab,
)
from naejin.kernel.loads import JointLoad, LineLoad, MassSource, PointLoad
from naejin.kernel.restraints import Support
from naejin.kernel.sections import circle, plated, rectangle

STEEL = Material("SM490", "steel", 205e3, 0.3, 77e-6)
HINGE = (False, False, False, False, True, True)
PINNED = (True, True, True, False, False, False)


def random_building(seed):
    chance = random.Random(seed)

    def lines(count):
        return [0.0, *accumulate(chance.randrange(3500, 8000, 100) for _ in range(count))]

    heights = [chance.randrange(2900, 4500, 100) for _ in range(chance.randint(2, 4))]
    model = frame(lines(chance.randint(2, 3)), lines(2), heights, dead=2.0, live=3.0)
    model = _varied_frames(model, chance)
    model = _with_walls_and_braces(model, chance)
    stiffness = chance.choice(["none", "none", "membrane"])
    model = model.with_elements(
        replace(slab, stiffness=stiffness, one_way_deg=chance.choice([None, None, 0.0, 90.0]))
        for slab in model.all(Slab)
    )
    supports = [
        chance.choice(
            [s, s, Support(s.joint, PINNED), Support(s.joint, PINNED, (0, 0, 0, 2e10, 3e10, 0))]
        )
        for s in model.supports
    ]
    mass = chance.choice([MassSource(cases={"D": 1.0, "L": 0.25}), MassSource(True, {"L": 0.5})])
    model = replace(
        model,
        supports=tuple(supports),
        loads=(*model.loads, *_member_loads(model, chance)),
        mass_source=mass,
        diaphragms=model.diaphragms if chance.random() < 0.8 else (),
    )
    return _turned(model, chance.choice([0.0, 0.0, chance.uniform(5, 85)]))


def _varied_frames(model, chance):
    share, clear = chance.choice([0.0, 0.0, 0.5, 1.0]), chance.random() < 0.5
    posts = [rectangle("C1", 700, 400), rectangle("C2", 450, 450), circle("C3", 550)]
    girders = [rectangle("G1", 600, 300), rectangle("G2", 450, 350)]
    steel = plated("H1", "I", 400, 200, 8, 13)
    changed = []
    for column in model.all(Column):
        rigid = (0.0, 450 * share)
        changed.append(
            replace(
                column, section=chance.choice(posts), angle_deg=chance.choice([0.0, 90.0, 30.0]),
                faces=(0.0, 450.0), rigid_y=rigid, rigid_z=rigid,
                factors=FrameFactors(bending_y=0.7, bending_z=chance.choice([0.7, 1.0])),
            )
        )  # fmt: skip
    for beam in model.all(Beam):
        section, rigid = chance.choice([*girders, *girders, steel]), (200 * share, 250 * share)
        drop = (0.0, 0.0, chance.choice([0.0, 0.0, 0.0, -200.0]) * (not share))  # MIDAS holds one
        changed.append(
            replace(
                beam, section=section, material=STEEL if section is steel else CONCRETE,
                joints=beam.joints[:: chance.choice([1, -1])], offsets=(drop, drop),
                releases=chance.choice([(NONE, NONE)] * 5 + [(HINGE, NONE), (NONE, HINGE)]),
                faces=(200.0, 250.0), rigid_y=rigid, rigid_z=rigid, weighs_clear_length=clear,
                factors=FrameFactors(bending_y=chance.choice([0.35, 1.0]), torsion=0.5),
            )
        )  # fmt: skip
    return model.with_elements(changed)


def _with_walls_and_braces(model, chance):
    added, tube = [], plated("Tube", "box", 125, 125, 6, 6)
    walled, braced = chance.random() < 0.6, chance.choice(["", "axial", "all", "tension"])
    factors = ShellFactors(f12=chance.choice([1.0, 0.5]))
    for k, storey in enumerate(model.storeys, 1):
        if walled:
            corners = (f"0,0,{k - 1}", f"0,1,{k - 1}", f"0,1,{k}", f"0,0,{k}")
            own = {"thickness": 180.0, "material": CONCRETE, "factors": factors}
            added.append(panel_wall(f"W{k}", corners, model.joints, storey=storey.name, **own))
        for n, (a, b) in enumerate(((1, 2), (2, 1)) if braced else ()):
            own = {"section": tube, "material": STEEL, "carries": braced}
            ends = (f"{a},2,{k - 1}", f"{b},2,{k}")
            added.append(Brace(id=f"D{k}-{n}", storey=storey.name, joints=ends, **own))
    return model.with_elements(added)


def _member_loads(model, chance):
    for beam in chance.sample(model.all(Beam), 6):
        first, last = (0.0, 0.0, -chance.uniform(2, 9)), (0.0, 0.0, -chance.uniform(2, 9))
        yield LineLoad("D", beam.id, first, last, 0.1, 0.6, local=chance.random() < 0.5)
        yield PointLoad("L", beam.id, chance.uniform(0.2, 0.8), (0, 0, -3e4, 0, 0, 0))
        yield JointLoad("L", beam.joints[0], (2e3, -1e3, -2e4, 0, 0, 0))


def _turned(model, degrees):
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))

    def turn(x, y):
        return round(x * cos - y * sin, 3), round(x * sin + y * cos, 3)

    changed = []
    for element in model.elements.values():
        if isinstance(element, Column):
            changed.append(replace(element, angle_deg=element.angle_deg + degrees))
        elif isinstance(element, Slab) and element.one_way_deg is not None:
            changed.append(replace(element, one_way_deg=element.one_way_deg + degrees))
        elif element.kind == "wall":
            changed.append(replace(element, start=turn(*element.start), end=turn(*element.end)))
    joints = (Joint(j.id, *turn(j.x, j.y), j.z) for j in model.joints.values())
    return model.with_elements(changed, joints)
