"""Materials, sections and thicknesses. Each row is written when an element first needs it."""

import math
from collections import defaultdict
from collections.abc import Hashable
from dataclasses import replace

from naejin.exporters.midas.deck import Deck, Field, Labels, row
from naejin.exporters.midas.rebar import evidence, frame_bars, prefix_strengths
from naejin.importers.materials import kind_by_name, kind_by_values
from naejin.importers.midas.sections import shaped
from naejin.kernel.elements import Frame, Material, Slab, Wall
from naejin.kernel.facts import Value
from naejin.kernel.sections import Section

STRENGTHS = ("fck_mpa", "rebar_fy_mpa", "tie_fy_mpa", "grade", "fy_mpa", "fu_mpa")
_SHAPES = {"rectangle": "SB", "circle": "SR", "pipe": "P", "box": "B", "I": "H", "T": "T",
           "channel": "C", "angle": "L", "general": "SB"}  # fmt: skip
_CENTRED = ("CC", 0, 0, 0, 0, 0, 0)


def keep_original(labels: Labels) -> None:
    """What the file already defines keeps its number and name."""
    assert labels.original
    for id, material in labels.original.materials.items():
        labels.materials((_bare(material), 0), id)
        labels.names["material"].keep(int(id), material.name)
    for id, profile in labels.original.profiles.items():
        labels.sections(((profile.name, profile.section), 0), id)
        labels.names["section"].keep(int(id), profile.name)
    for id, t in labels.original.thicknesses.items():
        labels.thicknesses((t.name, t.in_plane, t.out_of_plane), id)
        labels.names["thickness"].keep(int(id), t.name)


def _bare(material: Material) -> Material:
    return replace(material, facts={})


class Properties:
    """MIDAS ties strengths to a material and bars to a section, so each variant gets its own."""

    def __init__(self, deck: Deck) -> None:
        self._deck = deck
        self._variants: dict[Hashable, dict[Hashable, int]] = defaultdict(dict)

    def _variant(self, base: Hashable, difference: Hashable) -> tuple[Hashable, bool]:
        known = self._variants[base]
        new = difference not in known
        return (base, known.setdefault(difference, len(known))), new

    def material(self, element: Frame | Wall | Slab, weight: float = 1.0) -> int:
        material = element.material
        values = {
            **prefix_strengths(element),
            **evidence(material.facts),
            **evidence(element.facts),
        }
        strengths = {name: values[name] for name in STRENGTHS if name in values}
        bare = Material(
            material.name,
            material.kind,
            material.e,
            material.poisson,
            material.unit_weight * weight,
        )
        key, new = self._variant(bare, tuple(strengths.items()))
        id = self._deck.labels.materials(key)
        if new:
            self._write_material(id, bare, strengths)
        return id

    def _write_material(self, id: int, material: Material, strengths: dict[str, Value]) -> None:
        deck, kind, stress = self._deck, material.kind, self._deck.units.stress
        type_ = {"concrete": "CONC", "steel": "STEEL"}.get(kind, "USER")
        wish = material.name
        if kind in ("masonry", "timber"):
            # MIDAS has no such type, so the name says it, as an engineer's would.
            named = (
                kind_by_name(wish.encode("cp949", "replace")[:14].decode("cp949", "ignore")) == kind
            )
            wish = wish if named else f"{'URM' if kind == 'masonry' else 'Wood'} {wish}"
        elif type_ == "USER" and kind != kind_by_values(material.e, material.unit_weight):
            deck.losses.add(
                "the kind of these materials is not held", "재료의 종류를 담을 수 없음", [wish]
            )
        name = deck.name("material", id, wish)
        density = material.unit_weight / deck.units.per_volume
        deck.put("MATERIAL", id, row(
            id, type_, name, 0, 0, "", "C", False, 0.02 if kind == "steel" else 0.05,
            2, material.e / stress, material.poisson, 1.2e-5 if kind == "steel" else 1e-5,
            density, 0,
        ))  # fmt: skip
        number = {k: v / stress for k, v in strengths.items() if isinstance(v, float | int)}
        if kind == "concrete" and strengths:
            fck, main = number.get("fck_mpa", 0.0), number.get("rebar_fy_mpa", 0.0)
            deck.put("DGN-MATL", id, row(
                id, "CONC", name, 2, fck, False, 1, False, 0, "", "", "",
                main, number.get("tie_fy_mpa", 0.0), 0.7 * fck, False, 0, 0, "", "", "",
                0, False, 1, "", "", "", 0, 0, 0,
            ))  # fmt: skip
        elif kind == "steel" and "fy_mpa" in number:
            fy = number["fy_mpa"]
            design = (
                2,
                material.e / stress,
                material.poisson,
                number.get("fu_mpa", 0.0),
                *[fy] * 6,
            )
            deck.put("DGN-MATL", id, row(id, "STEEL", name, *design))
        elif kind == "steel" and "grade" in strengths:
            grade = deck.name("mark", ("grade", strengths["grade"]), str(strengths["grade"]))
            standard = "KS09(S)" if grade[-3:] in ("400", "490", "520", "570") else "KS17(S)"
            deck.put("DGN-MATL", id, row(id, "STEEL", name, 1, standard, "", grade))

    def section(self, frame: Frame) -> int:
        deck, name = self._deck, frame.mark or frame.section.name
        block, bars = frame_bars(deck, frame)
        key, new = self._variant((name, frame.section), (block, bars))
        id = deck.labels.sections(key)
        if new:
            deck.put(
                "SECTION", id, *self._section(id, deck.name("section", id, name), frame.section)
            )
            if bars:
                deck.put(block, id, f"{id}, 0, {bars[0]}", *bars[1:])
        return id

    def _section(self, id: int, name: str, s: Section) -> list[str]:
        shape, scale = _SHAPES[s.shape], self._deck.units.length
        sizes = {
            "SB": [s.h, s.b], "SR": [s.h], "P": [s.h, s.tw],
            "H": [s.h, s.b, s.tw, s.tf, s.b_bottom or s.b, s.tf_bottom or s.tf, s.fillet],
            "C": [s.h, s.b, s.tw, s.tf, s.b_bottom or s.b, s.tf_bottom or s.tf],
            "B": [s.h, s.b, s.tw, s.tf, s.b - s.tw, s.tf_bottom or s.tf],
        }.get(shape, [s.h, s.b, s.tw, s.tf])  # fmt: skip
        sizes += [0.0] * (10 - len(sizes))
        shear = bool(s.shear_area_y or s.shear_area_z)
        head: list[Field] = [name, *_CENTRED, shear, False, shape]
        if s.shape != "general" and _same(s, shape, sizes, shear):
            tail = [False] * (shape == "L")
            return [row(id, "DBUSER", *head, 2, *self._deck.lengths(sizes), *tail)]
        h, b = s.h / scale, s.b / scale
        drawn = [0.0] * 8 if s.shape == "general" else sizes[:8]
        iy, iz = s.iy / scale**4, s.iz / scale**4
        areas = (value / scale**2 for value in (s.area, s.shear_area_y, s.shear_area_z))
        return [
            row(id, "VALUE", *head, "BUILT", *self._deck.lengths(drawn)),
            row(*areas, s.j / scale**4, iy, iz),
            row(b / 2, b / 2, h / 2, h / 2, 0, 0, 2 * (h + b), 0, b / 2, h / 2),
            row(-b / 2, b / 2, b / 2, -b / 2, h / 2, h / 2, -h / 2, -h / 2, 0, 0),
        ]

    def thickness(self, name: str, inside: float, outside: float) -> int:
        deck = self._deck
        id = deck.labels.thicknesses((name, inside, outside))
        same = inside == outside
        sizes = deck.lengths((inside, 0.0 if same else outside))
        name = deck.name("thickness", id, name or f"T{inside:g}")
        deck.put("THICKNESS", id, row(id, "VALUE", name, same, *sizes, False, 0, 0))
        return id


def _same(section: Section, shape: str, sizes: list[float], shear: bool) -> bool:
    """Whether the dimensions alone give the section's properties."""
    try:
        drawn = shaped(section.name, shape, sizes)
    except ValueError:
        return False
    names = ["area", "iy", "iz", "j", *["shear_area_y", "shear_area_z"] * shear]
    return all(math.isclose(getattr(drawn, n), getattr(section, n), rel_tol=1e-6) for n in names)
