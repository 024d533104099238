"""When a path is likely to open."""

from functools import lru_cache

import numpy as np

from geo_es.analysis.path.result import PathOdds
from geo_es.analysis.views.reflections import Reflections
from geo_es.arrays import Array
from geo_es.model import odds
from geo_es.radio.times import Moment, month_and_hour
from geo_es.wording import how_often, month_name

# A month or an hour is among the best if it has this share of the best one's odds.
_GOOD_MONTH, _GOOD_HOUR = 0.5, 0.7


def why_no_odds(needed_mhz: float, points: Reflections) -> str:
    if odds.is_auroral(points.lat_deg, points.lon_deg).any():
        return (
            f"No odds are given: the path reflects beyond {odds.HIGHEST_GEOMAGNETIC_LAT_DEG:g}° of geomagnetic "
            "latitude, where the maps of foEs were about 100 times too high at the one station checked."
        )
    if needed_mhz > odds.HIGHEST_FOES_MHZ:
        return (
            f"No odds are given: a foEs of {needed_mhz:.1f} MHz is rare, and the maps of foEs have not been checked "
            f"above {odds.HIGHEST_FOES_MHZ:g} MHz."
        )
    return ""


def path_odds(needed_mhz: float, points: Reflections, moment: Moment) -> PathOdds:
    """Every hop must open, so the weakest hop's odds are an upper bound. Ask `why_no_odds` first."""
    places = tuple(points.lat_deg.tolist()), tuple(points.lon_deg.tolist())
    shares = odds.share_above(needed_mhz, *_levels_mhz(*places, None)).min(axis=0)
    best_month = int(shares.mean(axis=1).argmax()) + 1
    at_time = None
    if moment.has_clock:
        at_time = float(odds.share_above(needed_mhz, *_levels_mhz(*places, moment.time_s)).min())
    return PathOdds(
        share_by_month_hour=shares.tolist(),
        share_at_time=at_time,
        best_month=best_month,
        best_hour_utc=int(shares[best_month - 1].argmax()),
        sentence=_sentence(shares, best_month, at_time, is_bound=len(points) > 1),
    )


@lru_cache(maxsize=8)
def _levels_mhz(lat_deg: tuple[float, ...], lon_deg: tuple[float, ...], time_s: float | None) -> tuple[Array, Array]:
    """With no time, give every month and hour. They are kept, since a new height or frequency does not change them."""
    when = odds.EVERY_MONTH_AND_HOUR if time_s is None else month_and_hour(np.array([time_s]))
    return odds.foes_levels_mhz(np.reshape(lat_deg, (-1, 1, 1)), np.reshape(lon_deg, (-1, 1, 1)), *when)


def _sentence(shares: Array, best_month: int, at_time: float | None, *, is_bound: bool) -> str:
    first, last = _run_about_peak(shares.mean(axis=1), _GOOD_MONTH)
    season = f"from {month_name(first + 1)} to {month_name(last + 1)}"
    if first == last:
        season = f"in {month_name(best_month)}"
    elif (last - first) % 12 == 11:
        season = "all year"
    hours = shares[best_month - 1]
    start, end = _run_about_peak(hours, _GOOD_HOUR)
    clock = "at any hour" if (end - start) % 24 == 23 else f"at {start:02}:00 to {end:02}:00 UTC"
    if start == end:
        clock = f"around {start:02}:00 UTC"
    subject = "On the weakest hop, which sets an upper bound, foEs" if is_bound else "foEs"
    then = "" if at_time is None else f"; at the time of the contact, {how_often(at_time)}"
    return f"{subject} is high enough most often {season}, {clock}: at best {how_often(hours.max())}{then}."


def _run_about_peak(cycle: Array, least_share: float) -> tuple[int, int]:
    """Return the first and last place of the unbroken run about the peak, going round the end if need be."""
    is_good, size = cycle >= least_share * cycle.max(), len(cycle)
    first = last = int(cycle.argmax())
    while last - first < size - 1 and is_good[(first - 1) % size]:
        first -= 1
    while last - first < size - 1 and is_good[(last + 1) % size]:
        last += 1
    return first % size, last % size
