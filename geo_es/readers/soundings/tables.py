"""Soundings in a plain CSV or xlsx table: station, time, foEs or ftEs, and h'Es."""

import re
from collections.abc import Iterator
from functools import partial

from geo_es.errors import InputError, quote
from geo_es.readers.decoding.source import Source
from geo_es.readers.decoding.table import Table, open_tables
from geo_es.readers.records import BadRecord, Unusable, parse_each
from geo_es.readers.soundings.reading import (
    NO_ES_COLUMN,
    Reading,
    qualifier_letter,
    scaled_value,
    site_at,
    sounding_time_s,
)

_HEADINGS = {
    "station": "ursicode ursi code ionosonde station stationcode site sonde name",
    "date": "date datum day",
    "time": "time utctime timeut timez timestamp datetime utc ut gmt hour",
    "foes": "foes",
    "ftes": "ftes fxes",
    "height": "hes hpes hprimees height esheight virtualheight h",
    "fbes": "fbes",
    "qualifier": "qualifier qd ql foesqualifier",
    "lat": "lat latitude",
    "lon": "lon long longitude",
}
# A bound or URSI letters may stand in the cell itself: >20, 20.0D, 9.4JA.
_MARKED = re.compile(r"([<>≥≤])?=? ?([\d.,]+) ?(?:mhz|([a-z])[a-z]?)?", re.IGNORECASE)
_BOUND_LETTERS = {">": "D", "≥": "D", "<": "E", "≤": "E"}


def read_sounding_tables(source: Source, date_order: str | None) -> Iterator[Reading | Unusable]:
    tables = open_tables(source, _HEADINGS, date_order)
    if not any({"date", "time"} & table.columns.keys() for table in tables):
        raise InputError("not SAO, GIRO text or kc2g JSON, nor a table with the columns station, time and foEs")
    for table in tables:
        yield from parse_each(table.rows(), partial(_reading, table))


def _reading(table: Table, number: int, cells: list[str]) -> Reading:
    es_columns = [table.columns[name] for name in ("foes", "ftes") if name in table.columns]
    if not es_columns:
        raise BadRecord(NO_ES_COLUMN)
    if len(cells) <= min(es_columns) and not table.source.is_workbook:
        raise BadRecord("the row ends before its Es column")
    if any(cells[len(table.header) :]) and table.part == ",":
        raise BadRecord("the row has more cells than the header; quote any decimal commas")
    fields = table.fields(cells)
    get = fields.get
    mark = get("foes") or get("ftes", "")
    if mark.lower() in ("missing", "#n/a"):
        raise BadRecord(f"{quote(mark)} says that there was no sounding")
    (foes_mhz, foes_letter), (ftes_mhz, ftes_letter) = (
        _marked(get("foes", ""), "foEs"),
        _marked(get("ftes", ""), "ftEs"),
    )
    letter = get("qualifier", "")
    return Reading(
        number,
        site_at(get("station", ""), "", get("lat", ""), get("lon", "")),
        sounding_time_s(table.moment(fields), f"{get('date', '')} {get('time', '')}".strip()),
        foes_mhz,
        _marked(get("height", "").lower().removesuffix("km"), "h'Es")[0],
        _marked(get("fbes", ""), "fbEs")[0],
        _BOUND_LETTERS.get(letter) or qualifier_letter(letter) or foes_letter or ftes_letter,
        ftes_mhz,
    )


def _marked(text: str, what: str) -> tuple[float, str]:
    if match := _MARKED.fullmatch(text):
        return scaled_value(match[2], what), _BOUND_LETTERS.get(match[1]) or qualifier_letter(match[3] or "")
    return scaled_value(text, what), ""
