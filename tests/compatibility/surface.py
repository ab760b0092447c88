"""Every public name, one a line. Run this file to add new ones to the promise."""

import dataclasses
import importlib
import inspect
import runpy
from pathlib import Path

import click

from naejin.cli.main import main
from naejin.importers.schedules.layout import fields_of
from naejin.kernel.hooks import HOOKS, Calculator, Exporter, Method
from naejin.kernel.registry import Registry
from naejin.kernel.systems import System
from naejin.plugins.screening.stock_sheet import COLUMNS

HERE = Path(__file__).parent
PROMISED = HERE / "surface.txt"
WHOLE = (
    "building checks context elements facts hinges hooks loads restraints results sections sheets "
    "systems text"
)
MODULES = {
    **{f"naejin.kernel.{name}": None for name in WHOLE.split()},
    "naejin.kernel": None,
    "naejin.kernel.project": ["Entry", "Project", "Settings"],
    "naejin.kernel.registry": ["Registry"],
    "naejin.plugins.fasteners": None,
    "naejin.plugins.fasteners.testing": ["check_product"],
}


def commands(name, command):
    for option in command.params:
        yield from (f"command {name} {flag}" for flag in option.opts)
    if isinstance(command, click.Group):
        for inner in command.list_commands(None):
            yield f"command {name} {inner}"
            yield from commands(f"{name} {inner}", command.get_command(None, inner))


def python_names(path, names):
    module = importlib.import_module(path)
    own = [n for n, v in vars(module).items() if getattr(v, "__module__", "") == path]
    for name in names or getattr(module, "__all__", own):
        if not name.startswith("_"):
            yield f"python {path}.{name}({', '.join(_members(getattr(module, name)))})"


def _members(thing):
    if inspect.isfunction(thing):
        return list(inspect.signature(thing).parameters)
    if dataclasses.is_dataclass(thing):
        return [field.name for field in dataclasses.fields(thing) if field.init]
    return []


def surface():
    registry = Registry()
    yield from commands("naejin", main)
    yield from (f"hook {name}" for name in HOOKS.values())
    for path, names in MODULES.items():
        yield from python_names(path, names)
    for hook, kind in (("methods", Method), ("systems", System), ("exporters", Exporter)):
        yield f"registered {hook}({', '.join(sorted(registry.all(hook, kind)))})"
    products = sorted(product.id for _, product in registry.offers("fasteners"))
    yield f"registered fasteners({', '.join(products)})"
    for name, calculator in registry.all("calculators", Calculator).items():
        yield f"calc {name}({', '.join(calculator.inputs.model_fields)})"
    for kind, fields in fields_of(registry).items():
        yield f"schedule {kind}({', '.join(sorted(fields))})"
    yield f"stock sheet({', '.join(COLUMNS)})"
    schema = runpy.run_path(str(HERE.parents[1] / "docs" / "generate.py"))["project_schema"]()
    yield from _keys(schema, "", {"properties": schema["properties"]})


def _keys(schema, path, part):
    if "$ref" in part:
        part = schema["$defs"][part["$ref"].rpartition("/")[2]]
    if keys := part.get("properties"):
        yield f"project [{path}]({', '.join(keys)})"
        for key, inner in keys.items():
            yield from _keys(schema, f"{path}.{key}".strip("."), inner)
    for inner in (*part.get("anyOf", ()), part.get("items"), part.get("additionalProperties")):
        if isinstance(inner, dict):
            yield from _keys(schema, path, inner)


def entries(lines):
    """Each name, and each of its members, as a set."""
    found = set()
    for line in lines:
        name, _, members = line.removesuffix(")").partition("(")
        found |= {name, *(f"{name}: {member}" for member in members.split(", ") if member)}
    return found


def promised():
    return PROMISED.read_text(encoding="utf-8").splitlines()


if __name__ == "__main__":
    lines = sorted(set(surface()))
    if lost := entries(promised()) - entries(lines):
        raise SystemExit(f"These were promised, and must stay: {sorted(lost)}")
    PROMISED.write_text("\n".join(lines) + "\n", encoding="utf-8", newline="\n")
