"""EDI (REG1TEST) contest logs."""

import math
import re
from collections.abc import Iterator

from geo_es.readers.batch import BadRecord, Unusable, parse_each
from geo_es.readers.decoding.source import Source
from geo_es.readers.decoding.text import numbered_lines
from geo_es.readers.logs.record import Record
from geo_es.readers.values.numbers import band_frequency_mhz
from geo_es.readers.values.times import parse_moment

looks_like_edi = re.compile(r"^[ \t]*\[(?:REG[1I]TEST|QSORecords(?!; MSHV))", re.IGNORECASE | re.MULTILINE).search
_is_record = re.compile(r"\s*\d{6};\d{4};").match
_CALL, _REPORT_SENT, _LOCATOR = 2, 4, 9


def read_edi(source: Source) -> Iterator[Record | Unusable]:
    header: dict[str, str] = {}
    section = ""

    def parse(number: int, line: str) -> Record | None:
        nonlocal section
        if line.lstrip().startswith("["):
            section = line.strip()[1:].upper()
            if section.startswith("REG"):
                header.clear()
        elif section.startswith("QSORECORDS") or _is_record(line):
            return _record(number, [cell.strip() for cell in line.split(";")], header)
        elif not section.startswith("REMARKS"):
            key, _, value = line.partition("=")
            header[key.strip().upper()] = value.strip()
        return None

    return parse_each(numbered_lines(source), parse)


def _record(number: int, cells: list[str], header: dict[str, str]) -> Record:
    if len(cells) <= _LOCATOR:
        raise BadRecord("the EDI record has too few fields")
    if cells[_CALL].upper() == "ERROR":
        raise BadRecord("the logger marked this record as an error")
    return Record(
        number,
        *parse_moment(cells[0], cells[1]),
        header.get("PCALL", ""),
        cells[_CALL],
        header.get("PWWLO", ""),
        cells[_LOCATOR],
        band_frequency_mhz(header["PBAND"]) if header.get("PBAND") else math.nan,
        exchanged=True,
        report=cells[_REPORT_SENT],
    )
