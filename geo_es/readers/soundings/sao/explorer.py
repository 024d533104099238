"""The table of characteristics that SAO Explorer saves as text. It does not name its ionosonde."""

import math
import re
from collections.abc import Iterator

from geo_es.readers.batch import BadRecord, Unusable, parse_each
from geo_es.readers.decoding.source import Source
from geo_es.readers.decoding.text import numbered_lines
from geo_es.readers.soundings.reading import ES_COLUMNS, NOTHING_SCALED, Reading, Site, digisonde_row

looks_like_sao_explorer = re.compile(r"^[# \t]*yyyy\.MM\.dd\s+\(DDD\)\s+HH:mm:ss", re.IGNORECASE | re.MULTILINE).search
_NOT_SCALED = ("yyyy.mm.dd", "(ddd)", "hh:mm:ss", "c-score", "qd")


def read_sao_explorer(source: Source) -> Iterator[Reading | Unusable]:
    columns: list[str] = []

    def parse(number: int, line: str) -> Reading | None:
        if looks_like_sao_explorer(line):
            columns[:] = re.sub("[#`'’]", "", line.lower()).split()
        elif columns and not line.lstrip().startswith("#"):
            return _reading(number, columns, line.split())
        return None

    return parse_each(numbered_lines(source), parse)


def _reading(number: int, columns: list[str], cells: list[str]) -> Reading:
    # A value that was not scaled is written as dashes, but the last columns may simply be blank.
    last_needed = max((at for at, name in enumerate(columns) if name in ES_COLUMNS), default=len(columns))
    if not min(len(columns), last_needed + 2) <= len(cells) <= len(columns):
        raise BadRecord("the row does not have the columns that the header names")
    cells = cells + [""] * (len(columns) - len(cells))
    reading = digisonde_row(number, Site(""), columns, cells, cells[2])
    others = [cell for name, cell in zip(columns, cells, strict=True) if name not in (*_NOT_SCALED, *ES_COLUMNS)]
    saw_no_es = all(map(math.isnan, (reading.foes_mhz, reading.height_km, reading.fbes_mhz)))
    if saw_no_es and others and not any(re.search(r"\d", cell) for cell in others):
        raise BadRecord(NOTHING_SCALED)
    return reading
