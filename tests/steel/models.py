"""Small steel buildings, and what the steel systems make of them."""

from dataclasses import replace

from buildings import facts, frame, run_of
from rc import models as concrete

from naejin.importers.notation import parse_section
from naejin.kernel.api import calculate
from naejin.kernel.elements import Beam, Brace, Column, Joint, Material
from naejin.plugins.systems.steel.calculation import frame_of, member_from
from naejin.plugins.systems.steel.members import Lengths

STEEL = Material("Steel", "steel", 205_000.0, 0.3, 77e-6)
POST, GIRDER, PIPE = "H-350x350x12x19", "H-400x200x8x13", "P-139.8x6"
BASE = {"base_plate": "600x600x50", "anchors": "8-M36", "anchor_depth_mm": 700.0}
BASE |= {"pedestal_mm": 900.0, "pedestal_fck_mpa": 21.0, "anchor_end": "plate"}
BASE |= {"anchor_bars_kn": 3000.0, "shear_key_kn": 900.0}
# SS400 has Fye = 305.5 MPa.
EPS, EPS_Y = (205_000 / 305.5) ** 0.5, (205_000 / 235) ** 0.5


def calc(name, **case):
    return calculate(f"steel-{name}", [{"grade": "SS400"} | case])[0].values


def member(section, KL=1000.0, Lb=0.0, **values):
    return member_from(frame_of(section, **{"grade": "SS400"} | values), Lengths(KL, KL, Lb))


def shaped(flange, web, d=400.0, b=200.0):
    """An H whose width-thickness ratios are these multiples of √(E/Fye)."""
    tf = b / (2 * flange * EPS)
    return f"H-{d:g}x{b:g}x{(d - 2 * tf) / (web * EPS):.6f}x{tf:.6f}"


def framed(xs=(0, 6000, 12000), ys=(0, 6000), heights=(3600, 3600), post=POST, girder=GIRDER):
    """Welded frames, whose columns bend about their strong axis along X."""
    building = frame(xs, ys, heights, dead=1.0, live=2.0)
    kinds = {Column: (post, BASE), Beam: (girder, {"connection": "wuf", "unbraced_mm": 1500.0})}
    return building.with_elements(
        replace(e, section=parse_section(name), material=STEEL, facts=facts(grade="SS400", **more))
        for kind, (name, more) in kinds.items()
        for e in building.all(kind)
    )


def braced(building, *pairs, section=PIPE, carries="axial", storey="1F", **values):
    """Braces D1, D2 and so on, between pairs of joints."""
    own = facts(**{"grade": "SS400", "connection_kn": 900.0} | values)
    return building.with_elements(
        Brace(
            id=f"D{k}", mark="D", storey=storey, joints=pair, section=parse_section(section),
            material=STEEL, carries=carries, facts={n: f for n, f in own.items() if f.value},
        )
        for k, pair in enumerate(pairs, 1)
    )  # fmt: skip


def through(building, name, **points):
    """With these inner joints on a member."""
    own = building.elements[name]
    own = replace(own, joints=(own.joints[0], *points, own.joints[-1]))
    return building.with_elements([own], [Joint(joint, *at) for joint, at in points.items()])


def chevron(building, **values):
    """An inverted V under the beam X0,0,1."""
    (x0, _, z), (x1, _, _) = building.ends(building.elements["X0,0,1"])
    building = through(building, "X0,0,1", apex=((x0 + x1) / 2, 0, z))
    return braced(building, ("0,0,0", "apex"), ("1,0,0", "apex"), **values)


class Assessed(concrete.Assessed):
    def __init__(self, building, settings=""):
        self.run, self.model = run_of(building, settings), building
        self.systems = [pair for pair in self.run.systems() if pair[0].id.startswith("steel")]
        for system, elements in self.systems:
            self.model = system.idealise(self.run, self.model, elements)

    def springs(self, given):
        """By element, place, action and check."""
        found = (hinge for hinge in self.ask("hinges", given) if hasattr(hinge, "at"))
        return {(h.element, h.at, h.action, h.check): h for h in found if list(h.steps)}
