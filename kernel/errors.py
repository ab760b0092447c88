"""The two failures that users are told about in plain words."""

from pathlib import Path

from naejin.kernel.text import Text


class InputError(Exception):
    """Bad input. `place` is a line number, or words such as "sheet Columns, cell C4"."""

    def __init__(self, file: Path | str, place: int | str | None, cause: str, remedy: str) -> None:
        super().__init__(file, place, cause, remedy)
        self.file = str(file)
        self.place = f"line {place}" if isinstance(place, int) else place
        self.cause = cause
        self.remedy = remedy

    def __str__(self) -> str:
        where = ", ".join(part for part in (self.file, self.place) if part)
        return f"{where}: {self.cause.rstrip('.')}. {self.remedy}"


class AnalysisError(Exception):
    """The model cannot be solved as it stands. An evaluation reports it as `incomplete`."""

    def __init__(self, reason: Text) -> None:
        super().__init__(reason)
        self.reason = reason
