"""Finds products, and keeps one that misbehaves from ending the run."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from naejin.kernel.context import Context
from naejin.kernel.hooks import hook
from naejin.kernel.project import suggestion
from naejin.kernel.text import Text
from naejin.plugins.fasteners.modes import OutOfRange

if TYPE_CHECKING:
    from naejin.plugins.fasteners.product import Product

T = TypeVar("T")


def data_products(place: str | Path) -> Callable[[], list["Product"]]:
    """The hook of a package whose products are the .toml files in a folder, or beside a file.

    Write `naejin_fasteners = data_products(__file__)`.
    """

    @hook
    def naejin_fasteners() -> list["Product"]:
        from naejin.plugins.fasteners.product import Product

        folder = Path(place) if Path(place).is_dir() else Path(place).parent
        files = sorted(folder.glob("*.toml"))
        if not files:
            raise FileNotFoundError("the package holds no .toml file; list it as package data")
        return [Product.from_file(file) for file in files]

    return naejin_fasteners


def installed(context: Context) -> dict[str, "Product"]:
    from naejin.plugins.fasteners.product import Product

    found = {}
    for plugin, thing in context.registry.offers("fasteners"):
        if isinstance(thing, Product):
            found[thing.id] = thing
        else:
            context.registry.failed(plugin, TypeError(f"'{thing.id}' is not a Product"))
    return found


def find(context: Context, name: str) -> "Product | Text":
    """An installed product, or the one in a data file; else what is wrong with the name."""
    from naejin.plugins.fasteners.product import Product

    if name.lower().endswith(".toml"):
        return Product.from_file(context.reads(context.project.locate(name)))
    known = installed(context)
    if name in known:
        return known[name]
    failures = context.registry.failures
    return Text(
        " ".join(
            [f"'{name}' is not an installed product.", suggestion(name, known), *map(str, failures)]
        ),
        " ".join(
            [f"'{name}' 제품이 설치되어 있지 않습니다. 설치된 제품: {', '.join(known)}."]
            + [failure.ko for failure in failures]
        ),
    )


def guarded(context: Context, product: "Product", work: Callable[[], T]) -> T | Text:
    """A product that raises is named as a failed plugin. A refusal is no failure, and goes on."""
    try:
        return work()
    except OutOfRange:
        raise
    except (Exception, SystemExit) as error:
        owners = (name for name, thing in context.registry.offers("fasteners") if thing is product)
        context.registry.failed(f"{next(owners, 'fasteners')} (product {product.id})", error)
        detail = f"{type(error).__name__}: {error}"
        return Text(f"Product {product.id} failed: {detail}", f"제품 `{product.id}` 오류: {detail}")


def attempted(context: Context, product: "Product", work: Callable[[], T]) -> T | Text:
    """As `guarded`, where a refusal too is only a reason to print."""
    try:
        return guarded(context, product, work)
    except OutOfRange as refusal:
        return refusal.reason
