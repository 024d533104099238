"""Logs that are tables: any CSV, TSV or xlsx with locators, wsjtx.log, and WSPR's tables."""

import math
import re
from collections.abc import Iterator

from geo_es.earth.locator import is_locator
from geo_es.errors import InputError, quote
from geo_es.readers.decoding.source import Source
from geo_es.readers.decoding.table import Layout, Table, open_tables
from geo_es.readers.logs.report import LogItem, ReadOptions, Remark, Report
from geo_es.readers.logs.table_columns import HEADINGS, columns_remark, guess_from_cells
from geo_es.readers.logs.wspr_archive import WSPR_ARCHIVE, read_wspr_archive
from geo_es.readers.records import BadRecord, parse_each
from geo_es.readers.values.numbers import band_frequency_mhz, parse_frequency_mhz

_WSJTX_LOG = Layout(
    lambda cells: len(cells) >= 8 and all(re.match(r"\d\d?:\d\d", cells[at]) for at in (1, 3)),
    {"date": 0, "time": 1, "call_b": 4, "locator_b": 5, "freq": 6, "propagation": 13},
    "mhz",
)
_NO_VALUE = ("", "0", "-", "unknown")


def open_log_tables(source: Source, options: ReadOptions) -> list[Table]:
    """Return each table with its columns guessed, then corrected by the user's choices."""
    tables = open_tables(source, HEADINGS, options.date_order, (WSPR_ARCHIVE, _WSJTX_LOG))
    guessable = [table for table in tables if not table.layout]
    for column in options.columns.values():
        if column and guessable and all(table.find(column) is None for table in guessable):
            raise InputError(f"no column {quote(column)}; the columns are {quote(', '.join(tables[0].column_names()))}")
    for table in guessable:
        named = dict(table.columns)
        guess_from_cells(table, options.has_home)
        for name, column in options.columns.items():
            table.place(name, table.find(column))
            named[name] = table.columns.get(name, -1)
        table.remark = columns_remark(table, named) if "locator_b" in table.columns else ""
    return tables


def read_log_tables(source: Source, options: ReadOptions) -> Iterator[LogItem]:
    tables = open_log_tables(source, options)
    if not any("locator_b" in table.columns for table in tables):
        raise InputError(
            "not a known log format, and no locator column was found in "
            f"{quote(', '.join(tables[0].column_names()))}; if it is a table, name the columns (--column)"
        )
    for table in tables:
        parse = _RowParser(table)
        if table.layout is WSPR_ARCHIVE and table.part == "," and not source.is_workbook:
            yield from read_wspr_archive(source, options.band, parse)
        else:
            yield from parse_each(table.rows(), parse)
        if table.remark and table.sample:
            yield Remark(table.remark)


class _RowParser:
    def __init__(self, table: Table) -> None:
        self._table, self._unit = table, table.frequency_unit()

    def __call__(self, number: int, cells: list[str]) -> Report:
        fields = self._table.fields(cells)
        if "locator_b" not in self._table.columns:
            raise BadRecord(f"sheet {quote(self._table.part)} has no locator column")
        if len(cells) == 1 and not is_locator(cells[0]):
            raise BadRecord("not a row of the table")
        get = fields.get
        freq, band = get("freq", ""), get("band", "")
        if band not in _NO_VALUE and freq in _NO_VALUE:
            freq_mhz = band_frequency_mhz(band)
        else:
            freq_mhz = parse_frequency_mhz(freq, self._unit) if freq else math.nan
        return Report(
            number,
            *self._table.moment(fields),
            get("call_a", ""),
            get("call_b", ""),
            # Our own CSV puts an apostrophe before a southern latitude, to keep it from being a formula.
            get("locator_a", "").removeprefix("'"),
            get("locator_b", "").removeprefix("'"),
            freq_mhz,
            get("propagation", ""),
        )
