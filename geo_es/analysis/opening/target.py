"""The area that lies opposite home across a cloud: its towns, and its beacons."""

import math
from collections.abc import Iterable

import numpy as np

from geo_es.analysis.opening.result import TargetBeacon
from geo_es.earth.geodesic import MEAN_RADIUS_KM, inverse, unit_vector
from geo_es.earth.locator import locator_areas
from geo_es.model.bands import VHF, band_name
from geo_es.places import Point
from geo_es.radio.stations import STATUSES
from geo_es.readers.towns import town_of, towns_between
from geo_es.records.beacons.listed import BeaconList

TARGET_RADIUS_KM = 250.0
_MOST_TOWNS, _MOST_BEACONS_TO_TRY = 3, 5
# So that the names tell the area's extent, and are not all of one city.
_TOWNS_APART_KM = 80.0


def towns_around(target: Point) -> tuple[str, ...]:
    """Return the area's largest towns, the largest first. At sea there may be none."""
    reach_deg = math.degrees(TARGET_RADIUS_KM / MEAN_RADIUS_KM)
    towns = towns_between(target.lat_deg - reach_deg, target.lat_deg + reach_deg)
    verticals = unit_vector(towns["lat_deg"], towns["lon_deg"])
    from_target_km = MEAN_RADIUS_KM * np.linalg.norm(verticals.T - unit_vector(target.lat_deg, target.lon_deg), axis=1)
    rows = np.flatnonzero((from_target_km <= TARGET_RADIUS_KM) & ~towns["is_suburb"])
    names: list[str] = []
    while len(rows) and len(names) < _MOST_TOWNS:
        largest = rows[towns["population"][rows].argmax()]
        names.append(town_of(towns[largest]).name)
        apart_km = MEAN_RADIUS_KM * np.linalg.norm(verticals.T[rows] - verticals.T[largest], axis=1)
        rows = rows[apart_km > _TOWNS_APART_KM]
    return tuple(names)


def beacons_around(lat_deg: float, lon_deg: float, beacons: BeaconList, muf_mhz: float = 0.0) -> list[TargetBeacon]:
    """Return the area's beacons that may be on the air: those under the MUF first, and then the nearest."""
    entries = [beacon for beacon in beacons.beacons if beacon.status != "off" and VHF.holds(beacon.freq_mhz)]
    squares = locator_areas([entry.locator for entry in entries])
    apart_km = inverse(lat_deg, lon_deg, squares.lat_deg, squares.lon_deg).distance_km
    near = [
        TargetBeacon(b.callsign, b.freq_mhz, b.locator, km, b.freq_mhz <= muf_mhz, b.status, b.as_of or None)
        for b, km in zip(entries, apart_km.tolist(), strict=True)
        if km <= TARGET_RADIUS_KM
    ]
    return sorted(near, key=lambda beacon: (not beacon.below_muf, beacon.from_target_km))


def worth_trying(beacons: Iterable[TargetBeacon], band: str) -> tuple[TargetBeacon, ...]:
    """Return a few on the band. If it has none, those on the highest band that the report proves will do."""
    built = [beacon for beacon in beacons if beacon.status != "planned"]
    if not any(band_name(beacon.freq_mhz) == band for beacon in built):
        built = [beacon for beacon in built if beacon.below_muf]
        band = band_name(max((beacon.freq_mhz for beacon in built), default=0.0))
    on_band = [beacon for beacon in built if band_name(beacon.freq_mhz) == band]
    on_band.sort(key=lambda beacon: (STATUSES.index(beacon.status), beacon.from_target_km))
    return tuple(on_band[:_MOST_BEACONS_TO_TRY])
