"""Logs and reception reports, recognised by their content."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

from geo_es.errors import InputError
from geo_es.radio.callsigns import plain_zeros
from geo_es.readers.batch import HowRead, Unusable, batches_of
from geo_es.readers.decoding.source import Source
from geo_es.readers.decoding.text import text_head
from geo_es.readers.logs.adif.adi.reader import looks_like_adi, read_adi
from geo_es.readers.logs.adif.adx import looks_like_adx, read_adx
from geo_es.readers.logs.call_lists import looks_like_call_list, read_call_list
from geo_es.readers.logs.contests.cabrillo import looks_like_cabrillo, read_cabrillo
from geo_es.readers.logs.contests.edi import looks_like_edi, read_edi
from geo_es.readers.logs.decodes.lines import looks_like_decodes
from geo_es.readers.logs.decodes.reader import read_decodes
from geo_es.readers.logs.mshv import looks_like_mshv_log, read_mshv_log
from geo_es.readers.logs.record import LogBatch, ReadOptions, Record, RecordBlock
from geo_es.readers.logs.spots.cluster import looks_like_cluster, read_cluster
from geo_es.readers.logs.spots.journal import SUFFIX, is_journal, read_journal
from geo_es.readers.logs.spots.pskreporter import looks_like_pskreporter, read_pskreporter
from geo_es.readers.logs.spots.skimmer_log import looks_like_skimmer_log, read_skimmer_log
from geo_es.readers.logs.tables.columns import can_be_placed
from geo_es.readers.logs.tables.reader import open_log_tables, read_log_tables
from geo_es.readers.tables.json_rows import looks_like_json
from geo_es.readers.tables.schema import TableOptions
from geo_es.readers.tables.table import Table
from geo_es.readers.tables.web_page import looks_like_web_page, without_markup

_has_no_contacts = re.compile(
    r".*\.(?:wav|c2|ini|bin|out|dat|lock|sqlite|db|png|jpg|exe|dll|so|qm|ttf|pal|old|bak|dbmc|pdf)"
    r"|(?:.*/)?(?:decoded\.txt|wspr_spots\.txt|lotw-user-activity\.csv|\w*syslog\.log|ms_\w+|jpleph|avemsg\.txt)"
).fullmatch
Reader = Callable[[Source, ReadOptions], Iterator[LogBatch]]


def _one_by_one(read: Callable[[Source], Iterator[Record | Unusable]]) -> Reader:
    return lambda source, _: batches_of(read(source), RecordBlock.of)


class _Format(NamedTuple):
    name: str
    read: Reader


_SIGNS = (
    (looks_like_adx, _Format("ADX", _one_by_one(read_adx))),
    (looks_like_pskreporter, _Format("PSK Reporter XML", _one_by_one(read_pskreporter))),
    (looks_like_adi, _Format("ADIF", read_adi)),
    (looks_like_edi, _Format("EDI", _one_by_one(read_edi))),
    (looks_like_mshv_log, _Format("MSHV log", _one_by_one(read_mshv_log))),
    (looks_like_cabrillo, _Format("Cabrillo", _one_by_one(read_cabrillo))),
    (looks_like_skimmer_log, _Format("skimmer log", _one_by_one(read_skimmer_log))),
    (looks_like_decodes, _Format("decodes", read_decodes)),
)


def read_log(source: Source, options: ReadOptions) -> Iterator[LogBatch]:
    """Yield every record of an unpacked file, as usable or as skipped."""
    is_named_journal = source.name.lower().endswith(SUFFIX) and is_journal(source)
    if not source.was_named and is_program_file(source.name) and not is_named_journal:
        raise InputError("not a log, so it was not opened")
    source, known = _recognised(source)
    for batch in (known.read if known else read_log_tables)(source, options):
        records = None if batch.records is None else _with_plain_zeros(batch.records)
        yield replace(batch, records=records, how=HowRead(known.name) if known else batch.how)


def _with_plain_zeros(records: RecordBlock) -> RecordBlock:
    columns = {name: getattr(records, name) for name in ("call_a", "call_b", "place_a", "place_b")}
    odd = {name: column for name, column in columns.items() if not "".join(column.values.tolist()).isascii()}
    return replace(records, **{name: column.mapped(plain_zeros) for name, column in odd.items()})


def guessed_table(source: Source) -> Table | None:
    """Return the table whose columns had to be guessed; None for fixed fields."""
    source, known = _recognised(source)
    if known:
        return None
    tables = open_log_tables(source, TableOptions())
    table = next(filter(can_be_placed, tables), tables[0])
    return None if table.layout else table


def _recognised(source: Source) -> tuple[Source, _Format | None]:
    """Return the file to read, and its format unless it is a table."""
    known = _format_of(source)
    if known or (text := without_markup(source)) is source:
        return source, known
    return text, _format_of(text)


def _format_of(source: Source) -> _Format | None:
    if is_journal(source):
        return _Format("live journal", _one_by_one(read_journal))
    head = "" if source.is_workbook else text_head(source)
    if source.is_workbook or looks_like_json(head):
        return None
    # The earliest sign wins, since a comment further down may quote another format.
    earliest, start, before = None, len(head), head
    for looks_like, known in _SIGNS:
        if (found := looks_like(before)) and found.start() < start:
            earliest, start, before = known, found.start(), head[: head.find("\n", found.end()) + 1 or None]
    if earliest:
        return earliest
    if looks_like_web_page(head):
        return None
    if looks_like_call_list(head):
        return _Format("list of calls", lambda source, _: read_call_list(source))
    if looks_like_cluster(head):
        table = open_log_tables(source, TableOptions())[0]
        # A table's comment column may quote a spot too.
        has_places = table.header and table.columns.keys() & {"locator_b", "comment"}
        if table.delimiter == " " or not (table.layout or has_places):
            return _Format("cluster spots", _one_by_one(read_cluster))
    return None


def is_program_file(name: str) -> bool:
    """Say whether a file found in a folder is audio, a setting or a working file, and so is not worth opening."""
    return bool(_has_no_contacts(name.lower().replace("\\", "/")))
