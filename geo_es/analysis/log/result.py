"""What a check of logs returns."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from geo_es.analysis.log.contacts import Contacts, contact_arrays, contact_rows, judge_contacts
from geo_es.analysis.log.counts import ContactCounts, summary
from geo_es.analysis.log.outcomes import Counted, Outcomes, count_once
from geo_es.analysis.log.wording import breakdown, log_verdict
from geo_es.analysis.soundings.conclusions import SEE_TRACE
from geo_es.analysis.soundings.outcome import FetchResult
from geo_es.analysis.soundings.series import Soundings
from geo_es.analysis.views.network import Network, catalogue, station_notes
from geo_es.arrays import Array, known
from geo_es.messages import Code, Note, Verdict
from geo_es.radio.stations import FetchState
from geo_es.radio.times import moment_text
from geo_es.records.file_summary import FileSummary
from geo_es.records.resolve import record_doubt_names
from geo_es.records.skips import SkipList

CHORDAL_RIVAL = (
    "Where the Es is too weak for a flat layer, ripples have a rival: a weak signal can pass a flat layer above its "
    "MUF. The full table has the loss that ITU-R P.534 gives for that, which it does only for one hop and up to 8 "
    "times foEs."
)


@dataclass(frozen=True, eq=False)
class LogResult:
    """Checked contacts, as `check_log` and `stream_log` return them. `contacts()` and `columns()` give the figures.

    Attributes:
        table: For geo-es itself; it may change.
        skipped: The records that were not used, each with its file, place and reason.
        height_km: The chosen height of the Es layer, in km.
        network: For geo-es itself; it may change.
        soundings: For geo-es itself; it may change.
        readings: For geo-es itself; it may change. `files` says how each file was read.
    """

    table: Contacts
    skipped: SkipList
    height_km: float
    network: Network
    soundings: Soundings | None
    readings: tuple[FileSummary, ...] = ()

    def __len__(self) -> int:
        return len(self.table)

    @cached_property
    def _outcomes(self) -> Outcomes:
        return Outcomes.of(self.table)

    @cached_property
    def _counted(self) -> Counted:
        return count_once(self.table, self._outcomes)

    @cached_property
    def _totals(self) -> ContactCounts:
        return ContactCounts(self.network).add(self._outcomes.once_each())

    @property
    def verdict(self) -> str:
        return str(short_verdict(self))

    @property
    def breakdown(self) -> str:
        return breakdown(self._totals)

    @property
    def notes(self) -> list[str]:
        return notes_after(self, fetches_of(self.soundings))

    @property
    def files(self) -> list[dict[str, Any]]:
        """How each file was read: its format, its counts, the columns used and left over, and its first rows."""
        return [reading.to_dict() for reading in self.readings]

    def contacts(self) -> Iterator[dict[str, Any]]:
        return contact_rows(self.table, self.network)

    def columns(self) -> dict[str, Array]:
        """Return one array per figure, ready for pandas.DataFrame."""
        return contact_arrays(self.table, self.network)

    def select(self, rows: Array | slice) -> "LogResult":
        return replace(self, table=self.table[rows])

    def overview(self) -> dict[str, Any]:
        return {
            "verdict": self.verdict,
            "summary": summary(self.table, self._totals),
            "notes": self.notes,
            "files": self.files,
            "fetches": [each.to_dict() for each in fetches_of(self.soundings)],
        }

    def to_dict(self) -> dict[str, Any]:
        return self.overview() | {
            "contacts": list(self.contacts()),
            "skipped": [record._asdict() for record in self.skipped],
        }


def rejudge(result: LogResult, height_km: float, soundings: Soundings | None, max_gap_min: float) -> LogResult:
    """Judge the same contacts at another height or with other soundings, without reading the files again."""
    network = soundings.network if soundings else catalogue()
    contacts = judge_contacts(result.table.report, height_km, network, soundings, max_gap_min)
    return LogResult(contacts, result.skipped, height_km, network, soundings, result.readings)


def counted_once(log: LogResult) -> Counted:
    """Return what the headline counts, and the tables and maps show."""
    return log._counted


def fetches_of(soundings: Soundings | None) -> list[FetchResult]:
    return [] if soundings is None else soundings.fetches


def short_verdict(log: LogResult, fetches: Sequence[FetchResult] | None = None) -> Verdict:
    """Return what the page and the command lead with.

    The page's soundings may be for something else, so it gives the outcome of this log's own fetch as `fetches`.
    """
    totals = log._totals
    if fetches is None:
        return log_verdict(totals, log.skipped, was_tried=log.soundings is not None, fetches=fetches_of(log.soundings))
    return log_verdict(totals, log.skipped, was_tried=bool(fetches) or totals.sounded, fetches=fetches)


def notes_after(log: LogResult, fetches: Sequence[FetchResult]) -> list[str]:
    return log_notes(log.skipped, log._totals, log.soundings, fetches)


def path_query(log: LogResult, row: int) -> dict[str, object]:
    """Return the URL parameters that show a contact on the Path page."""
    records = log.table.report
    ends = {"a": records.place_a[row], "b": records.place_b[row]}
    when = moment_text(records.time_s[row], records.has_clock[row])
    doubts = " ".join(record_doubt_names(records, row))
    said = {"call_a": records.call_a[row], "call_b": records.call_b[row], "report": records.report[row]}
    ends |= {name: text for name, text in said.items() if text}
    return ends | {"height": log.height_km, "freq": known(records.freq_mhz[row]), "time": when, "doubts": doubts}


def home_request(skipped: SkipList) -> str:
    """Ask for the owner's locator if records were skipped for want of it."""
    count = skipped.count(Code.NO_HOME)
    if not count:
        return ""
    return Note(f"Your own locator is missing from {count:,} of the records. Give your home to use them.", "--home")


def log_notes(
    skipped: SkipList, totals: ContactCounts, soundings: Soundings | None, fetches: Sequence[FetchResult]
) -> list[str]:
    has_failed = any(each.state == FetchState.FAILED for each in fetches)
    notes = [
        home_request(skipped),
        *skipped.notes,
        f"No contact has a sounding near its time from an ionosonde that sees it. Loaded: {soundings.summary}"
        if soundings and not (totals.sounded or has_failed)
        else "",
        CHORDAL_RIVAL if totals.conclusions[SEE_TRACE] else "",
        *totals.no_data_warnings(),
        *totals.download_notes(),
        *station_notes(totals.ionosondes()),
        *(soundings.notes if soundings is not None else []),
    ]
    return list(filter(None, notes))
