"""What a reported path means: where the cloud is, how strong, and where to beam from home."""

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from geo_es.analysis.beacon_list import BeaconList
from geo_es.analysis.hop import hop_figures
from geo_es.analysis.path import path_between
from geo_es.analysis.path_result import Point
from geo_es.analysis.places import Place, find_home, find_place
from geo_es.analysis.reflections import Paths, find_reflections, position_grid
from geo_es.earth.geodesic import forward, inverse
from geo_es.earth.locator import locator_areas, locator_at
from geo_es.errors import InputError
from geo_es.model import limits, plane
from geo_es.model.bands import BANDS, MARKER_MHZ, VHF, band_label
from geo_es.model.mode import too_short_for_es

TARGET_RADIUS_KM = 250.0
# Keeps a home at one end of the report from missing the report's own frequency.
_ROUNDING_MHZ = 1e-6


@dataclass(frozen=True)
class BandRing:
    """Stations between the two radii from the cloud can work the point opposite them."""

    band: str
    freq_mhz: float
    inner_km: float
    outer_km: float


@dataclass(frozen=True)
class TargetBeacon:
    callsign: str
    freq_mhz: float
    locator: str
    from_target_km: float
    below_muf: bool
    status: str
    as_of: str | None


@dataclass(frozen=True)
class FromHome:
    """Out of reach, only the bearing and the distance to the cloud are known, and `reason` says why."""

    bearing_deg: float
    cloud_distance_km: float
    reason: str | None = None
    distance_km: float | None = None
    elevation_deg: float | None = None
    muf_mhz: float | None = None
    target_locator: str | None = None
    target: Point | None = None
    open_bands: tuple[str, ...] = ()
    beacons: tuple[TargetBeacon, ...] = ()


@dataclass(frozen=True)
class OpeningResult:
    a: Place
    b: Place
    home: Place | None
    freq_mhz: float
    height_km: float
    distance_km: float
    cloud: Point
    min_foes_mhz: float
    min_foes_range_mhz: tuple[float, float]
    longest_hop_muf_mhz: float
    rings: list[BandRing]
    from_home: FromHome | None
    verdict: str
    notes: list[str]

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)


def analyse_opening(
    a: str | Place,
    b: str | Place,
    freq_mhz: float,
    *,
    home: str | Place | None = None,
    height_km: float = limits.DEFAULT_HEIGHT_KM,
    beacons: BeaconList | None = None,
) -> OpeningResult:
    """Estimate the cloud behind a one-hop report, taking it to be a plane layer."""
    a, b, home = find_place(a), find_place(b), find_home(home) if home else None
    freq_mhz, height_km = limits.FREQUENCY.check(freq_mhz), limits.HEIGHT.check(height_km)
    paths = path_between(a, b)
    distance_km, points = float(paths.distance_km[0]), find_reflections(paths, height_km)
    if len(points) > 1:
        needed_km = np.ceil(plane.lowest_height_km(min(distance_km, 10_000)))
        higher = f"; a layer at {needed_km:.0f} km would make it one" if needed_km <= limits.HEIGHT.highest else ""
        raise InputError(
            f"{a.name} to {b.name} is {distance_km:.0f} km, {len(points)} hops at {height_km:g} km, "
            f"so it does not point to one cloud{higher}"
        )
    cloud = _point(points.lat_deg[0], points.lon_deg[0])
    hop = hop_figures(distance_km, height_km, None, freq_mhz, 0)
    foes_mhz = freq_mhz / hop.m_factor
    low_mhz, high_mhz = _foes_range_mhz(paths, freq_mhz, height_km)
    top_mhz = float(plane.longest_hop_muf_mhz(foes_mhz, height_km))
    horizon_km = float(plane.longest_hop_km(height_km)) / 2
    rings = [
        BandRing(band, mhz, max(0.0, float(plane.skip_distance_km(mhz, foes_mhz, height_km)) / 2), horizon_km)
        for band, mhz in _markers_mhz(freq_mhz).items()
        if mhz < top_mhz
    ]
    from_home = _from_home(home, cloud, foes_mhz, freq_mhz, height_km, beacons or BeaconList()) if home else None
    spread = f" ({low_mhz:.1f} to {high_mhz:.1f} across the squares)" if high_mhz - low_mhz > 0.02 * foes_mhz else ""
    verdict = (
        f"The cloud is over {cloud.locator}, with a foEs of at least {foes_mhz:.1f} MHz{spread}; "
        f"the longest hop through it has a MUF of {top_mhz:.1f} MHz."
    )
    if too_short_for_es(distance_km, height_km, freq_mhz):
        verdict = f"At {distance_km:.0f} km this path is too short to be Es, so do not trust what follows. {verdict}"
    return OpeningResult(
        a=a,
        b=b,
        home=home,
        freq_mhz=freq_mhz,
        height_km=height_km,
        distance_km=distance_km,
        cloud=cloud,
        min_foes_mhz=foes_mhz,
        min_foes_range_mhz=(low_mhz, high_mhz),
        longest_hop_muf_mhz=top_mhz,
        rings=rings,
        from_home=from_home,
        verdict=f"{verdict} {_advice(home, from_home, freq_mhz)}" if home and from_home else verdict,
        notes=hop.notes + a.notes + b.notes + (home.notes if home else []),
    )


def _markers_mhz(reported_mhz: float) -> dict[str, float]:
    """The report proves its own band open, even where it lies below that band's marker."""
    return {
        band: min(mhz, reported_mhz) if BANDS[band].holds(reported_mhz) else mhz for band, mhz in MARKER_MHZ.items()
    }


def _point(lat_deg: Any, lon_deg: Any) -> Point:
    return Point(float(lat_deg), float(lon_deg), locator_at(lat_deg, lon_deg))


def _foes_range_mhz(paths: Paths, freq_mhz: float, height_km: float) -> tuple[float, float]:
    grid = position_grid(5)
    distances_km = inverse(*paths.a.position(grid[0], grid[1]), *paths.b.position(grid[2], grid[3])).distance_km
    foes_mhz = freq_mhz / plane.m_factor(plane.elevation_deg(distances_km, height_km).clip(min=0), height_km)
    return float(foes_mhz.min()), float(foes_mhz.max())


def _from_home(
    home: Place, cloud: Point, foes_mhz: float, reported_mhz: float, height_km: float, beacons: BeaconList
) -> FromHome:
    course = inverse(home.lat_deg, home.lon_deg, cloud.lat_deg, cloud.lon_deg)
    bearing_deg, cloud_km = float(course.bearing_deg), float(course.distance_km)
    horizon_km = plane.longest_hop_km(height_km) / 2
    if cloud_km > horizon_km:
        reason = f"it is {cloud_km:,.0f} km away, below the horizon, which is {horizon_km:,.0f} km off at this height"
        return FromHome(bearing_deg, cloud_km, reason)
    hop = hop_figures(2 * cloud_km, height_km, foes_mhz, None, 0)
    muf_mhz, reach_mhz = foes_mhz * hop.m_factor, foes_mhz * hop.m_factor + _ROUNDING_MHZ
    target = _point(*forward(home.lat_deg, home.lon_deg, bearing_deg, 2 * cloud_km)[:2])
    entries = [beacon for beacon in beacons.beacons if beacon.status != "off" and VHF.holds(beacon.freq_mhz)]
    squares = locator_areas([entry.locator for entry in entries])
    apart_km = inverse(target.lat_deg, target.lon_deg, squares.lat_deg, squares.lon_deg).distance_km
    near = [
        TargetBeacon(b.callsign, b.freq_mhz, b.locator, km, b.freq_mhz <= reach_mhz, b.status, b.as_of or None)
        for b, km in zip(entries, apart_km.tolist(), strict=True)
        if km <= TARGET_RADIUS_KM
    ]
    return FromHome(
        bearing_deg=bearing_deg,
        cloud_distance_km=cloud_km,
        distance_km=2 * cloud_km,
        elevation_deg=hop.elevation_deg,
        muf_mhz=muf_mhz,
        target_locator=target.locator,
        target=target,
        open_bands=tuple(band for band, mhz in _markers_mhz(reported_mhz).items() if mhz <= reach_mhz),
        beacons=tuple(sorted(near, key=lambda beacon: (not beacon.below_muf, beacon.from_target_km))),
    )


def _advice(home: Place, view: FromHome, reported_mhz: float) -> str:
    if view.reason:
        return f"From {home.name} the cloud is out of reach: {view.reason}."
    path = f"{view.bearing_deg:.0f}° for {view.target_locator}, {view.distance_km:,.0f} km away"
    if not view.open_bands and (view.muf_mhz or 0) + _ROUNDING_MHZ < reported_mhz:
        return f"From {home.name} the cloud is too close: the MUF at {path}, is only {view.muf_mhz:.1f} MHz."
    highest = band_label(view.open_bands[-1]) if view.open_bands else f"{reported_mhz:g} MHz"
    return f"From {home.name}, beam {path}: the MUF is {view.muf_mhz:.1f} MHz, enough for {highest}."
