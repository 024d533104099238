"""The evidence for where one station was, and how it is weighed. The weights are ours."""

from bisect import bisect
from collections import Counter, defaultdict
from functools import lru_cache
from typing import NamedTuple

from geo_es.earth.geodesic import inverse
from geo_es.earth.locator import locator_area

# A portable station is taken to be where it said for this long, and no longer.
PORTABLE_LIMIT_S = 12 * 3600
# Evidence counts half at this distance in time, a third at twice it, and so on.
_FIXED_HALF_S, _PORTABLE_HALF_S = 86_400, 600
# More records than this add nothing, so that a station which has moved soon outweighs its years at home.
_ENOUGH_RECORDS = 5
# One transmission is reported by many receivers, whose clocks differ by a few seconds.
_SAME_TRANSMISSION_S = 10
# One contact is in several logs, whose clocks may differ by this much.
SAME_CONTACT_S = 30 * 60
_MOST_WEIGHED = 64
# One record does not move a fixed station this far from where several have put it within a year.
_FAR_MOVE_KM, _YEAR_S = 1000, 365 * 86_400


class Period(NamedTuple):
    """A run of records that put a station at one locator, with none between them that put it elsewhere."""

    first_s: float
    last_s: float
    locator: str
    records: int = 1

    def gap_s(self, time_s: float) -> float:
        """Return about how far the nearest of its records is from a time."""
        to_an_end_s = min(abs(time_s - self.first_s), abs(time_s - self.last_s))
        if self.first_s < time_s < self.last_s:
            return min(to_an_end_s, (self.last_s - self.first_s) / self.records)
        return to_an_end_s


Periods = tuple[Period, ...]


def followed_by(latest: Period, new: Period, *, portable: bool) -> Periods:
    """Return one period if the new one continues the latest, else both. IM76 carries on IM76hu, and the reverse."""
    coarser, finer = sorted((latest.locator, new.locator), key=len)
    has_lapsed = portable and new.first_s - latest.last_s > PORTABLE_LIMIT_S
    if has_lapsed or not finer.startswith(coarser):
        return latest, new
    is_repeat = abs(new.first_s - latest.last_s) < _SAME_TRANSMISSION_S
    records = latest.records + new.records - is_repeat
    return (Period(min(latest.first_s, new.first_s), max(latest.last_s, new.last_s), finer, records),)


def pooled(periods: Periods) -> Periods:
    """Join the periods from several sources. Where two tell of one locator at one time, they count once.

    So neither the order of the sources matters, nor that one of them is given twice.
    """
    if len(periods) < 2:
        return periods
    joined: list[Period] = []
    for period in sorted(periods, key=lambda period: (period.locator, period.first_s)):
        last = joined[-1] if joined else None
        if last and last.locator == period.locator and period.first_s <= last.last_s + SAME_CONTACT_S:
            joined[-1] = last._replace(
                last_s=max(last.last_s, period.last_s), records=max(last.records, period.records)
            )
        else:
            joined.append(period)
    return tuple(sorted(joined))


def likeliest_locator(
    periods: Periods, time_s: float, *, portable: bool, own_locator: str = "", within: str = ""
) -> str:
    """Return the square with the most evidence near a time, as finely as that evidence gives it; or nothing.

    A lone record of `own_locator` is not believed, since loggers and spotters put their own in the wrong field.
    `within` leaves only the locators inside a square to choose from.
    """
    if len(periods) > _MOST_WEIGHED:
        start = max(0, bisect(periods, (time_s,)) - _MOST_WEIGHED // 2)
        periods = periods[start : start + _MOST_WEIGHED]
    at_own = [period for period in periods if period.locator[:6] == own_locator[:6]]
    lone = at_own[0] if len(at_own) == 1 and at_own[0].records == 1 else None
    periods = periods if portable else _without_slips(periods)
    half_s = _PORTABLE_HALF_S if portable else _FIXED_HALF_S
    by_square: dict[str, float] = defaultdict(float)
    by_finer: dict[str, float] = defaultdict(float)
    for period in periods:
        gap_s = period.gap_s(time_s)
        if period is lone or (portable and gap_s > PORTABLE_LIMIT_S) or not period.locator.startswith(within):
            continue
        weight = min(period.records, _ENOUGH_RECORDS) / (1 + gap_s / half_s)
        by_square[period.locator[:4]] += weight
        if len(period.locator) > 4:
            by_finer[period.locator] += weight
    square = max(by_square, key=by_square.__getitem__, default="")
    return max((finer for finer in by_finer if finer.startswith(square)), key=by_finer.__getitem__, default=square)


def _without_slips(periods: Periods) -> Periods:
    """Leave out the lone records far from the usual square, which are slips of typing or false decodes."""
    if len(periods) < 2:
        return periods
    records = Counter[str]()
    for period in periods:
        records[period.locator[:4]] += period.records
    ((usual, count),) = records.most_common(1)

    def is_slip(period: Period) -> bool:
        if not records[period.locator[:4]] == 1 < count or _apart_km(period.locator[:4], usual) <= _FAR_MOVE_KM:
            return False
        return any(other.locator[:4] == usual and other.gap_s(period.first_s) <= _YEAR_S for other in periods)

    return tuple(period for period in periods if not is_slip(period))


@lru_cache(maxsize=4096)
def _apart_km(square: str, other: str) -> float:
    here, there = locator_area(square), locator_area(other)
    return float(inverse(here.lat_deg, here.lon_deg, there.lat_deg, there.lon_deg).distance_km)
