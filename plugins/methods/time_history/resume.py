"""Runs analyses side by side, and keeps each result, so that an interrupted suite resumes."""

import hashlib
import time
import zlib
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any
from zipfile import BadZipFile

import numpy as np

from naejin.kernel.context import Run
from naejin.kernel.text import Text
from naejin.plugins.guideline.gravity import gravity_factors
from naejin.plugins.methods.linear.effects import Effects
from naejin.plugins.methods.nonlinear.model import HingedModel
from naejin.plugins.methods.nonlinear.settings import NonlinearSettings
from naejin.plugins.methods.time_history.plugin import ID
from naejin.plugins.methods.time_history.shaking import Shaken, Shaking, shake
from naejin.plugins.parallel import run_tasks
from naejin.plugins.solver.nonlinear import Ending

_KEPT_SECONDS = 7 * 24 * 3600  # since a result was last used


def shake_all(run: Run, hinged: HingedModel, tasks: Sequence[Shaking], label: str) -> list[Shaken]:
    folder = run.scratch / ID if run.scratch else None
    files = [folder / f"{_name(run, hinged, task)}.npz" for task in tasks] if folder else []
    done = {k: kept for k, file in enumerate(files) if (kept := _read(file))}
    waiting = [k for k in range(len(tasks)) if k not in done]
    run.progress(label, len(done), len(tasks))
    for at, shaken in run_tasks(shake, [tasks[k] for k in waiting], run.workers):
        done[waiting[at]] = shaken
        if files:
            _write(files[waiting[at]], shaken)
        run.progress(label, len(done), len(tasks))
    with suppress(OSError):
        for file in folder.glob("*.np[zt]") if folder else ():
            if file.stat().st_mtime < time.time() - _KEPT_SECONDS:
                file.unlink()
    return [done[k] for k in range(len(tasks))]


def _name(run: Run, hinged: HingedModel, task: Shaking) -> str:
    """Of all that the result depends on, so that no edit can meet an old one."""

    def of_model() -> bytes:
        parts = (
            sorted(run.registry.versions.items()),
            replace(hinged.model, native=None),
            [replace(hinge, steps=()) for hinge in hinged.hinges],
            gravity_factors(hinged.model, run.project),
            run.project.settings(NonlinearSettings).p_delta,
        )
        return hashlib.sha256(repr(parts).encode()).digest()

    own = repr((task.dt, task.longest_step, task.damping, task.traced)).encode()
    model = run.once(("model digest", hinged), of_model)
    return hashlib.sha256(model + own + task.accelerations.tobytes()).hexdigest()[:32]


def _write(file: Path, shaken: Shaken) -> None:
    """Plain arrays, since a pickle in a shared folder could run code. A full disk costs no run."""
    reason = [shaken.reason.en, shaken.reason.ko] if shaken.reason else []
    values: dict[str, Any] = {**vars(shaken), "ending": shaken.ending.value, "reason": reason}
    values |= vars(values.pop("effects"))
    with suppress(OSError):
        file.parent.mkdir(parents=True, exist_ok=True)
        with (partial := file.with_suffix(".npt")).open("wb") as stream:
            np.savez_compressed(stream, **values)
        partial.replace(file)


def _read(file: Path) -> Shaken | None:
    """None if it is missing or damaged."""
    try:
        with file.open("rb") as stream, np.load(stream) as kept:
            values = {name: kept[name] if kept[name].ndim else kept[name].item() for name in kept}
        effects = Effects(*(values.pop(name) for name in Effects.__dataclass_fields__))
        reason = values.pop("reason").tolist()
        values |= {"ending": Ending(values["ending"]), "reason": Text(*reason) if reason else None}
        file.touch()
        return Shaken(effects=effects, **values)
    except (OSError, ValueError, KeyError, TypeError, EOFError, BadZipFile, zlib.error):
        return None
