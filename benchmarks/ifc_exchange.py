"""Writing the demo school as IFC and reading it back, beside ifcopenshell on the same file."""

import tempfile
from pathlib import Path

import ifcopenshell
import ifcopenshell.geom

import naejin.cli
import naejin.kernel
from benchmarks.measuring import in_turns
from naejin.exporters.ifc.writer import write_model
from naejin.importers.ifc.analysis_model import read_analysis_model
from naejin.importers.ifc.opening import open_ifc

SCHOOL = Path(naejin.cli.__file__).parent / "demos" / "school" / "school.toml"


def main() -> None:
    building = naejin.kernel.read(SCHOOL)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "school.ifc"
        write_model(building, path)
        model = open_ifc(path)
        solids, settings = model.by_type("IfcElement"), ifcopenshell.geom.settings()
        write, parse, checked, mesh, read = in_turns(
            lambda: write_model(building, path),
            lambda: ifcopenshell.open(path),
            lambda: open_ifc(path),
            lambda: list(ifcopenshell.geom.iterate(settings, model, include=solids)),
            lambda: read_analysis_model(model, path),
        )
        print(f"{len(building.elements)} elements, {path.stat().st_size / 1e6:.1f} MB")
    print(f"open with checks  {checked:.2f} s, {checked / parse:.1f} times ifcopenshell.open")
    print(f"read the model    {read:.2f} s, {read / mesh:.1f} times meshing its solids")
    print(f"write             {write:.2f} s, {write / mesh:.1f} times meshing its solids")


if __name__ == "__main__":
    main()
