"""Checks whole logs: streamed batch by batch, or gathered into one result."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from geo_es.analysis.log.contacts import Contacts, judge_contacts
from geo_es.analysis.log.result import LogResult
from geo_es.analysis.log.screening import screen_logs
from geo_es.analysis.places import Place, find_home
from geo_es.analysis.progress import Progress, no_progress
from geo_es.analysis.skips import SkipList
from geo_es.analysis.soundings.series import Soundings
from geo_es.analysis.views.network import catalogue
from geo_es.errors import InputError, quote
from geo_es.model import limits
from geo_es.model.bands import select_band
from geo_es.readers.decoding.source import Files, as_sources
from geo_es.readers.logs.report import ReadOptions
from geo_es.readers.logs.table_columns import HEADINGS
from geo_es.readers.values.dates import check_date_order

MAX_CONTACTS_IN_MEMORY = 2_000_000


def stream_log(
    files: Files,
    *,
    home: str | Place | None = None,
    band: str = "vhf",
    height_km: float = limits.DEFAULT_HEIGHT_KM,
    all_modes: bool = False,
    columns: Mapping[str, str] | None = None,
    date_order: str | None = None,
    soundings: Soundings | None = None,
    max_gap_min: float = limits.DEFAULT_MAX_GAP_MIN,
    progress: Progress = no_progress,
) -> Iterator[LogResult]:
    """Yield a result for each few thousand records, so that memory does not grow with the log.

    Args:
        files: A path, a folder, an open file, or a list of these; gzip and zip are unpacked.
        home: The owner's place, for records that lack it.
        band: The band to keep, such as "6m"; "vhf" is 25 to 300 MHz, and "all" keeps every frequency.
        height_km: The height of the Es layer, in km. A sounding's measured height takes its place.
        all_modes: Keep records that name tropo, EME or another propagation mode.
        columns: For tables, a heading or number for each field that was guessed wrongly, as {"locator_b": "Grid"}.
        date_order: "dmy", "mdy" or "ymd", for tables whose dates do not show their order.
        soundings: Readings from `read_soundings` or `fetch_soundings`, to judge each contact by.
        max_gap_min: The longest time between a contact and its sounding, in minutes.
        progress: Called with the count done, the total or None, and the name of what is counted.
    """
    height_km, max_gap_min = limits.HEIGHT.check(height_km), limits.MAX_GAP.check(max_gap_min)
    if unknown := set(columns or ()) - HEADINGS.keys():
        raise InputError(f"unknown field {quote(min(unknown))}; choose from {', '.join(HEADINGS)}")
    options = ReadOptions(select_band(band), columns or {}, check_date_order(date_order), bool(home))
    network = soundings.network if soundings else catalogue()
    records = 0
    for reports, skipped in screen_logs(as_sources(files), options, find_home(home) if home else None, all_modes):
        records += len(reports) + len(skipped)
        progress(records, None, "records")
        contacts = judge_contacts(reports, height_km, network, soundings, max_gap_min)
        yield LogResult(contacts, skipped, height_km, network, soundings)


def check_log(
    files: Files,
    *,
    home: str | Place | None = None,
    band: str = "vhf",
    height_km: float = limits.DEFAULT_HEIGHT_KM,
    all_modes: bool = False,
    columns: Mapping[str, str] | None = None,
    date_order: str | None = None,
    soundings: Soundings | None = None,
    max_gap_min: float = limits.DEFAULT_MAX_GAP_MIN,
    progress: Progress = no_progress,
) -> LogResult:
    """Check logs: which contacts reflected in an ionosonde's view, and what did it measure?

    Args:
        files: A path, a folder, an open file, or a list of these; gzip and zip are unpacked.
        home: The owner's place, for records that lack it.
        band: The band to keep, such as "6m"; "vhf" is 25 to 300 MHz, and "all" keeps every frequency.
        height_km: The height of the Es layer, in km. A sounding's measured height takes its place.
        all_modes: Keep records that name tropo, EME or another propagation mode.
        columns: For tables, a heading or number for each field that was guessed wrongly, as {"locator_b": "Grid"}.
        date_order: "dmy", "mdy" or "ymd", for tables whose dates do not show their order.
        soundings: Readings from `read_soundings` or `fetch_soundings`, to judge each contact by.
        max_gap_min: The longest time between a contact and its sounding, in minutes.
        progress: Called with the count done, the total or None, and the name of what is counted.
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
