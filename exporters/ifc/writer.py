"""Writes a building as IFC4: physical elements, and an analysis model linked to them."""

from pathlib import Path

from naejin.exporters.ifc.actions import is_plain, write_loads
from naejin.exporters.ifc.analytical import Analytical
from naejin.exporters.ifc.author import save, values_of
from naejin.exporters.ifc.catalogue import Catalogue
from naejin.exporters.ifc.physical import write_physical
from naejin.exporters.ifc.setting import new_setting
from naejin.importers.ifc.analysis_model import records
from naejin.importers.ifc.analysis_model.records import Entity
from naejin.kernel.building import Building
from naejin.kernel.text import Text

# The fields of a building that IFC's own entities carry.
_STATED = ("joints", "elements", "supports", "cases", "loads", "combinations", "placement")


def write_model(building: Building, path: Path) -> list[Text]:
    save(model_of(building), path)
    if building.native is None or building.native.format == "ifc":
        return []
    name = building.native.format
    return [
        Text(
            f"The IFC holds all that Naejin read, but not the {name} records that it skipped.",
            f"IFC에는 읽어 들인 내용만 들어 있으며, 읽지 않은 {name} 레코드는 빠져 있습니다.",
        )
    ]


def model_of(building: Building) -> Entity:
    setting = new_setting(building)
    author = setting.author
    catalogue = Catalogue(author)
    physical = write_physical(building, setting, catalogue)
    analytical = Analytical(building, setting, catalogue)
    items = analytical.write(physical)
    catalogue.associate()
    analysis = author.rooted(
        "IfcStructuralAnalysisModel", "", Name=building.name, PredefinedType="LOADING_3D",
        LoadedBy=write_loads(analytical, physical) or None, SharedPlacement=setting.placement,
    )  # fmt: skip
    if items:
        author.rooted("IfcRelAssignsToGroup", "", RelatedObjects=items, RelatingGroup=analysis)
    author.rooted(
        "IfcRelServicesBuildings", "", RelatingSystem=analysis, RelatedBuildings=[setting.building]
    )
    values = {"format": records.FORMAT, **values_of(building, (*_STATED, "native"))}
    values["combinations"] = [c for c in building.combinations if not is_plain(c, building)] or None
    framed = analytical.connections
    values["joints"] = [j for j in building.joints.values() if j.id not in framed] or None
    values["supports"] = [s for s in building.supports if s.joint not in framed] or None
    author.describe(analysis, records.MODEL, values)
    return author.model
