"""The preliminary evaluation of a project or a model, on a worker that has none of its files."""

import hashlib
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from naejin.kernel.api import open_project
from naejin.kernel.context import Context, Workers
from naejin.kernel.errors import InputError
from naejin.kernel.files import read_bytes
from naejin.kernel.project import BuildingSettings, EvaluationSettings, Project
from naejin.kernel.registry import Registry
from naejin.kernel.results import Evaluation
from naejin.kernel.run import evaluate_building, start_run
from naejin.kernel.text import Text
from naejin.plugins.guideline.settings import MaterialSettings, Site, SiteSettings
from naejin.plugins.guideline.structure import infer_structure
from naejin.plugins.screening.defaults import completed
from naejin.plugins.screening.result import Screened, refused


@dataclass(frozen=True)
class Entry:
    source: str
    project: Project
    notes: Sequence[Text] = ()

    @property
    def files(self) -> list[Path]:
        schedule = self.project.building.schedule
        return [*self.project.models, *([self.project.locate(schedule)] if schedule else [])]

    def fingerprint(self) -> str:
        digest = hashlib.sha256(repr((self.source, self.project.tables, self.notes)).encode())
        for path in self.files:
            digest.update(hashlib.sha256(read_bytes(path)).digest())
        return digest.hexdigest()


@dataclass(frozen=True)
class Parcel:
    entry: Entry
    contents: Sequence[bytes]  # of the entry's files


def entry_for(
    path: Path, source: str, common: Mapping[str, object], encoding: str | None, registry: Registry
) -> Entry:
    """A project speaks for itself. A bare model takes the common facts, or the worst ones."""
    project = open_project(path, encoding=encoding, registry=registry).project
    notes: list[Text] = []
    if not project.text:
        facts, notes = completed({}, common)
        about = facts.model_dump(include={"built", "grade", "structure"})
        project = project.changed(BuildingSettings, **about)
        project = project.changed(SiteSettings, **facts.model_dump(include=set(Site.model_fields)))
        project = project.changed(MaterialSettings, condition=facts.condition)
    return Entry(source, project.changed(EvaluationSettings, procedures=["preliminary"]), notes)


def packed(entry: Entry) -> Parcel:
    return Parcel(entry, [read_bytes(path) for path in entry.files])


def screen_parcel(parcel: Parcel) -> Screened:
    entry = parcel.entry
    with tempfile.TemporaryDirectory() as folder:
        copies = [Path(folder, str(k), path.name) for k, path in enumerate(entry.files)]
        for copy, content in zip(copies, parcel.contents, strict=True):
            copy.parent.mkdir()
            copy.write_bytes(content)
        count = len(entry.project.models)
        project = entry.project.changed(
            BuildingSettings,
            model=[str(copy) for copy in copies[:count]],
            schedule=str(copies[count]) if copies[count:] else None,
        )
        try:
            context = Context(project=project, registry=Registry(), workers=Workers(1))
            return _summary(entry, evaluate_building(start_run(context)))
        except Exception as error:
            cause = str(error) if isinstance(error, InputError) else repr(error)
            for copy, path in zip(copies, entry.files, strict=True):
                cause = cause.replace(str(copy), str(path))
            return refused(
                entry.project.building.name or entry.project.path.stem, entry.source, cause
            )


def _summary(entry: Entry, evaluation: Evaluation) -> Screened:
    building, about = evaluation.building, entry.project.building
    undecided = evaluation.judgement.reasons if evaluation.verdict == "incomplete" else ()
    found = Screened(
        name=building.name,
        source=entry.source,
        verdict=evaluation.verdict.value,
        built=about.built,
        structure=about.structure or infer_structure(building),
        grade=about.grade,
        storeys=sum(not storey.below_ground for storey in building.storeys),
        notes=[*entry.notes, *undecided],
    )
    rated = [c for c in evaluation.checks if c.check == "storey-dcr" and c.ratio is not None]
    if not rated:
        return found
    worst = max(rated, key=lambda check: check.ratio or 0.0)
    return replace(
        found,
        ratio=worst.ratio,
        dcr=worst.demand,
        return_period=worst.objective.return_period if worst.objective else None,
        storey=worst.storey,
        direction=worst.direction,
        level=None if worst.achieved == "none" else worst.achieved,
    )
