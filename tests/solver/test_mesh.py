import numpy as np
import pytest
import shapely
from pytest import approx

from naejin.plugins.solver.mesh import mesh_polygon


@pytest.mark.parametrize("seed", range(30))
def test_a_mesh_fills_any_polygon_and_takes_in_its_joints(seed):
    random = np.random.default_rng(seed)
    angles = (np.arange(12) + random.uniform(0, 0.8, 12)) * 2 * np.pi / 12
    ring = random.uniform(3000, 9000, (12, 1)) * np.column_stack([np.cos(angles), np.sin(angles)])
    hole = np.array([(-900, -800), (700, -600), (100, 900)], float)
    joints = np.array([(1500, 300), (-1400, 1000)]) + random.uniform(-200, 200, (2, 2))
    beams = np.array([(ring[0], ring[5]), (ring[2], ring[9])])[: seed % 3]
    points, cells = mesh_polygon(ring, [hole], np.vstack([ring, joints]), beams, 1000.0)
    parts = shapely.polygons(points[cells])
    area = shapely.Polygon(ring, [hole]).area
    assert shapely.area(parts).sum() == approx(area, rel=1e-4)
    assert shapely.union_all(parts).area == approx(area, rel=1e-4)
    assert shapely.is_ccw(shapely.get_exterior_ring(parts)).all()
    used = points[np.unique(cells)]
    assert np.linalg.norm(used[:, None] - joints, axis=2).min(axis=0).max() < 5
