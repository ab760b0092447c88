"""Import with idealisation against ifcopenshell meshing the same products, and against size.

Files named on the command line are measured too.
"""

import sys
import tempfile
from itertools import pairwise
from pathlib import Path

import ifcopenshell.geom

import naejin.kernel
from benchmarks.measuring import in_turns
from naejin.importers.ifc.opening import open_ifc

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))


def infilled_frame(path: Path, storeys: int, bays: int) -> Path:
    """Columns through all storeys, beams cut at their faces, and walls with windows outside."""
    from ifc.models import Model

    xs, ys = [6000 * k for k in range(bays + 1)], [0, 6000, 12000, 18000]
    floors = [3500 * k for k in range(1, storeys + 1)]
    model = Model().frame(xs, ys, floors)
    for z in floors:
        for y in (ys[0], ys[-1]):
            for x0, x1 in pairwise(xs):
                window = [(1500, 900, 2400, 1400)]
                model.wall((x0 + 200, y), (x1 - 200, y), z - 3500, z - 600, openings=window)
    return Path(model.write(path))


def mesh(path: Path, keys: list[str]) -> None:
    model = open_ifc(path)
    products = [model.by_guid(key) for key in keys if "#" not in key]
    shapes = ifcopenshell.geom.iterator(ifcopenshell.geom.settings(), model, 1, include=products)
    more = shapes.initialize()
    while more:
        shapes.get()
        more = shapes.next()


def measure(path: Path) -> tuple[int, float]:
    """Both sides open the file. The peer meshes only the solids that the import kept."""
    project = Path(tempfile.mkdtemp()) / "project.toml"
    text = f"format = 1\n[building]\nmodel = '{path.resolve()}'\n[ifc]\nsource = 'physical'\n"
    project.write_text(text, encoding="utf-8")
    native = naejin.kernel.read(project).native
    keys = list(native.content["solids"]) if native else []
    ours, theirs = in_turns(lambda: naejin.kernel.read(project), lambda: mesh(path, keys))
    project.unlink()
    project.parent.rmdir()
    print(
        f"{path.name:28} {len(keys):5} solids  import {ours:6.2f} s  "
        f"ifcopenshell {theirs:6.2f} s  ratio {ours / theirs:.2f}"
    )
    return len(keys), ours


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        (few, short), (many, long) = (
            measure(infilled_frame(Path(folder) / f"frame-{storeys}x{bays}.ifc", storeys, bays))
            for storeys, bays in ((4, 5), (18, 13))
        )
    print(f"{many / few:.1f} times the solids take {long / short:.1f} times as long")


if __name__ == "__main__":
    main()
    for name in sys.argv[1:]:
        measure(Path(name))
