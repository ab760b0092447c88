"""Sections from IFC profiles. A profile's x is the member's local y, and its y is local z."""

from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from naejin.importers.ifc.analysis_model import records
from naejin.importers.ifc.analysis_model.materials import stated_values
from naejin.importers.ifc.analysis_model.records import Entity
from naejin.importers.ifc.profiles import parametric_section
from naejin.importers.ifc.profiles import section_of as section_of_outline
from naejin.kernel.sections import Section

# Section field: its name in Pset_ProfileMechanical, and its power of length.
MECHANICAL = {
    "area": ("CrossSectionArea", 2),
    "iy": ("MomentOfInertiaY", 4),
    "iz": ("MomentOfInertiaZ", 4),
    "j": ("TorsionalConstantX", 4),
    "shear_area_y": ("ShearDeformationAreaY", 2),
    "shear_area_z": ("ShearDeformationAreaZ", 2),
}


def section_of(holder: Entity, length: float) -> tuple[Section, float] | None:
    """From a profile or IFC2x3's profile properties: the section, and its turn in degrees."""
    old = holder.is_a("IfcProfileProperties")
    profile = holder.ProfileDefinition if old else holder
    stated = holder.get_info() if old else {k: v for k, (v, _) in stated_values(holder).items()}
    numbers = {
        field: (stated.get(name) or 0.0) * length**power
        for field, (name, power) in MECHANICAL.items()
    }
    name = holder.ProfileName or (profile and profile.ProfileName) or f"#{holder.id()}"
    if not old and (own := records.property_set(holder, records.SECTION)) is not None:
        return Section(**{**numbers, **records.fields_of(Section, own)}), 0.0
    try:
        drawn = profile and parametric_section(profile, length)
    except ValueError:
        drawn = None
    if drawn:
        # Catalogue values count where they refine the outline; further off, they are a unit slip.
        close: dict[str, Any] = {
            k: v for k, v in numbers.items() if 0.7 < v / (getattr(drawn, k) or 1e-9) < 1.5
        }
        return replace(drawn, name=name, **close), _turn(profile)
    if profile and (outlined := _outlined(profile, length)):
        return replace(outlined[0], name=name), outlined[1]
    if min(numbers[field] for field in ("area", "iy", "iz", "j")) <= 0:
        return None
    h, b = ((12 * numbers[field] / numbers["area"]) ** 0.5 for field in ("iy", "iz"))
    return Section(name=name, shape="general", h=h, b=b, **numbers), 0.0


def _turn(profile: Entity) -> float:
    direction = getattr(getattr(profile, "Position", None), "RefDirection", None)
    return float(np.degrees(np.arctan2(*direction[0][1::-1]))) if direction else 0.0


def _outlined(profile: Entity, length: float) -> tuple[Section, float] | None:
    if not profile.is_a("IfcArbitraryClosedProfileDef"):
        return None
    rings = [_corners(c) for c in (profile.OuterCurve, *getattr(profile, "InnerCurves", ()))]
    if any(len(ring) < 3 for ring in rings):
        return None
    outer, *inner = (np.array(ring)[:, :2] * length for ring in rings)
    return section_of_outline(shapely.Polygon(outer, inner))


def _corners(curve: Entity) -> list[tuple[float, ...]]:
    if curve.is_a("IfcPolyline"):
        return [point.Coordinates for point in curve.Points]
    return list(curve.Points.CoordList) if curve.is_a("IfcIndexedPolyCurve") else []
