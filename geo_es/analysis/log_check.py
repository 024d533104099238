"""Checks whole logs: streamed batch by batch, or gathered into one result."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from geo_es.analysis.contacts import Contacts, contact_columns, contact_rows, judge_contacts
from geo_es.analysis.network import Network, catalogue, station_notes
from geo_es.analysis.places import Place, find_home
from geo_es.analysis.progress import Progress, no_progress
from geo_es.analysis.screening import NO_HOME, screen_logs
from geo_es.analysis.skips import SkipList
from geo_es.analysis.soundings import Soundings
from geo_es.analysis.tally import Tally
from geo_es.arrays import Array
from geo_es.errors import InputError, quote
from geo_es.model import limits
from geo_es.model.bands import select_band
from geo_es.readers.dates import check_date_order
from geo_es.readers.logs.report import ReadOptions
from geo_es.readers.logs.table_columns import HEADINGS
from geo_es.readers.source import Files, as_sources

MAX_CONTACTS_IN_MEMORY = 2_000_000


@dataclass(frozen=True, eq=False)
class LogResult:
    """`table`, `network` and `soundings` are for geo-es itself, and may change."""

    table: Contacts
    skipped: SkipList
    height_km: float
    network: Network
    soundings: Soundings | None

    def __len__(self) -> int:
        return len(self.table)

    @cached_property
    def _tally(self) -> Tally:
        return Tally(self.network).add(self.table)

    @property
    def verdict(self) -> str:
        return self._tally.sentence(self.skipped)

    @property
    def notes(self) -> list[str]:
        return log_notes(self.skipped, self._tally, self.soundings)

    def contacts(self) -> Iterator[dict[str, Any]]:
        return contact_rows(self.table, self.network)

    def columns(self) -> dict[str, Array]:
        """Return one array per figure, ready for pandas.DataFrame."""
        return contact_columns(self.table, self.network)

    def select(self, rows: Array | slice) -> "LogResult":
        return replace(self, table=self.table[rows])

    def overview(self) -> dict[str, Any]:
        return {"verdict": self.verdict, "summary": self._tally.to_dict(), "notes": self.notes}

    def to_dict(self) -> dict[str, Any]:
        return self.overview() | {
            "contacts": list(self.contacts()),
            "skipped": [record._asdict() for record in self.skipped],
        }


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
    """Yield a result for each few thousand records, so that memory does not grow with the log."""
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


def check_log(files: Files, **options: Any) -> LogResult:
    """Check logs and return one result. The options are those of `stream_log`."""
    tables, skipped, count = [], SkipList(), 0
    for batch in stream_log(files, **options):
        tables.append(batch.table)
        skipped.extend(batch.skipped)
        count += len(batch)
        if count > MAX_CONTACTS_IN_MEMORY:
            raise InputError(
                f"more than the limit of {MAX_CONTACTS_IN_MEMORY:,} contacts; `geo-es check --csv` takes any number"
            )
    return replace(batch, table=Contacts.concatenate(tables), skipped=skipped)


def rejudge(result: LogResult, height_km: float, soundings: Soundings | None, max_gap_min: float) -> LogResult:
    """Judge the same contacts at another height or with other soundings, without reading the files again."""
    network = soundings.network if soundings else catalogue()
    contacts = judge_contacts(result.table.report, height_km, network, soundings, max_gap_min)
    return LogResult(contacts, result.skipped, height_km, network, soundings)


def home_request(skipped: SkipList) -> str:
    """Ask for the owner's locator if records were skipped for want of it."""
    count = sum(kind.records for kind in skipped.kinds() if kind.reason == NO_HOME)
    return f"The owner's locator is missing from {count:,} of the records. Give your home (--home) to use them." * bool(
        count
    )


def log_notes(skipped: SkipList, tally: Tally, soundings: Soundings | None) -> list[str]:
    notes = [
        home_request(skipped),
        *skipped.remarks,
        f"No contact has a sounding near its time from an ionosonde that sees it. Loaded: {soundings.summary}"
        if soundings and not tally.sounded
        else "",
        *station_notes(tally.witnesses()),
        *(soundings.notes if soundings is not None else []),
    ]
    return list(filter(None, notes))
