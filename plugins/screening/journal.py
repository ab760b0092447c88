"""The buildings that are finished, so that a stopped run can go on."""

import json
from importlib import metadata
from pathlib import Path

from naejin.kernel.errors import InputError
from naejin.plugins.screening.result import Screened, restored


class Journal:
    """One line for each building. A result stands only for the same program, plugins and year."""

    def __init__(self, output: Path, year: int) -> None:
        self._path = output / ".resume" / "screen.jsonl"
        plugins = metadata.entry_points(group="naejin")
        self._era = [year, *sorted({f"{e.dist.name} {e.dist.version}" for e in plugins if e.dist})]
        self.finished: dict[str, Screened] = {}
        lines = self._path.read_bytes().splitlines() if self._path.is_file() else []
        for line in lines:
            try:
                era, key, stored = json.loads(line)
                if era == self._era:
                    self.finished[key] = restored(stored)
            except (ValueError, TypeError, KeyError):
                continue  # a line cut short by the stop

    def add(self, key: str, result: Screened) -> None:
        self.finished[key] = result
        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            with self._path.open("a", encoding="ascii") as file:
                file.write("\n" + json.dumps([self._era, key, result.stored()]))
        except OSError as error:
            cause = f"the folder cannot be written ({error.strerror})"
            raise InputError(
                self._path.parent, None, cause, "Choose another output folder."
            ) from None
