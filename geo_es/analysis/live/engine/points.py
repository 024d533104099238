"""Spots as reflection points, each with what it says of the layer and of the bands from home."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from geo_es.arrays import Array, Columns, Numbers
from geo_es.earth.area import Areas
from geo_es.earth.geodesic import MEAN_RADIUS_KM, forward, inverse, unit_vector
from geo_es.earth.locator import locator_areas
from geo_es.earth.paths import Paths
from geo_es.model import plane
from geo_es.model.bands import BANDS, MARKER_MHZ
from geo_es.model.f2 import WIDE_OPEN_TO_MHZ
from geo_es.model.limits import DEFAULT_HEIGHT_KM, NEARBY_KM
from geo_es.places import Place
from geo_es.radio.spot import Spot
from geo_es.records.doubts import LONGEST_HOP_KM, Doubt, mode_doubt, path_doubts, tropo_reach_km

HEIGHT_KM = DEFAULT_HEIGHT_KM
# Somewhat beyond the horizon of the layer, so that a cloud is seen before it drifts within reach.
WATCHED_RADIUS_KM = 1500.0
# A path is evidence of one hop of Es; or of an opening from here beyond one hop; or of tropo, being a little too
# short; or of a wrong dial, being far too long. The rest are kept only if they are of a watched beacon.
ES, FAR, TROPO, WRONG_DIAL, NO_EVIDENCE = range(5)
OWN_RECEIVER, NO_BAND = 0, -1
TROPO_FROM_MHZ = BANDS["fm"].low_mhz

# Stricter than a log's limit on FM: an alert must be surer, and most of the longest tropo there is under this.
_SHORTEST_FM_PATH_KM = 1200.0
_ENHANCED_TROPO_KM = 800.0
_TOO_FAR_ABOVE_6M_KM = 3000.0
# What a radio program shows when it has no radio to ask, with the audio passband above it.
_NO_RADIO_MHZ = (145.0, 145.005)
# Squares leave a path's length, and so its MUF, uncertain by about this much.
_SLACK = 1.02


@dataclass(frozen=True)
class Points(Columns):
    """`sender` and `receiver` are numbers that stand for stations.

    `opens` is the place, among the bands watched, of the highest that the point opens from home, and
    `heard_on` that of the highest at or below its frequency. A FAR path has no one reflection point, so its
    point is its far end.
    """

    spot: Array
    kind: Array
    time_s: Array
    freq_mhz: Array
    sender: Array
    receiver: Array
    is_heard_nearby: Array
    path_km: Array
    doubts: Array
    lat_deg: Array
    lon_deg: Array
    foes_mhz: Array
    bearing_deg: Array
    from_home_km: Array
    opens: Array
    heard_on: Array

    @property
    def square(self) -> Array:
        """Return a number for the four-character square that each point is in."""
        return ((self.lat_deg + 90) // 1 * 180 + (self.lon_deg + 180) // 2).astype(np.int64)

    @property
    def may_be_f2(self) -> Array:
        return self.doubts & Doubt.F2 != 0

    @property
    def is_everyday(self) -> Array:
        """Say which are 10 m that may be F2."""
        return (self.freq_mhz <= WIDE_OPEN_TO_MHZ) & (self.may_be_f2 | (self.kind == FAR))


def opening_mhz(band: str) -> float:
    return MARKER_MHZ.get(band, BANDS[band].low_mhz)


def reflection_points(spots: Sequence[Spot], home: Place, bands: Sequence[str], watched: Collection[str]) -> Points:
    """Return, in order, a point for each spot that bears on the sky around home, or is of a `watched` call."""
    spots = [spot for spot in spots if _may_be_es(spot)]
    freq_mhz = np.array([spot.freq_mhz for spot in spots], dtype=float)
    time_s = np.array([spot.time_s for spot in spots], dtype=float)
    paths = Paths.between(
        locator_areas([spot.receiver_locator for spot in spots]), locator_areas([spot.sender_locator for spot in spots])
    )
    is_es = (paths.distance_km >= shortest_path_km(freq_mhz)) & (paths.distance_km <= LONGEST_HOP_KM)
    is_tropo = (freq_mhz >= TROPO_FROM_MHZ) & (paths.distance_km >= _ENHANCED_TROPO_KM)
    is_tropo &= paths.distance_km < shortest_path_km(freq_mhz)
    is_too_far = (freq_mhz >= BANDS["4m"].low_mhz) & (paths.distance_km > _TOO_FAR_ABOVE_6M_KM)
    is_heard_nearby, is_sent_nearby = _is_nearby(paths.a, home), _is_nearby(paths.b, home)
    is_far = (paths.distance_km > LONGEST_HOP_KM) & ~is_too_far & (is_heard_nearby | is_sent_nearby)
    # A path that is too long tells only of its receiver, so its point is put there.
    along_km = paths.distance_km * np.select([is_too_far, is_far], [0, is_heard_nearby], 0.5)
    lat_deg, lon_deg, _ = forward(paths.a.lat_deg, paths.a.lon_deg, paths.bearing_deg, along_km)
    from_home_km, bearing_deg, _ = inverse(home.lat_deg, home.lon_deg, lat_deg, lon_deg)
    foes_mhz = freq_mhz / m_factor(paths.distance_km)
    doubts = path_doubts(paths, freq_mhz, time_s)
    heard_on = np.searchsorted([BANDS[band].low_mhz for band in bands], freq_mhz, side="right") - 1
    opens = _highest_band(foes_mhz, freq_mhz, from_home_km, bands)
    # A short path by F2's backscatter would imply a strong cloud, so it speaks for no higher band.
    opens = np.where(doubts & Doubt.F2, np.minimum(opens, heard_on), opens)
    points = Points(
        spot=np.fromiter(spots, object, len(spots)),
        kind=np.select([is_es, is_far, is_tropo, is_too_far], [ES, FAR, TROPO, WRONG_DIAL], NO_EVIDENCE),
        time_s=time_s,
        freq_mhz=freq_mhz,
        sender=np.array([hash(spot.sender) for spot in spots], dtype=np.int64),
        receiver=np.array([OWN_RECEIVER if spot.is_own else hash(spot.receiver) for spot in spots], dtype=np.int64),
        is_heard_nearby=is_heard_nearby,
        path_km=paths.distance_km,
        doubts=doubts,
        lat_deg=lat_deg,
        lon_deg=lon_deg,
        foes_mhz=foes_mhz,
        bearing_deg=bearing_deg,
        from_home_km=from_home_km,
        opens=np.where(is_es, opens, NO_BAND),
        heard_on=heard_on,
    )
    is_near = from_home_km <= WATCHED_RADIUS_KM + np.where(is_too_far, LONGEST_HOP_KM / 2, 0)
    is_watched = np.array([spot.sender in watched for spot in spots], dtype=bool)
    return points[is_far | (is_near & ((points.kind != NO_EVIDENCE) | is_watched))]


def _is_nearby(stations: Areas, home: Place) -> Array:
    cosines = unit_vector(home.lat_deg, home.lon_deg) @ unit_vector(stations.lat_deg, stations.lon_deg)
    return cosines >= np.cos(NEARBY_KM / MEAN_RADIUS_KM)


def _may_be_es(spot: Spot) -> bool:
    has_no_radio = _NO_RADIO_MHZ[0] <= spot.freq_mhz <= _NO_RADIO_MHZ[1]
    is_placed = bool(spot.sender_locator and spot.receiver_locator)
    return is_placed and not has_no_radio and not is_by_other_means(spot)


def is_by_other_means(spot: Spot) -> bool:
    """Stricter than a log's rule in one thing: today JT65 is seldom used for Es, even on 6 m."""
    return bool(mode_doubt(spot.mode, spot.propagation, is_above_6m=True))


def shortest_path_km(freq_mhz: Numbers) -> Array:
    return np.maximum(tropo_reach_km(freq_mhz), np.where(freq_mhz >= TROPO_FROM_MHZ, _SHORTEST_FM_PATH_KM, 0))


def m_factor(hop_km: Numbers) -> Array:
    return plane.m_factor(plane.elevation_deg(hop_km, HEIGHT_KM), HEIGHT_KM)


def _highest_band(foes_mhz: Array, heard_mhz: Array, from_home_km: Array, bands: Sequence[str]) -> Array:
    is_in_reach = 2 * from_home_km <= _SLACK * LONGEST_HOP_KM
    muf_mhz = np.where(is_in_reach, _SLACK * foes_mhz * m_factor(2 * from_home_km), 0)
    highest = np.full(len(foes_mhz), NO_BAND)
    for place, band in enumerate(bands):
        # A spot proves its own band open, even where it lies below that band's marker.
        needed_mhz = np.where(heard_mhz >= BANDS[band].low_mhz, heard_mhz, np.inf).clip(max=opening_mhz(band))
        highest[muf_mhz >= needed_mhz] = place
    return highest
