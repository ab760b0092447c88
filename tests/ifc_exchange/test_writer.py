import dataclasses
from pathlib import Path

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.shape
import numpy as np
import pytest
from ifc_exchange.models import (
    AWKWARD,
    differences,
    findings,
    frame_building,
    full_building,
    reread,
)

import naejin.cli
import naejin.kernel
from naejin.exporters.ifc.writer import write_model
from naejin.kernel.elements import Frame
from naejin.kernel.errors import InputError
from naejin.kernel.weights import floor_weights
from naejin.plugins.solver import Analysis, Structure

DEMOS = Path(naejin.cli.__file__).parent / "demos"


def periods(building):
    return Analysis(Structure(building)).modes(3).periods[:3]


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    path = tmp_path_factory.mktemp("ifc") / "한글 모델.ifc"
    write_model(full_building(), path)
    return path


def test_every_field_comes_back(written):
    assert list(differences(full_building(), reread(written))) == []


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_random_buildings_come_back(seed, tmp_path):
    write_model(full_building(seed), tmp_path / "a.ifc")
    assert list(differences(full_building(seed), reread(tmp_path / "a.ifc"))) == []


def test_the_file_meets_the_schema_and_its_rules(written):
    assert findings(ifcopenshell.open(written), rules=True) == []


def test_an_awkward_name_reaches_another_reader_whole(written):
    model = ifcopenshell.open(written)
    assert written.read_bytes().isascii()
    assert AWKWARD in [member.Name for member in model.by_type("IfcMember")]


def test_global_ids_are_unique_and_the_same_each_time(written, tmp_path):
    write_model(full_building(), tmp_path / "again.ifc")
    first, second = (
        [entity.GlobalId for entity in model.by_type("IfcRoot")]
        for model in map(ifcopenshell.open, (written, tmp_path / "again.ifc"))
    )
    assert first == second
    assert len(set(first)) == len(first)


def test_the_solids_are_where_the_members_are_and_as_large(written):
    building, model = full_building(), ifcopenshell.open(written)
    settings = ifcopenshell.geom.settings()
    solids = {p.Name: p for p in model.by_type("IfcElement") if p.Representation}
    wall, slab = building.elements["W1"], building.joints["111"]
    column = building.elements["C111"]
    volumes = {
        "C111": 600 * 350 * building.length(column),
        "W1": wall.length * wall.height * 200,
        "I1": (2300 * 1900 - 900 * 800) * 190,
        "S1": (slab.x * slab.y - 1000 * 1000 / 2) * 150,
        "F1": 2000 * 1500 * 500,
    }
    for name, volume in volumes.items():
        shape = ifcopenshell.geom.create_shape(settings, solids[name])
        assert ifcopenshell.util.shape.get_volume(shape.geometry) == pytest.approx(
            volume / 1e9, 1e-5
        )
    shape = ifcopenshell.geom.create_shape(settings, solids["C111"])
    middle = ifcopenshell.util.shape.get_shape_vertices(shape, shape.geometry).mean(axis=0)
    cos, sin = np.cos(np.radians(27)), np.sin(np.radians(27))
    x, y, z = np.mean(building.ends(column), axis=0) / 1e3
    assert middle == pytest.approx(
        (2e5 + cos * x - sin * y, 4e5 + sin * x + cos * y, 30 + z), abs=1e-3
    )


def test_standard_entities_alone_carry_a_frame(tmp_path):
    """Another program ignores our property sets. Renaming them makes our reader do the same."""
    building, path = frame_building(), tmp_path / "a.ifc"
    write_model(building, path)
    path.write_text(path.read_text().replace("'Naejin_", "'Other_"))
    back = reread(path)
    assert floor_weights(back) == pytest.approx(floor_weights(building), 1e-6)
    assert periods(back) == pytest.approx(periods(building), 1e-5)
    for frame in building.all(Frame):
        assert list(differences(frame.section, back.elements[frame.id].section)) == []
        assert back.elements[frame.id].releases == frame.releases
    assert list(differences(building.combinations, back.combinations)) == []


@pytest.mark.parametrize("source", ["school/school.toml", "masonry/masonry.mgt"])
def test_midas_to_ifc_and_back_keeps_weight_and_periods(source, tmp_path):
    first = naejin.kernel.read(DEMOS / source)
    naejin.kernel.convert(DEMOS / source, tmp_path / "a.ifc")
    assert list(differences(first, reread(tmp_path / "a.ifc"))) == []
    naejin.kernel.convert(tmp_path / "a.ifc", tmp_path / "back.mgt")
    back = naejin.kernel.read(tmp_path / "back.mgt")
    assert sum(floor_weights(back).values()) == pytest.approx(
        sum(floor_weights(first).values()), 5e-3
    )
    assert periods(back) == pytest.approx(periods(first), 5e-3)


@pytest.mark.parametrize("name", ["ec_rigid_diaph_v19.$et", "ec_3st_membrane_v19.$et"])
def test_real_etabs_models_come_back(name, samples, tmp_path):
    building = naejin.kernel.read(samples / "etabs" / name)
    write_model(building, tmp_path / "a.ifc")
    assert list(differences(building, reread(tmp_path / "a.ifc"))) == []


def test_a_column_added_by_the_architect_blocks_a_pass(written, tmp_path):
    model = ifcopenshell.open(written)
    added = model.create_entity("IfcColumn", ifcopenshell.guid.new())
    model.write(tmp_path / "a.ifc")
    assert (added.GlobalId, True) in [
        (o.id, o.blocks_pass) for o in reread(tmp_path / "a.ifc").left_out
    ]


@pytest.mark.parametrize(
    ("old", "new"),
    [("IFCTEXT('infill')", "IFCTEXT('wallpaper')"), ("IFCTEXT('222')", "IFCTEXT('nowhere')")],
)
def test_damaged_property_sets_are_refused(old, new, written, tmp_path):
    (tmp_path / "a.ifc").write_text(written.read_text().replace(old, new))
    with pytest.raises(InputError, match="property sets are damaged"):
        reread(tmp_path / "a.ifc")


def test_a_frame_shorter_than_its_offsets_keeps_its_joints(tmp_path):
    building = frame_building()
    arms = ((2400.0, 0.0, 0.0), (-100.0, 50.0, 0.0))
    building = building.with_elements(
        [dataclasses.replace(building.elements["X001"], offsets=arms)]
    )
    write_model(building, tmp_path / "a.ifc")
    assert list(differences(building, reread(tmp_path / "a.ifc"))) == []
