"""The size of a file's units in N, mm, tonnes and seconds."""

from ifcopenshell.util.unit import prefixes

from naejin.importers.ifc.analysis_model.records import Entity

# Each SI unit in the program's, and the power to which its prefix is raised.
_SI = {
    "METRE": (1e3, 1), "SQUARE_METRE": (1e6, 2), "CUBIC_METRE": (1e9, 3), "GRAM": (1e-6, 1),
    "PASCAL": (1e-6, 1),
}  # fmt: skip


def size_of(unit: Entity) -> float:
    if unit.is_a("IfcDerivedUnit"):
        size = 1.0
        for part in unit.Elements:
            size *= size_of(part.Unit) ** part.Exponent
        return size
    if unit.is_a("IfcConversionBasedUnit"):
        factor = unit.ConversionFactor
        return float(factor.ValueComponent[0]) * size_of(factor.UnitComponent)
    if not unit.is_a("IfcSIUnit"):
        return 1.0
    size, power = _SI.get(unit.Name, (1.0, 1))
    # ETABS writes mm² as a micro square metre, and mm³ as a nano cubic metre.
    if unit.Prefix in ("MICRO", "NANO"):
        power = 1
    return float(size * prefixes.get(unit.Prefix, 1.0) ** power)


class Units:
    """A unit that the file does not state follows from its force and its length."""

    def __init__(self, model: Entity) -> None:
        self.stated = {
            unit.UnitType.removesuffix("UNIT"): size_of(unit)
            for project in model.by_type("IfcProject")[:1]
            if project.UnitsInContext
            for unit in project.UnitsInContext.Units
            if hasattr(unit, "UnitType")
        }
        self.length = length = self.stated.get("LENGTH", 1e3)
        self.force = force = self.stated.get("FORCE", 1.0)
        self.moment = self.stated.get("TORQUE", force * length)
        self.line = self.stated.get("LINEARFORCE", force / length)
        self.pressure = self.stated.get("PLANARFORCE", force / length**2)
        self.spring = self.stated.get("LINEARSTIFFNESS", force / length)
        self.turn_spring = self.stated.get("ROTATIONALSTIFFNESS", force * length)
        self.bedding = self.stated.get("MODULUSOFLINEARSUBGRADEREACTION", force / length**2)
        self.turn_bedding = self.stated.get("MODULUSOFROTATIONALSUBGRADEREACTION", force)

    def stresses(self, kind: str) -> tuple[float, ...]:
        """The sizes that a stress may be in, the likeliest first."""
        if stated := self.stated.get(kind) or self.stated.get("PRESSURE"):
            return (stated,)
        return (self.force / self.length**2, 1e-6, 1.0)

    def densities(self) -> tuple[float, ...]:
        if stated := self.stated.get("MASSDENSITY"):
            return (stated,)
        return (self.stated.get("MASS", 1e-3) / self.length**3, 1e-12)
