import pytest

from naejin.importers.notation import (
    bar_name,
    parse_bars,
    parse_section,
    parse_spaced,
    parse_thickness,
)


@pytest.mark.parametrize(
    ("text", "count", "area"),
    [
        ("8-D25", 8, 4053.6),
        ("4-HD22 + 2-hd19", 6, 2121.4),
        ("６－Ｄ１６", 6, 1191.6),
        ("2-ø20", 2, 628.3),
        ("2-20φ", 2, 628.3),
        ("8EA-D25", 8, 4053.6),
        ("HD25-8EA", 8, 4053.6),
    ],
)
def test_counted_bars(text, count, area):
    bars = parse_bars(text)
    assert (bars.count, bars.area) == (count, pytest.approx(area, abs=0.1))


def test_spaced_bars():
    ties = parse_spaced("3-HD10 @ 150")
    assert (ties.legs, ties.bar.area, ties.spacing, ties.bar.yield_strength) == (3, 71.33, 150, 400)
    assert parse_spaced("9φ@250") == parse_spaced("φ9@250")
    layers = ("D13@300", "D13@200(D)", "D13@200 복배근", "D13@200(S)")
    assert [parse_spaced(text).legs for text in layers] == [None, 2, 2, 1]


@pytest.mark.parametrize(
    ("text", "mm"), [("0.5B", 90), ("1.0B", 190), ("1.5b", 290), ("THK200", 200)]
)
def test_thickness(text, mm):
    assert parse_thickness(text) == mm


@pytest.mark.parametrize(
    ("text", "shape", "sizes"),
    [
        ("H-400×200×8×13", "I", (400, 200, 8, 13)),
        ("H 400x200x8/13", "I", (400, 200, 8, 13)),
        ("ㅁ-200x100x6", "box", (200, 100, 6, 6)),
        ("P 50x4", "pipe", (50, 50, 4, 4)),
        ("L-75x6", "angle", (75, 75, 6, 6)),
        ("400*600", "rectangle", (600, 400, 0, 0)),
        ("Φ500", "circle", (500, 500, 0, 0)),
    ],
)
def test_designations(text, shape, sizes):
    section = parse_section(text)
    assert (section.shape, (section.h, section.b, section.tw, section.tf)) == (shape, sizes)


def test_a_bar_keeps_its_size_through_its_name():
    assert (bar_name(19.1), bar_name(20.0)) == ("D19", "Φ20")


@pytest.mark.parametrize(
    ("parse", "text"),
    [
        (parse_bars, "D25"),
        (parse_bars, "0-D25"),
        (parse_bars, "8-D250"),
        (parse_spaced, "D10@0.3"),
        (parse_bars, "2 4-D22"),
        (parse_spaced, "D10"),
        (parse_spaced, "D10@150/300"),
        (parse_spaced, "2-D10@200(S)"),
        (parse_thickness, "1.5B 공간쌓기"),
        (parse_section, "2L-75x6"),
        (parse_section, "C-100x50x20x2.3"),
        (parse_section, "BH-600x300x200x10x16"),
        (parse_thickness, "0.7B"),
        (parse_section, "W14x90"),
        (parse_section, "H-400x200"),
    ],
)
def test_what_is_not_notation_is_refused(parse, text):
    with pytest.raises(ValueError, match=r"."):
        parse(text)
