"""Finds the plugins of one run, and names any that misbehave."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from importlib import metadata
from traceback import walk_tb
from typing import Any, TypeVar

import pluggy

from naejin.kernel import hooks
from naejin.kernel.errors import AnalysisError, InputError
from naejin.kernel.hooks import HOOKS, Hooks
from naejin.kernel.systems import System
from naejin.kernel.text import Text

GROUP = "naejin"
FAULTS = (Exception, SystemExit)  # all that a plugin can raise, short of the user's interrupt
T = TypeVar("T")
# Anything else would be passed over in silence, and its checks with it.
_KINDS: dict[str, tuple[type, ...]] = {
    "importers": (hooks.Importer, hooks.Completer),
    "systems": (System,),
    "methods": (hooks.Method, hooks.Study),
    "checks": (hooks.Checker,),
    "calculators": (hooks.Calculator,),
    "exporters": (hooks.Exporter, hooks.Writer),
    "jobs": (hooks.Job, hooks.Verification),
}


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
            except FAULTS as error:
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

    def failed(self, name: str, error: BaseException) -> Text:
        """Records a failure. `name` is a plugin's, or the id of something that one registered."""
        name = self._culprit(name, error)
        detail = f"{type(error).__name__}: {error}"
        failure = Text(f"Plugin {name} failed: {detail}", f"플러그인 {name} 오류: {detail}")
        if failure not in self.failures:
            self.failures.append(failure)
        return failure

    def _culprit(self, name: str, error: BaseException) -> str:
        """A system that raises inside a method is to blame, and not the method."""
        offered = [pair for pairs in self._offers.values() for pair in pairs]
        inside = {id(frame.f_locals.get("self")) for frame, _ in walk_tb(error.__traceback__)}
        suspects = [(p, t) for p, t in offered if isinstance(t, System) and id(t) in inside]
        if name not in self.versions:
            suspects += [(plugin, thing) for plugin, thing in offered if identity(thing) == name]
        for plugin, thing in suspects:
            return plugin if plugin == identity(thing) else f"{plugin} ({identity(thing)})"
        return name

    @contextmanager
    def relying_on(self, name: str, file: object) -> Iterator[None]:
        """For work that nothing else can stand in for, such as reading the model."""
        try:
            yield
        except (InputError, AnalysisError, OSError):
            raise
        except FAULTS as error:
            remedy = "Send this message and the input to the plugin's maker."
            raise InputError(str(file), None, self.failed(name, error).en, remedy) from error

    def offers(self, hook: str) -> list[tuple[str, Any]]:
        """What one hook ("systems") registers, each with its plugin's name. Called once."""
        if hook not in self._offers:
            found: dict[tuple[type, str], tuple[str, Any]] = {}
            # Called one by one, so that a plugin which raises does not take the others with it.
            for implementation in getattr(self._manager.hook, HOOKS[hook]).get_hookimpls():
                plugin = implementation.plugin_name
                try:
                    for thing in implementation.function() or ():
                        _require_kind(hook, thing)
                        shared = len(_KINDS.get(hook, ())) > 1  # each kind has ids of its own
                        key = (type(thing) if shared else object, identity(thing))
                        if key in found:
                            message = f"'{key[1]}' is already registered by {found[key][0]}"
                            self.failed(plugin, ValueError(message))
                        found.setdefault(key, (plugin, thing))
                except FAULTS as error:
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


def expect(answer: object, kind: type[T]) -> T:
    """A plugin's answer, if it is of the right type."""
    if not isinstance(answer, kind):
        raise TypeError(f"it gave {type(answer).__name__} where {kind.__name__} belongs")
    return answer


def _require_kind(hook: str, thing: Any) -> None:
    if hook in _KINDS and not isinstance(thing, _KINDS[hook]):
        names = " or ".join(kind.__name__ for kind in _KINDS[hook])
        raise TypeError(f"{HOOKS[hook]} gave {type(thing).__name__} where {names} belongs")
    if hook in _KINDS and hasattr(thing, "title"):
        expect(thing.title, Text)
