"""The quick view verdict against the plain one: many station positions, each solved on the ellipsoid."""

import itertools

import numpy as np
import pytest
from pyproj import Geod

from geo_es import analyse_path, check_pairs
from geo_es.analysis.views.checks import check_views
from geo_es.analysis.views.network import Network
from geo_es.analysis.views.reflections import find_reflections
from geo_es.earth.locator import locator_areas, locator_at
from geo_es.earth.paths import Paths
from geo_es.model.view import IN, OUT, POSSIBLE
from geo_es.radio.stations import Ionosonde
from geo_es.readers.stations import ionosondes

GEOD = Geod(ellps="WGS84")
GRID = np.array(list(itertools.product(np.linspace(-1, 1, 7), repeat=4))).T
UNIFORM = np.random.default_rng(0).uniform(-1, 1, (4, 20_000))


def plain_points(a, b, fraction, at):
    lon, lat = a.lon_deg + at[1] * a.half_lon_deg, a.lat_deg + at[0] * a.half_lat_deg
    bearing, _, metres = GEOD.inv(lon, lat, b.lon_deg + at[3] * b.half_lon_deg, b.lat_deg + at[2] * b.half_lat_deg)
    return GEOD.fwd(lon, lat, bearing, metres * fraction)[:2]


def offsets_km(points, lon, lat):
    return GEOD.inv(*points, np.full(len(points[0]), lon), np.full(len(points[0]), lat))[2] / 1000


def in_space_km(lon, lat):
    lon, lat = np.radians(lon), np.radians(lat)
    normal_km = GEOD.a / 1000 / np.sqrt(1 - GEOD.es * np.sin(lat) ** 2)
    return normal_km * np.array([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), (1 - GEOD.es) * np.sin(lat)])


def chords_km(points, lon, lat):
    """At a rim's 100 km the chord is 1 m shorter than the geodesic, and far quicker to find."""
    return np.linalg.norm(in_space_km(*points).T - in_space_km(lon, lat), axis=1)


def extreme_offset_km(a, b, fraction, grid_points, site, sign):
    """Return the least offset, or the greatest if `sign` is -1, from finer grids about the grid's best."""
    best = GRID[:, [(sign * chords_km(grid_points, *site)).argmin()]]
    for step in (1 / 2, 1 / 6):
        finer = (best + GRID * step).clip(-1, 1)
        offsets = sign * chords_km(plain_points(a, b, fraction, finer), *site)
        best = finer[:, [offsets.argmin()]]
    return sign * offsets.min()


def random_ends(seed):
    random = np.random.default_rng(seed)
    lat, lon = random.uniform(-75, 75), random.uniform(-180, 180)
    far_lon, far_lat, _ = GEOD.fwd(lon, lat, random.uniform(0, 360), random.choice([6e5, 1.5e6, 2e6, 4e6, 9e6]))
    return locator_at(lat, lon, random.choice([4, 4, 6])), locator_at(far_lat, far_lon, random.choice([4, 4, 6]))


@pytest.mark.parametrize(
    "ends", [*map(random_ends, range(24)), ("JO21", "JN25"), ("JR09", "JQ05"), ("IO91", "RE78"), ("RJ90", "AJ50")]
)
def test_verdict_and_share_for_stations_placed_round_the_rim(ends):
    paths = Paths.between(*(locator_areas([end]) for end in ends))
    point = find_reflections(paths, 100.0)[:1]
    a, b = paths.a.area(0), paths.b.area(0)
    extremes, cloud = (plain_points(a, b, point.fraction[0], at) for at in (GRID, UNIFORM))
    # Rings through the outermost positions, just inside and just outside, are the hardest cases.
    sites = []
    for bearing in (10, 100, 225, 290):
        pole_lon, pole_lat, _ = GEOD.fwd(point.lon_deg[0], point.lat_deg[0], bearing, 150_000)
        order = np.argsort(offsets_km(extremes, pole_lon, pole_lat))
        for at, km in ((order[0], 99.7), (order[0], 100.3), (order[-1], 99.7), (order[len(order) // 2], 100)):
            start = extremes[0][at], extremes[1][at]
            sites.append(GEOD.fwd(*start, GEOD.inv(*start, pole_lon, pole_lat)[0], km * 1000)[:2])
    network = Network(tuple(Ionosonde(str(n), "", lat, lon) for n, (lon, lat) in enumerate(sites)))
    seen = check_views(paths, point, network)
    verdicts = dict(zip(seen.station, zip(seen.view, seen.share, strict=True), strict=True))
    for station, site in enumerate(sites):
        view, share = verdicts.get(station, (OUT, 0))
        least, most = (extreme_offset_km(a, b, point.fraction[0], extremes, site, sign) for sign in (1, -1))
        if min(abs(least - 100), abs(most - 100)) > 0.1:
            assert view == (IN if most <= 100 else OUT if least > 100 else POSSIBLE)
        assert share == pytest.approx((chords_km(cloud, *site) <= 100).mean(), abs=0.03)


def test_arrays_find_the_witness_that_a_search_of_every_ionosonde_does():
    random = np.random.default_rng(5)
    ends = [[locator_at(*random.uniform((40, -5), (52, 18)), 12) for _ in range(400)] for _ in "ab"]
    result = check_pairs(*ends, 50)
    stations = [station for station in ionosondes() if station.site != "Rome" or station.code == "RO041"]
    sites = np.array([(station.lon_deg, station.lat_deg) for station in stations]).T
    running = np.array([station.status == "running" for station in stations])
    for row in range(400):
        offsets = offsets_km(sites, result["lon_deg"][row], result["lat_deg"][row])
        sees = offsets <= 100
        pool = sees & running if (sees & running).any() else sees if sees.any() else running
        assert result["offset_km"][row] == pytest.approx(offsets[pool].min(), abs=1e-6)
        assert result["view"][row] == ("in" if sees.any() else "out")
    assert 10 < (result["view"] == "in").sum() < 390


def test_a_long_array_keeps_its_order_across_threads():
    result = check_pairs(["QE38eu"] * 40_000 + ["IO91wm"], ["QG62lp"] * 40_000 + ["FN42"], 50)
    assert result["hops"][[0, 39_999, 40_000]].tolist() == [1, 1, 3]


def test_coarse_locators_of_the_case_study():
    camden, canberra = analyse_path("QE38", "QG62", height_km=92).reflections[0].ionosondes[:2]
    assert (camden.name, camden.view, canberra.name, canberra.view) == ("Camden", "possible", "Canberra", "possible")
    assert (camden.share_in_view, canberra.share_in_view) == pytest.approx((0.73, 0.05), abs=0.03)
