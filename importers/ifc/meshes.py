"""Triangle meshes of products, in millimetres."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import ifcopenshell
import ifcopenshell.geom
import numpy as np
from numpy.typing import NDArray

from naejin.kernel.context import Progress
from naejin.kernel.units import Array

_THREADED_FROM = 2000  # products; fewer are not worth the threads
_PLAIN_PROFILES = ("IfcRectangleProfileDef", "IfcArbitraryClosedProfileDef")


@dataclass(eq=False)
class Mesh:
    vertices: Array
    triangles: NDArray[np.int32]
    y_axis: Array  # of the product's own placement, along which a wall's layers are listed

    @cached_property
    def corners(self) -> Array:
        return self.vertices[self.triangles]

    @cached_property
    def _faces(self) -> tuple[Array, Array, float, bool]:
        corners = self.corners - self.vertices[0]
        a, b = corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]
        vectors = (a[:, [1, 2, 0]] * b[:, [2, 0, 1]] - a[:, [2, 0, 1]] * b[:, [1, 2, 0]]) / 2
        areas = np.sqrt((vectors * vectors).sum(axis=1))
        volume = float((corners[:, 0] * vectors).sum()) / 3
        closed = bool(np.abs(vectors.sum(axis=0)).max() <= 1e-3 * areas.sum())
        outward = vectors / np.maximum(areas, 1e-9)[:, None] * (-1.0 if volume < 0 else 1.0)
        return outward, areas, abs(volume), closed

    @property
    def normals(self) -> Array:
        return self._faces[0]

    @property
    def areas(self) -> Array:
        return self._faces[1]

    @property
    def volume(self) -> float:
        """Zero where the surface is not closed."""
        return self._faces[2] if self._faces[3] else 0.0

    @cached_property
    def low(self) -> list[float]:
        return list(self.vertices.min(axis=0).tolist())

    @cached_property
    def high(self) -> list[float]:
        return list(self.vertices.max(axis=0).tolist())

    @property
    def size(self) -> list[float]:
        return [high - low for low, high in zip(self.low, self.high, strict=True)]

    def pieces(self) -> list[Mesh]:
        """The separate solids that it is made of."""
        from scipy.sparse import coo_array, csgraph

        count, (a, b, c) = len(self.vertices), self.triangles.T
        edges = coo_array((np.ones(2 * len(a)), (np.r_[a, a], np.r_[b, c])), shape=(count, count))
        owners = csgraph.connected_components(edges, directed=False)[1][a]
        found = []
        for owner in np.unique(owners):
            used, corners = np.unique(self.triangles[owners == owner], return_inverse=True)
            triangles = corners.reshape(-1, 3).astype(np.int32)
            found.append(Mesh(self.vertices[used], triangles, self.y_axis))
        return found


def body_items(entity: Any) -> list[Any]:
    """The items of a product's body, with mapped ones followed."""
    shape = entity.Representation
    items: list[Any] = []
    for view in shape.Representations or () if shape else ():
        if view.RepresentationIdentifier in ("Body", "Facetation", "Body-FallBack", None):
            items += view.Items or ()
    found = []
    for _ in range(8):  # mapped items may nest, but a broken file may loop
        mapped = [item for item in items if item.is_a() == "IfcMappedItem"]
        found += [item for item in items if item.is_a() != "IfcMappedItem"]
        items = [i for item in mapped for i in item.MappingSource.MappedRepresentation.Items]
    return found


def mesh_products(model: Any, entities: Sequence[Any], progress: Progress) -> dict[int, Mesh]:
    """By entity number. A product that cannot be meshed is absent.

    Manifold is ten times as fast as Open CASCADE, but it gets openings, clipping and arcs wrong
    without saying so. It is therefore given only solids that have none of these.
    """
    meshes: dict[int, Mesh] = {}
    for library, wanted in (("manifold", filter(_is_plain, entities)), ("opencascade", entities)):
        for number, mesh in _meshed(model, [e for e in wanted if e.id() not in meshes], library):
            if library == "opencascade" or mesh.volume > 0:
                meshes[number] = mesh
                progress("Meshing", len(meshes), len(entities))
    progress("Meshing", len(entities), len(entities))
    ifcopenshell.get_log()  # empties it: failures are found by counting
    return meshes


def _is_plain(entity: Any) -> bool:
    try:
        return not getattr(entity, "HasOpenings", ()) and all(map(_plain, body_items(entity)))
    except (AttributeError, TypeError):
        return False


def _plain(item: Any) -> bool:
    kind = item.is_a()
    if kind != "IfcExtrudedAreaSolid":
        return kind in ("IfcFacetedBrep", "IfcTriangulatedFaceSet", "IfcPolygonalFaceSet")
    profile = item.SweptArea
    if profile.is_a() != "IfcArbitraryClosedProfileDef":
        return profile.is_a() in _PLAIN_PROFILES
    curve = profile.OuterCurve
    return curve.is_a() == "IfcPolyline" or (
        curve.is_a() == "IfcIndexedPolyCurve"
        and all(segment.is_a() == "IfcLineIndex" for segment in curve.Segments or ())
    )


def _meshed(model: Any, entities: Sequence[Any], library: str) -> Iterator[tuple[int, Mesh]]:
    if not entities:
        return
    settings = ifcopenshell.geom.settings()
    settings.set("no-normals", True)
    threads = min(os.cpu_count() or 1, 8) if len(entities) >= _THREADED_FROM else 1
    try:
        shapes = ifcopenshell.geom.iterator(
            settings, model, threads, include=list(entities), geometry_library=library
        )
        more = shapes.initialize()
    except RuntimeError:  # an older ifcopenshell has no Manifold
        return
    while more:
        shape = shapes.get()
        geometry = shape.geometry
        local = np.frombuffer(geometry.verts_buffer, dtype=np.float64).reshape(-1, 3)
        triangles = np.frombuffer(geometry.faces_buffer, dtype=np.int32).reshape(-1, 3)
        matrix = np.array(shape.transformation.matrix).reshape(4, 4)
        vertices = (local @ matrix[:3, :3] + matrix[3, :3]) * 1e3
        if len(triangles) and np.isfinite(vertices).all():
            yield shape.id, Mesh(vertices, triangles, matrix[1, :3])
        more = shapes.next()
