"""Property modifiers. Those of a section and those of an assignment multiply."""

from collections.abc import Mapping

from naejin.importers.etabs.source import PLAIN, Definition
from naejin.importers.members import NO_SHEAR_STRAIN

# Our factor, then its key on a section and on an assignment. ETABS's local 2 is our z.
FRAME_KEYS = {
    "area": ("AMOD", "PROPMODA"),
    "shear_z": ("A2MOD", "PROPMODA2"),
    "shear_y": ("A3MOD", "PROPMODA3"),
    "torsion": ("JMOD", "PROPMODT"),
    "bending_z": ("I2MOD", "PROPMODI22"),
    "bending_y": ("I3MOD", "PROPMODI33"),
    "mass": ("MMOD", "PROPMODM"),
    "weight": ("WMOD", "PROPMODW"),
}
SHELL_KEYS = {
    **{
        name: (f"{name.upper()}MOD", f"PROPMOD{name.upper()}")
        for name in ("f11", "f22", "f12", "m11", "m22", "m12")
    },
    "mass": ("MMOD", "PROPMODM"),
    "weight": ("WMOD", "PROPMODW"),
}
# ETABS accepts a stiffness modifier of zero, which is kept just above it to stay solvable.
NO_STIFFNESS = 1e-6
_AT_ZERO = {"mass": 0.0, "weight": 0.0, "shear_y": NO_SHEAR_STRAIN, "shear_z": NO_SHEAR_STRAIN}

Keys = Mapping[str, tuple[str, str]]


def on_section(keys: Keys, section: Definition) -> dict[str, float]:
    return {name: section.within(key, PLAIN, 0, 1e12, 1.0) for name, (key, _) in keys.items()}


def combined(keys: Keys, base: Mapping[str, float], assigned: Definition) -> dict[str, float]:
    factors = {}
    for name, (_, key) in keys.items():
        factor = base[name] * assigned.within(key, PLAIN, 0, 1e12, 1.0)
        factors[name] = factor or _AT_ZERO.get(name, NO_STIFFNESS)
    return factors
