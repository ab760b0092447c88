"""Decides what each solid is, from its shape and material as much as from its class."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Literal

import shapely

from naejin.importers.ifc.foundations import on_upper_floors
from naejin.importers.ifc.ledger import Ledger
from naejin.importers.ifc.looks import (
    FRAME,
    is_framed_in,
    is_notched,
    is_painted,
    is_panel,
    is_rafter,
    is_raised_plate,
    planks_among,
    separate_solids,
    stands_up,
)
from naejin.importers.ifc.makeup import is_lumped, known_kind, makeup_of, material_of
from naejin.importers.ifc.materials import DEFAULTS, STRUCTURAL, make_material, plain
from naejin.importers.ifc.meshes import Mesh
from naejin.importers.ifc.nearby import index
from naejin.importers.ifc.parts import Bar, Pad, Parts, Plate, Sheet, Skin
from naejin.importers.ifc.products import Product
from naejin.importers.ifc.profiles import declared_section, solid_rectangle
from naejin.importers.ifc.settings import IfcSettings
from naejin.importers.ifc.solids import BarShape, measure_bar, measure_slab, measure_wall, plan_of
from naejin.importers.ifc.triage import MEMBER, STAIRS, is_layer
from naejin.importers.notation import parse_section
from naejin.kernel.context import Progress
from naejin.kernel.text import Text

Extra = Literal["stair", "glazing", "mullion", "covering", "finish", "casing", "load", "trim"]
BarKind = Literal["column", "beam", "brace"]

_STRUCTURE = (*FRAME, "IfcWall", "IfcSlab", "IfcRoof")
_FOOTING = re.compile(
    r"footing|foundation|fundament|\bpiles?\b|pfahl|zapata|sapata|semelle|plinto|기초|말뚝|基础|基礎"
    r"|承台|桩|杭|фундамент|свая"
)
_WALL = re.compile(r"wall|wand|muro|벽|墙|壁|стена")
_FORMWORK = re.compile(r"formwork|shuttering|schalung|거푸집|型枠|опалубк")
_TRIM = re.compile(rf"sweep|trim|cornice|coping|moulding|muntin|몰딩|饰|边缘|{_FORMWORK.pattern}")
_STAIR_PART = re.compile(r"stringer|landing|podest|계단참|休息平台|踊り?場")
_MULLION = re.compile(r"mullion|transom|curtain|멀리언|커튼월|竖梃|幕墙|マリオン")
_BRACE_RISE = {"steel": 0.25, "concrete": 0.4}  # over its length; rafters are told apart later
_ROLLED = {"steel": ("I", "box", "channel", "angle", "T"), None: ("I",)}
_ENGLISH = {"column": "a column", "beam": "a beam", "brace": "a brace", "wall": "a wall"}
_KOREAN = {"column": "기둥", "beam": "보", "brace": "가새", "wall": "벽", "slab": "슬래브"}

GIVEN = Text("As the project file says", "프로젝트 파일에서 지정")
_NO_SOLID = Text(
    "It has no solid that can be read. Export it with a body, or override it with role ignore",
    "읽을 수 있는 형상이 없습니다. 형상을 포함해 다시 내보내거나 `role`을 `ignore`로 지정하십시오",
)
_SHAPELESS = Text(
    "Its solid is no bar, wall or slab. Model it as members, or override its role",
    "선재·벽·슬래브로 볼 수 없는 형상입니다. 부재로 나누어 모델링하거나 `role`을 지정하십시오",
)
_UNSURE = Text(
    "Shaped like a member, wall or slab, but of no known class or material. Override its role",
    "선재·벽·슬래브 형상이나 분류와 재료를 알 수 없습니다. `role`을 지정하십시오",
)
_CLUTTER = Text(
    "An object of no structural shape or material: its weight is not counted",
    "구조부재의 형상·재료가 아닌 객체: 중량 미산정",
)
_FILM = Text("A sheet too thin to weigh or carry anything", "중량·내력이 없는 얇은 면")
_FOUNDATION = Text(
    "A footing, by its class or name and its shape", "분류·이름과 형상으로 보아 기초"
)


@dataclass
class Sorted:
    parts: Parts = field(default_factory=Parts)
    extras: list[tuple[Product, Extra]] = field(default_factory=list)  # these are only weight


def classify(
    products: Sequence[Product], settings: IfcSettings, ledger: Ledger, progress: Progress
) -> Sorted:
    sorter = _Sorter(products, ledger)
    for done, product in enumerate(products, 1):
        if product.family != "IfcSpace":
            try:
                sorter.take(product)
            except (ArithmeticError, ValueError, shapely.errors.ShapelyError):
                ledger.leave([product], _SHAPELESS, blocks_pass=True)
        progress("Measuring", done, len(products))
    sorter.settle_proxies()
    sorter.lay_planks()
    sorter.lift_pads(settings)
    return sorter.found


def _because(product: Product, kind: str) -> Text:
    if product.override.role:
        return GIVEN
    name = product.entity.is_a()
    return Text(
        f"{name} with the shape of {_ENGLISH.get(kind, 'a slab')}", f"{_KOREAN[kind]} 형상의 {name}"
    )


class _Sorter:
    def __init__(self, products: Sequence[Product], ledger: Ledger) -> None:
        self.found, self.ledger = Sorted(), ledger
        self.undecided: list[tuple[Product, Mesh, BarShape]] = []
        walls = Counter(known_kind(p) for p in products if p.family == "IfcWall")
        columns = sum(p.family == "IfcColumn" for p in products)
        concrete = walls["concrete"] > max(walls["masonry"], columns)
        self.usual_wall = "concrete" if concrete else "masonry"
        self.timber_roof = any(
            p.family in ("IfcBeam", "IfcMember")
            and known_kind(p) in (None, "timber")
            and is_rafter(p)
            for p in products
        )

    def take(self, product: Product) -> None:
        mesh, role = product.mesh, product.override.role
        family = product.within if is_layer(product) else product.family
        if mesh is None:
            heavy = product.entity.Representation and known_kind(product) in ("concrete", "masonry")
            structural = bool(family in _STRUCTURE or heavy) and not self._extra(product, family)
            self.ledger.leave([product], _NO_SOLID, structural or role not in (None, "load"))
        elif extra := self._extra(product, family):
            self.found.extras.append((product, extra))
        elif role == "footing" or (not role and _is_footing(product, family, mesh)):
            self._pad(product, mesh)
        else:
            for solid in separate_solids(mesh, family):
                self._take_solid(product if solid is mesh else replace(product, mesh=solid), family)

    def _take_solid(self, product: Product, family: str) -> None:
        assert product.mesh is not None
        if not self._structure(product, family, product.mesh):
            self.ledger.leave([product], _SHAPELESS, blocks_pass=True)
            self.found.extras.append((product, "load"))

    def settle_proxies(self) -> None:
        """A bar of no class is structure, or may be, if the frame holds it like a member."""
        frame = index(self.found.parts.bars if self.undecided else ())
        for product, mesh, shape in self.undecided:
            upright = mesh.size[2] > 0.94 * shape.length
            if not is_framed_in(shape, frame):
                self.ledger.leave([product], _CLUTTER)
            elif upright or not known_kind(product) or not self._linear(product, mesh, shape):
                self.ledger.leave([product], _UNSURE, blocks_pass=True)

    def lay_planks(self) -> None:
        parts = self.found.parts
        planks = planks_among(parts.bars)
        meshes = {bar.product.mesh: bar.product for bar in planks if bar.product.mesh}
        laid = {mesh for mesh, product in meshes.items() if self._slab(product, mesh)}
        parts.bars = [bar for bar in parts.bars if bar.product.mesh not in laid]

    def lift_pads(self, settings: IfcSettings) -> None:
        """What lies in a floor with a storey under it is no footing, whatever it is called."""
        parts = self.found.parts
        for pad in on_upper_floors(parts, settings):
            parts.pads.remove(pad)
            if not (pad.product.mesh and self._slab(pad.product, pad.product.mesh)):
                self.found.extras.append((pad.product, "trim"))

    def _extra(self, product: Product, family: str) -> Extra | None:
        if role := product.override.role:
            return "load" if role == "load" else None
        if (
            family in STAIRS
            or product.within in STAIRS
            or product.predefined in ("LANDING", "STRINGER")
        ):
            return "stair"
        label = plain(product.label)
        if family in ("IfcMember", "IfcSlab") and _STAIR_PART.search(label):
            return "stair"
        if family == "IfcMember" and _MULLION.search(label):
            return "mullion"
        kind = known_kind(product)
        if "IfcCurtainWall" in (family, product.within) or kind == "glass":
            return "mullion" if family == "IfcMember" else "glazing"
        if family in FRAME and kind not in ("concrete", "masonry") and _FORMWORK.search(label):
            return "trim"
        if family == "IfcCovering":
            return "covering"
        if family in ("IfcBeam", "IfcMember") and (
            (kind == "light" and not is_painted(product)) or product.predefined == "MULLION"
        ):
            return "mullion" if family == "IfcMember" else "trim"
        if family == "IfcRailing" and not (product.mesh and is_panel(product.mesh)):
            return "trim"
        if family in ("IfcPlate", "IfcChimney") and kind != "concrete":
            return "trim"
        return None

    def _structure(self, product: Product, family: str, mesh: Mesh) -> bool:
        role = product.override.role
        if role in ("wall", "infill", "partition") or (not role and family == "IfcWall"):
            return self._wall(product, mesh)
        if not role and family == "IfcSlab" and stands_up(mesh) and is_panel(mesh):
            return self._wall(product, mesh)
        if role == "slab" or (not role and family in ("IfcSlab", "IfcRoof")):
            return self._slab(product, mesh)
        if not role and family not in FRAME:
            return self._proxy(product, mesh)
        shape = measure_bar(mesh, role == "column" or (not role and family == "IfcColumn"))
        return shape is not None and self._linear(product, mesh, shape)

    def _proxy(self, product: Product, mesh: Mesh) -> bool:
        """Structure where its material or name says so and its shape agrees."""
        label, kind = plain(product.label), known_kind(product)
        size, trim = mesh.size, _TRIM.search(label)
        sturdy = kind in ("concrete", "masonry") or (
            MEMBER.search(label) and kind in (None, *STRUCTURAL)
        )
        panel = not trim and is_panel(mesh)
        if panel and (
            kind == "masonry" or product.family == "IfcRailing" or (sturdy and _WALL.search(label))
        ):
            return self._wall(product, mesh)
        shape = measure_bar(mesh, size[2] > max(size[:2])) if max(size) > 900 else None
        length = shape.length if shape else 0.0
        prism = shape and abs(shape.volume / (shape.section.area * length) - 1) < 0.3
        if shape and prism and not trim and min(shape.section.h, shape.section.b) >= 60:
            # Ducts and trays are boxes and channels too, but only steel is an I.
            rolled = shape.section.shape in _ROLLED.get(kind, ())
            if sturdy or (rolled and length > 1900):
                return self._linear(product, mesh, shape)
            stout = shape.section.shape in ("rectangle", "circle") and len(product.layers) < 2
            if kind is None and stout and size[2] > 2200 and min(size[:2]) >= 150:
                self.ledger.leave([product], _UNSURE, blocks_pass=True)
                return True
            slender = max(shape.section.h, shape.section.b) <= min(length / 3, 1000)
            if kind in (None, "steel", "timber") and length > 1900 and slender and not panel:
                self.undecided.append((product, mesh, shape))
                return True
        # Several materials with no thicknesses make a fitting, and layers a wall or slab.
        built = len(product.layers) < 3 or any(layer.thickness for layer in product.layers)
        if kind in ("concrete", "masonry") and built:
            if not trim and size[2] > 1900 and max(size[:2]) > 1000:
                return self._wall(product, mesh)
            self.found.extras.append((product, "trim"))
        elif kind == "finish" and product.layers:  # soil on a roof, say
            self.found.extras.append((product, "trim"))
        elif kind is None and len(product.layers) < 2 and (panel or is_raised_plate(mesh)):
            self.ledger.leave([product], _UNSURE, blocks_pass=True)
        else:
            self.ledger.leave([product], _CLUTTER)
        return True

    def _linear(self, product: Product, mesh: Mesh, shape: BarShape) -> bool:
        """Something classed as a member, which may yet be a wall panel, a plank or a fixing."""
        section, (a, *_, b) = shape.section, shape.points
        length, given = shape.length, product.override.role
        sizes = sorted((section.h, section.b, length))
        solid = section.area > 0.4 * section.h * section.b
        if not given and solid and sizes[1] >= max(4.5 * sizes[0], 900):
            if mesh.size[2] < 1.5 * sizes[0]:  # unless it is a grid of beams in one piece
                plan = plan_of(mesh)
                return plan.area > 0.5 * plan.convex_hull.area and self._slab(product, mesh)
            if mesh.size[2] >= 1900 and sizes[1] >= 1200:
                return self._wall(product, mesh)
        rise = abs(b[2] - a[2]) / length
        bolt = sizes[1] <= 40 and length < 1500 and product.predefined != "BRACE"
        if not given and (sizes[2] < 400 or bolt) and known_kind(product) == "steel":
            self.found.extras.append((product, "trim"))
            return True
        stout = min(section.h, section.b) >= 150 or (max(section.h, section.b) >= 300)
        guess = "steel" if not solid or sizes[0] < 38 else "concrete" if stout else "timber"
        material, guessed = material_of(product, guess)
        if material.kind not in STRUCTURAL:  # the finish stands for the whole
            material, guessed = make_material(guess, DEFAULTS[guess], {}, product.label), True
        kind: BarKind = "column" if rise > 0.94 else "beam"
        if given in ("column", "beam", "brace"):
            kind = given
        elif product.family == "IfcColumn" and rise > 0.7:
            kind = "column"
        elif kind == "beam" and (
            product.predefined == "BRACE" or rise > _BRACE_RISE.get(material.kind, 1.0)
        ):
            kind = "brace"
        if kind == "column" and rise < 0.5:
            return False
        angle = shape.angle_deg
        if product.override.section:
            section = parse_section(product.override.section)
        elif material.kind == "concrete" and kind == "beam" and is_notched(shape):
            upright = abs(math.cos(math.radians(angle))) > 0.7
            h, width = (section.h, section.b) if upright else (section.b, section.h)
            section, angle = solid_rectangle(round(h), round(width)), (angle + 45) % 90 - 45
        elif section.shape != "rectangle":
            section = declared_section(product, section)
        volume = shape.volume
        if section is not shape.section and (product.override.section or material.kind == "steel"):
            volume = section.area * length
        for start, end in pairwise(shape.points):
            bar = Bar(
                products=[product], material=material, reason=_because(product, kind),
                guessed=guessed, kind=kind, a=start, b=end, section=section, angle_deg=angle,
                volume=volume * math.dist(start, end) / length,
            )  # fmt: skip
            if kind == "column" and start[2] > end[2]:
                bar.a, bar.b = end, start
            self.found.parts.bars.append(bar)
        return True

    def _wall(self, product: Product, mesh: Mesh) -> bool:
        shapes = measure_wall(mesh, sum(layer.thickness for layer in product.layers))
        if not shapes and min(mesh.size) < 5:
            self.ledger.leave([product], _FILM)
            return True
        guess = "concrete" if product.load_bearing else self.usual_wall
        for shape in shapes:
            makeup = makeup_of(product, shape.thickness, guess)
            (x, y), (ux, uy), half = shape.origin, shape.direction, shape.thickness / 2
            leftwards = (mesh.y_axis[1] * ux - mesh.y_axis[0] * uy > 0) != product.layers_reversed
            for number, leaf in enumerate(makeup.leaves):
                across = (leaf.start + leaf.thickness / 2 - half) * (1 if leftwards else -1)
                sheet = Sheet(
                    products=[product], material=leaf.material, reason=_because(product, "wall"),
                    guessed=leaf.guessed, origin=(x - across * uy, y + across * ux),
                    direction=shape.direction, face=shape.face, thickness=round(leaf.thickness, 1),
                    faces=(-half - across, half - across), fill=shape.fill,
                    finish=makeup.finish / len(makeup.leaves),
                    lumped=is_lumped(product, shape.thickness),
                )  # fmt: skip
                if makeup.cladding and number == 0:
                    ends = (sheet.point(sheet.span[0]), sheet.point(sheet.span[1]))
                    area = sheet.face.area * sheet.fill
                    skin = Skin(product, makeup.cladding, ends, sheet.bottom, sheet.top, area)
                    sheet.skins = (skin,)
                    self.found.parts.skins.append(skin)
                self.found.parts.sheets.append(sheet)
        return bool(shapes)

    def _slab(self, product: Product, mesh: Mesh) -> bool:
        shapes = measure_slab(mesh)
        if mesh.size[2] < 5 or (shapes and shapes[0].thickness < 5):
            self.ledger.leave([product], _FILM)
            return True
        for shape in shapes:
            pitched = shape.plane[:2] != (0.0, 0.0)
            guess = (
                "timber" if shape.thickness < 70 or (pitched and self.timber_roof) else "concrete"
            )
            makeup = makeup_of(product, shape.thickness, guess, slab=True)
            leaf, (a, b, top) = makeup.leaves[0], shape.plane
            above = max(leaf.start, 0.0)
            plate = Plate(
                products=[product], material=leaf.material, reason=_because(product, "slab"),
                guessed=leaf.guessed, plan=shape.plan, thickness=round(leaf.thickness, 1),
                plane=(a, b, top - above * math.hypot(a, b, 1.0)), finish=makeup.finish,
                lumped=is_lumped(product, shape.thickness),
            )  # fmt: skip
            self.found.parts.plates.append(plate)
        if not shapes and max(mesh.size[:2]) * min(mesh.size[:2]) < 2e6:
            self.found.extras.append((product, "trim"))
            return True
        return bool(shapes)

    def _pad(self, product: Product, mesh: Mesh) -> None:
        material, guessed = material_of(product, "concrete")
        pad = Pad(
            products=[product], material=material, guessed=guessed, plan=plan_of(mesh),
            reason=GIVEN if product.override.role else _FOUNDATION, bottom=mesh.low[2],
            top=mesh.high[2],
        )  # fmt: skip
        self.found.parts.pads.append(pad)


def _is_footing(product: Product, family: str, mesh: Mesh) -> bool:
    if family in ("IfcFooting", "IfcPile"):
        return True
    named = _FOOTING.search(plain(product.label))
    if family == "IfcSlab":
        small = mesh.size[0] * mesh.size[1] < 30e6 and mesh.size[2] >= 200
        return bool((named or product.predefined == "BASESLAB") and small)
    pile = named and re.search(r"pile|pfahl|말뚝|桩|杭|свая", named[0])
    return bool(pile or (named and family == "IfcBuildingElementProxy"))
