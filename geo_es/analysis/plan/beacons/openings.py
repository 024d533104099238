"""For what share of a period's soundings each beacon's path was open."""

import numpy as np

from geo_es.analysis.soundings.matching import mufs_mhz
from geo_es.analysis.soundings.series import Soundings
from geo_es.analysis.views.checks import check_views_from
from geo_es.arrays import Array
from geo_es.earth.paths import Paths
from geo_es.model.mode import PLANE, judge_mode
from geo_es.model.plane import fewest_hops
from geo_es.model.view import OUT


def open_shares(paths: Paths, freq_mhz: Array, soundings: Soundings, height_km: float) -> Array:
    """Return, of the soundings that saw each path, the share by which a plane layer carried it; else NaN."""
    looked, carried = np.zeros(len(paths)), np.zeros(len(paths))
    for station in soundings.stations:
        table = soundings.table[soundings.rows_of(station)]
        # The geometry depends only on the height, and heights repeat.
        heights_km, which = np.unique(table.height_or(height_km), return_inverse=True)
        for path in np.flatnonzero(_ever_seen(paths, heights_km, soundings, station)):
            repeated = paths[np.full(len(heights_km), path)]
            seen = check_views_from(
                repeated, heights_km, soundings.network, np.full(len(heights_km), station)
            ).best_per_path()
            hop_km = paths.distance_km[path] / seen.point.hops
            mode = judge_mode(freq_mhz[path], *mufs_mhz(hop_km[which], heights_km[which], table.foes_mhz), table.bound)
            sees = seen.view[which] != OUT
            looked[path] += sees.sum()
            carried[path] += (sees & (mode == PLANE)).sum()
    return carried / np.where(looked, looked, np.nan)


def _ever_seen(paths: Paths, heights_km: Array, soundings: Soundings, station: int) -> Array:
    """Say which paths the station sees at its greatest height, with as many hops as any of its heights gives."""
    ever = np.zeros(len(paths), dtype=bool)
    most_hops = fewest_hops(paths.distance_km.max(initial=0), heights_km[0])
    for least_hops in range(1, int(most_hops) + 1):
        seen = check_views_from(paths, heights_km[-1], soundings.network, np.full(len(paths), station), least_hops)
        ever[seen.point.path[seen.view != OUT]] = True
    return ever
