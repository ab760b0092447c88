"""`naejin screen`: finds the buildings, evaluates those that are not done, and ranks them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any, overload

from pydantic import ValidationError

from naejin.kernel.context import Progress, Workers
from naejin.kernel.errors import InputError
from naejin.kernel.files import staged
from naejin.kernel.hooks import Importer
from naejin.kernel.project import explain
from naejin.kernel.registry import Registry
from naejin.kernel.text import Language
from naejin.plugins.parallel import run_tasks
from naejin.plugins.screening.by_areas import screen_rows, with_strays
from naejin.plugins.screening.by_model import Entry, Parcel, entry_for, packed, screen_parcel
from naejin.plugins.screening.defaults import Facts
from naejin.plugins.screening.journal import Journal
from naejin.plugins.screening.ranking import write_ranking
from naejin.plugins.screening.result import Screened, ranked, refused
from naejin.plugins.screening.stock_sheet import read_stock

_TASK = "Screening"
_CRASHED = "Reading or evaluating it ended the worker's process."


@dataclass(frozen=True)
class Request:
    stock: Path
    output: Path
    common: Mapping[str, object]
    encoding: str | None
    language: Language
    workers: Workers
    progress: Progress


def screen(**arguments: Any) -> list[dict[str, Any]]:
    request, year = Request(**arguments), date.today().year
    try:
        Facts.model_validate(request.common)
    except ValidationError as error:
        raise InputError("screen", *explain(Facts, error)) from None
    found = _folder(request, year) if request.stock.is_dir() else _sheet(request, year)
    ranking = ranked(list(found))
    with staged(request.output, [request.stock]) as scratch:
        write_ranking(ranking, request.stock.name, scratch, request.language)
    return [result.public(rank) for rank, result in ranking]


def _sheet(request: Request, year: int) -> Iterator[Screened]:
    """A building here takes less time to evaluate than to look up, so none is journalled."""
    stock = read_stock(request.stock, request.encoding)
    found = []
    for done, (name, rows) in enumerate(stock.items()):
        if done % 200 == 0:
            request.progress(_TASK, done, len(stock))
        found.append(screen_rows(name, rows, request.common, year))
    return with_strays(found, stock)


def _folder(request: Request, year: int) -> Iterator[Screened]:
    journal = Journal(request.output, year)
    waiting: dict[str, Entry] = {}
    found = list(_entries(request))
    total = len(found)
    for entry in found:
        if isinstance(entry, Screened):
            yield entry
            continue
        try:
            key = entry.fingerprint()
        except InputError as error:
            yield refused(entry.project.path.stem, entry.source, error)
            continue
        if key in journal.finished:
            yield journal.finished[key]
        else:
            waiting[key] = entry
    if not total:
        remedy = "Name a folder of project files or models, or a sheet."
        raise InputError(request.stock, None, "the folder holds no building", remedy)
    keys, entries = list(waiting), list(waiting.values())

    def crashed(index: int) -> Screened:
        return refused(entries[index].project.path.stem, entries[index].source, _CRASHED)

    results = run_tasks(screen_parcel, _Parcels(entries), request.workers, crashed)
    for done, (index, result) in enumerate(results, total - len(entries) + 1):
        if not result.refused:
            journal.add(keys[index], result)
        request.progress(_TASK, done, total)
        yield result


def _entries(request: Request) -> Iterator[Entry | Screened]:
    """Each project file, then each model that no project names. Results are passed over."""
    registry, root = Registry(), request.stock
    formats = {x for i in registry.all("importers", Importer).values() for x in i.extensions}
    outputs = {path.parent for path in root.rglob("results.json")} | {request.output}
    paths = [path for path in sorted(root.rglob("*")) if path.is_file()]
    projects = [path for path in paths if path.suffix.lower() == ".toml"]
    models = [
        p
        for p in paths
        if p.suffix.lower() in formats and (p.parent == root or p.parent not in outputs)
    ]
    named: set[Path] = set()
    for path in (*projects, *models):
        if path.resolve() in named:
            continue
        source = path.relative_to(root).as_posix()
        try:
            entry = entry_for(path, source, request.common, request.encoding, registry)
        except InputError as error:
            # Its model must not be screened on assumptions that the project would have corrected.
            named.update(
                model.resolve() for model in models if model.with_suffix("") == path.with_suffix("")
            )
            yield refused(path.stem, source, error)
        else:
            named.update(model.resolve() for model in entry.project.models)
            yield entry


class _Parcels(Sequence[Parcel]):
    """Files are read as their turn comes, so that a large stock is never all in memory."""

    def __init__(self, entries: Sequence[Entry]) -> None:
        self._entries = entries

    def __len__(self) -> int:
        return len(self._entries)

    @overload
    def __getitem__(self, index: int) -> Parcel: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Parcel]: ...
    def __getitem__(self, index: int | slice) -> Parcel | Sequence[Parcel]:
        chosen = self._entries[index]
        return packed(chosen) if isinstance(chosen, Entry) else _Parcels(chosen)
