"""Soundings from any mix of files, tied to their ionosondes and sorted for searching."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, cached_property, partial
from typing import Any, NamedTuple

import numpy as np

from geo_es.analysis.network import Network, catalogue
from geo_es.analysis.places import find_place
from geo_es.analysis.progress import Progress, no_progress
from geo_es.analysis.skips import SkipList
from geo_es.arrays import Array, Columns, known
from geo_es.earth.locator import locator_at
from geo_es.errors import InputError, quote
from geo_es.model.limits import FOES, HEIGHT
from geo_es.model.mode import ABSENT, AT_LEAST, AT_MOST, EXACT
from geo_es.model.plane import foes_from_top_mhz
from geo_es.readers.dates import check_date_order
from geo_es.readers.files import read_files
from geo_es.readers.records import BadRecord, Unusable
from geo_es.readers.soundings import read_readings
from geo_es.readers.soundings.reading import Reading, Site
from geo_es.readers.source import Files, as_sources
from geo_es.readers.stations import Ionosonde
from geo_es.readers.times import DAY_S, iso_utc

GIRO_CREDIT = (
    "Soundings from GIRO (Reinisch and Galkin 2011, doi:10.5047/eps.2011.03.001), licence CC BY-NC-SA 4.0: "
    "non-commercial use, with credit to each station's provider."
)
MAX_SOUNDINGS = 3_000_000
MAX_UNKNOWN_STATIONS = 500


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
    """Soundings as the model uses them. `bound` says how `foes_mhz` bears on the true foEs."""

    station: Array
    time_s: Array
    foes_mhz: Array
    bound: Array
    height_km: Array

    def height_or(self, chosen_km: float) -> Array:
        return np.where(np.isnan(self.height_km), chosen_km, self.height_km)


class Soundings:
    """Soundings, with what was skipped and what the user should know. Add two to join them."""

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

    @cached_property
    def summary(self) -> str:
        if not self.soundings:
            return "No soundings."
        times_s = [sounding.time_s for sounding in self.soundings]
        names = [self.network.stations[at].name for at in np.unique(self.table.station)]
        who = f"{len(names)} ionosondes" if len(names) > 3 else ", ".join(names) or "an unnamed ionosonde"
        span = " to ".join(dict.fromkeys(iso_utc(t)[:16].replace("T", " ") for t in (min(times_s), max(times_s))))
        return f"{len(self):,} sounding{'s' * (len(self) != 1)} from {who}, {span} UTC."

    def to_dict(self) -> dict[str, Any]:
        return {
            "soundings": [sounding.to_dict() for sounding in self.soundings],
            "skipped": [record._asdict() for record in self.skipped],
            "notes": self.notes,
        }


def read_soundings(
    files: Files, *, ionosonde: str | None = None, date_order: str | None = None, progress: Progress = no_progress
) -> Soundings:
    """Read SAO, SAO-XML, GIRO text, kc2g JSON or tables. `ionosonde` stands in where a file names none."""
    fallback = find_ionosonde(ionosonde) if ionosonde else None
    unknown: set[Ionosonde] = set()

    @cache
    def station_at(site: Site) -> Ionosonde | str | None:
        if not site.code and (fallback or math.isnan(site.lat_deg)):
            return fallback
        site = site._replace(code=site.code or locator_at(site.lat_deg, site.lon_deg))
        try:
            return find_ionosonde(site.code)
        except InputError as fault:
            if math.isnan(site.lat_deg) or len(unknown) >= MAX_UNKNOWN_STATIONS:
                return str(fault)
        station = Ionosonde(site.code.upper(), site.name or site.code, site.lat_deg, site.lon_deg)
        unknown.add(station)
        return station

    soundings, skipped, from_giro = [], SkipList(), False
    read = partial(read_readings, date_order=check_date_order(date_order))
    for name, readings in read_files(as_sources(files), read):
        for reading in readings:
            try:
                if isinstance(reading, Unusable):
                    raise BadRecord(reading.reason)
                soundings.append(_sounding(reading, station_at(reading.site)))
            except BadRecord as fault:
                skipped.add(name, str(fault), [reading.record])
                continue
            from_giro |= reading.from_giro
            if len(soundings) > MAX_SOUNDINGS:
                raise InputError(f"more than the limit of {MAX_SOUNDINGS:,} soundings; load a shorter period")
            if len(soundings) % 1000 == 0:
                progress(len(soundings), None, "soundings")
    return Soundings(soundings, skipped, _notes(soundings, unknown) + [GIRO_CREDIT] * from_giro)


def find_ionosonde(text: str) -> Ionosonde:
    network = catalogue()
    if text.upper() in network.index:
        return network.stations[network.index[text.upper()]]
    try:
        place = find_place(text)
    except InputError as fault:
        raise InputError(f"unknown ionosonde: {fault}") from None
    at_site = [s for s in network.stations if (s.name, s.lat_deg) == (place.name, place.lat_deg)]
    if not at_site:
        raise InputError(f"{quote(text)} is not an ionosonde")
    return max(at_site, key=lambda station: (station.status == "running", "GIRO" in station.network, station.years))


def _sounding(reading: Reading, station: Ionosonde | str | None) -> Sounding:
    if isinstance(station, str):
        raise BadRecord(station)
    foes_mhz = reading.foes_mhz
    if math.isnan(foes_mhz) and not math.isnan(reading.ftes_mhz):
        if not station or station.gyro_mhz is None:
            raise BadRecord("ftEs needs the ionosonde's gyrofrequency, which is not known")
        foes_mhz = round(foes_from_top_mhz(reading.ftes_mhz, station.gyro_mhz), 6)
    if foes_mhz < FOES.lowest or foes_mhz > FOES.highest:
        raise BadRecord(f"foEs {foes_mhz:g} is outside {FOES.lowest:g} to {FOES.highest:g} MHz")
    return Sounding(station, reading.time_s, foes_mhz, reading.height_km, reading.fbes_mhz, reading.qualifier)


def _notes(soundings: list[Sounding], unknown: set[Ionosonde]) -> list[str]:
    notes = [f"{s.code} is not in the station list, so its file's position is used." for s in sorted(unknown)]
    if unnamed := sum(not sounding.ionosonde for sounding in soundings):
        notes.append(f"{unnamed:,} soundings name no ionosonde, and cannot be matched until you name it (--ionosonde).")
    if odd := sum(s.height_km < HEIGHT.lowest or s.height_km > HEIGHT.highest for s in soundings):
        notes.append(f"{odd:,} h'Es values lie outside {HEIGHT.lowest:g} to {HEIGHT.highest:g} km, and are not used.")
    # One record per station is a snapshot such as kc2g's, where dead stations stay listed.
    if len(soundings) > 1 and len({sounding.ionosonde for sounding in soundings}) == len(soundings):
        newest_s = max(sounding.time_s for sounding in soundings)
        if stale := sum(sounding.time_s < newest_s - DAY_S for sounding in soundings):
            notes.append(f"{stale:,} records are stale, over a day older than the newest; each keeps its own time.")
    return notes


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
    table = SoundingTable(station, time_s, least_mhz, bound, height_km)
    # Of two records of one sounding, keep the one that says more.
    table = table[np.lexsort((np.isnan(height_km), unscaled, time_s, station))]
    return table[(np.diff(table.station, prepend=-1) != 0) | (np.diff(table.time_s, prepend=np.nan) != 0)]
