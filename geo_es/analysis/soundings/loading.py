"""Reads soundings from any mix of files, and ties each to its ionosonde."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import partial
from operator import not_

import numpy as np

from geo_es.analysis.soundings.series import GIRO_CREDIT, SoundingColumns, Soundings
from geo_es.analysis.views.network import catalogue
from geo_es.arrays import or_nan, replaced
from geo_es.distinct import by_distinct, distinct_rows, distinct_values
from geo_es.earth.locator import locator_at
from geo_es.errors import InputError, quote
from geo_es.messages import Note
from geo_es.model.limits import FOES, HEIGHT, HIGHEST_LIKELY_FOES_MHZ
from geo_es.model.plane import foes_from_top_mhz
from geo_es.places import find_place
from geo_es.progress import Progress, no_progress
from geo_es.radio.stations import Ionosonde, code_for_year
from geo_es.radio.times import DAY_S
from geo_es.readers.batch import BadRecord, Batch, Faults
from geo_es.readers.decoding.files import read_files
from geo_es.readers.decoding.source import Files, as_sources
from geo_es.readers.soundings import read_readings
from geo_es.readers.soundings.reading import ReadingBlock, Site
from geo_es.readers.soundings.tables import HEADINGS
from geo_es.readers.tables.schema import TableOptions
from geo_es.records.skips import SkipList

MAX_SOUNDINGS = 3_000_000
MAX_UNKNOWN_STATIONS = 500
_SAME_PLACE_KM, _MISPLACED_WITHIN_KM = 15.0, 150.0


def read_soundings(
    files: Files,
    *,
    ionosonde: str | None = None,
    date_order: str | None = None,
    progress: Progress = no_progress,
    zone: str | None = None,
    columns: Mapping[str, str] | None = None,
) -> Soundings:
    """Read ionosonde readings from the files of GIRO, NICT, BoM, kc2g and Digisondes, or from tables.

    Args:
        files: A path, a folder, an open file, or a list of these; gzip and zip are unpacked.
        ionosonde: The code or name of the ionosonde, for files that name none.
        date_order: "dmy", "mdy" or "ymd", for tables whose dates do not show their order.
        progress: Called with the count done, the total or None, and the name of what is counted.
        zone: The zone of tables kept in local time that do not name it: an offset such as "+09:00", or an IANA name.
        columns: For tables, a heading or number for each field that was guessed wrongly, as {"foes": "Es MHz"}.
    """
    stations = _Stations(find_ionosonde(ionosonde) if ionosonde else None)
    read = partial(read_readings, options=TableOptions.checked(date_order, zone, columns, HEADINGS))
    parts, skipped, count, from_giro = [SoundingColumns.of([])], SkipList(), 0, False
    for name, batches in read_files(as_sources(files), read):
        for batch in batches:
            skipped.take(name, batch)
            if batch.records:
                faults = Faults(batch.records.record)
                parts.append(_soundings(batch.records, stations, faults))
                skipped.take(name, Batch(skips=faults.skips))
                count += len(parts[-1])
                from_giro |= bool(batch.records.from_giro.any())
            if count > MAX_SOUNDINGS:
                raise InputError(f"more than the limit of {MAX_SOUNDINGS:,} soundings; load a shorter period")
            progress(count, None, "soundings")
    found = _with_parts_joined(SoundingColumns.concatenate(parts))
    notes = skipped.notes + _notes(found, stations.unknown.values()) + ([GIRO_CREDIT] if from_giro else [])
    return Soundings.of_columns(found, stations.unknown.values(), skipped, notes)


class _Stations:
    """Ties the sites that files name to ionosondes: ours, or else new ones at the file's own position."""

    def __init__(self, fallback: Ionosonde | None) -> None:
        self._fallback = fallback
        self._codes: dict[Site, str | BadRecord] = {}
        self.unknown: dict[str, Ionosonde] = {}

    def code_of(self, site: Site) -> str:
        if site not in self._codes:
            try:
                self._codes[site] = self._find(site)
            except BadRecord as fault:
                self._codes[site] = fault
        code = self._codes[site]
        if isinstance(code, BadRecord):
            raise BadRecord(str(code))
        return code

    def gyro_mhz(self, code: str) -> float:
        return or_nan(catalogue().station(code).gyro_mhz) if code in catalogue().index else math.nan

    def _find(self, site: Site) -> str:
        if not site.code and (self._fallback or math.isnan(site.lat_deg)):
            return self._fallback.code if self._fallback else ""
        code = site.code or _listed_code_at(site) or locator_at(site.lat_deg, site.lon_deg)
        try:
            return find_ionosonde(code).code
        except InputError as fault:
            if math.isnan(site.lat_deg) or len(self.unknown) >= MAX_UNKNOWN_STATIONS:
                raise BadRecord(str(fault)) from None
        self.unknown[code.upper()] = Ionosonde(code.upper(), site.name or code, site.lat_deg, site.lon_deg)
        return code.upper()


def find_ionosonde(text: str, year: int | None = None) -> Ionosonde:
    """A code means itself. A name means its site's code for the year, or for today."""
    network = catalogue()
    if text.upper() in network.index:
        return network.station(text.upper())
    try:
        place = find_place(text)
    except InputError as fault:
        raise InputError(f"unknown ionosonde: {fault}") from None
    found = [at for at, s in enumerate(network.stations) if (s.name, s.lat_deg) == (place.name, place.lat_deg)]
    if not found:
        raise InputError(f"{quote(text)} is not an ionosonde")
    return code_for_year(network.at_site_of(found[0]), year)


def _listed_code_at(site: Site) -> str:
    """A file may give a position but no code. Headers can be far out, so a matching serial number widens the search."""
    network = catalogue()
    apart_km = network.chords_km(site.lat_deg, site.lon_deg)[:, 0]
    has_serial = np.array([bool(site.serial) and code.endswith(site.serial) for code in network.codes])
    fits = (has_serial & (apart_km <= _MISPLACED_WITHIN_KM)) | (network.chosen() & (apart_km <= _SAME_PLACE_KM))
    return network.codes[np.lexsort((apart_km, ~has_serial, ~fits))[0]] if fits.any() else ""


def _with_parts_joined(found: SoundingColumns) -> SoundingColumns:
    """BoM keeps h'Es and fbEs in files of their own. Fold each such value into the record that has its foEs."""
    is_part = np.isnan(found.foes_mhz) & ~(np.isnan(found.height_km) & np.isnan(found.fbes_mhz))
    if not is_part.any():
        return found
    kinds, kind = distinct_rows(distinct_values(found.code)[1], found.time_s)
    whole_of = np.full(len(kinds), -1)
    whole_of[kind[~np.isnan(found.foes_mhz)]] = np.flatnonzero(~np.isnan(found.foes_mhz))
    parts = np.flatnonzero(is_part & (whole_of[kind] >= 0))
    filled = {}
    for name, column in (("height_km", found.height_km), ("fbes_mhz", found.fbes_mhz)):
        giving = parts[~np.isnan(column[parts]) & np.isnan(column[whole_of[kind[parts]]])]
        filled[name] = replaced(column, whole_of[kind[giving]], column[giving])
    return replace(found, **filled)[np.delete(np.arange(len(found)), parts)]


def _soundings(readings: ReadingBlock, stations: _Stations, faults: Faults) -> SoundingColumns:
    codes, foes_mhz = faults.parsed(stations.code_of, readings.site, ""), readings.foes_mhz
    from_top = np.isnan(foes_mhz) & ~np.isnan(readings.ftes_mhz)
    if from_top.any():
        gyro_mhz = by_distinct(stations.gyro_mhz, codes, float)
        faults.add(from_top & np.isnan(gyro_mhz), "ftEs needs the ionosonde's gyrofrequency, which is not known")
        foes_mhz = np.where(from_top, np.round(foes_from_top_mhz(readings.ftes_mhz, gyro_mhz), 6), foes_mhz)
    faults.add(foes_mhz < FOES.lowest, f"foEs is under {FOES.lowest:g} MHz")
    faults.add(
        foes_mhz > HIGHEST_LIKELY_FOES_MHZ,
        f"foEs is over {HIGHEST_LIKELY_FOES_MHZ:g} MHz, and no ionosonde sweeps that high; is it in tenths of a MHz?",
    )
    found = SoundingColumns(codes, readings.time_s, foes_mhz, readings.height_km, readings.fbes_mhz, readings.qualifier)
    return found[faults.is_valid] if faults.skips else found


def _notes(found: SoundingColumns, unknown: Iterable[Ionosonde]) -> list[str]:
    notes = [f"{s.code} is not in the station list, so its file's position is used." for s in sorted(unknown)]
    unnamed = np.count_nonzero(by_distinct(not_, found.code, bool))
    if unnamed:
        notes.append(
            Note(f"{unnamed:,} soundings name no ionosonde, and cannot be matched until you name it.", "--ionosonde")
        )
    odd = np.count_nonzero((found.height_km < HEIGHT.lowest) | (found.height_km > HEIGHT.highest))
    if odd:
        notes.append(f"{odd:,} h'Es values lie outside {HEIGHT.lowest:g} to {HEIGHT.highest:g} km, and are not used.")
    # One record per station is a snapshot such as kc2g's, where dead stations stay listed.
    if len(found) > 1 and len(distinct_values(found.code)[0]) == len(found):
        stale = np.count_nonzero(found.time_s < found.time_s.max() - DAY_S)
        if stale:
            notes.append(f"{stale:,} records are stale, over a day older than the newest; each keeps its own time.")
    return notes
