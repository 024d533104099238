"""Logs and reception reports, recognised by their content."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from geo_es.distinct import by_distinct
from geo_es.errors import InputError
from geo_es.radio.callsigns import plain_zeros
from geo_es.readers.batch import Unusable, gathered
from geo_es.readers.decoding.files import WHOLE_FILE
from geo_es.readers.decoding.source import Source
from geo_es.readers.decoding.text import text_head
from geo_es.readers.logs.adif.adi.reader import looks_like_adi, read_adi
from geo_es.readers.logs.adif.adx import looks_like_adx, read_adx
from geo_es.readers.logs.call_lists import NOT_A_LOG, looks_like_call_list, read_call_list
from geo_es.readers.logs.contests.cabrillo import looks_like_cabrillo, read_cabrillo
from geo_es.readers.logs.contests.edi import looks_like_edi, read_edi
from geo_es.readers.logs.decodes.lines import looks_like_decodes
from geo_es.readers.logs.decodes.reader import read_decodes
from geo_es.readers.logs.folders import is_program_file
from geo_es.readers.logs.mshv import looks_like_mshv_log, read_mshv_log
from geo_es.readers.logs.record import HowRead, LogItem, ReadOptions, Record, RecordBlock
from geo_es.readers.logs.spots.cluster import looks_like_cluster, read_cluster
from geo_es.readers.logs.spots.journal import SUFFIX, is_journal, read_journal
from geo_es.readers.logs.spots.pskreporter import looks_like_pskreporter, read_pskreporter
from geo_es.readers.logs.spots.skimmer_log import looks_like_skimmer_log, read_skimmer_log
from geo_es.readers.logs.tables.columns import can_be_placed
from geo_es.readers.logs.tables.reader import open_log_tables, read_log_tables
from geo_es.readers.tables.json_rows import looks_like_json
from geo_es.readers.tables.table import Table, TableOptions

Reader = Callable[[Source, ReadOptions], Iterator[LogItem]]


def _without_options(read: Callable[[Source], Iterator[LogItem]]) -> Reader:
    return lambda source, _: read(source)


class _Format(NamedTuple):
    name: str
    read: Reader


_SIGNS = (
    (looks_like_adx, _Format("ADX", _without_options(read_adx))),
    (looks_like_pskreporter, _Format("PSK Reporter XML", _without_options(read_pskreporter))),
    (looks_like_adi, _Format("ADIF", _without_options(read_adi))),
    (looks_like_edi, _Format("EDI", _without_options(read_edi))),
    (looks_like_mshv_log, _Format("MSHV log", _without_options(read_mshv_log))),
    (looks_like_cabrillo, _Format("Cabrillo", _without_options(read_cabrillo))),
    (looks_like_skimmer_log, _Format("skimmer log", _without_options(read_skimmer_log))),
    (looks_like_decodes, _Format("decodes", read_decodes)),
)


def read_log(source: Source, options: ReadOptions) -> Iterator[LogItem]:
    """Yield every record of an unpacked file, in a RecordBlock or in Skips, and among them a HowRead."""
    if not source.was_named and is_program_file(source.name) and not _is_named_journal(source):
        raise InputError("not a log, so it was not opened")
    known = _format_of(source)
    items = gathered((known.read if known else read_log_tables)(source, options), Record, RecordBlock.of)
    if not known or known.read is not read_decodes:
        items = map(_with_plain_zeros, items)
    return _with_format(items, known.name) if known else items


def _with_plain_zeros(item: LogItem) -> LogItem:
    if not isinstance(item, RecordBlock):
        return item
    columns = {name: getattr(item, name) for name in ("call_a", "call_b", "place_a", "place_b")}
    odd = {name: column for name, column in columns.items() if not "".join(column.tolist()).isascii()}
    return replace(item, **{name: by_distinct(plain_zeros, column) for name, column in odd.items()})


def _with_format(items: Iterator[LogItem], name: str) -> Iterator[LogItem]:
    """A file with no records yields nothing at all."""
    for first in items:
        yield from (first, HowRead(name))
        yield from items


def guessed_table(source: Source, choices: Mapping[str, str]) -> Table | None:
    """Return the table whose columns had to be guessed, as the user has corrected it; None for fixed fields."""
    if _format_of(source):
        return None
    tables = [table for table, _ in open_log_tables(source, ReadOptions(tables=TableOptions(columns=choices)))]
    table = next(filter(can_be_placed, tables), tables[0])
    return None if table.layout else table


def _is_named_journal(source: Source) -> bool:
    return source.name.lower().endswith(SUFFIX) and is_journal(source)


def _format_of(source: Source) -> _Format | None:
    if is_journal(source):
        return _Format("live journal", _without_options(read_journal))
    head = "" if source.is_workbook else text_head(source)
    if source.is_workbook or looks_like_json(head):
        return None
    # The earliest sign wins, since a comment further down may quote another format.
    searches = [(looks_like(head), known) for looks_like, known in _SIGNS]
    signs = [(found.start(), known) for found, known in searches if found]
    if signs:
        return min(signs, key=lambda sign: sign[0])[1]
    if looks_like_call_list(head):
        return _Format("list of calls", _calls_only)
    if looks_like_cluster(head):
        table, _ = open_log_tables(source, ReadOptions())[0]
        # A table's comment column may quote a spot too.
        has_places = table.header and table.columns.keys() & {"locator_b", "comment"}
        if table.delimiter == " " or not (table.layout or has_places):
            return _Format("cluster spots", _without_options(read_cluster))
    return None


def _calls_only(source: Source, options: ReadOptions) -> Iterator[LogItem]:
    return read_call_list(source) if options.is_survey else iter([Unusable(WHOLE_FILE, NOT_A_LOG)])
