"""Reads one or several IFC files as one building."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from naejin.importers.ifc.analysis_model import read_analysis_model
from naejin.importers.ifc.classify import classify
from naejin.importers.ifc.idealise import idealise
from naejin.importers.ifc.ledger import Ledger
from naejin.importers.ifc.meshes import mesh_products
from naejin.importers.ifc.notes import accounted, explain
from naejin.importers.ifc.opening import open_ifc
from naejin.importers.ifc.overrides import apply_overrides
from naejin.importers.ifc.placement import find_placement, move_into
from naejin.importers.ifc.products import Product, read_products
from naejin.importers.ifc.rebar import with_bars
from naejin.importers.ifc.settings import IfcSettings
from naejin.importers.ifc.triage import worth_meshing
from naejin.kernel.building import Building, Native, Problem
from naejin.kernel.context import Context
from naejin.kernel.errors import InputError
from naejin.kernel.text import Text


def read_ifc(paths: Sequence[Path], context: Context) -> Building:
    settings = context.project.settings(IfcSettings)
    notes: list[Text | Problem] = []
    models = [open_ifc(path, context.project.building.encoding, notes) for path in paths]
    for path, model in zip(paths, models, strict=True) if settings.source == "auto" else ():
        analytical, reason = read_analysis_model(model, path)
        if analytical:
            if settings.override:
                cause = "overrides act on solids, but the file's analysis model is being used"
                raise context.project.error("ifc.override", cause, 'Set source = "physical".')
            others = [other.name for other in paths if other is not path]
            return analytical.noting(*notes, *([_unread(path, others)] if others else []))
        notes += [reason] if reason else []
    building = _from_solids(paths, models, settings, context).noting(*notes)
    for model in models:
        building = with_bars(building, model)
    return building


def _unread(path: Path, others: Sequence[str]) -> Problem:
    names = ", ".join(others)
    return Problem(
        Text(
            f"The analysis model in {path.name} was used, so nothing in {names} counts. Set "
            'source = "physical" under [ifc] to read the solids of all, or list only that file.',
            f"{path.name}의 해석 모델을 사용하여 {names}의 내용은 반영하지 않았습니다. 모든 파일의 "
            '형상을 읽으려면 [ifc]에 source = "physical"을 지정하고, 아니면 그 파일만 적으십시오.',
        )
    )


def _from_solids(
    paths: Sequence[Path], models: Sequence[Any], settings: IfcSettings, context: Context
) -> Building:
    ledger, files = Ledger(), _products(paths, models)
    products = [product for group in files for product in group]
    apply_overrides(products, context.project)
    wanted = []
    for path, model, group in zip(paths, models, files, strict=True):
        solids = worth_meshing(group, ledger)
        entities = [product.entity for product in solids if product.entity.Representation]
        meshes = mesh_products(model, entities, context.progress)
        for product in solids:
            product.mesh = meshes.get(product.entity.id())
        wanted += solids
        _check_unit(path, solids)
    placement = find_placement(products, settings.angle_deg)
    move_into(placement, wanted)
    found = classify(wanted, settings, ledger, context.progress)
    building = idealise(found, products, placement, settings, ledger, context.progress)
    if building is None:
        cause = "no columns or bearing walls of storey height were found"
        remedy = (
            "Export the structure with its solids (IfcColumn, IfcWall, IfcSlab), or say what the "
            "elements are with [[ifc.override]] and where the floors are with `floors_m`."
        )
        raise InputError(paths[0], None, cause, remedy)
    explain(building, settings, ledger)
    shapes = {
        p.id: (p.mesh.vertices, p.mesh.triangles)
        for p in wanted
        if p.mesh and p.family != "IfcSpace"
    }
    building = replace(
        building,
        left_out=accounted(building, products, ledger),
        native=Native("ifc", {"paths": list(paths), "solids": shapes}),
    )
    return building.noting(*ledger.notes)


def _check_unit(path: Path, products: Sequence[Product]) -> None:
    heights = [p.mesh.size[2] for p in products if p.mesh and p.family in ("IfcColumn", "IfcWall")]
    if heights and not 50 < max(heights) < 1e6:
        cause = f"its tallest column or wall is {max(heights) / 1e3:g} m high, so its unit is wrong"
        remedy = "Export it again, or correct the LENGTHUNIT in its IfcUnitAssignment."
        raise InputError(path, None, cause, remedy)


def _products(paths: Sequence[Path], models: Sequence[Any]) -> list[list[Product]]:
    """Each file's products. One that a later file repeats is the same product."""
    files, earlier = [], set[str]()
    for path, model in zip(paths, models, strict=True):
        try:
            group = [product for product in read_products(model) if product.id not in earlier]
        except (AttributeError, IndexError, TypeError) as error:
            cause = f"a product, type or material does not follow the IFC schema ({error})"
            raise InputError(path, None, cause, "Export the model again.") from None
        seen: Counter[str] = Counter()
        for product in group:
            seen[product.id] += 1
            if seen[product.id] > 1:
                product.id += f"#{product.entity.id()}"
        earlier.update(seen)
        files.append(group)
    return files
