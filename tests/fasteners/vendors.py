"""Products as a vendor's plugin would offer them."""

from importlib.resources import files
from pathlib import Path
from types import SimpleNamespace

from naejin.kernel.hooks import hook
from naejin.kernel.registry import Registry
from naejin.plugins.fasteners import Product

TEMPLATE = Path(str(files("naejin.plugins.fasteners") / "template.toml"))


class Raising(Product):
    def modes(self, at, forces):
        raise ZeroDivisionError("no lever arm")


def offering(*products):
    return SimpleNamespace(naejin_fasteners=hook(lambda: list(products)))


def registry_with(*products):
    return Registry({"vendor": offering(*products)})
