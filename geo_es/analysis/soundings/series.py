"""Soundings, tied to their ionosondes and sorted for searching."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np

from geo_es.analysis.soundings.outcome import FetchResult
from geo_es.analysis.views.network import Network, catalogue
from geo_es.arrays import Array, Columns, known, nearest_sorted
from geo_es.distinct import by_distinct
from geo_es.messages import Code, Note
from geo_es.model.limits import HEIGHT
from geo_es.model.mode import ABSENT, AT_LEAST, AT_MOST, EXACT
from geo_es.radio.stations import Ionosonde
from geo_es.radio.times import iso_utc, moment_text
from geo_es.records.skips import SkipList
from geo_es.wording import counted

# Longer than any span of dates, so that one sorted key holds both the station and the time.
_KEY_STEP_S = 1e11
_LEAST_SPIKE_MHZ = 10.0
# Hourly series have neighbours too.
_NEIGHBOUR_WITHIN_S = 90 * 60
GIRO_CREDIT = Note(
    "Soundings from GIRO (Reinisch and Galkin 2011, doi:10.5047/eps.2011.03.001), licence CC BY-NC-SA 4.0: "
    "non-commercial use, with credit to each station's provider.",
    code=Code.CREDIT,
)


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
class SoundingColumns(Columns):
    """The fields of Sounding, as arrays; but `code` is its ionosonde's, or empty."""

    code: Array
    time_s: Array
    foes_mhz: Array
    height_km: Array
    fbes_mhz: Array
    qualifier: Array

    @classmethod
    def of(cls, soundings: list[Sounding]) -> Self:
        codes = np.array([s.ionosonde.code if s.ionosonde else "" for s in soundings], dtype=object)
        values = np.array([sounding[1:5] for sounding in soundings], dtype=float).reshape(-1, 4).T
        time_s, foes_mhz, height_km, fbes_mhz = values
        return cls(
            codes, time_s, foes_mhz, height_km, fbes_mhz, np.array([s.qualifier for s in soundings], dtype=object)
        )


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
        fetches: For each ionosonde and service that was asked, its `state`: "ok", "no_data" or "failed".
    """

    def __init__(self, soundings: Iterable[Sounding], skipped: SkipList, notes: Iterable[str]) -> None:
        listed = list(soundings)
        self._hold(SoundingColumns.of(listed), [s.ionosonde for s in listed if s.ionosonde], skipped, notes)

    @classmethod
    def of_columns(
        cls, columns: SoundingColumns, stations: Iterable[Ionosonde], skipped: SkipList, notes: Iterable[str]
    ) -> Self:
        """For geo-es itself. `stations` must hold those that are not in the station list."""
        soundings = cls.__new__(cls)
        soundings._hold(columns, stations, skipped, notes)
        return soundings

    def _hold(
        self, columns: SoundingColumns, stations: Iterable[Ionosonde], skipped: SkipList, notes: Iterable[str]
    ) -> None:
        self.columns, self.skipped, self.notes = columns, skipped, list(dict.fromkeys(notes))
        self.fetches: list[FetchResult] = []
        unknown = {station.code: station for station in stations if station.code not in catalogue().index}
        self.network = Network((*catalogue().stations, *unknown.values())) if unknown else catalogue()
        self.table = _table(columns, self.network)

    @cached_property
    def soundings(self) -> list[Sounding]:
        codes, *values = (column.tolist() for column in vars(self.columns).values())
        return list(map(Sounding, (self.network.station(code) if code else None for code in codes), *values))

    def __len__(self) -> int:
        return len(self.columns)

    def __add__(self, other: "Soundings") -> "Soundings":
        return self.joined([self, other])

    @classmethod
    def joined(cls, parts: Sequence["Soundings"]) -> Self:
        """For geo-es itself. Of two fetches from one ionosonde and service, the later stands."""
        skipped = SkipList()
        for part in parts:
            skipped.extend(part.skipped)
        columns = SoundingColumns.concatenate([part.columns for part in parts])
        stations = [station for part in parts for station in part.network.stations]
        fetches = {(each.ionosonde, each.service): each for part in parts for each in part.fetches}
        notes = [note for part in parts for note in part.notes]
        return cls.of_columns(columns, stations, skipped, notes).with_fetches(fetches.values())

    def with_fetches(self, fetches: Iterable[FetchResult]) -> Self:
        """For geo-es itself, on soundings that it has just made."""
        self.fetches = list(fetches)
        return self

    @cached_property
    def stations(self) -> Array:
        """The places in `network` of the ionosondes that have a sounding."""
        return np.unique(self.table.station)

    def rows_of(self, station: int) -> slice:
        return slice(*np.searchsorted(self.table.station, (station, station + 1)).tolist())

    def rows_from(self, station: Array, time_s: Array) -> Array:
        """Return the row of each station's first sounding at or after a time, or else the row after its last."""
        return np.searchsorted(self._search_keys, station * _KEY_STEP_S + time_s)

    def nearest_rows(self, station: Array, time_s: Array, max_gap_s: float) -> Array:
        """Return the row of each station's sounding nearest a time, the earlier of two; -1 if none is in the gap."""
        keys, wanted = self._search_keys, station * _KEY_STEP_S + time_s
        nearest = nearest_sorted(keys, wanted)
        return np.where(np.abs(keys[nearest] - wanted) <= max_gap_s, nearest, -1)

    @cached_property
    def _search_keys(self) -> Array:
        return self.table.station * _KEY_STEP_S + self.table.time_s

    @cached_property
    def summary(self) -> str:
        if not len(self):
            return "No soundings."
        first_s, last_s = self.columns.time_s.min(), self.columns.time_s.max()
        names = list(dict.fromkeys(self.network.stations[at].name for at in self.stations))
        who = f"{len(names)} ionosondes" if len(names) > 3 else ", ".join(names) or "an unnamed ionosonde"
        span = " to ".join(dict.fromkeys(map(moment_text, (first_s, last_s))))
        return f"{counted(len(self), 'sounding')} from {who}, {span} UTC."

    def to_dict(self) -> dict[str, Any]:
        return {
            "soundings": [sounding.to_dict() for sounding in self.soundings],
            "skipped": [record._asdict() for record in self.skipped],
            "notes": self.notes,
            "fetches": [each.to_dict() for each in self.fetches],
        }


def _table(columns: SoundingColumns, network: Network) -> SoundingTable:
    station = by_distinct(lambda code: network.index.get(code, -1), columns.code, np.intp)
    if (station < 0).any():
        columns, station = columns[station >= 0], station[station >= 0]
    time_s, foes_mhz, height_km, fbes_mhz = columns.time_s, columns.foes_mhz, columns.height_km, columns.fbes_mhz
    qualifier = by_distinct(str, columns.qualifier, "U1")
    unscaled = np.isnan(foes_mhz)
    # Es that has a blanketing frequency or a height but no foEs was there, and foEs is at least fbEs.
    bound = np.select(
        [unscaled & np.isnan(fbes_mhz) & np.isnan(height_km), unscaled | (qualifier == "D"), qualifier == "E"],
        [ABSENT, AT_LEAST, AT_MOST],
        EXACT,
    )
    height_km = np.where((height_km >= HEIGHT.lowest) & (height_km <= HEIGHT.highest), height_km, np.nan)
    least_mhz = np.where(unscaled, fbes_mhz, foes_mhz)
    table = SoundingTable(station, time_s, least_mhz, bound, height_km, np.zeros(len(station), dtype=bool))
    # Of two records of one sounding, keep the one that says more.
    table = table[np.lexsort((np.isnan(height_km), unscaled, station * _KEY_STEP_S + time_s))]
    table = table[(np.diff(table.station, prepend=-1) != 0) | (np.diff(table.time_s, prepend=np.nan) != 0)]
    return replace(table, is_spike=_spikes(table))


def _spikes(table: SoundingTable) -> Array:
    foes_mhz = np.where(table.bound == ABSENT, 0, table.foes_mhz)
    adjoin = (np.diff(table.station) == 0) & (np.diff(table.time_s) <= _NEIGHBOUR_WITHIN_S)
    over_previous, over_next = np.zeros((2, len(table)), dtype=bool)
    over_previous[1:] = adjoin & (foes_mhz[1:] > 2 * foes_mhz[:-1])
    over_next[:-1] = adjoin & (foes_mhz[:-1] > 2 * foes_mhz[1:])
    return (foes_mhz > _LEAST_SPIKE_MHZ) & over_previous & over_next
