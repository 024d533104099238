"""How often each beacon should be open, and at what hours."""

from typing import NamedTuple

import numpy as np

from geo_es.analysis.views.reflections import Reflections
from geo_es.arrays import Array
from geo_es.model.odds import odds_by_month_and_hour

DAYS_IN_MONTH = np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
# An hour is among the best if it has this share of the best one's odds.
_GOOD_HOUR = 0.7
# Es peaks twice a day, before noon and in the evening.
_MOST_SPANS = 2

# Pairs of a first and a last hour of the UTC day. A span may run past midnight.
Spans = tuple[tuple[int, int], ...]


class BeaconOdds(NamedTuple):
    """None where no figure is given.

    `month_hours` and the two after it are for the month of the plan's season, and `season_hours` for all twelve. The
    others, but for `best_month`, are for the month chosen, or else for the best.
    """

    open_share: float | None = None
    best_month: int | None = None
    best_hour_utc: int | None = None
    open_hours: float | None = None
    share_by_hour: tuple[float, ...] | None = None
    month_hours: float | None = None
    listen_hours_utc: Spans = ()
    month_share_by_hour: tuple[float, ...] | None = None
    season_hours: float | None = None


def beacon_odds(needed_mhz: Array, points: Reflections, month: int | None, season_month: int) -> list[BeaconOdds]:
    """`needed_mhz` has a row for each path. A path of two hops gets the odds of the weaker, an upper bound."""
    if not len(points):
        return []
    by_hop = odds_by_month_and_hour(needed_mhz[points.path], points.lat_deg, points.lon_deg)
    by_path = np.minimum.reduceat(by_hop, np.flatnonzero(points.number == 1))
    return [_summed_up(shares, month, season_month) for shares in by_path]


def best_hours(share_by_hour: Array) -> Spans:
    """Return the spans of the day that are best for listening, given the odds at each whole hour."""
    within_hour = (share_by_hour + np.roll(share_by_hour, -1)) / 2
    is_good = (within_hour >= _GOOD_HOUR * within_hour.max()).tolist()
    if all(is_good):
        return ((0, 24),)
    worth = {}
    for first in (hour for hour in range(24) if is_good[hour] and not is_good[hour - 1]):
        length = (is_good[first:] + is_good[:first]).index(False)
        worth[first, (first + length - 1) % 24 + 1] = np.roll(within_hour, -first)[:length].sum()
    return tuple(sorted(sorted(worth, key=lambda span: -worth[span])[:_MOST_SPANS]))


def _summed_up(shares: Array, month: int | None, season_month: int) -> BeaconOdds:
    if np.isnan(shares[0, 0]):
        return BeaconOdds()
    best_month = int(shares.mean(axis=1).argmax()) + 1
    row = (month or best_month) - 1
    by_hour, hours = shares[row], shares.sum(axis=1) * DAYS_IN_MONTH
    return BeaconOdds(
        float(by_hour.mean()),
        best_month,
        int(by_hour.argmax()),
        float(hours[row]),
        tuple(by_hour.tolist()),
        float(hours[season_month - 1]),
        best_hours(shares[season_month - 1]),
        tuple(shares[season_month - 1].tolist()),
        float(hours.sum()),
    )
