"""Bands by name, and the range of frequencies that each name selects."""

import math
from typing import NamedTuple

import numpy as np

from geo_es.arrays import Array


class Band(NamedTuple):
    name: str
    low_mhz: float
    high_mhz: float

    def holds(self, freq_mhz: float) -> bool:
        return self.low_mhz <= freq_mhz <= self.high_mhz

    def excludes(self, freq_mhz: Array) -> Array:
        """An unknown frequency, which is 0 or NaN, is not excluded."""
        return (freq_mhz > 0) & ((freq_mhz < self.low_mhz) | (freq_mhz > self.high_mhz))

    def __str__(self) -> str:
        return f"{self.low_mhz:g} to {self.high_mhz:g} MHz"


VHF = Band("vhf", 25, 300)
ALL = Band("all", 0, np.inf)

# Amateur bands have the edges that ADIF gives them.
BANDS = {
    band.name: band
    for band in (
        Band("11m", 26.9, 27.999),
        Band("10m", 28, 29.7),
        Band("8m", 40, 45),
        Band("6m", 50, 54),
        Band("4m", 70, 71),
        Band("5m", 54.000001, 69.9),
        Band("fm", 87.5, 108),
        Band("2m", 144, 148),
        Band("1.25m", 222, 225),
    )
}

# The frequency at which each band counts as open. 6 m, FM and 2 m are those of Harrison's Table 2.
MARKER_MHZ = {"10m": 28.5, "6m": 50.5, "4m": 70.2, "fm": 98.0, "2m": 144.5}


def band_name(freq_mhz: float) -> str:
    outside = "unknown" if math.isnan(freq_mhz) else "other"
    return next((band.name for band in BANDS.values() if band.holds(freq_mhz)), outside)


def band_label(name: str) -> str:
    """Return '6 m' for '6m', as running text has it."""
    if name in (VHF.name, "fm"):
        return str(VHF) if name == VHF.name else "FM"
    return f"{name[:-1]} m" if name in BANDS else name


def has_band(freq_mhz: float) -> bool:
    return band_name(freq_mhz) in BANDS
