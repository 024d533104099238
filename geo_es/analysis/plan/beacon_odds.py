"""How often each beacon should be open."""

from typing import NamedTuple

import numpy as np

from geo_es.analysis.views.reflections import Reflections
from geo_es.arrays import Array
from geo_es.model.odds import odds_by_month_and_hour

_DAYS_IN_MONTH = (31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)


class BeaconOdds(NamedTuple):
    """All but `best_month` are for the month chosen, or else for the best. None where no figure is given."""

    open_share: float | None = None
    best_month: int | None = None
    best_hour_utc: int | None = None
    open_hours: float | None = None
    share_by_hour: tuple[float, ...] | None = None


def beacon_odds(needed_mhz: Array, points: Reflections, month: int | None) -> list[BeaconOdds]:
    """`needed_mhz` has a row for each path. A path of two hops gets the odds of the weaker, an upper bound."""
    if not len(points):
        return []
    by_hop = odds_by_month_and_hour(needed_mhz[points.path], points.lat_deg, points.lon_deg)
    by_path = np.minimum.reduceat(by_hop, np.flatnonzero(points.number == 1))
    return [_summed_up(shares, month) for shares in by_path]


def _summed_up(shares: Array, month: int | None) -> BeaconOdds:
    if np.isnan(shares[0, 0]):
        return BeaconOdds()
    best_month = int(shares.mean(axis=1).argmax()) + 1
    row = (month or best_month) - 1
    by_hour = shares[row]
    hours = float(by_hour.sum() * _DAYS_IN_MONTH[row])
    return BeaconOdds(float(by_hour.mean()), best_month, int(by_hour.argmax()), hours, tuple(by_hour.tolist()))
