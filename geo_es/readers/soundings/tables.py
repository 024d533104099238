"""Soundings in a plain CSV or xlsx table: station, time, foEs or ftEs, and h'Es."""

import re
from collections.abc import Iterator
from functools import lru_cache, partial

import numpy as np

from geo_es.arrays import Array
from geo_es.distinct import by_distinct
from geo_es.errors import InputError, quote
from geo_es.readers.decoding.cells import Cells, cell_blocks
from geo_es.readers.decoding.cutting import joined, split_pair
from geo_es.readers.decoding.headings import TIME_HEADINGS
from geo_es.readers.decoding.source import Source
from geo_es.readers.decoding.table import Table, TableOptions, correct_columns, open_tables
from geo_es.readers.decoding.table_times import TableTimes
from geo_es.readers.decoding.time_columns import settle_time_columns
from geo_es.readers.records import BadRecord, Faults
from geo_es.readers.soundings.reading import (
    NO_ES_COLUMN,
    ReadingBlock,
    Site,
    SoundingItem,
    qualifier_letter,
    scaled_value,
    site_at,
)

HEADINGS = {
    "station": "ursicode ursi code ionosonde station stationcode site sonde name",
    **TIME_HEADINGS,
    "foes": "foes",
    "ftes": "ftes fxes",
    "height": "hes hpes hprimees height esheight virtualheight h",
    "fbes": "fbes",
    "qualifier": "qualifier qd ql foesqualifier",
    "lat": "lat latitude",
    "lon": "lon long longitude",
}
# A bound or URSI letters may stand in the cell itself: >20, 20.0D, 9.4JA.
_MARKED = re.compile(r"([<>≥≤])?=? ?([\d.,]+) ?(?:mhz|km|([a-z])[a-z]?)?", re.IGNORECASE)
_CHARACTERISTICS = {"foes": "foEs", "ftes": "ftEs", "height": "h'Es", "fbes": "fbEs"}
_BOUND_LETTERS = {">": "D", "≥": "D", "<": "E", "≤": "E"}


def read_sounding_tables(source: Source, options: TableOptions) -> Iterator[SoundingItem]:
    tables = open_tables(source, HEADINGS, options.date_order)
    correct_columns(tables, options.columns)
    for table in tables:
        settle_time_columns(table)
    if not any({"date", "time"} & table.columns.keys() for table in tables):
        raise InputError("not a known format of soundings, nor a table with the columns station, time and foEs")
    for table in tables:
        times = TableTimes(table, options.zone)
        for cells in cell_blocks(table):
            yield from _readings(table, times, cells)
        yield from times.remarks if table.sample else ()


def _readings(table: Table, times: TableTimes, cells: Cells) -> Iterator[SoundingItem]:
    faults = Faults(cells.records)
    es_columns = [table.columns[name] for name in ("foes", "ftes") if name in table.columns]
    faults.add(not es_columns, NO_ES_COLUMN)
    if not table.source.is_workbook:
        faults.add(cells.widths <= min(es_columns, default=0), "the row ends before its Es column")
    if table.delimiter == ",":
        faults.add(cells.overfull, "the row has more cells than the header; quote any decimal commas")
    (foes_mhz, foes_letter), (ftes_mhz, ftes_letter), (height_km, _), (fbes_mhz, _) = (
        _values(cells, name, faults) for name in _CHARACTERISTICS
    )
    time_s, has_clock = times.moments(cells, faults)
    faults.add(~has_clock, "the time needs both a date and a time of day")
    letter = by_distinct(
        lambda text: ord(_BOUND_LETTERS.get(text) or qualifier_letter(text) or "\0"), cells["qualifier"], int
    )
    letter = np.where(letter > 0, letter, np.where(foes_letter > 0, foes_letter, ftes_letter)).astype(int)
    yield ReadingBlock(
        cells.records,
        _sites(cells),
        time_s,
        foes_mhz,
        height_km,
        fbes_mhz,
        by_distinct(lambda code: chr(code).strip("\0"), letter),
        ftes_mhz,
        np.zeros(len(time_s), dtype=bool),
    )[faults.sound]
    yield from faults.skips


def _values(cells: Cells, name: str, faults: Faults) -> Array:
    """Return a characteristic's values, and the code of the letter that qualifies each, or 0."""
    if name not in cells.by_field:
        return np.array([[np.nan], [0]])[:, np.zeros(len(cells.records), dtype=int)]
    return faults.parsed(partial(_marked, what=_CHARACTERISTICS[name]), cells[name], (np.nan, 0)).T


def _sites(cells: Cells) -> Array:
    if "lat" not in cells.by_field:
        return by_distinct(Site, cells["station"])

    def site(text: str) -> Site:
        code, position = split_pair(text)
        return site_at(code, "", *split_pair(position))

    return by_distinct(site, joined(cells["station"], joined(cells["lat"], cells["lon"])))


@lru_cache(maxsize=4096)
def _marked(text: str, what: str) -> tuple[float, int]:
    if what in ("foEs", "ftEs") and text.lower() in ("missing", "#n/a"):
        raise BadRecord(f"{quote(text)} says that there was no sounding")
    match = _MARKED.fullmatch(text)
    if not match:
        return scaled_value(text, what), 0
    return scaled_value(match[2], what), ord(_BOUND_LETTERS.get(match[1]) or qualifier_letter(match[3] or "") or "\0")
