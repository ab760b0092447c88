"""Naejin's public functions. They load on first use, so that importing this module is cheap."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from naejin.kernel.api import (
        analyse,
        calculate,
        convert,
        evaluate,
        init,
        inspect,
        read,
        screen,
        verify,
    )  # fmt: skip
    from naejin.kernel.context import Workers
    from naejin.kernel.errors import AnalysisError, InputError
    from naejin.kernel.hooks import hook

__all__ = [
    "AnalysisError", "InputError", "Workers", "analyse", "calculate", "convert", "evaluate", "hook",
    "init", "inspect", "read", "screen", "verify",
]  # fmt: skip

_HOMES = {"AnalysisError": "errors", "InputError": "errors", "Workers": "context", "hook": "hooks"}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES.get(name, 'api')}"), name)
