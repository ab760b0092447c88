"""Small IFC files with the quirks of real ones. All arguments are in millimetres."""

import math
from itertools import count, pairwise

import ifcopenshell.guid
import numpy as np

import naejin.kernel

UNITS = {"mm": 1.0, "m": 1000.0, "ft": 304.8}


def _text(words):
    return "'" + "".join(c if c.isascii() else f"\\X2\\{ord(c):04X}\\X0\\" for c in words) + "'"


class Model:
    def __init__(self, unit="mm", angle_deg=0.0, origin=(0, 0, 0), first_id=0):
        self.scale, self.lines, self.ids = UNITS[unit], [], count(first_id + 1)
        self.materials = {}
        length = self.add(f"IFCSIUNIT(*,.LENGTHUNIT.,{'.MILLI.' if unit == 'mm' else '$'},.METRE.)")
        if unit == "ft":
            foot = self.add(f"IFCMEASUREWITHUNIT(IFCLENGTHMEASURE(0.3048),{length})")
            powers = self.add("IFCDIMENSIONALEXPONENTS(1,0,0,0,0,0,0)")
            length = self.add(f"IFCCONVERSIONBASEDUNIT({powers},.LENGTHUNIT.,'FOOT',{foot})")
        self.context = self.add(
            f"IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,{self.axes()},$)"
        )
        units = self.add(f"IFCUNITASSIGNMENT(({length}))")
        self.add(f"IFCPROJECT('{self.guid()}',$,'Test',$,$,$,$,({self.context}),{units})")
        turn = math.radians(angle_deg)
        site = self.axes(origin, x=(math.cos(turn), math.sin(turn), 0))
        self.site = self.add(f"IFCLOCALPLACEMENT($,{site})")
        self.storey("Ground", 0)

    def add(self, line):
        self.lines.append(f"#{len(self.lines) + 1}={line};")
        return f"#{len(self.lines)}"

    def guid(self):
        return ifcopenshell.guid.compress(f"{next(self.ids):032x}")

    def sizes(self, *values):
        return ",".join(f"{value / self.scale:.9f}" for value in values)

    def point(self, *values):
        return self.add(f"IFCCARTESIANPOINT(({self.sizes(*values)}))")

    def direction(self, values):
        return self.add(f"IFCDIRECTION(({','.join(f'{v:.12f}' for v in values)}))")

    def axes(self, origin=(0, 0, 0), z=(0, 0, 1), x=(1, 0, 0)):
        return self.add(
            f"IFCAXIS2PLACEMENT3D({self.point(*origin)},{self.direction(z)},{self.direction(x)})"
        )

    def placed(self, *axes, **named):
        return self.add(f"IFCLOCALPLACEMENT({self.site},{self.axes(*axes, **named)})")

    def storey(self, name, z):
        place = self.placed((0, 0, z))
        self.add(
            f"IFCBUILDINGSTOREY('{self.guid()}',$,{_text(name)},$,$,{place},$,$,$,{self.sizes(z)})"
        )

    def outline(self, points):
        corners = [self.point(*point) for point in points]
        line = self.add(f"IFCPOLYLINE(({','.join([*corners, corners[0]])}))")
        return self.add(f"IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,{line})")

    def rectangle(self, x, y):
        return self.add(f"IFCRECTANGLEPROFILEDEF(.AREA.,$,$,{self.sizes(x, y)})")

    def i_shape(self, h, b, tw, tf):
        return self.add(f"IFCISHAPEPROFILEDEF(.AREA.,$,$,{self.sizes(b, h, tw, tf)},$,$,$)")

    def extrusion(self, profile, depth, *axes, **named):
        position, up = self.axes(*axes, **named), self.direction((0, 0, 1))
        return self.add(f"IFCEXTRUDEDAREASOLID({profile},{position},{up},{self.sizes(depth)})")

    def product(
        self, kind, solid, place, material=None, name="", predefined="$", bearing=None, rest=None,
        external=None,
    ):  # fmt: skip
        """Returns its GlobalId. A material is a name, or layers as (name, thickness)."""
        shape, key = "$", self.guid()
        if solid:
            body = self.add(f"IFCSHAPEREPRESENTATION({self.context},'Body','SweptSolid',({solid}))")
            shape = self.add(f"IFCPRODUCTDEFINITIONSHAPE($,$,({body}))")
        rest = rest or f"$,{predefined}"
        self.last = self.add(f"{kind.upper()}('{key}',$,{_text(name)},$,$,{place},{shape},{rest})")
        if material:
            self.materials.setdefault(material, []).append(self.last)
        flags = {"LoadBearing": bearing, "IsExternal": external}
        if flag := ",".join(
            self.add(f"IFCPROPERTYSINGLEVALUE('{name}',$,IFCBOOLEAN(.{'FT'[value]}.),$)")
            for name, value in flags.items()
            if value is not None
        ):
            group = self.add(
                f"IFCPROPERTYSET('{self.guid()}',$,'Pset_{kind[3:]}Common',$,({flag}))"
            )
            self.add(f"IFCRELDEFINESBYPROPERTIES('{self.guid()}',$,$,$,({self.last}),{group})")
        return key

    def bar(self, kind, a, b, profile, material="Concrete", **options):
        """The profile's y is upwards, or along Y in a column."""
        along = np.subtract(b, a) / math.dist(a, b)
        side = (1, 0, 0) if abs(along[2]) > 0.999 else np.cross((0, 0, 1), along)
        solid = self.extrusion(profile, math.dist(a, b))
        return self.product(kind, solid, self.placed(a, along, side), material, **options)

    def column(self, x, y, bottom, top, size=(400, 400), kind="IfcColumn", **options):
        return self.bar(kind, (x, y, bottom), (x, y, top), self.rectangle(*size), **options)

    def beam(self, a, b, top, size=(300, 600), kind="IfcBeam", **options):
        z = top - size[1] / 2
        return self.bar(kind, (*a, z), (*b, z), self.rectangle(*size), **options)

    def slab(
        self, x0, y0, x1, y1, top, thickness=150, material="Concrete", kind="IfcSlab", **options
    ):
        solid = self.extrusion(self.outline([(x0, y0), (x1, y0), (x1, y1), (x0, y1)]), thickness)
        return self.product(kind, solid, self.placed((0, 0, top - thickness)), material, **options)

    def space(self, x0, y0, x1, y1, bottom, use):
        rest = f"{_text(use)},$,$,$"
        return self.slab(x0, y0, x1, y1, bottom + 2500, 2500, None, "IfcSpace", rest=rest)

    def wall(
        self, a, b, bottom, top, thickness=200, material="Brick", openings=(), apex=None, **options
    ):
        """Openings are (left, sill, width, height). With `apex` it is a gable."""
        length, height = math.dist(a, b), top - bottom
        along = ((b[0] - a[0]) / length, (b[1] - a[1]) / length, 0)

        def prism(points, depth):
            return self.extrusion(self.outline(points), depth, (0, depth / 2, 0), (0, -1, 0))

        ridge = [(length / 2, apex - bottom)] if apex else []
        solid = prism([(0, 0), (length, 0), (length, height), *ridge, (0, height)], thickness)
        place = self.placed((*a, bottom), x=along)
        key = self.product(options.pop("kind", "IfcWall"), solid, place, material, **options)
        host = self.last
        for left, sill, width, rise in openings:
            ring = [
                (left, sill),
                (left + width, sill),
                (left + width, sill + rise),
                (left, sill + rise),
            ]
            self.product("IfcOpeningElement", prism(ring, 2 * thickness), place)
            self.add(f"IFCRELVOIDSELEMENT('{self.guid()}',$,$,$,{host},{self.last})")
        return key

    def frame(self, xs=(0, 6000, 12000), ys=(0, 5000), floors=(3500, 7000), slabs=True):
        """Columns run through every storey, and beams stop at their faces."""
        for x in xs:
            for y in ys:
                self.column(x, y, 0, floors[-1])
        for z in floors:
            for y in ys:
                for x0, x1 in pairwise(xs):
                    self.beam((x0 + 200, y), (x1 - 200, y), z)
            for x in xs:
                for y0, y1 in pairwise(ys):
                    self.beam((x, y0 + 200), (x, y1 - 200), z)
            if slabs:
                self.slab(xs[0] - 200, ys[0] - 200, xs[-1] + 200, ys[-1] + 200, z)
        return self

    def box(self, bottom, top, openings=(), size=(8000, 6000), **options):
        """Four walls that butt at the corners. The openings are in the one along y = 0."""
        (x, y), half = size, options.get("thickness", 200) / 2
        self.wall((-half, 0), (x + half, 0), bottom, top, openings=openings, **options)
        self.wall((-half, y), (x + half, y), bottom, top, **options)
        for at in (0, x):
            self.wall((at, half), (at, y - half), bottom, top, **options)
        return self

    def write(self, path):
        for material, products in self.materials.items():
            if isinstance(material, str):
                made = self.add(f"IFCMATERIAL({_text(material)},$,$)")
            else:
                names = [self.add(f"IFCMATERIAL({_text(name)},$,$)") for name, _ in material]
                layers = [
                    self.add(f"IFCMATERIALLAYER({name},{self.sizes(thickness)},$,$,$,$,$)")
                    for name, (_, thickness) in zip(names, material, strict=True)
                ]
                made = self.add(f"IFCMATERIALLAYERSET(({','.join(layers)}),$,$)")
            self.add(
                f"IFCRELASSOCIATESMATERIAL('{self.guid()}',$,$,$,({','.join(products)}),{made})"
            )
        self.materials = {}
        head = (
            "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\n"
            "FILE_NAME('','',(''),(''),'','','');\nFILE_SCHEMA(('IFC4'));\nENDSEC;\nDATA;\n"
        )
        path.write_text(
            head + "\n".join(self.lines) + "\nENDSEC;\nEND-ISO-10303-21;\n", encoding="ascii"
        )
        return path


def read(folder, *models, settings=""):
    names = [model.write(folder / f"model{k}.ifc").name for k, model in enumerate(models)]
    text = f"format = 1\n[building]\nmodel = {names}\n[ifc]\n{settings}\n"
    (folder / "project.toml").write_text(text, encoding="utf-8")
    return naejin.kernel.read(folder / "project.toml")


def solved(building):
    from naejin.plugins.solver.summary import summarise

    return summarise(building, 3)


def reaction_kn(building, case):
    return solved(building)["cases"][case]["reaction_kn"][2]
