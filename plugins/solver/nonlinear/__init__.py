"""Pushover and time history of a building with hinges. Knows mechanics and nothing of any code.

    model = NonlinearModel(building, hinges, {"D": 1.0, "L": 0.25})
    curve = model.pushover(forces, target=200.0)
    peaks = model.time_history(ground, 0.01, Damping.rayleigh(0.03, 0.6, 0.15))

The names load on first use, so that importing this package is cheap.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from naejin.plugins.solver.nonlinear.envelopes import Energy, Envelope, History
    from naejin.plugins.solver.nonlinear.model import NonlinearModel
    from naejin.plugins.solver.nonlinear.newmark import Damping
    from naejin.plugins.solver.nonlinear.pushover import Pushover, Snapshot
    from naejin.plugins.solver.nonlinear.states import Ending, State

__all__ = [
    "Damping", "Ending", "Energy", "Envelope", "History", "NonlinearModel", "Pushover", "Snapshot",
    "State",
]  # fmt: skip

_HOMES = {
    "Damping": "newmark", "Ending": "states", "Energy": "envelopes", "Envelope": "envelopes",
    "History": "envelopes", "NonlinearModel": "model", "Pushover": "pushover",
    "Snapshot": "pushover", "State": "states",
}  # fmt: skip


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
