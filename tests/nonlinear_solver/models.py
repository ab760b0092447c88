"""Small hinged models whose answers can be worked by hand."""

import math

import numpy as np
from solver.models import SLENDER, E, Model

from naejin.kernel.hinges import Backbone, Hinge
from naejin.kernel.loads import JointMass
from naejin.kernel.text import Text
from naejin.plugins.solver.nonlinear import NonlinearModel

H, SPAN = 3000.0, 6000.0
K_POST = 3 * E * SLENDER.iy / H**3  # of `post`, along X
ALONG_X = [[1.0, 0.0, 0.0]]


def curve(strength, a=math.inf, b=math.inf, c=1.0, **more):
    return Backbone(strength, a, b, c, {}, **more)


def hinge(element, at, action, positive, negative=None, cyclic="kinematic", **more):
    return Hinge(
        subject=element, element=element, at=at, action=action, positive=positive,
        negative=negative or positive, cyclic=cyclic, check="", title=Text("", ""), clause="",
        **more,
    )  # fmt: skip


def hinged(model, hinges, p_delta=False, mass=10.0):
    """Case P is gravity. Each floor is rigid, and each of its joints has this mass."""
    floors = model.floors()
    masses = tuple(JointMass(j, (mass, mass, 0, 0, 0, 0)) for f in floors for j in f.joints)
    building = model.building(diaphragms=floors, masses=masses)
    return NonlinearModel(building, hinges, {"P": 1.0}, p_delta)


def post(weight=0.0, section=SLENDER, **support):
    model = Model().frame("C", (0, 0, 0), (0, 0, H), section=section).fix_base(**support)
    return model.push((0, 0, H), 0.0, 0.0, -weight)


def portal(*middle):
    model = Model().frame("G", (0, 0, H), *middle, (SPAN, 0, H), section=SLENDER)
    for name, x in (("A", 0), ("B", SPAN)):
        model.frame(name, (x, 0, 0), (x, 0, H), section=SLENDER)
    return model.fix_base()


def ends(element, backbone, **more):
    return [hinge(element, at, "My", backbone, **more) for at in "ij"]


def shear_at(pushover, displacement):
    return np.interp(displacement, pushover.displacement, pushover.base_shear)
