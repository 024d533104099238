"""Cases from the contacts of a log."""

from collections.abc import Iterator

from geo_es.analysis.cases.case import Case, make_case
from geo_es.analysis.log.result import LogResult
from geo_es.arrays import known
from geo_es.records.resolve import record_doubt_names


def cases_from_log(log: LogResult, max_gap_min: float) -> Iterator[Case]:
    """Yield a case for each contact, with the readings that bear on it."""
    records = log.table.report
    for row, contact in enumerate(log.contacts()):
        yield make_case(
            a=records.place_a[row],
            b=records.place_b[row],
            time_utc=contact["time_utc"],
            freq_mhz=known(records.freq_mhz[row]),
            call_a=records.call_a[row],
            call_b=records.call_b[row],
            report=records.report[row],
            doubts=record_doubt_names(records, row),
            height_km=log.height_km,
            soundings=log.soundings if contact["time_utc"] else None,
            max_gap_min=max_gap_min,
        )
