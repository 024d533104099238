"""Soundings in a table: station, time, foEs or ftEs, and h'Es."""

import re
from collections.abc import Iterator
from functools import lru_cache, partial

import numpy as np

from geo_es.arrays import Array
from geo_es.distinct import DictionaryColumn, by_distinct, distinct_values
from geo_es.errors import InputError, quote
from geo_es.readers.batch import BadRecord, Batch, Faults, parsed_or
from geo_es.readers.decoding.cutting import joined, split_joined
from geo_es.readers.decoding.source import Source
from geo_es.readers.soundings.reading import NO_ES_COLUMN, ReadingBlock, Site, qualifier_letter, scaled_value, site_at
from geo_es.readers.tables.cells import Cells, cell_blocks
from geo_es.readers.tables.headings import TIME_HEADINGS, frequency_unit
from geo_es.readers.tables.opening import open_tables
from geo_es.readers.tables.positions import position_cells, position_notes
from geo_es.readers.tables.schema import Schema, TableOptions
from geo_es.readers.tables.table import Table
from geo_es.readers.tables.times.values import TableTimes
from geo_es.readers.values.numbers import PER_MHZ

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
_HIGHEST_MHZ = 30
_BOUND_LETTERS = {">": "D", "≥": "D", "<": "E", "≤": "E"}


def read_sounding_tables(source: Source, options: TableOptions) -> Iterator[Batch[ReadingBlock]]:
    tables = open_tables(source, Schema(HEADINGS), options)
    if not any({"date", "time", "year"} & table.columns.keys() for table in tables):
        raise InputError("not a known format of soundings, nor a table with the columns station, time and foEs")
    for table in tables:
        times = TableTimes(table, options.zone)
        is_in_tenths = _counts_tenths(table)
        for cells in cell_blocks(table):
            yield _readings(table, times, cells, 10 if is_in_tenths else 1)
        if is_in_tenths:
            yield Batch(notes=[f"{source.name}: its frequencies are whole numbers, and are read as tenths of a MHz."])
        yield from [Batch(notes=[*position_notes(table), *times.notes])] if table.sample else ()


def _per_mhz(table: Table, name: str) -> float:
    """Return how many of a column's unit make a MHz, by its heading."""
    unit, scale = frequency_unit(table.heading(name))
    return PER_MHZ[unit or "mhz"] / scale


def _counts_tenths(table: Table) -> bool:
    """URSI's tables write 2.5 MHz as 025. Only the whole column shows that, since 25 could be a foEs too."""
    name = "foes" if "foes" in table.columns else "ftes"
    if name not in table.columns or _per_mhz(table, name) != 1:
        return False
    if re.search(r"\d[.,]\d", " ".join(table.column_values(table.columns[name]))):
        return False
    texts = {text for cells in cell_blocks(table) for text in distinct_values(cells[name])[0]}
    written = [marked[2] for marked in map(_MARKED.fullmatch, texts) if marked and marked[2].strip("09")]
    if not written or not all(map(str.isdecimal, written)):
        return False
    is_padded = any(len(number) == 3 and number[0] == "0" for number in written)
    lowest, highest = min(map(int, written)), max(map(int, written))
    if lowest >= 100 and highest > 10 * _HIGHEST_MHZ:
        raise InputError(f"its Es frequencies run from {lowest} to {highest}, so they are not in MHz; convert them")
    if highest > _HIGHEST_MHZ and len(written) == 1:
        return False  # one such number may as well be a slip
    return is_padded or (lowest >= 10 and highest > _HIGHEST_MHZ)


def _readings(table: Table, times: TableTimes, cells: Cells, per_mhz: int) -> Batch[ReadingBlock]:
    faults = Faults(cells.records)
    es_columns = [table.columns[name] for name in ("foes", "ftes") if name in table.columns]
    faults.add(not es_columns, NO_ES_COLUMN)
    if not table.source.is_workbook:
        faults.add(cells.widths <= min(es_columns, default=0), "the row ends before its Es column")
    if table.delimiter == ",":
        faults.add(cells.overfull, "the row has more cells than the header; quote any decimal commas")
    foes_mhz, ftes_mhz, height_km, fbes_mhz = (
        faults.parsed(partial(_value, what=what, per_unit=_per_mhz(table, name)), cells[name])
        for name, what in _CHARACTERISTICS.items()
    )
    time_s, has_clock = times.moments(cells, faults)
    faults.add(~has_clock, "the time needs both a date and a time of day")
    letter = DictionaryColumn.of(cells["qualifier"]).mapped(_letter)
    for name in ("foes", "ftes"):
        letter = letter.or_else(DictionaryColumn.of(cells[name]).mapped(_letter_in_value))
    readings = ReadingBlock(
        cells.records,
        _sites(table, cells),
        time_s,
        foes_mhz / per_mhz,
        height_km,
        fbes_mhz / per_mhz,
        letter.to_numpy(),
        ftes_mhz / per_mhz,
        np.zeros(len(time_s), dtype=bool),
    )
    return Batch(readings[faults.is_valid], faults.skips)


def _sites(table: Table, cells: Cells) -> Array:
    positions, parse_position = position_cells(table, cells)

    def site(text: str) -> Site:
        code, position = split_joined(text)
        lat, _, lon = parsed_or("", parse_position, position).partition(",")
        return site_at(code, "", lat, lon)

    return by_distinct(site, joined(cells["station"], positions) if "lat" in table.columns else cells["station"])


@lru_cache(maxsize=4096)
def _value(text: str, what: str, per_unit: float) -> float:
    if what in ("foEs", "ftEs") and text.lower() in ("missing", "#n/a"):
        raise BadRecord(f"{quote(text)} says that there was no sounding")
    marked = _MARKED.fullmatch(text)
    return scaled_value(marked[2] if marked else text, what, per_unit)


def _letter(mark: str) -> str:
    return _BOUND_LETTERS.get(mark) or qualifier_letter(mark)


def _letter_in_value(text: str) -> str:
    marked = _MARKED.fullmatch(text)
    return _letter(marked[1] or marked[3] or "") if marked else ""
