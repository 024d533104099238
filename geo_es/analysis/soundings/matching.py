"""Matches reflection points to soundings, by sorted search in time."""

from dataclasses import dataclass, replace
from datetime import datetime

import numpy as np

from geo_es.analysis.soundings.series import Soundings, SoundingTable
from geo_es.analysis.views.checks import ViewChecks, check_views_from
from geo_es.arrays import Array, Columns, Numbers, best_of_each_group
from geo_es.earth.geodesic import MEAN_RADIUS_KM, unit_vector
from geo_es.earth.paths import Paths
from geo_es.errors import InputError
from geo_es.messages import Note
from geo_es.model.chordal import chordal_m_factor
from geo_es.model.limits import HEIGHT
from geo_es.model.mode import ABSENT, NO_DATA, judge_mode
from geo_es.model.plane import elevation_deg, m_factor
from geo_es.model.refraction import bent_hop_km
from geo_es.model.view import IN, OUT
from geo_es.readers.values.times import parse_instant_s

# More than any square can move a point on a path of a few hops; longer paths are not sifted.
_SIFT_MARGIN_KM = HEIGHT.highest + 300
_LONGEST_SIFTED_KM = 12_000


@dataclass(frozen=True)
class Matches(Columns):
    """One row per hop that was seen and sounded, in order of path, with the geometry at the h'Es measured."""

    seen: ViewChecks
    sounding: SoundingTable
    gap_s: Array
    mode: Array
    hop_km: Array
    freq_mhz: Array
    chosen_height_km: Array

    @property
    def contact_s(self) -> Array:
        return self.sounding.time_s - self.gap_s

    def modes_by(self, soundings: Soundings, rows: Array) -> Array:
        """Judge each hop by the soundings in its row of `rows`, where -1 stands for none."""
        table = soundings.table
        height_km = table.height_km[rows]
        height_km = np.where(np.isnan(height_km), self.chosen_height_km[:, None], height_km)
        mufs = mufs_mhz(self.hop_km[:, None], height_km, table.foes_mhz[rows])
        return np.where(rows >= 0, judge_mode(self.freq_mhz[:, None], *mufs, table.bound[rows]), NO_DATA)

    def deciding(self) -> tuple["Matches", Array]:
        """Return each path's worst-explained hop, and how many of its hops were seen."""
        path = self.seen.point.path
        worst = best_of_each_group(path, self.mode, -np.nan_to_num(self.sounding.foes_mhz))
        return self[worst], np.unique(path, return_counts=True)[1]


def match_soundings(
    paths: Paths,
    time_s: Array,
    freq_mhz: Array,
    soundings: Soundings,
    height_km: float,
    max_gap_min: float,
    least_hops: int = 1,
) -> Matches:
    """Give each hop the nearest sounding from an ionosonde that sees it. NaN times match nothing."""
    path, row = _candidates(paths, time_s, soundings, max_gap_min * 60)
    table = soundings.table[row]
    seen = check_views_from(paths[path], table.height_or(height_km), soundings.network, table.station, least_hops)
    seen = seen[seen.view != OUT]
    table, path = table[seen.point.path], path[seen.point.path]
    seen = replace(seen, point=replace(seen.point, path=path))
    gap_s = table.time_s - time_s[path]

    # Best first: surely in view, then with Es to show, then nearest in time, then nearest on the ground.
    order = np.lexsort((seen.offset_km, np.abs(gap_s), table.bound == ABSENT, seen.view != IN, path))
    # Heights differ between soundings, so hop counts can too. The best sounding sets the count.
    _, first, group = np.unique(path[order], return_index=True, return_inverse=True)
    order = order[seen.point.hops[order] == seen.point.hops[order][first][group]]
    hop_key = path[order] * (seen.point.hops.max(initial=0) + 1) + seen.point.number[order]
    chosen = order[np.unique(hop_key, return_index=True)[1]]

    seen, table, path = seen[chosen], table[chosen], path[chosen]
    hop_km, freq_mhz = paths.distance_km[path] / seen.point.hops, freq_mhz[path]
    mode = judge_mode(freq_mhz, *mufs_mhz(hop_km, seen.point.height_km, table.foes_mhz), table.bound)
    return Matches(seen, table, gap_s[chosen], mode, hop_km, freq_mhz, np.full(len(path), height_km))


def contact_time_s(time_utc: str | datetime | None) -> float:
    if time_utc is None:
        raise InputError(Note("soundings need the time of the contact", "--time"))
    return parse_instant_s(time_utc)


def mufs_mhz(hop_km: Numbers, height_km: Array, foes_mhz: Numbers, chord_km: float = 0.0) -> tuple[Array, Array]:
    """Return the plane and the chordal MUF; NaN where the layer is too low for the hop."""
    elevation = elevation_deg(hop_km, height_km)
    foes_mhz = np.where(hop_km <= bent_hop_km(height_km) + 1e-6, foes_mhz, np.nan)
    return foes_mhz * m_factor(elevation, height_km), foes_mhz * chordal_m_factor(hop_km, height_km, chord_km)


def _candidates(paths: Paths, time_s: Array, soundings: Soundings, max_gap_s: float) -> tuple[Array, Array]:
    """Return pairs of a path and a sounding: the nearest in time from each station near the path."""
    network = soundings.network
    start, end = unit_vector(paths.a.lat_deg, paths.a.lon_deg), unit_vector(paths.b.lat_deg, paths.b.lon_deg)
    across = np.cross(start, end, axis=0)
    # A station that sees the path lies near its great circle, and between its ends.
    widest = np.sin(_SIFT_MARGIN_KM / MEAN_RADIUS_KM) * np.linalg.norm(across, axis=0) + 1e-12
    least_cos = np.cos(np.minimum(np.pi, (paths.distance_km + _SIFT_MARGIN_KM) / MEAN_RADIUS_KM))
    found = [np.empty((2, 0), dtype=np.intp)]
    for station in soundings.stations:
        site = unit_vector(network.lat_deg[station], network.lon_deg[station])
        near = (np.abs(site @ across) <= widest) & (np.minimum(site @ start, site @ end) >= least_cos)
        path = np.flatnonzero((near | (paths.distance_km > _LONGEST_SIFTED_KM)) & ~np.isnan(time_s))
        row = soundings.nearest_rows(station, time_s[path], max_gap_s)
        found.append(np.array([path, row])[:, row >= 0])
    path, row = np.concatenate(found, axis=1)
    return path, row
