"""Logs that are tables: any CSV, TSV, xlsx or JSON with locators, positions or calls, and programs' own tables."""

import math
import re
from collections.abc import Iterator

import numpy as np

from geo_es.arrays import Array
from geo_es.distinct import as_text, by_distinct
from geo_es.earth.locator import is_locator
from geo_es.errors import InputError, quote
from geo_es.readers.batch import ROWS_IN_BLOCK, BadRecord, Faults, Remark, Skips
from geo_es.readers.decoding.cutting import joined, split_pair
from geo_es.readers.decoding.source import Source
from geo_es.readers.logs.record import LOGGED, SPOTTED, HowRead, LogItem, ReadOptions, RecordBlock
from geo_es.readers.logs.spots.comments import read_comment
from geo_es.readers.logs.tables.columns import (
    HEADINGS,
    can_be_placed,
    columns_remark,
    guess_from_cells,
    holds_spots,
    is_rbn_archive,
)
from geo_es.readers.logs.tables.dittos import Dittos
from geo_es.readers.logs.tables.layouts import LAYOUTS, WSPR_ARCHIVE, WSPR_LIVE
from geo_es.readers.logs.tables.wspr_archive import archive_rows
from geo_es.readers.tables.cells import Cells, cell_blocks, cells_of
from geo_es.readers.tables.positions import places_of, settle_position_columns
from geo_es.readers.tables.table import Table, correct_columns, open_tables
from geo_es.readers.tables.times.columns import settle_time_columns
from geo_es.readers.tables.times.values import TableTimes
from geo_es.readers.values.numbers import band_frequency_mhz, frequency_in_band, parse_frequency_mhz

_NO_VALUE = ("", "0", "-", "?", "n/a", "unknown")
_TEXT_FORMATS = {"": "JSON", "\t": "TSV", " ": "text table"}
_LONGEST_HEADING = 100
_WSPR_HEADINGS = {"rgrid", "drift", "rx_sign"}


def open_log_tables(source: Source, options: ReadOptions) -> list[tuple[Table, str]]:
    """Return each table with its columns guessed and then corrected by the user, and a remark on any guess."""
    tables = open_tables(source, HEADINGS, options.tables.date_order, LAYOUTS)
    guessable = [table for table in tables if not table.layout]
    by_heading = {id(table): dict(table.columns) for table in guessable}
    for table in guessable:
        guess_from_cells(table)
    choices = options.tables.columns_of(source.name)
    correct_columns(guessable, choices)
    remarks = {}
    for table in guessable:
        chosen = {name: table.columns.get(name, -1) for name in choices}
        named = dict(table.columns) if is_rbn_archive(table) else by_heading[id(table)] | chosen
        settle_position_columns(table)
        named |= {name: at for name, at in table.columns.items() if name not in HEADINGS}
        remarks[id(table)] = columns_remark(table, named)
        settle_time_columns(table)
    return [(table, remarks.get(id(table), "")) for table in tables]


def read_log_tables(source: Source, options: ReadOptions) -> Iterator[LogItem]:
    tables = open_log_tables(source, options)
    usable = [table for table, _ in tables if can_be_placed(table)]
    if not usable:
        raise InputError(
            "not a known log format, and no locator column was found in "
            f"{quote(', '.join(tables[0][0].column_names()))}; if it is a table, name the columns (--column)"
        )
    if any(table.sample for table in usable):
        yield _how_read(usable[0])
    for table, remark in tables:
        if not can_be_placed(table):
            reason = f"sheet {quote(table.sheet)} has no locator column"
            yield from (Skips(cells.records, reason) for cells in cell_blocks(table))
            continue
        times, dittos = TableTimes(table, options.tables.zone), Dittos(table)
        is_archive = table.layout is WSPR_ARCHIVE and table.delimiter == ","
        for cells in _archive_blocks(table, options) if is_archive else cell_blocks(table):
            yield from [cells] if isinstance(cells, Skips) else _reports(table, times, dittos.filled(cells))
        if table.sample:
            yield from [*([Remark(remark)] if remark else []), *times.remarks, *dittos.remarks]


def _how_read(table: Table) -> HowRead:
    """A workbook is described by its first sheet of contacts. A program's own table has no guesses to show."""
    if table.layout:
        return HowRead(table.layout.name)
    names = [name[:_LONGEST_HEADING] for name in table.column_names()]
    unused = [
        at for at in table.unused_columns() if table.header[at : at + 1] not in ([], [""]) or table.column_values(at)
    ]
    return HowRead(
        "xlsx" if table.source.is_workbook else _TEXT_FORMATS.get(table.delimiter, "CSV"),
        {field: names[at] for field, at in sorted(table.columns.items(), key=lambda column: column[1])},
        tuple(names[at] for at in unused),
    )


def _archive_blocks(table: Table, options: ReadOptions) -> Iterator[Cells | Skips]:
    """Few of an archive's rows are in band, so those of many blocks are gathered."""
    rows = []
    for item in archive_rows(table.source, options.band):
        if isinstance(item, Skips):
            yield item
        else:
            rows.append(item)
        if len(rows) == ROWS_IN_BLOCK:
            yield cells_of(table, rows)
            rows = []
    if rows:
        yield cells_of(table, rows)


def _reports(table: Table, times: TableTimes, cells: Cells) -> Iterator[LogItem]:
    faults = Faults(cells.records)
    lone = np.flatnonzero(cells.widths == 1)
    faults.parsed(_check_lone_cell, cells["locator_b"][lone], rows=lone)
    unit = table.frequency_unit()
    pairs = joined(cells["freq"], cells["band"])
    freq_mhz, band_won = faults.parsed(lambda pair: _frequency_mhz(*split_pair(pair), unit), pairs, (np.nan, 0)).T
    time_s, has_clock = times.moments(cells, faults)
    place_a, place_b = places_of(table, cells, "a", faults), places_of(table, cells, "b", faults)
    propagation, mode = as_text(cells["propagation"]), as_text(cells["mode"])
    if "comment" in table.columns:
        first, place_b, named, meteor_mode = by_distinct(read_comment, cells["comment"], (object, 4)).T
        place_a, propagation, mode = _or(place_a, first), _or(propagation, named), _or(meteor_mode, mode)
    is_wspr = table.layout in (WSPR_ARCHIVE, WSPR_LIVE) or _WSPR_HEADINGS.intersection(map(str.lower, table.header))
    yield RecordBlock.filled(
        cells.records,
        time_s=time_s,
        has_clock=has_clock,
        call_a=as_text(cells["call_a"]),
        call_b=as_text(cells["call_b"]),
        place_a=place_a,
        place_b=place_b,
        freq_mhz=freq_mhz,
        propagation=propagation,
        mode="WSPR" if is_wspr else mode,
        origin=SPOTTED if holds_spots(table) else LOGGED,
        band_won=band_won,
    )[faults.is_valid]
    yield from faults.skips


def _check_lone_cell(cell: str) -> float:
    if not is_locator(cell):
        raise BadRecord("not a row of the table")
    return 0


def _frequency_mhz(freq: str, band: str, unit: str) -> tuple[float, bool]:
    if band not in _NO_VALUE and freq in _NO_VALUE:
        return band_frequency_mhz(band), False
    freq_mhz = parse_frequency_mhz(freq, unit) if freq else math.nan
    # A bare 10 or 40M may mean MHz, so only a band plainly in metres can overrule the frequency.
    metres = re.fullmatch(r"(\d{1,2}) ?m", band.lower())
    if metres and 0 < int(metres[1]) <= 12 and not 0.9 < freq_mhz / int(metres[1]) < 1.2:
        return frequency_in_band(freq_mhz, band)
    return freq_mhz, False


def _or(first: Array, second: Array) -> Array:
    return np.where(first.astype(bool), first, second)
