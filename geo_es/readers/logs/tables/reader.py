"""Logs that are tables: any CSV, TSV, xlsx or JSON with locators, positions or calls, and programs' own tables."""

import math
import re
from collections.abc import Iterator
from operator import itemgetter

import numpy as np

from geo_es.arrays import Array
from geo_es.distinct import DictionaryColumn
from geo_es.earth.locator import is_locator
from geo_es.errors import InputError, quote
from geo_es.messages import Note
from geo_es.radio.callsigns import split_call
from geo_es.readers.batch import BadRecord, Batch, Faults, HowRead, Skips
from geo_es.readers.decoding.cutting import clocks_s, joined, split_joined
from geo_es.readers.decoding.source import Source
from geo_es.readers.logs.record import LOGGED, SPOTTED, LogBatch, ReadOptions, RecordBlock, contact_duration_s
from geo_es.readers.logs.spots.comments import read_comment
from geo_es.readers.logs.tables.columns import (
    HEADINGS,
    can_be_placed,
    columns_note,
    guess_from_cells,
    holds_receptions,
    holds_spots,
)
from geo_es.readers.logs.tables.dittos import Dittos
from geo_es.readers.logs.tables.layouts import LAYOUTS, WSPR_ARCHIVE, WSPR_LIVE
from geo_es.readers.logs.tables.wspr_archive import archive_blocks
from geo_es.readers.tables.cells import Cells, cell_blocks
from geo_es.readers.tables.opening import open_tables
from geo_es.readers.tables.positions import places_of, position_notes
from geo_es.readers.tables.schema import Schema, TableOptions
from geo_es.readers.tables.table import Table
from geo_es.readers.tables.times.values import TableTimes
from geo_es.readers.values.numbers import band_frequency_mhz, frequency_in_band
from geo_es.readers.values.reports import db_report

_NO_VALUE = ("", "0", "-", "?", "n/a", "unknown")
_LONGEST_HEADING = 100
_NOT_A_ROW = "not a row of the table"
_WSPR_HEADINGS = {"rgrid", "drift", "rx_sign"}


def open_log_tables(source: Source, options: TableOptions) -> list[Table]:
    return open_tables(source, Schema(HEADINGS, LAYOUTS), options, guess_from_cells)


def read_log_tables(source: Source, options: ReadOptions) -> Iterator[LogBatch]:
    tables = open_log_tables(source, options.tables)
    usable = list(filter(can_be_placed, tables))
    if not usable:
        likeliest = max(tables, key=lambda table: len(table.columns))
        found = f"no locator column was found in {quote(', '.join(likeliest.column_names()))}"
        raise InputError(Note(f"not a known log format, and {found}; if it is a table, name the columns", "--column"))
    if any(table.sample for table in usable):
        yield Batch(how=_how_read(usable[0]))
    for table in tables:
        if not can_be_placed(table):
            reason = f"sheet {quote(table.sheet)} has no locator column" if table.sheet else _NOT_A_ROW
            yield from (Batch(skips=[Skips(cells.records, reason)]) for cells in cell_blocks(table))
            continue
        times, dittos = TableTimes(table, options.tables.zone), Dittos(table)
        is_archive = table.layout is WSPR_ARCHIVE and table.delimiter == ","
        for cells in archive_blocks(table, options.band) if is_archive else cell_blocks(table):
            yield Batch(skips=[cells]) if isinstance(cells, Skips) else _records(table, times, dittos.filled(cells))
        if table.sample:
            yield Batch(notes=[columns_note(table), *position_notes(table), *times.notes, *dittos.notes])


def _how_read(table: Table) -> HowRead:
    """A workbook is described by its first sheet of contacts. A program's own table has no guesses to show."""
    if table.layout:
        return HowRead(table.layout.name)
    names = [name[:_LONGEST_HEADING] for name in table.column_names()]
    unused = [
        at for at in table.unused_columns() if table.header[at : at + 1] not in ([], [""]) or table.column_values(at)
    ]
    return HowRead(
        table.kind,
        {field: names[at] for field, at in sorted(table.columns.items(), key=lambda column: column[1])},
        tuple(names[at] for at in unused),
    )


def _records(table: Table, times: TableTimes, cells: Cells) -> LogBatch:
    faults = Faults(cells.records)
    lone = np.flatnonzero(cells.widths == 1)
    faults.parsed(_check_lone_cell, cells["locator_b"][lone], rows=lone)
    pairs = joined(cells["freq"], cells["band"])
    freq_mhz, band_won = faults.parsed(lambda pair: _frequency_mhz(table, *split_joined(pair)), pairs, (np.nan, 0)).T
    time_s, has_clock = times.moments(cells, faults)
    texts = {name: DictionaryColumn.of(cells[name]) for name in ("propagation", "mode")}
    # pandas writes 59 as 59.0 once the column has a gap.
    texts["report"] = DictionaryColumn.of(cells["report"]).mapped(lambda report: report.removesuffix(".0"))
    texts["report"] = (
        DictionaryColumn.of(cells["snr"]).mapped(lambda snr: db_report(snr) or snr).or_else(texts["report"])
    )
    for end in ("_a", "_b"):
        calls = DictionaryColumn.of(cells[f"call{end}"]).mapped(split_call)
        texts[f"call{end}"] = calls.mapped(itemgetter(0))
        texts[f"place{end}"] = places_of(table, cells, end, faults).or_else(calls.mapped(itemgetter(1)))
        texts[f"fallback{end}"] = DictionaryColumn.of(cells[f"town{end}"])
    if "comment" in table.columns:
        comments = DictionaryColumn.of(cells["comment"]).mapped(read_comment)
        here, there, named, meteor_mode = (comments.mapped(itemgetter(at)) for at in range(4))
        texts["place_a"], texts["place_b"] = texts["place_a"].or_else(here), texts["place_b"].or_else(there)
        texts["propagation"], texts["mode"] = texts["propagation"].or_else(named), meteor_mode.or_else(texts["mode"])
    if table.layout in (WSPR_ARCHIVE, WSPR_LIVE) or _WSPR_HEADINGS.intersection(map(str.lower, table.header)):
        texts["mode"] = DictionaryColumn.filled("WSPR", len(time_s))
    origin = SPOTTED if holds_spots(table) else LOGGED
    records = RecordBlock.filled(
        cells.records,
        time_s=time_s,
        has_clock=has_clock,
        freq_mhz=freq_mhz,
        origin=origin,
        band_won=band_won,
        heard=holds_receptions(table),
        duration_s=_durations_s(time_s, cells),
        **texts,
    )
    return Batch(records[faults.is_valid], faults.skips)


def _durations_s(time_s: Array, cells: Cells) -> Array | float:
    """Only wsjtx.log has a column for the end of a contact."""
    if "time_off" not in cells.by_field:
        return 0.0
    return contact_duration_s(time_s, clocks_s(np.strings.replace(cells["time_off"], b":", b"")))


def _check_lone_cell(cell: str) -> float:
    if not is_locator(cell):
        raise BadRecord(_NOT_A_ROW)
    return 0


def _frequency_mhz(table: Table, freq: str, band: str) -> tuple[float, bool]:
    if band not in _NO_VALUE and freq in _NO_VALUE:
        return band_frequency_mhz(band), False
    freq_mhz = table.frequency_mhz(freq) if freq else math.nan
    # A bare 10 or 40M may mean MHz, so only a band plainly in metres can overrule the frequency.
    metres = re.fullmatch(r"(\d{1,2}) ?m", band.lower())
    if metres and 0 < int(metres[1]) <= 12 and not 0.9 < freq_mhz / int(metres[1]) < 1.2:
        return frequency_in_band(freq_mhz, band)
    return freq_mhz, False
