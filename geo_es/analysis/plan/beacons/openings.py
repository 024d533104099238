"""What soundings say of beacon paths: open at a time, and for what share of the period."""

from datetime import datetime

import numpy as np

from geo_es.analysis.soundings.matching import match_soundings, mufs_mhz
from geo_es.analysis.soundings.series import Soundings
from geo_es.analysis.views.checks import check_views_from
from geo_es.arrays import Array, or_none
from geo_es.earth.paths import Paths
from geo_es.model.limits import DEFAULT_MAX_GAP_MIN
from geo_es.model.loss import reflection_loss_db
from geo_es.model.mode import MODES, NO_DATA, PLANE, judge_mode
from geo_es.model.plane import fewest_hops
from geo_es.model.view import OUT
from geo_es.readers.values.times import parse_instant_s


def by_soundings(
    freq_mhz: Array, paths: Paths, soundings: Soundings | None, height_km: float, time_utc: str | datetime | None
) -> dict[str, Array]:
    """Return each beacon's mode and loss at the time, and the share of the soundings in which it was open."""
    mode, loss_db = np.full(len(paths), NO_DATA), np.full(len(paths), np.nan)
    shares = _open_shares(paths, freq_mhz, soundings, height_km) if soundings else np.full(len(paths), np.nan)
    if soundings and time_utc is not None:
        times_s = np.full(len(paths), parse_instant_s(time_utc))
        deciding, _ = match_soundings(paths, times_s, freq_mhz, soundings, height_km, DEFAULT_MAX_GAP_MIN).deciding()
        rows, hops = deciding.seen.point.path, deciding.seen.point.hops
        mode[rows] = deciding.mode
        loss_db[rows] = reflection_loss_db(deciding.hop_km, deciding.freq_mhz, deciding.sounding.foes_mhz, hops)
    return {"mode": np.array(MODES)[mode], "share_open": or_none(shares), "loss_db": or_none(loss_db)}


def _open_shares(paths: Paths, freq_mhz: Array, soundings: Soundings, height_km: float) -> Array:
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
