"""One building, reached by two roads, must shake alike."""

import dataclasses
import subprocess
import sys
from pathlib import Path

import pytest

import naejin.cli
import naejin.kernel
from naejin.kernel.elements import Brace, Column, Wall
from naejin.kernel.loads import MassSource
from naejin.plugins.solver import Analysis, Structure

SCHOOL = Path(naejin.cli.__file__).parent / "demos" / "school" / "school.toml"
GENERATOR = Path(__file__).parents[2] / "examples" / "demo_models" / "school_ifc.py"


def periods(building):
    return Analysis(Structure(building)).modes(3).periods[:3]


@pytest.fixture(scope="module")
def twin():
    return naejin.kernel.read(SCHOOL)


@pytest.mark.parametrize("unit", ["mm", "ft"])
def test_the_architects_school_matches_its_midas_twin(unit, twin, tmp_path):
    subprocess.run([sys.executable, GENERATOR, tmp_path / "school.ifc", unit], check=True)
    building = naejin.kernel.read(tmp_path / "school.toml")
    assert building.placement.angle_deg == pytest.approx(27, abs=0.01)
    assert [storey.top for storey in building.storeys] == pytest.approx(
        [3300, 6600, 9900, 13200], abs=1
    )
    for kind in ("columns", "beams"):
        assert building.counts()[kind] == twin.counts()[kind]
    for role in ("structural", "infill", "sill"):
        ours, theirs = ([wall.role for wall in b.all(Wall)].count(role) for b in (building, twin))
        assert ours == theirs, role
    assert periods(building) == pytest.approx(periods(twin), 0.02)


def test_axisvm_solids_match_its_analysis_model(samples, tmp_path):
    path = samples / "ifc" / "axisvm-braced.ifc"
    (tmp_path / "p.toml").write_text(
        f"format = 1\n[building]\nmodel = '{path}'\n[ifc]\nsource = 'physical'\n", encoding="utf-8"
    )
    analytical, physical = naejin.kernel.read(path), naejin.kernel.read(tmp_path / "p.toml")
    # Only the angles are pinned in the analysis model, and its feet turn about X.
    pinned = {brace.section.h for brace in analytical.all(Brace) if brace.carries == "axial"}
    free = analytical.supports[0].fixed
    physical = physical.with_elements(
        dataclasses.replace(
            frame, carries="axial" if frame.section.h in pinned else "all",
            releases=((False,) * 6,) * 2,
        )
        for frame in physical.elements.values()
        if hasattr(frame, "carries")
    )  # fmt: skip
    supports = tuple(dataclasses.replace(support, fixed=free) for support in physical.supports)
    own_weight = MassSource(elements=True)
    physical = dataclasses.replace(physical, supports=supports, mass_source=own_weight)
    analytical = dataclasses.replace(analytical, mass_source=own_weight)
    assert periods(physical) == pytest.approx(periods(analytical), 0.10)


def test_real_bars_reach_their_columns(samples):
    columns = naejin.kernel.read(samples / "ifc" / "rc-rebar.ifc").all(Column)
    assert len(columns) >= 11
    # The file names its bars "10 CA-50" and "6.3 CA-50", and has 77 ties in 7.5 m of cage.
    found = {(column.facts["bars"].value, column.facts["ties"].value) for column in columns}
    assert found == {("4-Φ10", "Φ6.3@99")}
