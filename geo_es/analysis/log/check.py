"""Checks whole logs: streamed batch by batch, or gathered into one result."""

from collections.abc import Iterator
from dataclasses import replace

from geo_es.analysis.log.contacts import Contacts, judge_contacts
from geo_es.analysis.log.result import LogResult
from geo_es.analysis.soundings.series import Soundings
from geo_es.analysis.views.network import catalogue
from geo_es.errors import InputError
from geo_es.model import limits
from geo_es.places import Place, find_home
from geo_es.progress import Progress, no_progress
from geo_es.readers.decoding.cutting import read_ahead
from geo_es.readers.decoding.source import Files, as_sources
from geo_es.readers.logs.record import ReadOptions
from geo_es.readers.logs.tables.columns import HEADINGS
from geo_es.readers.tables.schema import ColumnChoices, TableOptions
from geo_es.readers.values.typed import select_band
from geo_es.records.beacons.listed import BeaconList
from geo_es.records.calls.index import CallIndex, read_listed_calls
from geo_es.records.file_summary import files_note
from geo_es.records.own_station import OwnStation
from geo_es.records.reading import LogReading
from geo_es.records.skips import SkipList

MAX_CONTACTS_IN_MEMORY = 2_000_000


def stream_log(
    files: Files,
    *,
    home: str | Place | None = None,
    band: str = "vhf",
    height_km: float = limits.DEFAULT_HEIGHT_KM,
    all_modes: bool = False,
    columns: ColumnChoices | None = None,
    date_order: str | None = None,
    soundings: Soundings | None = None,
    max_gap_min: float = limits.DEFAULT_MAX_GAP_MIN,
    progress: Progress = no_progress,
    zone: str | None = None,
    look_up: bool = True,
    beacons: BeaconList | None = None,
    calls: Files | None = None,
) -> Iterator[LogResult]:
    """Yield a result for each batch of records, so that memory does not grow with the log.

    Contacts wait until all is read if they are to be looked up, or merged with another file's. The last result says
    how each file was read.

    Args:
        files: A path, a folder, an open file, or a list of these; gzip and zip are unpacked.
        home: The owner's place, for records that lack it.
        band: The band to keep, such as "6m"; "vhf" is 25 to 300 MHz, and "all" keeps every frequency.
        height_km: The height of the Es layer, in km. A sounding's measured height takes its place.
        all_modes: Keep records that name tropo, EME or another propagation mode.
        columns: For tables, a heading or number for each field that was guessed wrongly, as {"locator_b": "Grid"}.
            Under a file's name, such a mapping serves that file alone.
        date_order: "dmy", "mdy" or "ymd", for tables whose dates do not show their order.
        soundings: Readings from `read_soundings` or `fetch_soundings`, to judge each contact by.
        max_gap_min: The longest time between a contact and its sounding, in minutes.
        progress: Called with the count done, the total or None, and the name of what is counted.
        zone: The zone of tables kept in local time that do not name it: an offset such as "+09:00", or an IANA name.
        look_up: Look up a call that has no locator: in the beacon list, its other records, and any list of calls.
        beacons: A list from `read_beacons`, to look beacons up in; by default ours.
        calls: Lists of calls and locators to look calls up in, such as CALL3.TXT; given as `files` are.
    """
    height_km, max_gap_min = limits.HEIGHT.check(height_km), limits.MAX_GAP.check(max_gap_min)
    options = ReadOptions(select_band(band), TableOptions.checked(date_order, zone, columns, HEADINGS))
    reading = LogReading(as_sources(files), options, OwnStation(find_home(home) if home else None))
    listed = read_listed_calls(calls)
    index = CallIndex(beacons, listed) if look_up else None
    network = soundings.network if soundings else catalogue()
    judged = (
        (judge_contacts(records, height_km, network, soundings, max_gap_min), skipped)
        for records, skipped in reading.resolved(index, all_modes=all_modes, merge=True)
    )
    for contacts, skipped in read_ahead(judged):
        progress(reading.records_read, None, "records")
        yield LogResult(contacts, skipped, height_km, network, soundings)
    last = LogResult(contacts[:0], SkipList(), height_km, network, soundings, tuple(reading.files))
    last.skipped.note(files_note(reading.files) if len(reading.files) > 1 else "")
    yield last


def check_log(
    files: Files,
    *,
    home: str | Place | None = None,
    band: str = "vhf",
    height_km: float = limits.DEFAULT_HEIGHT_KM,
    all_modes: bool = False,
    columns: ColumnChoices | None = None,
    date_order: str | None = None,
    soundings: Soundings | None = None,
    max_gap_min: float = limits.DEFAULT_MAX_GAP_MIN,
    progress: Progress = no_progress,
    zone: str | None = None,
    look_up: bool = True,
    beacons: BeaconList | None = None,
    calls: Files | None = None,
) -> LogResult:
    """Check logs: which contacts reflected in an ionosonde's view, and what did it measure?

    Args:
        files: A path, a folder, an open file, or a list of these; gzip and zip are unpacked.
        home: The owner's place, for records that lack it.
        band: The band to keep, such as "6m"; "vhf" is 25 to 300 MHz, and "all" keeps every frequency.
        height_km: The height of the Es layer, in km. A sounding's measured height takes its place.
        all_modes: Keep records that name tropo, EME or another propagation mode.
        columns: For tables, a heading or number for each field that was guessed wrongly, as {"locator_b": "Grid"}.
            Under a file's name, such a mapping serves that file alone.
        date_order: "dmy", "mdy" or "ymd", for tables whose dates do not show their order.
        soundings: Readings from `read_soundings` or `fetch_soundings`, to judge each contact by.
        max_gap_min: The longest time between a contact and its sounding, in minutes.
        progress: Called with the count done, the total or None, and the name of what is counted.
        zone: The zone of tables kept in local time that do not name it: an offset such as "+09:00", or an IANA name.
        look_up: Look up a call that has no locator: in the beacon list, its other records, and any list of calls.
        beacons: A list from `read_beacons`, to look beacons up in; by default ours.
        calls: Lists of calls and locators to look calls up in, such as CALL3.TXT; given as `files` are.
    """
    batches = stream_log(
        files,
        home=home,
        band=band,
        height_km=height_km,
        all_modes=all_modes,
        columns=columns,
        date_order=date_order,
        soundings=soundings,
        max_gap_min=max_gap_min,
        progress=progress,
        zone=zone,
        look_up=look_up,
        beacons=beacons,
        calls=calls,
    )
    tables, skipped, count = [], SkipList(), 0
    for batch in batches:
        tables.append(batch.table)
        skipped.extend(batch.skipped)
        count += len(batch)
        if count > MAX_CONTACTS_IN_MEMORY:
            raise InputError(
                f"more than the limit of {MAX_CONTACTS_IN_MEMORY:,} contacts; `geo-es check --csv` takes any number"
            )
    return replace(batch, table=Contacts.concatenate(tables), skipped=skipped)
