"""Reads soundings from any mix of files, and ties each to its ionosonde."""

import math
from functools import cache, partial

from geo_es.analysis.places import find_place
from geo_es.analysis.progress import Progress, no_progress
from geo_es.analysis.skips import SkipList
from geo_es.analysis.soundings.series import GIRO_CREDIT, Sounding, Soundings
from geo_es.analysis.views.network import catalogue
from geo_es.earth.locator import locator_at
from geo_es.errors import InputError, quote
from geo_es.model.limits import FOES, HEIGHT
from geo_es.model.plane import foes_from_top_mhz
from geo_es.readers.decoding.files import read_files
from geo_es.readers.decoding.source import Files, as_sources
from geo_es.readers.records import BadRecord, Unusable
from geo_es.readers.soundings import read_readings
from geo_es.readers.soundings.reading import Reading, Site
from geo_es.readers.stations import Ionosonde
from geo_es.readers.values.dates import check_date_order
from geo_es.readers.values.times import DAY_S

MAX_SOUNDINGS = 3_000_000
MAX_UNKNOWN_STATIONS = 500


def read_soundings(
    files: Files, *, ionosonde: str | None = None, date_order: str | None = None, progress: Progress = no_progress
) -> Soundings:
    """Read ionosonde readings from SAO, SAO-XML, GIRO text, kc2g JSON or tables.

    Args:
        files: A path, a folder, an open file, or a list of these; gzip and zip are unpacked.
        ionosonde: The code or name of the ionosonde, for files that name none.
        date_order: "dmy", "mdy" or "ymd", for tables whose dates do not show their order.
        progress: Called with the count done, the total or None, and the name of what is counted.
    """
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
    credits = [GIRO_CREDIT] if from_giro else []
    return Soundings(soundings, skipped, _notes(soundings, unknown) + credits)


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
