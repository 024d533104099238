"""Score the odds against a series of NICT's fxEs readings, from May to August.

Usage: python -m scripts.score_odds SERIES.csv.gz, with the columns station, time and ftEs.
"""

import sys

import numpy as np
import pandas as pd

from geo_es.analysis.views.network import catalogue
from geo_es.model.odds import foes_levels_mhz, share_above

FOES_MHZ = (5, 7, 9, 12, 15)
CELLS_AT_MHZ = 9
FXES_LESS_FOES_MHZ = 0.6


def summer_readings(path: str) -> pd.DataFrame:
    """Return foEs without its spikes, and the maps' levels. A blank counts as no Es, though some are no sounding."""
    series = pd.read_csv(path, parse_dates=["time"]).sort_values(["station", "time"])
    series["foes"] = (series["ftEs"] - FXES_LESS_FOES_MHZ).fillna(0)
    by_station = series.groupby("station")["foes"]
    neighbours = np.maximum(by_station.shift(1), by_station.shift(-1))
    is_spike = (series["foes"] > 10) & (series["foes"] > 2 * neighbours)
    series = series.assign(month=series["time"].dt.month, hour=series["time"].dt.hour + series["time"].dt.minute / 60)
    groups = []
    for (code, month), group in series[~is_spike & series["month"].between(5, 8)].groupby(["station", "month"]):
        site = catalogue().station(code)
        median, upper = foes_levels_mhz(site.lat_deg, site.lon_deg, month, group["hour"].to_numpy())
        groups.append(group.assign(median=median, upper=upper))
    return pd.concat(groups)


def score(path: str) -> tuple[list[float], float]:
    """Return predicted ÷ seen at each of FOES_MHZ, and the share of station, month and 3-hour cells within ×2."""
    readings = summer_readings(path)

    def counts(foes_mhz: float) -> pd.DataFrame:
        predicted = share_above(foes_mhz, readings["median"], readings["upper"])
        return pd.DataFrame({"predicted": predicted, "seen": readings["foes"] > foes_mhz})

    totals = [counts(foes_mhz).sum() for foes_mhz in FOES_MHZ]
    cells = counts(CELLS_AT_MHZ).groupby([readings["station"], readings["month"], readings["hour"] // 3]).sum()
    within_two = cells["predicted"].between(cells["seen"] / 2, cells["seen"] * 2)
    return [float(total["predicted"] / total["seen"]) for total in totals], float(within_two.mean())


if __name__ == "__main__":
    ratios, share = score(sys.argv[1])
    for mhz, ratio in zip(FOES_MHZ, ratios, strict=True):
        print(f"predicted ÷ seen at {mhz} MHz: {ratio:.2f}")
    print(f"cells within ×2 at {CELLS_AT_MHZ} MHz: {share:.0%}")
