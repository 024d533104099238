"""Soundings, tied to their ionosondes and sorted for searching."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from geo_es.analysis.skips import SkipList
from geo_es.analysis.views.network import Network, catalogue
from geo_es.arrays import Array, Columns, known
from geo_es.model.limits import HEIGHT
from geo_es.model.mode import ABSENT, AT_LEAST, AT_MOST, EXACT
from geo_es.readers.stations import Ionosonde
from geo_es.readers.values.times import iso_utc
from geo_es.wording import counted

GIRO_CREDIT = (
    "Soundings from GIRO (Reinisch and Galkin 2011, doi:10.5047/eps.2011.03.001), licence CC BY-NC-SA 4.0: "
    "non-commercial use, with credit to each station's provider."
)
# Longer than any span of dates, so that one sorted key holds both the station and the time.
_KEY_STEP_S = 1e11
_LEAST_SPIKE_MHZ = 10.0
# Hourly series have neighbours too.
_NEIGHBOUR_WITHIN_S = 90 * 60


class Sounding(NamedTuple):
    """NaN stands for a value that was not scaled. `ionosonde` is None if the file names none."""

    ionosonde: Ionosonde | None
    time_s: float
    foes_mhz: float
    height_km: float
    fbes_mhz: float
    qualifier: str

    def to_dict(self) -> dict[str, Any]:
        return {
            "ionosonde": self.ionosonde.code if self.ionosonde else None,
            "time_utc": iso_utc(self.time_s),
            "foes_mhz": known(self.foes_mhz),
            "height_km": known(self.height_km),
            "fbes_mhz": known(self.fbes_mhz),
            "qualifier": self.qualifier or None,
            "es_seen": not all(map(math.isnan, (self.foes_mhz, self.height_km, self.fbes_mhz))),
        }


@dataclass(frozen=True)
class SoundingTable(Columns):
    """Soundings as the model uses them. `bound` says how `foes_mhz` bears on the true foEs.

    A spike is a high foEs that the soundings either side do not bear out.
    """

    station: Array
    time_s: Array
    foes_mhz: Array
    bound: Array
    height_km: Array
    is_spike: Array

    def height_or(self, chosen_km: float) -> Array:
        return np.where(np.isnan(self.height_km), chosen_km, self.height_km)


class Soundings:
    """Ionosonde readings, as `read_soundings` and `fetch_soundings` return them. Add two to join them.

    Attributes:
        soundings: Each reading: its ionosonde, time in seconds since 1970 UTC, foEs and fbEs in MHz, and h'Es in km.
        skipped: The records that were not used, each with its file, place and reason.
        notes: What the user should know, credits included.
    """

    def __init__(self, soundings: Iterable[Sounding], skipped: SkipList, notes: Iterable[str]) -> None:
        self.soundings, self.skipped, self.notes = list(soundings), skipped, list(dict.fromkeys(notes))
        placed = [sounding for sounding in self.soundings if sounding.ionosonde]
        stations = {sounding.ionosonde.code: sounding.ionosonde for sounding in placed if sounding.ionosonde}
        unknown = tuple(station for code, station in stations.items() if code not in catalogue().index)
        self.network = Network(catalogue().stations + unknown) if unknown else catalogue()
        self.table = _table(placed, self.network)

    def __len__(self) -> int:
        return len(self.soundings)

    def __add__(self, other: "Soundings") -> "Soundings":
        skipped = SkipList()
        skipped.extend(self.skipped)
        skipped.extend(other.skipped)
        return Soundings(self.soundings + other.soundings, skipped, self.notes + other.notes)

    def rows_of(self, station: int) -> slice:
        return slice(*np.searchsorted(self.table.station, (station, station + 1)).tolist())

    def rows_from(self, station: Array, time_s: Array) -> Array:
        """Return the row of each station's first sounding at or after a time, or else the row after its last."""
        return np.searchsorted(self._search_keys, station * _KEY_STEP_S + time_s)

    def nearest_rows(self, station: Array, time_s: Array, max_gap_s: float) -> Array:
        """Return the row of each station's sounding nearest a time, the earlier of two; -1 if none is in the gap."""
        keys, wanted = self._search_keys, station * _KEY_STEP_S + time_s
        later = self.rows_from(station, time_s).clip(max=len(keys) - 1)
        earlier = (later - 1).clip(min=0)
        nearest = np.where(wanted - keys[earlier] <= keys[later] - wanted, earlier, later)
        return np.where(np.abs(keys[nearest] - wanted) <= max_gap_s, nearest, -1)

    @cached_property
    def _search_keys(self) -> Array:
        return self.table.station * _KEY_STEP_S + self.table.time_s

    @cached_property
    def summary(self) -> str:
        if not self.soundings:
            return "No soundings."
        times_s = [sounding.time_s for sounding in self.soundings]
        names = [self.network.stations[at].name for at in np.unique(self.table.station)]
        who = f"{len(names)} ionosondes" if len(names) > 3 else ", ".join(names) or "an unnamed ionosonde"
        span = " to ".join(dict.fromkeys(iso_utc(t)[:16].replace("T", " ") for t in (min(times_s), max(times_s))))
        return f"{counted(len(self), 'sounding')} from {who}, {span} UTC."

    def to_dict(self) -> dict[str, Any]:
        return {
            "soundings": [sounding.to_dict() for sounding in self.soundings],
            "skipped": [record._asdict() for record in self.skipped],
            "notes": self.notes,
        }


def _table(soundings: list[Sounding], network: Network) -> SoundingTable:
    station = np.array([network.index[s.ionosonde.code] for s in soundings if s.ionosonde], dtype=np.intp)
    time_s, foes_mhz, height_km, fbes_mhz = np.array([s[1:5] for s in soundings], dtype=float).reshape(-1, 4).T
    qualifier = np.array([sounding.qualifier for sounding in soundings], dtype="U1")
    unscaled = np.isnan(foes_mhz)
    # Es that has a blanketing frequency or a height but no foEs was there, and foEs is at least fbEs.
    bound = np.select(
        [unscaled & np.isnan(fbes_mhz) & np.isnan(height_km), unscaled | (qualifier == "D"), qualifier == "E"],
        [ABSENT, AT_LEAST, AT_MOST],
        EXACT,
    )
    height_km = np.where((height_km >= HEIGHT.lowest) & (height_km <= HEIGHT.highest), height_km, np.nan)
    least_mhz = np.where(np.asarray(unscaled), np.asarray(fbes_mhz), np.asarray(foes_mhz))
    table = SoundingTable(station, time_s, least_mhz, bound, height_km, np.zeros(len(station), dtype=bool))
    # Of two records of one sounding, keep the one that says more.
    table = table[np.lexsort((np.isnan(height_km), unscaled, time_s, station))]
    table = table[(np.diff(table.station, prepend=-1) != 0) | (np.diff(table.time_s, prepend=np.nan) != 0)]
    return replace(table, is_spike=_spikes(table))


def _spikes(table: SoundingTable) -> Array:
    foes_mhz = np.where(table.bound == ABSENT, 0, table.foes_mhz)
    adjoin = (np.diff(table.station) == 0) & (np.diff(table.time_s) <= _NEIGHBOUR_WITHIN_S)
    over_previous, over_next = np.zeros((2, len(table)), dtype=bool)
    over_previous[1:] = adjoin & (foes_mhz[1:] > 2 * foes_mhz[:-1])
    over_next[:-1] = adjoin & (foes_mhz[:-1] > 2 * foes_mhz[1:])
    return (foes_mhz > _LEAST_SPIKE_MHZ) & over_previous & over_next
