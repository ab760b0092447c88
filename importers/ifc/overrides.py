"""Finds the products that each [[ifc.override]] speaks of."""

import re
from collections.abc import Sequence
from functools import lru_cache

from naejin.importers.ifc.products import Product
from naejin.importers.ifc.settings import IfcSettings, Override
from naejin.kernel.project import Project


@lru_cache(maxsize=256)
def _pattern(text: str) -> list[re.Pattern[str]]:
    pieces = (re.escape(piece).replace(r"\?", ".") for piece in text.split("*"))
    return [re.compile(piece, re.I | re.S) for piece in pieces]


def matches(pattern: str, name: str) -> bool:
    """Only * and ? are special, since brackets are common in names. Case is ignored."""
    first, *rest = _pattern(pattern)
    if not rest:
        return bool(first.fullmatch(name))
    found = first.match(name)
    for piece in rest[:-1]:
        found = found and piece.search(name, found.end())
    tail = len(name) - len(pattern.rpartition("*")[2])
    return bool(found and tail >= found.end() and rest[-1].fullmatch(name, tail))


def apply_overrides(products: Sequence[Product], project: Project) -> None:
    """An override of a whole, such as a roof or an assembly, reaches its parts too."""
    known = {product.id for product in products}
    for number, override in enumerate(project.settings(IfcSettings).override, 1):
        ids = [override.id] if isinstance(override.id, str) else override.id or []
        remedy = "`naejin inspect --json` lists each element's GlobalIds."
        for missing in (key for key in ids if key not in known):
            cause = f"the model has no product with GlobalId '{missing}'"
            raise project.error(f"ifc.override.{number}.id", cause, remedy)
        chosen = [p for p in products if _selects(override, set(ids), p)]
        if not chosen:
            remedy = "A pattern must match the whole name: put * before and after a part of it."
            raise project.error(f"ifc.override.{number}", "this selects nothing", remedy)
        for product in (*chosen, *(part for whole in chosen for part in whole.children)):
            product.override = product.override.model_copy(update=override.values())


def _selects(override: Override, ids: set[str], product: Product) -> bool:
    if ids and product.id not in ids:
        return False
    if override.name and not matches(override.name, product.name):
        return False
    kinds = (product.entity.is_a(), product.family, product.type_name)
    return not override.type or any(matches(override.type, kind) for kind in kinds)
