"""The two examples of docs/preliminary.md, from MIDAS text to results.json."""

import json
from itertools import pairwise
from pathlib import Path

import pytest

from naejin.kernel import evaluate

MANUAL = (Path(__file__).parents[2] / "docs" / "preliminary.md").read_text(encoding="utf-8")
UNITS = {"KN, M": (1.0, 1.0), "TONF, CM": (1 / 9.80665, 100.0)}


def midas(units, material, levels, columns=(), beams=(), walls=()):
    """Plan positions are in m, and every floor is alike."""
    force, length = UNITS[units]
    nodes, elements = {}, []

    def node(point, z):
        return nodes.setdefault((*point, z), len(nodes) + 1)

    for low, high in pairwise(levels):
        elements += [f"BEAM, 1, 1, {node(p, low)}, {node(p, high)}, 0, 0" for p in columns]
        elements += [f"BEAM, 1, 2, {node(a, high)}, {node(b, high)}, 0, 0" for a, b in beams]
        for number, (a, b) in enumerate(walls, 1):
            ring = f"{node(a, low)}, {node(b, low)}, {node(b, high)}, {node(a, high)}"
            elements.append(f"WALL, 1, 1, {ring}, 1, {number}, 0, 0")
    name, kind, modulus, weight, thickness = material
    stiffness = f"{modulus * 1e3 * force / length**2}, 0.2, 0, {weight * force / length**3}, 0"

    def section(number, mark, h, b):
        sizes = f"{h * length}, {b * length}" + ", 0" * 8
        return f"{number}, DBUSER, {mark}, CC, 0, 0, 0, 0, 0, 0, YES, NO, SB, 2, {sizes}"

    lines = [
        "*VERSION",
        "9.5.5",
        "*UNIT",
        f"{units}, KJ, C",
        "*NODE",
        *(f"{n}, {x * length}, {y * length}, {z * length}" for (x, y, z), n in nodes.items()),
        "*ELEMENT",
        *(f"{n}, {text}" for n, text in enumerate(elements, 1)),
        "*MATERIAL",
        f"1, {kind}, {name}, 0, 0, , C, NO, 0.05, 2, {stiffness}",
        "*SECTION",
        section(1, "C1", 0.4, 0.6),
        section(2, "G1", 0.6, 0.3),
        "*THICKNESS",
        f"1, VALUE, W, YES, {thickness * length}, 0, NO, 0, 0",
        "*CONSTRAINT",
        " ".join(str(n) for (_, _, z), n in nodes.items() if z == 0) + ", 111111, ",
        "*STORY",
        *(
            f"NAME={s}, {z * length}, YES" + ", 0" * 13
            for s, z in zip(("1F", "2F", "Roof"), levels, strict=True)
        ),
        "*ENDDATA",
    ]
    return "\n".join(lines)


def results(folder, model, project):
    (folder / "model.mgt").write_text(model)
    head = 'format = 1\n[evaluation]\nyear = 2025\n[building]\nmodel = "model.mgt"\n'
    (folder / "project.toml").write_text(head + project)
    evaluate(folder / "project.toml", folder / "out")
    return json.loads((folder / "out" / "results.json").read_text(encoding="utf-8"))


def agrees(found, expected):
    rows = [row for row in found["storeys"] if row["return_period"] == 2400]
    assert [(row["shear_kn"], row["dcr"]) for row in rows] == [
        pytest.approx(e, rel=5e-3) for e in expected
    ]
    for shear, dcr in expected:
        assert any(
            f"| {shear:,.0f} |" in line and f"| {dcr:.3f} |" in line for line in MANUAL.splitlines()
        )


@pytest.mark.parametrize("units", UNITS)
def test_concrete(tmp_path, units):
    xs = (0, 6, 12, 18)
    beams = [((a, y), (b, y)) for a, b in pairwise(xs) for y in (0, 8)] + [
        ((x, 0), (x, 8)) for x in xs
    ]
    columns = [(x, y) for x in xs for y in (0, 8)]
    model = midas(
        units, ("Concrete", "CONC", 25000, 24, 0.2), (0, 4, 7.5), columns, beams, [((0, 0), (0, 8))]
    )
    project = """built = 1985
grade = "I"
[site]
zone = "I"
soil = "S4"
[[edits.walls]]
mark = "S1"
role = "sill"
storeys = ["1F"]
from_m = [0, 0]
to_m = [18, 0]
thickness_mm = "1.0B"
height_mm = 1200
"""
    found = results(tmp_path, model, project)
    agrees(found, [(2154, 2.332), (2154, 0.408), (1405, 0.865), (1405, 0.266)])
    assert [(o["return_period"], o["verdict"]) for o in found["objectives"]] == [
        (2400, "fail"),
        (1400, "fail"),
        (100, "fail"),
    ]
    assert found["verdict"] == "fail"
    assert set(found["inputs"]) == {"project.toml", "model.mgt"}


@pytest.mark.parametrize("units", UNITS)
def test_masonry(tmp_path, units):
    piers = [((a, 0), (b, 0)) for a, b in ((0, 3), (4.5, 7), (8.5, 10))]
    solid = [((0, 8), (10, 8)), *(((x, 0), (x, 8)) for x in (0, 5, 10))]
    model = midas(units, ("Brick", "USER", 1500, 19, 0.19), (0, 3, 6), walls=piers + solid)
    project = """built = 1995
grade = "II"
[site]
zone = "I"
s = 0.19
soil = "S3"
[materials]
condition = "fair"
"""
    agrees(
        results(tmp_path, model, project),
        [(1502, 6.833), (1502, 3.844), (1001, 9.111), (1001, 5.125)],
    )
