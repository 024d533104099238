"""The table of characteristics that SAO Explorer saves as text. It does not name its ionosonde."""

import math
import re
from collections.abc import Iterator

from geo_es.readers.batch import BadRecord, Unusable, parse_each
from geo_es.readers.decoding.source import Source
from geo_es.readers.decoding.text import numbered_lines
from geo_es.readers.soundings.reading import (
    NO_ES_COLUMN,
    NOTHING_SCALED,
    Reading,
    Site,
    qualifier_letter,
    scaled_value,
    sounding_time_s,
)
from geo_es.readers.values.times import parse_moment

looks_like_sao_explorer = re.compile(r"^[# \t]*yyyy\.MM\.dd\s+\(DDD\)\s+HH:mm:ss", re.IGNORECASE | re.MULTILINE).search
_NOT_SCALED = ("yyyy.mm.dd", "(ddd)", "hh:mm:ss", "c-score", "qd")
_ES_COLUMNS = ("foes", "hes", "fbes")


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
    last_needed = max((at for at, name in enumerate(columns) if name in _ES_COLUMNS), default=len(columns))
    if not min(len(columns), last_needed + 2) <= len(cells) <= len(columns):
        raise BadRecord("the row does not have the columns that the header names")
    cells = cells + [""] * (len(columns) - len(cells))
    if "foes" not in columns:
        raise BadRecord(NO_ES_COLUMN)
    row = dict(zip(columns, cells, strict=True))
    foes_mhz, height_km, fbes_mhz = (scaled_value(row.get(name, ""), name) for name in _ES_COLUMNS)
    others = [cell for name, cell in row.items() if name not in (*_NOT_SCALED, *_ES_COLUMNS)]
    saw_no_es = all(map(math.isnan, (foes_mhz, height_km, fbes_mhz)))
    if saw_no_es and others and not any(re.search(r"\d", cell) for cell in others):
        raise BadRecord(NOTHING_SCALED)
    after_foes = columns.index("foes") + 1
    letters = cells[after_foes] if columns[after_foes : after_foes + 1] == ["qd"] else ""
    time_s = sounding_time_s(parse_moment(cells[0], cells[2]), cells[0])
    return Reading(number, Site(""), time_s, foes_mhz, height_km, fbes_mhz, qualifier_letter(letters))
