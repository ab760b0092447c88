"""Other people's models, read with no project file."""

import dataclasses
import functools

import ifcopenshell.util.element
import numpy as np
import pytest
from ifc.solid_weight import union_weight

import naejin.kernel
from naejin.importers.ifc.opening import open_ifc
from naejin.kernel.elements import Beam, Column, Footing, Frame, Slab, Wall
from naejin.kernel.loads import MassSource
from naejin.kernel.weights import floor_weights, self_weight
from naejin.plugins.solver import Analysis, Structure

WHOLE = {
    "cn-school.ifc": 3, "rc-rebar.ifc": 2, "rc-far-off.ifc": 3, "fzk-haus.ifc": 2, "duplex.ifc": 2,
    "masonry-aggregate.ifc": 4, "steel-core-dtv.ifc": 3, "axisvm-braced.ifc": 1,
    "digitalhub.ifczip": 3, "bimcollab-str.ifczip": 3, "renga-house.ifc": 2,
}  # fmt: skip


@pytest.fixture(scope="module")
def read(samples, tmp_path_factory):
    @functools.cache
    def building(name):
        project = tmp_path_factory.mktemp("ifc") / "project.toml"
        text = f"format = 1\n[building]\nmodel = '{samples / 'ifc' / name}'\n"
        project.write_text(text + "[ifc]\nsource = 'physical'\n", encoding="utf-8")
        return naejin.kernel.read(project)

    return building


def bearing(building):
    return [
        element
        for element in building.elements.values()
        if isinstance(element, Frame | Slab | Wall)
        and getattr(element, "role", "structural") == "structural"
    ]


def core_share(entity, element):
    """How much of a layered solid's thickness is the layer that the element stands for."""
    material = ifcopenshell.util.element.get_material(entity, should_skip_usage=True)
    if not material and (whole := ifcopenshell.util.element.get_aggregate(entity)):
        return core_share(whole, element)
    if not (material and material.is_a("IfcMaterialLayerSet")):
        return 1.0
    layers = [(layer.Material.Name, layer.LayerThickness) for layer in material.MaterialLayers]
    core = sum(thickness for name, thickness in layers if element.material.name.startswith(name))
    return core / sum(thickness for _, thickness in layers) or 1.0


def weights(building, model):
    """The frame's own weight above the base, and that of the solids that it came from."""
    solids, base = {}, building.storeys[0].bottom
    feet = min(building.joints[support.joint].z for support in building.supports)
    for element in bearing(building):
        for key in element.source.ids:
            vertices, triangles = building.native.content["solids"][key]
            vertices = np.maximum(vertices, (-np.inf, -np.inf, min(base, feet)))
            share = core_share(model.by_guid(key), element)
            solids[key] = (vertices, triangles, round(element.material.unit_weight * share, 9))
    own = sum(
        self_weight(building, e) * e.factors.weight for e in bearing(building) if e.source.ids
    )
    # A wall may go on as a parapet, which is a load.
    own += sum(
        e.weight
        for e in building.elements.values()
        if getattr(e, "category", "") == "parapet" and e.source.ids[0] in solids
    )
    return own, union_weight(list(solids.values()))


@pytest.mark.parametrize("name", WHOLE)
def test_a_whole_building_stands(name, read, samples):
    building = read(name)
    assert len(building.storeys) == WHOLE[name]

    model = open_ifc(samples / "ifc" / name)
    used = {key for element in building.elements.values() for key in element.source.ids}
    left = {item.id for item in building.left_out}
    assert used | left == {product.GlobalId for product in model.by_type("IfcProduct")}
    assert not used & left

    own, solids = weights(building, model)
    assert own == pytest.approx(solids, rel=0.05)

    for part in building.structures().values():
        analysis = Analysis(Structure(part), one_way_share=1.0)
        cases = [case.name for case in part.cases]
        reactions = analysis.static(cases).total_reaction()[:, 2]
        assert reactions == pytest.approx(
            [applied(part, case) for case in cases], rel=1e-3, abs=1.0
        )
        ratios = analysis.modes(3).mass_ratios
        assert ratios[0].max() > 0.15
        assert ratios.sum() > 0.35


def applied(building, case):
    """The kernel's sum of a case, with a storey under the base so that none of it is dropped."""
    first = building.storeys[0]
    pit = dataclasses.replace(first, name="pit", bottom=first.bottom - 1e6, top=first.bottom - 5e4)
    deep = dataclasses.replace(building, storeys=(pit, *building.storeys), masses=())
    return sum(floor_weights(deep, MassSource(cases={case: 1.0})).values())


def test_the_school_is_an_infilled_frame(read):
    school = read("cn-school.ifc")
    assert [storey.top for storey in school.storeys] == [4500, 8400, 12300]
    assert [(c.section.h, c.section.b) for c in school.all(Column)] == [(600, 600)] * 84
    assert {(beam.section.b, beam.section.h) for beam in school.all(Beam)} == {(200, 700)}
    assert len(school.all(Footing)) == 28
    assert sum("finish round a column" in item.reason.en for item in school.left_out) == 28
    walls = school.all(Wall)
    assert {wall.thickness for wall in walls} == {200}
    assert "structural" not in {wall.role for wall in walls}
    infill = [wall for wall in walls if wall.role == "infill"]
    assert len(infill) > 60
    assert all(None not in school.graph.bounding_columns(wall) for wall in infill)


def test_the_house_is_bearing_masonry(read):
    house = read("fzk-haus.ifc")
    assert {(w.role, w.material.kind, w.thickness) for w in house.all(Wall)} == {
        ("structural", "masonry", 240), ("structural", "masonry", 300),
    }  # fmt: skip
    assert not house.all(Column)


def test_the_duplex_bears_on_its_block_leaf(read):
    walls = read("duplex.ifc").all(Wall)
    assert {wall.thickness for wall in walls if wall.role == "structural"} == {193}


def test_a_far_off_building_gets_its_own_axes_and_keeps_its_joint(read):
    building = read("rc-far-off.ifc")
    assert building.placement.angle_deg == pytest.approx(35.7, abs=0.05)
    assert (450, 450) in {(c.section.h, c.section.b) for c in building.all(Column)}
    assert sorted(building.structures()) == ["A", "B"]
    assert sum(item.blocks_pass for item in building.left_out) == 1  # the beam with no body


def test_a_basement_is_below_ground(read):
    assert [s.below_ground for s in read("digitalhub.ifczip").storeys] == [True, False, False]


@pytest.mark.parametrize("name", ["cn-wall-tower.ifc", "kr-ifc4x3.ifc", "four-walls.ifcxml"])
def test_an_incomplete_model_says_what_to_supply(name, read):
    problems = read(name).problems
    assert any(problem.blocks_pass and "missing_slab_mm" in problem.text.en for problem in problems)
