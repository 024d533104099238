"""Logs that are tables: any CSV, TSV or xlsx with locators, wsjtx.log, and WSPR's tables."""

import math
import re
from collections.abc import Iterator

from geo_es.earth.coordinates import looks_like_coordinates
from geo_es.earth.locator import is_locator
from geo_es.errors import InputError, quote
from geo_es.readers.logs.report import LogItem, ReadOptions, Report
from geo_es.readers.logs.wspr_archive import WSPR_ARCHIVE, read_wspr_archive
from geo_es.readers.numbers import band_frequency_mhz, parse_frequency_mhz
from geo_es.readers.records import BadRecord, parse_each
from geo_es.readers.source import Source
from geo_es.readers.table import Layout, Table, open_tables

HEADINGS = {
    "locator_a": "placea locatora mygridsquare mygrid mylocator myloc ownlocator owngrid homelocator homegrid "
    "rgrid rxloc rxgrid rxlocator receiverlocator receivergrid reporterlocator reportergrid spotterlocator "
    "spottergrid grida loca locator1 grid1 loc1 fromlocator fromgrid from home",
    "locator_b": "placeb locatorb gridsquare txloc txgrid txlocator senderlocator sendergrid dxlocator dxgrid "
    "dxloc theirlocator theirgrid hislocator hisgrid gridb locb locator2 grid2 loc2 tolocator togrid "
    "grid locator loc wwl qthlocator to",
    "call_a": "calla stationcallsign mycall mycallsign reporter rxsign rxcall receivercallsign receiver "
    "spotter operator call1",
    "call_b": "callb call callsign txsign txcall sendercallsign sender dxcall dx theircall call2 station",
    "date": "date qsodate datum day",
    "time": "time timeon timestamp datetime utc gmt zeit flowstartseconds",
    "freq": "freq frequency qrg mhz khz hz frequenz",
    "band": "band",
    "propagation": "propmode propagation propagationmode prop",
}

_WSJTX_LOG = Layout(
    lambda cells: len(cells) >= 8 and all(re.match(r"\d\d?:\d\d", cells[at]) for at in (1, 3)),
    {"date": 0, "time": 1, "call_b": 4, "locator_b": 5, "freq": 6, "propagation": 13},
    "mhz",
)


def open_log_tables(source: Source, options: ReadOptions) -> list[Table]:
    """Return each table with its columns guessed, then corrected by the user's choices."""
    tables = open_tables(source, HEADINGS, (WSPR_ARCHIVE, _WSJTX_LOG))
    for table in tables:
        table.date_order = options.date_order
        if not table.layout:
            _check_locator_columns(table)
            for name, column in options.columns.items():
                table.assign(name, column)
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


class _RowParser:
    def __init__(self, table: Table) -> None:
        self._table, self._unit = table, table.frequency_unit()

    def __call__(self, number: int, cells: list[str]) -> Report:
        fields = self._table.fields(cells)
        if "locator_b" not in self._table.columns:
            raise BadRecord(f"sheet {quote(self._table.part)} has no locator column")
        if len(cells) == 1 and not is_locator(cells[0]):
            raise BadRecord("not a row of the table")
        if "freq" in fields:
            freq_mhz = parse_frequency_mhz(fields["freq"], self._unit)
        else:
            freq_mhz = band_frequency_mhz(fields["band"]) if "band" in fields else math.nan
        get = fields.get
        return Report(
            number,
            *self._table.moment(fields),
            get("call_a", ""),
            get("call_b", ""),
            get("locator_a", ""),
            get("locator_b", ""),
            freq_mhz,
            get("propagation", ""),
        )


def _check_locator_columns(table: Table) -> None:
    """Let what the columns hold overrule, and fill in for, what their headings say."""
    columns = table.columns
    for name in ("locator_a", "locator_b"):
        values = table.column_values(columns[name]) if name in columns else []
        vague = name in columns and table.header[columns[name]].casefold() in ("from", "to", "home")
        if vague and not any(is_locator(value) or looks_like_coordinates(value) for value in values):
            del columns[name]
    spare = [
        at
        for at in range(len(table.column_names()))
        if at not in (columns.get("locator_a"), columns.get("locator_b"))
        and 2 * sum(map(bool, map(is_locator, table.column_values(at)))) > len(table.column_values(at))
    ]
    missing = [name for name in ("locator_a", "locator_b") if name not in columns]
    for name, at in zip(missing[-len(spare) :], spare, strict=False):
        table.assign(name, str(at + 1))
    if not table.header:
        _guess_unnamed_columns(table)


_SHAPES = {"date": r"\d{4}-\d\d-\d\d.*|\d\d?[./]\d\d?[./]\d{4}.*", "time": r"\d\d?:\d\d.*", "freq": r"\d{2,3}[.,]\d+"}


def _guess_unnamed_columns(table: Table) -> None:
    for name, shape in _SHAPES.items():
        fitting = [
            at
            for at in range(len(table.column_names()))
            if 2 * sum(bool(re.fullmatch(shape, v)) for v in table.column_values(at)) > len(table.sample)
        ]
        if len(fitting) == 1:
            table.columns[name] = fitting[0]
