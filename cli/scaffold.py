"""Writes a new plugin package from the templates."""

import re
from importlib.resources import files
from pathlib import Path
from string import Template

from naejin.kernel.errors import InputError
from naejin.kernel.files import staged
from naejin.kernel.registry import Registry, identity


def write_package(given: str, kind: str, parent: Path) -> tuple[Path, list[str]]:
    """The package's folder, and its files with the one to edit first."""
    name, folder = _name(given), parent / given
    if folder.exists() and (folder.is_file() or any(folder.iterdir())):
        raise InputError(folder, None, "this already exists", "Choose another name or folder.")
    package = "naejin_" + name.replace("-", "_")
    module, texts = f"src/{package}/__init__.py", {}
    if kind == "product":
        data = (files("naejin.plugins.fasteners") / "template.toml").read_text("utf-8")
        texts[f"src/{package}/{name}.toml"] = data.replace('"my-product"', f'"{name}"')
    templates = {
        module: f"{kind}.py",
        f"tests/test_{kind}.py": f"test_{kind}.py",
        "pyproject.toml": "pyproject.toml",
        "README.md": "README.md",
    }
    to_edit = next(iter(texts), module)
    for path, template in templates.items():
        text = (files("naejin.cli") / "templates" / f"{template}.template").read_text("utf-8")
        texts[path] = Template(text).substitute(name=name, package=package, to_edit=to_edit)
    with staged(folder) as scratch:
        for path, text in texts.items():
            (scratch / path).parent.mkdir(parents=True, exist_ok=True)
            (scratch / path).write_text(text, "utf-8")
    return folder, list(texts)


def _name(given: str) -> str:
    """The plugin's name, which is also the id of its product or check."""
    name = given.lower().replace("_", "-").removeprefix("naejin-")
    if not re.fullmatch(r"[a-z][a-z0-9]*(-[a-z0-9]+)*", name):
        remedy = "Use Latin letters, digits and hyphens, starting with a letter: acme-bracket."
        raise InputError("plugins new", None, f"'{given}' cannot name a package", remedy)
    registry = Registry()
    offers = (pair for hook in ("checks", "methods", "fasteners") for pair in registry.offers(hook))
    if name in {*registry.versions, *(identity(thing) for _, thing in offers)}:
        raise InputError("plugins new", None, f"'{name}' is already installed", "Choose another.")
    return name
