"""What a reported path means: where the cloud is, how strong, and where to beam from home."""

from dataclasses import replace

import numpy as np

from geo_es.analysis.hop.figures import hop_figures
from geo_es.analysis.opening.result import ROUNDING_MHZ, BandRing, FromHome, OpeningResult, ReportedStation
from geo_es.analysis.opening.target import beacons_around, towns_around, worth_trying
from geo_es.analysis.opening.wording import opening_verdict
from geo_es.analysis.views.reflections import find_reflections, path_between, position_grid
from geo_es.earth.geodesic import forward, inverse
from geo_es.earth.paths import Paths
from geo_es.errors import InputError
from geo_es.model import limits, plane
from geo_es.model.bands import BANDS, MARKER_MHZ, band_name
from geo_es.model.refraction import bent_hop_km, lowest_height_km
from geo_es.places import Place, Point, find_home, find_place, point_at
from geo_es.readers.values.typed import typed_frequency_mhz
from geo_es.records.beacons.listed import BeaconList
from geo_es.records.doubts import tropo_reach_km


def analyse_opening(
    a: str | Place,
    b: str | Place,
    freq_mhz: float,
    *,
    home: str | Place | None = None,
    height_km: float = limits.DEFAULT_HEIGHT_KM,
    beacons: BeaconList | None = None,
) -> OpeningResult:
    """Estimate the cloud behind a one-hop report, taking it to be a plane layer.

    Args:
        a: One end of the reported path: anything that `find_place` takes.
        b: Its other end.
        freq_mhz: The frequency of the report, in MHz.
        home: Your own place, to learn where to beam.
        height_km: The height of the Es layer, in km.
        beacons: A list from `read_beacons`; by default ours.
    """
    a, b, home = find_place(a), find_place(b), find_home(home) if home else None
    freq_mhz, height_km = typed_frequency_mhz(freq_mhz), limits.HEIGHT.check(height_km)
    paths = path_between(a, b)
    cloud = _only_cloud(a, b, paths, height_km)
    hop = hop_figures(float(paths.distance_km[0]), height_km, None, freq_mhz, 0)
    foes_mhz = freq_mhz / hop.m_factor
    opening = OpeningResult(
        a=a,
        b=b,
        home=home,
        freq_mhz=freq_mhz,
        height_km=height_km,
        distance_km=hop.distance_km,
        cloud=cloud,
        min_foes_mhz=foes_mhz,
        min_foes_range_mhz=_foes_range_mhz(paths, freq_mhz, height_km),
        longest_hop_muf_mhz=float(plane.longest_hop_muf_mhz(foes_mhz, height_km)),
        rings=_band_rings(foes_mhz, freq_mhz, height_km),
        from_home=None,
        verdict="",
        notes=hop.notes + a.notes + b.notes + (home.notes if home else []),
    )
    if home:
        opening = replace(opening, from_home=_from_home(opening, home, beacons or BeaconList()))
    return replace(opening, verdict=str(opening_verdict(opening)))


def _only_cloud(a: Place, b: Place, paths: Paths, height_km: float) -> Point:
    distance_km, points = float(paths.distance_km[0]), find_reflections(paths, height_km)
    if len(points) == 1:
        return point_at(points.lat_deg[0], points.lon_deg[0])
    needed_km = np.ceil(lowest_height_km(min(distance_km, 10_000)))
    higher = f"; a layer at {needed_km:.0f} km would make it one" if needed_km <= limits.HEIGHT.highest else ""
    raise InputError(
        f"{a.name} to {b.name} is {distance_km:.0f} km, {len(points)} hops at {height_km:g} km, "
        f"so it does not point to one cloud{higher}"
    )


def _band_rings(foes_mhz: float, reported_mhz: float, height_km: float) -> list[BandRing]:
    top_mhz = plane.longest_hop_muf_mhz(foes_mhz, height_km)
    horizon_km = float(plane.longest_hop_km(height_km)) / 2
    return [
        BandRing(band, mhz, max(0.0, float(plane.skip_distance_km(mhz, foes_mhz, height_km)) / 2), horizon_km)
        for band, mhz in _markers_mhz(reported_mhz).items()
        if mhz < top_mhz
    ]


def _markers_mhz(reported_mhz: float) -> dict[str, float]:
    """The report proves its own band open, even where it lies below that band's marker."""
    return {
        band: min(mhz, reported_mhz) if BANDS[band].holds(reported_mhz) else mhz for band, mhz in MARKER_MHZ.items()
    }


def _foes_range_mhz(paths: Paths, freq_mhz: float, height_km: float) -> tuple[float, float]:
    grid = position_grid(5)
    distances_km = inverse(*paths.a.position(grid[0], grid[1]), *paths.b.position(grid[2], grid[3])).distance_km
    foes_mhz = freq_mhz / plane.m_factor(plane.elevation_deg(distances_km, height_km), height_km)
    return float(foes_mhz.min()), float(foes_mhz.max())


def _from_home(opening: OpeningResult, home: Place, beacons: BeaconList) -> FromHome:
    course = inverse(home.lat_deg, home.lon_deg, opening.cloud.lat_deg, opening.cloud.lon_deg)
    bearing_deg, cloud_km = float(course.bearing_deg), float(course.distance_km)
    horizon_km = bent_hop_km(opening.height_km) / 2
    if cloud_km > horizon_km:
        reason = f"it is {cloud_km:,.0f} km away, below the horizon, which is {horizon_km:,.0f} km off at this height"
        return FromHome(bearing_deg, cloud_km, reason)
    hop = hop_figures(2 * cloud_km, opening.height_km, opening.min_foes_mhz, None, 0)
    muf_mhz = opening.min_foes_mhz * hop.m_factor
    reach_mhz = muf_mhz + ROUNDING_MHZ
    open_bands = tuple(band for band, mhz in _markers_mhz(opening.freq_mhz).items() if mhz <= reach_mhz)
    try_band, is_proven = _band_to_try(opening, 2 * cloud_km, reach_mhz, open_bands)
    target = point_at(*forward(home.lat_deg, home.lon_deg, bearing_deg, 2 * cloud_km)[:2])
    near = beacons_around(target.lat_deg, target.lon_deg, beacons, reach_mhz)
    return FromHome(
        bearing_deg=bearing_deg,
        cloud_distance_km=cloud_km,
        distance_km=2 * cloud_km,
        elevation_deg=hop.elevation_deg,
        muf_mhz=muf_mhz,
        target_locator=target.locator,
        target=target,
        open_bands=open_bands,
        beacons=tuple(near),
        try_band=try_band,
        try_band_proven=is_proven,
        try_beacons=worth_trying(near, try_band) if try_band else (),
        target_towns=towns_around(target),
        reported_station=max((_seen_from(home, end) for end in (opening.a, opening.b)), key=lambda e: e.distance_km),
    )


def _band_to_try(
    opening: OpeningResult, hop_km: float, muf_mhz: float, open_bands: tuple[str, ...]
) -> tuple[str | None, bool]:
    """Return the band, and whether the report proves it.

    A report gives only the least foEs, so a MUF that falls short is no reason to leave its band. Only a hop too
    short for Es on that band is.
    """
    if opening.is_too_short:
        return None, False
    reported = band_name(opening.freq_mhz)
    is_proven = reported in open_bands or opening.freq_mhz <= muf_mhz
    if is_proven or hop_km >= tropo_reach_km(opening.freq_mhz):
        return reported, is_proven
    return (open_bands[-1], True) if open_bands else (None, False)


def _seen_from(home: Place, end: Place) -> ReportedStation:
    course = inverse(home.lat_deg, home.lon_deg, end.lat_deg, end.lon_deg)
    return ReportedStation(end.name, end.locator, float(course.bearing_deg), float(course.distance_km))
