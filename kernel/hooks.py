"""The hooks, and the things that they register.

A plugin is a module named in the entry-point group `naejin`. Each hook returns a list. Import
heavy modules inside the hook or later: every plugin is loaded on every run.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Protocol

import pluggy

if TYPE_CHECKING:
    from pathlib import Path

    from naejin.kernel.building import Building
    from naejin.kernel.checks import Objective
    from naejin.kernel.context import Context, Run
    from naejin.kernel.facts import Field
    from naejin.kernel.project import Entry, Project, Settings
    from naejin.kernel.results import Calculation, Comparison, Evaluation, Judgement, Outcome
    from naejin.kernel.sheets import Sheet
    from naejin.kernel.systems import System
    from naejin.kernel.text import Text

hook = pluggy.HookimplMarker("naejin")
_spec = pluggy.HookspecMarker("naejin")


@dataclass(frozen=True)
class Importer:
    id: str
    extensions: tuple[str, ...]  # lower case, with the dot
    read: Callable[[Sequence[Path], Context], Building]


@dataclass(frozen=True)
class Completer:
    """Adds what the model lacks: the project's edits, the schedule, defaults. Low `order` first."""

    id: str
    order: int
    complete: Callable[[Building, Context], Building]


@dataclass(frozen=True)
class Method:
    """A procedure. Of those that reach a verdict, the one of highest `refinement` decides."""

    id: str
    title: Text
    refinement: int
    evaluate: Callable[[Run], Outcome]
    screening: bool = False


@dataclass(frozen=True)
class Checker:
    """Checks that follow the procedures and join the verdict. None means nothing to check."""

    id: str
    title: Text
    check: Callable[[Run, Sequence[Outcome]], Outcome | None]
    fields: Sequence[Field] = ()  # its columns in the schedule


@dataclass(frozen=True)
class Study:
    """Evaluates changed buildings. It returns the evaluation with variants and sheets added."""

    id: str
    study: Callable[[Run, Evaluation], Evaluation]


class Rules(Protocol):
    """The code of practice: what must be met, and what the outcomes add up to."""

    @property
    def id(self) -> str: ...
    def objectives(self, project: Project) -> Sequence[Objective]: ...
    def prepare(self, run: Run) -> Building: ...
    def sheets(self, run: Run) -> Sequence[Sheet]: ...
    def judge(self, run: Run, outcomes: Sequence[Outcome]) -> Judgement: ...


@dataclass(frozen=True)
class Calculator:
    """`calculate` takes an instance of `inputs`, and raises ValueError outside its range."""

    id: str
    title: Text
    inputs: type[Entry]
    calculate: Callable[[Any, Context], Calculation]


@dataclass(frozen=True)
class Exporter:
    """Writes results into a folder, and returns what it could not carry."""

    id: str
    write: Callable[[Evaluation, Path], Sequence[Text]]
    default: bool = False


@dataclass(frozen=True)
class Writer:
    """Writes a building as a model file, and returns what it could not carry."""

    id: str
    extensions: tuple[str, ...]
    write: Callable[[Building, Path, Project], Sequence[Text]]


@dataclass(frozen=True)
class Verification:
    """Published problems, solved afresh. It is given the folder of ground motions, if any."""

    id: str
    solve: Callable[[Path | None], Iterable[Comparison]]


@dataclass(frozen=True)
class Job:
    """The work behind one of the kernel's functions, such as `analyse`."""

    id: str
    run: Callable[..., Any]


class Fastener(Protocol):
    """A product. `naejin.plugins.fasteners` says what else it provides."""

    @property
    def id(self) -> str: ...


class Hooks:
    @_spec
    def naejin_settings(self) -> Iterable[type[Settings]] | None:
        """Tables of the project file."""

    @_spec
    def naejin_importers(self) -> Iterable[Importer | Completer] | None:
        """What reads a model, or completes it."""

    @_spec
    def naejin_rules(self) -> Iterable[Rules] | None:
        """The code of practice. A run has exactly one."""

    @_spec
    def naejin_systems(self) -> Iterable[System] | None:
        """Structural systems."""

    @_spec
    def naejin_methods(self) -> Iterable[Method | Study] | None:
        """Evaluation procedures, and studies that repeat them."""

    @_spec
    def naejin_checks(self) -> Iterable[Checker] | None:
        """Checks that run after the procedures."""

    @_spec
    def naejin_calculators(self) -> Iterable[Calculator] | None:
        """What `naejin calc` offers."""

    @_spec
    def naejin_fasteners(self) -> Iterable[Fastener] | None:
        """Fastener products."""

    @_spec
    def naejin_exporters(self) -> Iterable[Exporter | Writer] | None:
        """What writes results or models."""

    @_spec
    def naejin_jobs(self) -> Iterable[Job | Verification] | None:
        """Work that is not an evaluation."""


HOOKS: Mapping[str, str] = {
    name.removeprefix("naejin_"): name for name in vars(Hooks) if name.startswith("naejin_")
}
