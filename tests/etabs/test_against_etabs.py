"""Real models, beside what ETABS itself made of them."""

import csv
import json

import numpy as np
import pytest
from etabs.text import values
from pytest import approx

from naejin.kernel import analyse, read
from naejin.kernel.elements import Column, Slab
from naejin.kernel.weights import face_area
from naejin.plugins.solver import Analysis, Structure

TONF = 9806.65


@pytest.mark.parametrize(
    "name",
    ["pe_8st_frame_v21.$et", "ec_3st_membrane_v19.$et", "ec_table_torsion_v19.e2k",
     "ec_rigid_diaph_v19.$et", "ir_4st_pdelta_v19.$et"],
)  # fmt: skip
def test_periods(samples, name):
    with (samples.parent / "reference" / "etabs-periods.csv").open() as file:
        row = next(row for row in csv.reader(file) if row[0] == name)
    expected = [float(period) for period in row[1:7] if period]
    periods = analyse(samples / "etabs" / name, len(expected))["periods_s"]
    assert periods == approx(expected, rel=0.01 if "pdelta" in name else 0.002)


@pytest.mark.parametrize("case", ["Dead", "Live", "SCP"])
def test_member_forces(samples, case):
    path = samples / "etabs" / "ec_table_torsion_v19.e2k"
    theirs = json.loads(path.with_suffix(".frame_forces.json").read_text())["by_element"][case]
    labels = ["C1", "C2", "C3", "C4", "B1", "B2", "B3", "B4"]
    response = Analysis(Structure(read(path))).static([case])
    ours = response.section_forces([f"{label}@Story1" for label in labels])[:, 0]
    # Our N, Vy, Vz, T, My, Mz as ETABS's. Only the axial force shares its sign.
    keys = ("P", "V3", "V2", "T", "M3", "M2")
    for number, forces in enumerate(ours / TONF / np.repeat([1, 1e3], 3), 1):
        member = theirs[str(number)]
        faces = member["stations"][0], member["stations"][-1]
        for key, found in zip(keys, forces.T, strict=True):
            expected = np.interp(
                [faces[0], sum(faces) / 2, faces[1]], member["stations"], member[key]
            )
            least = 0.001 * max(map(abs, member[key])) + 1e-6
            if key != "P":
                found, expected = abs(found), abs(expected)
            assert found == approx(expected, rel=0.005, abs=least), (number, key)


def test_the_twins_of_versions_9_and_16_agree(samples):
    paths = [samples / "etabs" / f"tw_4st_frame_v{version}.e2k" for version in (9, 16)]
    old, new = (analyse(path, 4) for path in paths)
    assert old["periods_s"] == approx(new["periods_s"], rel=1e-6)
    for name, case in old["cases"].items():
        assert case["max_displacement_mm"] == approx(new["cases"][name]["max_displacement_mm"])
    assert old["cases"]["EQX"]["reaction_kn"][0] == approx(-0.2028 * old["weight_kn"])
    old, new = ([values(column) for column in read(path).all(Column)] for path in paths)
    for before, after in zip(old, new, strict=True):
        assert before["bars"] == after["bars"] and "ties" not in after
        assert before["cover_mm"] == approx(after["cover_mm"], abs=0.1)


def test_the_core_wall_tower_is_in_equilibrium(samples):
    path = samples / "etabs" / "arup_12st_v9.E2K"
    model = read(path)
    # 5 kN/m² on twelve floors and on a slab at the base, each less its six shafts.
    floor = face_area(model, model.elements["F1@STORY1"]) / 1e6
    live = sum(face_area(model, slab) for slab in model.all(Slab)) / 1e6 * 5
    assert live == approx(13 * 5 * floor, rel=0.01)
    assert analyse(path, 3)["cases"]["LIVE"]["reaction_kn"] == approx([0, 0, live], abs=1e-6 * live)
