import numpy as np
from geographiclib.geodesic import Geodesic

from geo_es.earth.geodesic import forward, inverse
from geo_es.earth.shapes import range_ring

AWKWARD = [
    (0, 0, 0, 0),
    (90, 0, -90, 0),
    (90, 10, 80, 50),
    (0, 0, 0, 179.9),
    (10, 179.5, 10, -179.5),
    (30, 5, -30, -175),
]


def test_many_paths_and_one_agree_with_it_to_a_millimetre_both_ways():
    ends = np.vstack([np.random.default_rng(1).uniform(-1, 1, (300, 4)) * (90, 180, 90, 180), AWKWARD])
    many = inverse(*ends.T)
    halfway = forward(ends[:, 0], ends[:, 1], many.bearing_deg, many.distance_km / 2)
    assert ((many.bearing_deg >= 0) & (many.bearing_deg < 360)).all()
    for row, pair in enumerate(ends):
        line = Geodesic.WGS84.InverseLine(*pair)
        middle, end = line.Position(line.s13 / 2), line.Position(line.s13)
        assert abs(many.distance_km[row] * 1000 - line.s13) < 1e-3
        assert abs(inverse(*pair).distance_km * 1000 - line.s13) < 1e-3
        assert Geodesic.WGS84.Inverse(middle["lat2"], middle["lon2"], halfway[0][row], halfway[1][row])["s12"] < 1e-3
        if row < 300:
            assert abs((many.back_bearing_deg[row] - end["azi2"]) % 360 - 180) < 1e-8


def test_rings_are_true_range_rings_in_one_piece():
    ring = range_ring(69.6, 179.5, 130)
    assert np.abs(np.diff(ring[:, 0])).max() < 1
    assert np.allclose([Geodesic.WGS84.Inverse(69.6, 179.5, lat, lon)["s12"] for lon, lat in ring], 130_000)


def test_a_ring_round_the_pole_closes_along_the_edge_of_the_map():
    ring = range_ring(85, 0, 1100)
    assert ring[:, 1].max() == 90
    assert (ring[0] == ring[-1]).all()
