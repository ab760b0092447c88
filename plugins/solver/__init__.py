"""Finite elements. Knows mechanics and nothing of any code.

    analysis = Analysis(Structure(building))
    forces = analysis.static(["D", "L"]).section_forces(["C1"])
    periods = analysis.modes(12).periods

The names load on first use, so that importing this package is cheap.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from naejin.plugins.solver.analysis import Analysis
    from naejin.plugins.solver.loading import FloorForces, JointForces
    from naejin.plugins.solver.modes import Modes, cqc, srss
    from naejin.plugins.solver.response import Response
    from naejin.plugins.solver.structure import Structure

__all__ = [
    "Analysis", "FloorForces", "JointForces", "Modes", "Response", "Structure", "cqc", "srss",
]  # fmt: skip

_HOMES = {
    "Analysis": "analysis", "FloorForces": "loading", "JointForces": "loading", "Modes": "modes",
    "Response": "response", "Structure": "structure", "cqc": "modes", "srss": "modes",
}  # fmt: skip


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
