"""What plugins are handed while they work."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

from naejin.kernel.systems import System
from naejin.kernel.text import Text

if TYPE_CHECKING:
    from naejin.kernel.building import Building
    from naejin.kernel.checks import Objective
    from naejin.kernel.elements import Element
    from naejin.kernel.project import Project
    from naejin.kernel.registry import Registry

T = TypeVar("T")
Progress: TypeAlias = Callable[[str, int, int], None]  # task, done, total


def silent(task: str, done: int, total: int) -> None:
    """Progress that nobody watches."""


@dataclass(frozen=True)
class Workers:
    """Where independent tasks run: local processes, or the Dask cluster at `scheduler`."""

    count: int | None = None  # None: one for each core
    scheduler: str | None = None


@dataclass(kw_only=True)
class Context:
    project: Project
    registry: Registry
    progress: Progress = silent
    workers: Workers = Workers()
    scratch: Path | None = None  # kept between runs, so that long work can resume
    inputs: list[Path] = field(default_factory=list)

    def reads(self, path: Path) -> Path:
        """Declares an input: it is hashed into the results and never overwritten."""
        if path not in self.inputs:
            self.inputs.append(path)
        return path


@dataclass(kw_only=True)
class Run(Context):
    """The evaluation of one structure."""

    building: Building
    objectives: tuple[Objective, ...]
    assumptions: dict[Text, None] = field(default_factory=dict)
    _memo: dict[Hashable, Any] = field(default_factory=dict, init=False, repr=False)

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "progress": silent, "_memo": {}}

    def assume(self, *assumptions: Text) -> None:
        """Prints each once in the report. Say how the engineer can override it."""
        self.assumptions.update(dict.fromkeys(assumptions))

    def once(self, key: Hashable, compute: Callable[[], T]) -> T:
        """Shares a result between the objectives and procedures of this run."""
        if key not in self._memo:
            self._memo[key] = compute()
        value: T = self._memo[key]
        return value

    def first(self, key: Hashable) -> bool:
        """True the first time that it is asked, for a sheet that several procedures could give."""
        mark = object()
        return self.once(key, lambda: mark) is mark

    def systems(self) -> list[tuple[System, list[Element]]]:
        """Each system with the elements that it claims, those out of scope included."""
        return self.once("systems", self._claims)

    def _claims(self) -> list[tuple[System, list[Element]]]:
        systems = self.registry.all("systems", System).values()
        free = list(self.building.elements.values())
        found = []
        for system in sorted(systems, key=lambda system: (-system.priority, system.id)):
            try:
                claimed = [element for element in free if system.claims(self, element)]
            except (Exception, SystemExit) as error:
                self.registry.failed(system.id, error)
                continue
            if claimed:
                taken = {element.id for element in claimed}
                free = [element for element in free if element.id not in taken]
                found.append((system, claimed))
        return found
