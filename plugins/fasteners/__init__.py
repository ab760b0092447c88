"""Cladding fasteners. These are the names that a vendor may import; they load on first use."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from naejin.plugins.fasteners.anchors import Anchor, Concrete, anchor_modes
    from naejin.plugins.fasteners.assessment import allowable_weight, assess
    from naejin.plugins.fasteners.catalogue import data_products
    from naejin.plugins.fasteners.installation import Installation
    from naejin.plugins.fasteners.modes import Forces, Mode, OutOfRange
    from naejin.plugins.fasteners.product import Product
    from naejin.plugins.fasteners.steel import Plate, Rod

__all__ = [
    "Anchor", "Concrete", "Forces", "Installation", "Mode", "OutOfRange", "Plate", "Product", "Rod",
    "allowable_weight", "anchor_modes", "assess", "data_products",
]  # fmt: skip

_HOMES = {
    "anchors": ("Anchor", "Concrete", "anchor_modes"),
    "assessment": ("allowable_weight", "assess"),
    "catalogue": ("data_products",),
    "installation": ("Installation",),
    "modes": ("Forces", "Mode", "OutOfRange"),
    "product": ("Product",),
    "steel": ("Plate", "Rod"),
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
