"""The project file: two tables of the kernel's own, and one for each plugin that wants it."""

import difflib
import re
import tomllib
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, ClassVar, Literal, TypeVar, get_args

from pydantic import BaseModel, ConfigDict, Field, ValidationError, field_validator

from naejin.kernel.errors import InputError
from naejin.kernel.files import read_text
from naejin.kernel.registry import FAULTS, Registry
from naejin.kernel.text import Language, Text

FORMAT = 1


class Entry(BaseModel):
    """A table of a project file, or a calculator's inputs. An unknown key is an error."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)

    @field_validator("*", mode="wrap")
    @classmethod
    def _true_is_no_number(cls, given: object, validate: Callable[[object], object]) -> object:
        value = validate(given)
        if isinstance(given, bool) and type(value) in (int, float):
            raise ValueError("Write a number here")
        return value


class Settings(Entry):
    """A top-level table, named by `table`. `init` shows a key's Korean title and description."""

    table: ClassVar[str]


S = TypeVar("S", bound=Settings)


class BuildingSettings(Settings):
    table = "building"
    model: str | list[str] = Field(
        title="모델 파일", description="The model file, or several for one building"
    )
    schedule: str | None = Field(
        None, title="일람표 파일", description="The workbook with bars, materials and loads"
    )
    encoding: str | None = Field(
        None,
        title="모델 파일의 문자 인코딩",
        description="The model's code page, if detection errs",
    )
    name: str | None = Field(None, title="건축물명", description="As the report should print it")
    built: int | None = Field(
        None, ge=1800, le=2200, title="건설연도", description="The year of construction"
    )
    grade: Literal["special", "I", "II"] | None = Field(
        None, title="내진등급", description="The seismic grade"
    )
    structure: Literal["rc", "masonry", "steel"] | None = Field(
        None, title="구조형식", description="Inferred and reported when absent"
    )
    seismic_design: bool = Field(
        False, title="내진설계 적용 여부", description="It was designed for earthquakes"
    )


class EvaluationSettings(Settings):
    table = "evaluation"
    procedures: list[str] = Field(
        ["preliminary"],
        min_length=1,
        title="평가절차",
        description="Such as preliminary, linear-static, linear-dynamic, pushover, time-history",
    )
    objectives: list[int] | None = Field(
        None,
        title="성능목표의 재현주기",
        description="Return periods of the grade's objectives: two or more; all by default",
    )
    year: int | None = Field(
        None, ge=1800, le=2200, title="평가연도", description="For ageing; this year by default"
    )
    language: Language = Field("ko", title="보고서 언어", description="Of the report")
    exports: list[str] = Field(
        [], title="추가 출력 파일", description="Exports beside the default ones"
    )
    out_of_scope: list[str] = Field(
        [],
        title="평가 범위에서 제외할 항목",
        description="Systems left unchecked, such as foundation",
    )
    plugins: list[str] = Field(
        [], title="필수 플러그인", description="Plugins without which the run must not start"
    )


@dataclass(frozen=True)
class Project:
    path: Path  # the project file, or the model where there is none
    tables: Mapping[str, Settings]
    text: str = field(default="", repr=False)

    @property
    def building(self) -> BuildingSettings:
        return self.settings(BuildingSettings)

    @property
    def evaluation(self) -> EvaluationSettings:
        return self.settings(EvaluationSettings)

    @property
    def models(self) -> list[Path]:
        names = self.building.model
        return [self.locate(name) for name in ([names] if isinstance(names, str) else names)]

    def settings(self, kind: type[S]) -> S:
        """A table of the file, or its defaults where the file has none."""
        found = self.tables.get(kind.table)
        if isinstance(found, kind):
            return found
        return _validated(kind, {}, self)

    def changed(self, kind: type[Settings], **values: object) -> "Project":
        table = self.settings(kind).model_copy(update=values)
        return replace(self, tables={**self.tables, kind.table: table})

    def locate(self, name: str) -> Path:
        """A path in the file is relative to it, with either kind of slash."""
        return self.path.parent / name.replace("\\", "/")

    def error(self, key: str, cause: str, remedy: str) -> InputError:
        """Bad input at a dotted key, such as "site.soil" or "edits.walls.2.storey"."""
        line = _line_of(self.text, key.split("."))
        return InputError(self.path, f"line {line}, {key}" if line else key, cause, remedy)


def project_for_model(model: Path) -> Project:
    return Project(model, {"building": BuildingSettings.model_validate({"model": model.name})})


def read_project(
    path: Path, kinds: Iterable[type[Settings]], registry: Registry | None = None
) -> Project:
    """Given the registry, a table whose plugin is broken is named as a failure and not read."""
    text, _ = read_text(path)
    try:
        content = tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        at = re.search(r"\(at line (\d+)", str(error))
        line = int(at[1]) if at else text.count("\n") + 1
        remedy = "Put text in quotes, and write a Windows path with / or in 'single quotes'."
        raise InputError(path, line, f"this is not valid TOML: {error}", remedy) from None
    project = Project(path, {}, text)
    version = content.pop("format", None)
    if version != FORMAT or isinstance(version, bool):
        cause = "the format is not given" if version is None else f"format {version!r} is unknown"
        remedy = f"Begin the file with format = {FORMAT}, or update Naejin if the file is newer."
        raise project.error("format", cause, remedy)
    every: list[type[Settings]] = [BuildingSettings, EvaluationSettings, *kinds]
    known = {kind.table: kind for kind in every}
    for name in [name for name in content if name not in known]:
        if not (registry and registry.failures):
            raise project.error(name, f"'{name}' is not a known table", suggestion(name, known))
        del content[name]
        unread = f"Table [{name}] was not read: no plugin that loaded knows it."
        registry.failures.append(
            Text(unread, f"[{name}] 표는 담당 플러그인이 없어 읽지 못했습니다.")
        )
    content.setdefault("building", {})
    tables = {}
    for name, values in content.items():
        try:
            tables[name] = _validated(known[name], values, project)
        except FAULTS as error:
            if registry is None or isinstance(error, InputError):
                raise
            registry.failed(name, error)
    return replace(project, tables=tables)


def suggestion(word: str, known: Iterable[str]) -> str:
    names = sorted(known)
    nearest = difflib.get_close_matches(word.lower(), names, n=1, cutoff=0.5)
    return f"Did you mean '{nearest[0]}'?" if nearest else f"Use one of: {', '.join(names)}."


def explain(kind: type[BaseModel], error: ValidationError) -> tuple[str, str, str]:
    """The dotted key, cause and remedy of a failed validation. A misspelt key comes first."""
    details = error.errors()
    detail = next((d for d in details if d["type"] == "extra_forbidden"), details[0])
    path, owner = _walk(kind, detail["loc"])
    key = ".".join(path)
    if detail["type"] == "extra_forbidden":
        key = ".".join([*path, name := str(detail["loc"][-1])])
        return key, f"'{name}' is not a known key", suggestion(name, owner.model_fields)
    if detail["type"] == "missing":
        return key, f"'{path[-1]}' is missing", "Add it."
    message = detail["msg"].removeprefix("Value error, ")
    if isinstance(detail["input"], dict):
        return key, message, "Correct these values."
    return key, f"{detail['input']!r} cannot be used", f"{message.rstrip('.')}."


def _validated(kind: type[S], values: object, project: Project) -> S:
    try:
        return kind.model_validate(values)
    except ValidationError as error:
        key, cause, remedy = explain(kind, error)
        raise project.error(f"{kind.table}.{key}".rstrip("."), cause, remedy) from None


def _walk(kind: type[BaseModel], loc: Sequence[int | str]) -> tuple[list[str], type[BaseModel]]:
    """The keys of a location, less pydantic's union labels, and the table that holds the last."""
    path = []
    for part in loc:
        if isinstance(part, int):
            path.append(str(part + 1))
        elif part in kind.model_fields:
            path.append(part)
            kind = _nested(kind.model_fields[part].annotation) or kind
    return path, kind


def _nested(annotation: Any) -> type[BaseModel] | None:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_nested, get_args(annotation))), None)


def _line_of(text: str, keys: Sequence[str]) -> int | None:
    """The line that sets the longest start of a dotted key. Arrays of tables count from 1."""
    best, depth = None, 0
    table: list[str] = []
    counts: dict[tuple[str, ...], int] = {}
    for number, line in enumerate(text.split("\n"), 1):
        if header := re.match(r"\s*(\[\[?)\s*([\w.\- \"]+?)\s*\]", line):
            table = []
            names = [name.strip(' "') for name in header[2].split(".")]
            for index, name in enumerate(names, 1):
                table.append(name)
                if header[1] == "[[" and index == len(names):
                    counts[tuple(table)] = counts.get(tuple(table), 0) + 1
                if tuple(table) in counts:
                    table.append(str(counts[tuple(table)]))
            here = table
        elif key := re.match(r"\s*([\w.\-\"]+)\s*=", line):
            here = [*table, *key[1].replace('"', "").split(".")]
        else:
            continue
        shared = min(len(here), len(keys))
        if shared > depth and here[:shared] == list(keys[:shared]):
            best, depth = number, shared
    return best
