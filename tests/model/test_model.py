import numpy as np
import pytest
from pytest import approx

from geo_es import analyse_hop
from geo_es.model import chordal, plane

R = 6371


def polar(radius, angle):
    return radius * np.exp(1j * angle)


@pytest.mark.parametrize("seed", range(20))
def test_angles_match_a_ray_drawn_point_by_point(seed):
    hop, height, chord = np.random.default_rng(seed).uniform((600, 90, 1), (2100, 130, 200))
    ground = polar(R, hop / 2 / R)
    ray = polar(R + height, 0) - ground
    assert plane.elevation_deg(hop, height) == approx(90 + np.angle(ray / ground, deg=True))
    assert plane.m_factor(plane.elevation_deg(hop, height), height) == approx(abs(ray) / ray.real)
    on_ray = ground + 0.4 * ray
    assert plane.ray_height_km(hop / 2 - np.angle(on_ray) * R, hop, height) == approx(abs(on_ray) - R)

    facet = polar(R + height, np.arcsin(chord / 2 / (R + height)))
    turn = abs(np.angle((facet.conjugate() - facet) / (facet - ground)))
    assert chordal.chordal_m_factor(hop, height, chord) == approx(1 / np.sin(turn / 2))


@pytest.mark.parametrize(
    ("hop", "factors", "tilt"),
    [
        (1000, (4.29, 8.53, 8.12, 6.94), 6.7),
        (1500, (5.29, 10.53, 10.19, 9.21), 5.5),
        (2000, (5.67, 11.30, 11.03, 10.24), 5.1),
    ],
)
def test_the_chordal_table_in_the_docs(hop, factors, tilt):
    results = [analyse_hop(distance_km=hop, chord_km=chord) for chord in (0, 50, 200)]
    assert [results[0].m_factor, *(result.chordal_m_factor for result in results)] == approx(factors, abs=0.005)
    assert results[0].chordal_tilt_deg == approx(tilt, abs=0.05)


def test_the_longest_hop():
    hops = [analyse_hop(elevation_deg=0, height_km=height, foes_mhz=20) for height in (90, 100, 110)]
    assert [hop.chordal_muf_mhz for hop in hops] == approx([240, 228, 217], abs=0.5)
    assert hops[1].distance_km == approx(2243.0, abs=0.05)
    assert hops[1].m_factor == approx(5.71, abs=0.005)


def test_the_trapping_bound_agrees_with_the_modes():
    modes = set()
    for hop, foes, freq in np.random.default_rng(1).uniform((400, 2, 1), (2200, 25, 250), (300, 3)):
        result = analyse_hop(distance_km=hop, foes_mhz=foes, freq_mhz=freq)
        assert result.mode == {1: "plane", 2: "chordal"}.get(result.fewest_reflections, "unexplained")
        modes.add(result.mode)
    assert len(modes) == 3


def test_the_skip_distance_is_where_the_muf_reaches_the_frequency():
    assert analyse_hop(distance_km=plane.skip_distance_km(50, 12, 100), foes_mhz=12).muf_mhz == approx(50)
    assert plane.skip_distance_km(10, 12, 100) == approx(0, abs=1e-6)
    assert np.isnan(plane.skip_distance_km(70, 12, 100))
