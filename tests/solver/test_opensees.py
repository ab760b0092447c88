"""Seeded irregular frames against OpenSeesPy."""

import math

import numpy as np
import pytest
from solver.models import E, G, irregular

from naejin.kernel.geometry import frame_axes
from naejin.kernel.loads import JointLoad, LineLoad
from naejin.plugins.solver import Analysis, Structure

try:
    import openseespy.opensees as ops
except (ImportError, RuntimeError):
    pytest.skip("OpenSeesPy is not installed", allow_module_level=True)


def build_twin(building):
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    nodes = {name: number for number, name in enumerate(building.joints, 1)}
    for name, joint in building.joints.items():
        ops.node(nodes[name], *joint.point)
    for mass in building.masses:
        ops.mass(nodes[mass.joint], *map(float, mass.mass))
    for support in building.supports:
        ops.fix(nodes[support.joint], *[1] * 6)
    for number, floor in enumerate(building.diaphragms, 1000):
        ops.node(number, 0.0, 0.0, building.joints[floor.joints[0]].z)
        ops.fix(number, 0, 0, 1, 1, 1, 0)
        ops.rigidDiaphragm(3, number, *(nodes[joint] for joint in floor.joints))
    ops.uniaxialMaterial("Elastic", 1, E)
    frames = list(building.elements.values())
    for number, (frame, axes) in enumerate(
        zip(frames, frame_axes(building, frames), strict=True), 1
    ):
        ends, s = [nodes[joint] for joint in frame.joints], frame.section
        ops.geomTransf("Linear", number, *axes[2])
        if frame.carries == "axial":
            ops.element("Truss", number, *ends, s.area, 1)
        elif s.shear_area_y:
            sizes = (s.area, s.j, s.iy, s.iz, s.shear_area_y, s.shear_area_z)
            ops.element("ElasticTimoshenkoBeam", number, *ends, E, G, *sizes, number)
        else:
            hinged = int(frame.releases[0][4])
            ops.element(
                "elasticBeamColumn", number, *ends, s.area, E, G, s.j, s.iy, s.iz, number,
                "-releasez", hinged, "-releasey", hinged,
            )  # fmt: skip
    ops.constraints("Transformation")
    ops.numberer("RCM")
    ops.system("FullGeneral")
    ops.algorithm("Linear")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    return nodes, {frame.id: number for number, frame in enumerate(frames, 1)}


def close(ours, theirs):
    scale = np.abs(theirs).max(axis=0)
    np.testing.assert_allclose(ours / scale, theirs / scale, rtol=0, atol=1e-6)


@pytest.mark.parametrize("case", ["P", "Q"])
@pytest.mark.parametrize("seed", range(6))
def test_static_cases(seed, case):
    building = irregular(seed, rigid=seed % 2)
    nodes, members = build_twin(building)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    for load in (load for load in building.loads if load.case == case):
        if isinstance(load, JointLoad):
            ops.load(nodes[load.joint], *load.force)
            continue
        x, y, z = load.start_force if isinstance(load, LineLoad) else load.force[:3]
        how = (
            ("-beamUniform", y, z) if isinstance(load, LineLoad) else ("-beamPoint", y, z, load.at)
        )
        ops.eleLoad("-ele", members[load.element], "-type", *how, x)
    assert ops.analyze(1) == 0
    ops.reactions()
    ours = Analysis(Structure(building)).static([case])

    close(
        ours.displacements(list(nodes))[:, 0], np.array([ops.nodeDisp(n) for n in nodes.values()])
    )
    feet = [support.joint for support in building.supports]
    close(ours.reactions(feet)[:, 0], np.array([ops.nodeReaction(nodes[foot]) for foot in feet]))
    beams = [name for name in members if building.elements[name].carries == "all"]
    ends = np.array([ops.eleResponse(members[name], "localForce") for name in beams])
    signs = np.array([1, 1, 1, 1, -1, 1])
    found = ours.section_forces(beams)[:, 0]
    close(found[:, 0], -ends[:, :6] * signs)
    close(found[:, 2], ends[:, 6:] * signs)


@pytest.mark.parametrize("seed", range(6))
def test_periods(seed):
    building = irregular(seed, rigid=seed % 2)
    build_twin(building)
    theirs = [math.tau / math.sqrt(value) for value in ops.eigen("-fullGenLapack", 6)]
    np.testing.assert_allclose(Analysis(Structure(building)).modes(6).periods, theirs, rtol=1e-6)
