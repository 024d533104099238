"""What a month is worth on a band from a home, whatever beacons happen to be listed."""

from dataclasses import dataclass

import numpy as np

from geo_es.analysis.plan.beacons.odds import DAYS_IN_MONTH, Spans, best_hours
from geo_es.arrays import Array
from geo_es.earth.geodesic import forward
from geo_es.model.bands import BANDS, MARKER_MHZ
from geo_es.model.odds import odds_by_month_and_hour
from geo_es.model.plane import elevation_deg, m_factor
from geo_es.places import Place

IN, LOW, OUT, RARE, UNKNOWN = "in", "low", "out", "rare", "unknown"
# A long hop opens first, and at this length a modest antenna can still work it.
_HOP_KM = 2000.0
_BEARINGS_DEG = np.arange(0.0, 360.0, 45.0)
# A month is worth listening in from this many hours, and is in season from this share of the best month's.
_WORTHWHILE_HOURS = 2.0
_SHARE_OF_BEST = 0.25
_LOWER_BANDS = ("6m", "10m")
_USUAL_BAND = "6m"


@dataclass(frozen=True)
class Season:
    """docs/commands.md describes each field."""

    band: str
    month: int
    state: str
    open_hours: float | None = None
    listen_hours_utc: Spans = ()
    best_month: int | None = None
    returns_month: int | None = None
    lower_band: str | None = None
    lower_band_hours: float | None = None


NO_SEASON = Season(_USUAL_BAND, 1, UNKNOWN)


def find_season(home: Place, band: str, month: int, height_km: float) -> Season:
    """Judge a month by the best of eight directions. A plan for all bands is judged by 6 m."""
    band = band if band in BANDS else _USUAL_BAND
    shares = _best_shares(home, band, height_km)
    # A band too high for any odds has the same months and hours as 6 m, only fewer.
    pattern = _best_shares(home, _USUAL_BAND, height_km) if shares is None else shares
    if pattern is None:
        return Season(band, month, UNKNOWN)
    hours = pattern.sum(axis=1) * DAYS_IN_MONTH
    is_in_season = hours >= _SHARE_OF_BEST * hours.max()
    is_worthwhile = (hours >= _WORTHWHILE_HOURS) & (shares is not None)
    states = np.where(is_in_season, np.where(is_worthwhile, IN, RARE), np.where(is_worthwhile, LOW, OUT))
    state = str(states[month - 1])
    later_months = [(month + ahead) % 12 + 1 for ahead in range(11)]
    return Season(
        band,
        month,
        state,
        None if shares is None else float(hours[month - 1]),
        best_hours(pattern[month - 1]),
        int(hours.argmax()) + 1,
        None if is_in_season[month - 1] else next(later for later in later_months if is_in_season[later - 1]),
        *((None, None) if is_worthwhile[month - 1] else _lower_band(home, band, month, height_km)),
    )


def _lower_band(home: Place, band: str, month: int, height_km: float) -> tuple[str | None, float | None]:
    """Return the highest band below this one that is worth listening to in the month, and its hours."""
    for lower in (name for name in _LOWER_BANDS if BANDS[name].low_mhz < BANDS[band].low_mhz):
        shares = _best_shares(home, lower, height_km)
        hours = 0.0 if shares is None else float(shares[month - 1].sum() * DAYS_IN_MONTH[month - 1])
        if hours >= _WORTHWHILE_HOURS:
            return lower, hours
    return None, None


def _best_shares(home: Place, band: str, height_km: float) -> Array | None:
    """Return the odds by month and hour, each month in its best direction; None for too high a band, or all auroral."""
    midpoints = forward(home.lat_deg, home.lon_deg, _BEARINGS_DEG, _HOP_KM / 2)
    needed_mhz = MARKER_MHZ.get(band, BANDS[band].low_mhz) / m_factor(elevation_deg(_HOP_KM, height_km), height_km)
    shares = odds_by_month_and_hour(np.full(len(_BEARINGS_DEG), needed_mhz), midpoints.lat_deg, midpoints.lon_deg)
    shares = shares[~np.isnan(shares[:, 0, 0])]
    return shares[shares.sum(axis=2).argmax(axis=0), np.arange(12)] if len(shares) else None
