"""Which joints a storey's braces and walls keep from swaying."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

import networkx as nx
import numpy as np

from naejin.kernel.elements import Beam, Brace, Wall
from naejin.kernel.graph import TOUCH
from naejin.kernel.units import Array
from naejin.plugins.systems.steel.framing import STRAIGHT, Framing

_ALONG = 0.7  # the least cosine between bracing and the sway that it stops


class Ties:
    """Bracing holds what concrete floors, struts and triangles of roof members tie to it."""

    def __init__(self, framing: Framing, floors: Iterable[Iterable[str]]) -> None:
        self._framing, building = framing, framing.building
        bodies: nx.Graph[str] = nx.Graph()
        linked = ((k.master, *k.slaves) for k in building.rigid_links if all(k.tied[:2]))
        for joints in (*floors, *linked):
            nx.add_path(bodies, joints)
        groups = ((min(group), group) for group in nx.connected_components(bodies))
        self._body = {joint: name for name, group in groups for joint in group}
        self._struts: dict[str, list[tuple[Array, set[str]]]] = defaultdict(list)
        self._bracing: dict[str, list[tuple[Array, set[str]]]] = defaultdict(list)
        for element in building.elements.values():
            if isinstance(element, Wall) and element.role == "structural":
                heads = self._heads(element.joints)
                self._bracing[element.storey].append((np.array(element.direction), heads))
            elif isinstance(element, Beam | Brace):
                if (size := np.linalg.norm(run := framing.axes[element.id][0][:2])) < 0.1:
                    continue
                if framing.lateral(element):
                    heads = self._heads(framing.line(element).joints)
                    self._bracing[element.storey].append((run / size, heads))
                elif len(ends := self._bodies(element.joints)) > 1:
                    for end in ends:
                        self._struts[end].append((run / size, ends))
        self._held: dict[str, dict[str, list[Array]]] = {}

    def braced(self, storey: str, direction: Array) -> bool:
        """Whether the storey has a brace or wall that way, anywhere."""
        return any(abs(own @ direction) > _ALONG for own, _ in self._bracing[storey])

    def holds(self, storey: str, joint: str, direction: Array) -> bool:
        if storey not in self._held:
            self._held[storey] = self._spread(self._bracing[storey])
        held = self._held[storey].get(self._body.get(joint, joint), [])
        return len(held) > 1 or any(abs(own @ direction) > _ALONG for own in held)

    def _spread(self, bracing: list[tuple[Array, set[str]]]) -> dict[str, list[Array]]:
        """The directions in which each body is held. Two of them hold it in all."""
        held, waiting = defaultdict[str, list[Array]](list), list(bracing)
        while waiting:
            direction, bodies = waiting.pop()
            for body in bodies:
                own = held[body]
                if len(own) < 2 and not any(abs(d @ direction) > STRAIGHT for d in own):
                    own.append(direction)
                    waiting += self._pulled(body, own)
        return held

    def _pulled(self, body: str, held: list[Array]) -> Iterator[tuple[Array, set[str]]]:
        for direction, ends in self._struts[body]:
            if len(held) > 1 or abs(held[0] @ direction) > STRAIGHT:
                yield direction, ends

    def _bodies(self, joints: Iterable[str]) -> set[str]:
        return {self._body.get(joint, joint) for joint in joints}

    def _heads(self, joints: Iterable[str]) -> set[str]:
        """Without its foot, which it does not hold."""
        levels = {joint: self._framing.building.joints[joint].z for joint in joints}
        foot = min(levels.values(), default=0.0)
        return self._bodies(joint for joint, z in levels.items() if z > foot + TOUCH)
