import random
import re
from dataclasses import replace
from itertools import pairwise, product

import pytest
from midas.models import BAY, BAY_KN, BRICK, bay, read, save, weight_kn
from midas.test_reader import BARS, facts, window_wall
from pytest import approx

from naejin.exporters.midas.writer import write_evaluation_models, write_midas
from naejin.exporters.models import not_in_evaluation_models
from naejin.importers.midas.grammar import File
from naejin.importers.midas.reader import read_midas
from naejin.kernel import api
from naejin.kernel.building import Building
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
    Storey,
    Wall,
)
from naejin.kernel.errors import InputError
from naejin.kernel.facts import Fact, Origin
from naejin.kernel.loads import (
    AreaLoad,
    Combination,
    JointLoad,
    JointMass,
    LineLoad,
    LoadCase,
    MassSource,
    PointLoad,
    SpectrumCase,
)
from naejin.kernel.restraints import Diaphragm, Support
from naejin.kernel.sections import circle, plated, rectangle

PINNED = (False, False, False, False, True, True)


def round_trip(building, folder):
    lost = write_midas(building, folder / "out.mgt")
    return read_midas(folder / "out.mgt"), " | ".join(text.en for text in lost)


def analysed(building):
    return api.job(api.Registry(), "analyse").run(building, 3)


def random_building(seed):
    rng = random.Random(seed)
    xs, ys, zs = (
        [round(k * rng.uniform(0.9, 1.1) * step) for k in range(rng.randint(3, 4))]
        for step in (6000, 5000, 3300)
    )
    grid = list(product(*(range(len(axis)) for axis in (xs, ys, zs))))
    name = {at: "J{}-{}-{}".format(*at) for at in grid}
    joints = {name[i, j, k]: Joint(name[i, j, k], xs[i], ys[j], zs[k]) for i, j, k in grid}
    concrete = Material("C24", "concrete", 26000, 0.17, 24e-6)
    steel = Material("SS275", "steel", 205000, 0.3, 77e-6)
    sections = [rectangle("R", 600, 350), plated("T", "T", 600, 900, 300, 150),
                replace(rectangle("V", 500, 400), j=1e9), circle("O", 550)]  # fmt: skip
    stiffness, mesh = rng.choice([("none", None), ("membrane", None), ("shell", 3000)])
    elements, loads = [], []
    for i, j, k in (at for at in grid if at[2]):
        here, common = name[i, j, k], {"storey": f"S{k}", "material": concrete}
        elements.append(Column(
            id=f"C{here}", joints=(name[i, j, k - 1], here), section=rng.choice(sections),
            angle_deg=rng.choice([0, 90, 33]), rigid_y=(0, rng.choice([0, 300])),
            factors=FrameFactors(bending_y=0.7, bending_z=0.6), **common,
        ))  # fmt: skip
        for other in filter(None, (name.get((i + 1, j, k)), name.get((i, j + 1, k)))):
            id, drop = f"B{here}{other}", (0, 0, rng.choice([0, -250]))
            a, b = joints[here].point, joints[other].point
            joints[id] = Joint(id, *(p + 0.4 * (q - p) for p, q in zip(a, b, strict=True)))
            elements.append(Beam(
                id=id, joints=rng.choice([(here, other), (other, id, here)]), offsets=(drop, drop),
                section=rng.choice(sections), releases=(NONE, rng.choice([NONE, NONE, PINNED])),
                faces=(200, 250), weighs_clear_length=seed % 2 == 0, **common,
            ))  # fmt: skip
            loads.append(LineLoad("DL", id, (0, 1, -4), (0, 2, -9), 0.1, 0.8, rng.random() < 0.5))
            loads.append(PointLoad("LL", id, 0.7, (0, 0, -8e3, 1e6, 0, 0)))
        if (i + 1, j + 1, k) in name:
            ring = (here, name[i + 1, j, k], name[i + 1, j + 1, k], name[i, j + 1, k])
            elements.append(Slab(
                id=f"S{here}", joints=ring, thickness=150, stiffness=stiffness, mesh_size=mesh,
                one_way_deg=rng.choice([None, 90]), **common,
            ))  # fmt: skip
            loads.append(AreaLoad("LL", (0, 0, -2.5e-3), f"S{here}"))
        if (i, j) == (0, 0):
            panel = (name[0, 0, k - 1], name[0, 1, k - 1], name[0, 1, k], here)
            elements.append(Wall(
                id=f"W{k}", start=(0, 0), end=(0, ys[1]), bottom=zs[k - 1], top=zs[k],
                thickness=180,
                panels=(panel,), factors=ShellFactors(f12=0.5, flexure=0.35), **common,
            ))  # fmt: skip
            elements.append(Brace(
                id=f"X{k}", storey=f"S{k}", joints=(name[1, 0, k - 1], name[2, 0, k]),
                material=steel,
                section=plated("H", "I", 200, 200, 8, 12, fillet=13), carries="axial",
            ))  # fmt: skip
            loads.append(JointLoad("W", here, (5e4, 2e4, 0, 0, 0, 1e7)))
    used = {joint for element in elements for joint in element.joints}
    foot = rng.choice([{}, {"fixed": NONE, "springs": (1e6, 1e6, 2e6, 1e11, 1e11, 1e11)}])
    return Building(
        storeys=tuple(Storey(f"S{k + 1}", *levels) for k, levels in enumerate(pairwise(zs))),
        joints=joints,
        elements={element.id: element for element in elements},
        supports=tuple(Support(name[at], **foot) for at in grid if not at[2]),
        diaphragms=tuple(
            Diaphragm(f"D{k}", f"S{k}", tuple(j for j in sorted(used) if joints[j].z == zs[k]))
            for k in range(1, len(zs))
        ),
        cases=(LoadCase("SW", "dead", (0, 0, -1)), LoadCase("DL", "dead"), LoadCase("LL", "live"),
               LoadCase("W", "wind")),
        loads=tuple(loads),
        masses=(JointMass(name[1, 1, 1], (3, 3, 0, 0, 0, 1e6)),),
        mass_source=rng.choice([
            MassSource(True, {"DL": 1, "LL": 0.25}), MassSource(False, {"SW": 1, "DL": 1}),
            MassSource(True, {"SW": 0.2}), MassSource(False, {"DL": 1, "LL": 1}),
        ]),
    )  # fmt: skip


@pytest.mark.parametrize("seed", range(12))
def test_a_random_building_keeps_its_weight_periods_and_reactions(tmp_path, seed):
    building = random_building(seed)
    again, lost = round_trip(building, tmp_path)
    assert weight_kn(again) == approx(weight_kn(building), rel=1e-6)
    before, after = analysed(building), analysed(again)
    # An automatic mesh is the one thing here that MIDAS cannot hold, and the writer must say so.
    meshed = building.all(Slab)[0].stiffness == "shell"
    assert ("automatic mesh" in lost) == meshed
    assert after["periods_s"] == approx(before["periods_s"], rel=0.01 if meshed else 0.005)
    for case, result in before["cases"].items():
        assert after["cases"][case]["reaction_kn"] == approx(result["reaction_kn"], abs=0.01)
    for kind in ("columns", "beams", "braces", "walls"):
        assert again.counts()[kind] == building.counts()[kind]
    data = (tmp_path / "out.mgt").read_bytes()
    assert data.count(b"\n") == data.count(b"\r\n")
    assert b";" not in data[data.index(b"*VERSION") :]


def test_an_unedited_model_comes_back_byte_for_byte(tmp_path):
    source = save(tmp_path, bay({"UNHEARD-OF": "1, 2 ; 비고", **BARS}))
    assert api.convert(source, tmp_path / "copy.mgtx") == []
    assert (tmp_path / "copy.mgtx").read_bytes() == source.read_bytes()


def test_an_input_is_never_overwritten(tmp_path):
    source = save(tmp_path, bay())
    with pytest.raises(InputError, match="never overwritten"):
        api.convert(source, source)


def test_edits_change_only_their_own_records(tmp_path):
    more = {"UNHEARD-OF": "1, 2 ; 비고", **window_wall(2)}
    building = read(tmp_path, more, [1, 2], SECTION=BAY["SECTION"].replace("G1, CC", "G1, CT"))
    column, beam = building.elements["3"], building.elements["6"]
    bars = {"bars": "8-HD22", "ties": "D10@300", "fck_mpa": 18.0}
    edited = building.with_elements([
        replace(column, section=rectangle("C1", 700, 700),
                facts={k: Fact(v, Origin.SCHEDULE) for k, v in bars.items()}),
        replace(beam, releases=(PINNED, NONE)),
        Brace(id="new", storey="1F", joints=("4", "7"), section=circle("P", 100, 5),
              material=Material("SS275", "steel", 205000, 0.3, 0.0), carries="axial"),
    ])  # fmt: skip
    edited = replace(
        edited,
        elements={id: element for id, element in edited.elements.items() if id != "8"},
        loads=(*edited.loads, LineLoad("DL", "7", (0, 0, -2), (0, 0, -2))),
    )
    again, lost = round_trip(edited, tmp_path)
    assert not lost
    change = 24 * (0.49 - 0.2) * 1.5 - 24 * 0.18 * 4 + 12
    assert weight_kn(again) == approx(weight_kn(building) + change)
    assert again.elements["3"].section.h == 700
    assert facts(again.elements["3"])["bars"] == "8-D22"
    assert facts(again.elements["3"].material) == {"fck_mpa": 18, "rebar_fy_mpa": 400}
    assert again.elements["4"] == building.elements["4"]
    assert again.elements["6"] == replace(edited.elements["6"], faces=(200, 350))
    assert again.counts()["braces"] == 1
    old, new = ((tmp_path / n).read_text("cp949").splitlines() for n in ("bay.mgt", "out.mgt"))
    assert [line for line in old if line not in new] == [
        "3, BEAM, 1, 1, 3, 7, 0, 0", "8, BEAM, 1, 2, 5, 8, 0, 0",
    ]  # fmt: skip


def test_a_changed_load_rewrites_its_block_and_says_so(tmp_path):
    building = read(tmp_path)
    loads = tuple(replace(load, pressure=(0, 0, -6e-3)) for load in building.loads)
    again, lost = round_trip(replace(building, loads=loads), tmp_path)
    assert weight_kn(again) == approx(BAY_KN + 24)
    assert "*FLOORLOAD" in lost


def test_bars_and_masonry_survive_a_new_file(tmp_path):
    wall = "\n10, WALL, 2, 1, 9, 10, 11, 12, 1, 5, 0, 0"
    nodes = "9, 0, 9, 0\n10, 3, 9, 0\n11, 3, 9, 3\n12, 0, 9, 3"
    building = read(
        tmp_path, {**BARS, "MATERIAL": BRICK, "NODE": nodes, "ELEMENT": BARS["ELEMENT"] + wall}
    )
    bearing = building.elements["10"]
    renamed = replace(bearing, material=replace(bearing.material, name="M1"))
    again, _ = round_trip(replace(building.with_elements([renamed]), native=None), tmp_path)
    assert {id: facts(e) for id, e in again.elements.items()} == {
        id: facts(e) for id, e in building.elements.items()
    }
    assert again.elements["10"].material.kind == "masonry"


def test_a_default_never_comes_back_as_the_models_own_value(tmp_path):
    building = read(tmp_path)
    column = replace(building.elements["1"], facts={"fck_mpa": Fact(18.0, Origin.DEFAULT)})
    again, _ = round_trip(building.with_elements([column]), tmp_path)
    assert facts(again.elements["1"].material) == {}


@pytest.mark.parametrize(
    "name",
    ['a"b', "a,b", "a;b", "a\r\n*ENDDATA", "*NODE", "a\\", "", "기둥" * 40, "😀", "YES", "1"],
)
def test_no_name_can_corrupt_the_file(tmp_path, name):
    building = read(tmp_path, BARS)
    case = name + " "
    hostile = replace(
        building,
        native=None,
        storeys=(replace(building.storeys[0], name=name),),
        elements={
            id: replace(e, storey=name, mark=name, material=replace(e.material, name=name))
            for id, e in building.elements.items()
        },
        cases=(replace(building.cases[0], name=name), replace(building.cases[1], name=case)),
        loads=tuple(
            replace(load, case={"DL": name}.get(load.case, case)) for load in building.loads
        ),
        mass_source=MassSource(cases={name: 1.0}),
        spectra=(SpectrumCase(name + "  ", 0, (0, 1), (0.2, 0.1)),),
        combinations=(Combination(name + "   ", ((name, 1), (name + "  ", 1))),),
    )
    again, _ = round_trip(hostile, tmp_path)
    assert weight_kn(again) == approx(weight_kn(building))
    assert (again.counts(), len(again.cases), len(again.combinations)) == (building.counts(), 2, 1)
    assert len(again.elements["1"].material.name.encode("cp949")) <= 16


def test_evaluate_writes_the_model_and_the_evaluation_model(tmp_path):
    save(tmp_path, bay(BARS))
    (tmp_path / "p.toml").write_text(
        'format = 1\n[building]\nmodel = "bay.mgt"\nbuilt = 1985\ngrade = "II"\n'
        '[site]\nzone = "I"\nsoil = "S4"\n[evaluation]\nprocedures = ["linear-static"]\n'
        'exports = ["midas", "midas-evaluation"]\n'
    )
    evaluation = api.evaluate(tmp_path / "p.toml", tmp_path / "out")
    assert weight_kn(read_midas(tmp_path / "out" / "model.mgt")) == approx(
        weight_kn(evaluation.building)
    )
    model = next(outcome.model for outcome in evaluation.outcomes if outcome.model)
    again = read_midas(tmp_path / "out" / "evaluation-linear-static.mgt")
    assert again.elements["5"].factors.bending_y == model.elements["5"].factors.bending_y < 1
    assert len(again.combinations) == len(model.combinations) > 0
    assert analysed(again)["periods_s"] == approx(analysed(model)["periods_s"], rel=0.005)

    assert not not_in_evaluation_models(evaluation, "MIDAS")
    sunk = replace(model, storeys=(replace(model.storeys[0], below_ground=True),))
    evaluation = replace(evaluation, outcomes=[replace(evaluation.outcomes[-1], model=sunk)])
    assert "earth pressure" in write_evaluation_models(evaluation, tmp_path)[-1].en


def shapes(path):
    """For each block, the forms of its rows: each field as a number, a flag, or a keyword."""
    words = {"BEAM", "PLATE", "WALL", "CONC", "DBUSER", "VALUE", "GEN", "UNILOAD", "PRES", "FACE",
             "SB", "T", "L", "ACTIVE", "XY", "CQC", "ST", "LY", "GZ"}  # fmt: skip

    def form(field):
        if re.fullmatch(r"(\d+(to\d+(by\d+)?)? *)+|-?[\d.]+(e[-+]\d+)?", field):
            return "#"
        return "flag" if field in ("YES", "NO") else field if field in words else "text"

    found = {}
    for block in File(path, path.read_text("cp1252")).blocks:
        for _, row in block.rows():
            found.setdefault(block.name, set()).add(tuple(map(form, row)))
    return found


def test_records_have_the_fields_of_a_real_export_of_the_declared_version(tmp_path, samples):
    source = samples / "midas" / "it_rc_gen955.mgt"
    building = read_midas(source)
    write_midas(replace(building, native=None), tmp_path / "out.mgt")
    real, ours = shapes(source), shapes(tmp_path / "out.mgt")
    # Blocks that the real file lacks, and rows whose length depends on their content.
    unseen = {"OFFSET", "RIGIDLINK", "EIGEN-CTRL"}
    lists = {"LOADCOMB": 3, "MEMBER": 4, "FLOORLOAD": 15, "FLOADTYPE": 2, "SPLDCASE": 9}
    assert ours.keys() - real.keys() <= unseen
    assert len(ours.keys() & real.keys()) >= 25
    strange = {
        name: {row[: lists.get(name)] for row in ours[name]}
        - {row[: lists.get(name)] for row in real[name]}
        for name in ours.keys() - unseen
    }
    assert [(name, rows) for name, rows in strange.items() if rows] == []


def test_walls_are_cut_where_a_beam_rests_on_them(tmp_path):
    building = random_building(1)
    wall, top = building.elements["W1"], building.storeys[0].top
    middle = Joint("M", 0, wall.end[1] * 0.3, top)
    beam = replace(building.all(Beam)[0], id="on", joints=("M", "J1-1-1"))
    building = building.with_elements([beam], [middle])
    again, lost = round_trip(building, tmp_path)
    assert min(len(wall.panels) for wall in again.all(Wall)) >= 2  # the cut runs up the building
    corners = {again.joints[joint].point for wall in again.all(Wall) for joint in wall.joints}
    assert any(point == approx(middle.point) for point in corners)
    assert "W1" not in lost
    assert analysed(again)["periods_s"] == approx(analysed(building)["periods_s"], rel=0.005)
