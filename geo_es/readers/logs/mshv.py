"""MSHV's own log, mshvlog.edim. Its ALL.TXT is among the decodes."""

import re
from collections.abc import Iterator

from geo_es.readers.batch import BadRecord, Unusable, parse_each, parsed_or
from geo_es.readers.decoding.source import Source
from geo_es.readers.decoding.text import numbered_lines
from geo_es.readers.logs.record import Record, contact_duration_s
from geo_es.readers.values.numbers import band_frequency_mhz, parse_frequency_mhz
from geo_es.readers.values.times import parse_moment

looks_like_mshv_log = re.compile(r"^[ \t]*\[QSORecords; MSHV", re.IGNORECASE | re.MULTILINE).search
_DATE, _CLOCK, _END_DATE, _END_CLOCK = range(4)
_CALL, _REPORT_SENT, _LOCATOR, _BAND, _KHZ, _PROPAGATION = 4, 6, 8, 9, 10, 11


def read_mshv_log(source: Source) -> Iterator[Record | Unusable]:
    return parse_each(numbered_lines(source), _record)


def _record(number: int, line: str) -> Record | None:
    if line.lstrip().startswith("["):
        return None
    cells = [cell.strip() for cell in line.split(";")]
    if len(cells) <= _PROPAGATION:
        raise BadRecord("the MSHV record has too few fields")
    # Its bands are in MHz: 50M is 6 m.
    band = re.sub(r"(?<=\d) ?M$", " MHz", cells[_BAND].upper())
    freq_mhz = parse_frequency_mhz(cells[_KHZ], "khz") if cells[_KHZ] else band_frequency_mhz(band)
    moment = parse_moment(cells[_DATE], cells[_CLOCK])
    end = parsed_or(moment, parse_moment, cells[_END_DATE], cells[_END_CLOCK])
    duration_s = float(contact_duration_s(moment.time_s, end.time_s)) if end.has_clock else 0.0
    ends = "", cells[_CALL], "", cells[_LOCATOR]
    return Record(
        number, *moment, *ends, freq_mhz, cells[_PROPAGATION], report=cells[_REPORT_SENT], duration_s=duration_s
    )
