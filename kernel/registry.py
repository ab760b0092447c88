"""Finds the plugins of one run, and names any that misbehave."""

from __future__ import annotations

from collections.abc import Mapping
from importlib import metadata
from typing import Any, TypeVar

import pluggy

from naejin.kernel.hooks import HOOKS, Hooks
from naejin.kernel.text import Text

GROUP = "naejin"
T = TypeVar("T")


class Registry:
    """`extra` adds plugins that are not installed, by name."""

    def __init__(self, extra: Mapping[str, object] | None = None) -> None:
        self.versions: dict[str, str] = {}
        self.failures: list[Text] = []
        self._extra = dict(extra or {})
        self._offers: dict[str, list[tuple[str, Any]]] = {}
        self._manager = pluggy.PluginManager(GROUP)
        self._manager.add_hookspecs(Hooks)
        versions: dict[int, str] = {}
        for entry in sorted(metadata.entry_points(group=GROUP), key=lambda e: (e.name, e.value)):
            if id(entry.dist) not in versions:  # reading a version parses the whole metadata file
                versions[id(entry.dist)] = entry.dist.version if entry.dist else ""
            try:
                self._register(entry.name, entry.load(), versions[id(entry.dist)])
            except (Exception, SystemExit) as error:
                self.failed(entry.name, error)
        for name, plugin in self._extra.items():
            try:
                self._register(name, plugin, "")
            except Exception as error:
                self.failed(name, error)

    def __reduce__(self) -> tuple[Any, ...]:
        # A worker finds its own plugins.
        return Registry, (self._extra,)

    def _register(self, name: str, plugin: object, version: str) -> None:
        if self._manager.has_plugin(name):
            raise ValueError("another plugin has this name")
        for attribute in dir(plugin):
            marked = self._manager.parse_hookimpl_opts(plugin, attribute) is not None
            if (marked or attribute.startswith("naejin_")) and attribute not in HOOKS.values():
                raise ValueError(f"{attribute} is not one of {', '.join(HOOKS.values())}")
            if attribute in HOOKS.values() and not marked:
                raise ValueError(f"{attribute} lacks the @hook decorator")
        try:
            self._manager.register(plugin, name)
        except pluggy.PluginValidationError:
            self._manager.unregister(name=name)
            raise
        self.versions[name] = version

    def failed(self, name: str, error: BaseException) -> None:
        detail = f"{type(error).__name__}: {error}"
        failure = Text(f"Plugin {name} failed: {detail}", f"플러그인 {name} 오류: {detail}")
        if failure not in self.failures:
            self.failures.append(failure)

    def offers(self, hook: str) -> list[tuple[str, Any]]:
        """What one hook ("systems") registers, each with its plugin's name. Called once."""
        if hook not in self._offers:
            found: dict[tuple[type, str], tuple[str, Any]] = {}
            # Called one by one, so that a plugin which raises does not take the others with it.
            for implementation in getattr(self._manager.hook, HOOKS[hook]).get_hookimpls():
                plugin = implementation.plugin_name
                try:
                    for thing in implementation.function() or ():
                        key = (type(thing) if _shared(hook) else object, identity(thing))
                        if key in found:
                            message = f"'{key[1]}' is already registered by {found[key][0]}"
                            self.failed(plugin, ValueError(message))
                        found.setdefault(key, (plugin, thing))
                except Exception as error:
                    self.failed(plugin, error)
            self._offers[hook] = list(found.values())
        return self._offers[hook]

    def all(self, hook: str, kind: type[T]) -> dict[str, T]:
        """The things of one kind that a hook registers, by id."""
        return {identity(t): t for _, t in self.offers(hook) if isinstance(t, kind)}

    def load_everything(self) -> None:
        for hook in HOOKS:
            self.offers(hook)


def identity(thing: Any) -> str:
    return str(getattr(thing, "table", None) or thing.id)


def _shared(hook: str) -> bool:
    """Whether a hook registers two kinds of thing, each with ids of its own."""
    return hook in ("importers", "methods", "exporters", "jobs")
