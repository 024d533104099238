"""Logs and reception reports, recognised by their content."""

from collections.abc import Callable, Iterator

from geo_es.readers.decoding.source import Source
from geo_es.readers.decoding.table import Table
from geo_es.readers.decoding.text import text_head
from geo_es.readers.logs.adi import looks_like_adi, read_adi
from geo_es.readers.logs.adx import looks_like_adx, read_adx
from geo_es.readers.logs.cabrillo import looks_like_cabrillo, read_cabrillo
from geo_es.readers.logs.cluster import looks_like_cluster, read_cluster
from geo_es.readers.logs.decodes import looks_like_decodes, read_decodes
from geo_es.readers.logs.edi import looks_like_edi, read_edi
from geo_es.readers.logs.pskreporter import looks_like_pskreporter, read_pskreporter
from geo_es.readers.logs.report import LogItem, ReadOptions
from geo_es.readers.logs.tables import open_log_tables, read_log_tables

_FORMATS = (
    (looks_like_adx, read_adx),
    (looks_like_pskreporter, read_pskreporter),
    (looks_like_adi, read_adi),
    (looks_like_edi, read_edi),
    (looks_like_cabrillo, read_cabrillo),
    (looks_like_decodes, read_decodes),
)


def read_log(source: Source, options: ReadOptions) -> Iterator[LogItem]:
    """Yield one item for every record of an unpacked file."""
    read = _reader_for(source)
    return read(source) if read else read_log_tables(source, options)


def guessed_table(source: Source, has_home: bool) -> Table | None:
    """Return the table whose columns had to be guessed, or None for a format with fixed fields."""
    table = None if _reader_for(source) else open_log_tables(source, ReadOptions(has_home=has_home))[0]
    return table if table and not table.layout else None


def _reader_for(source: Source) -> Callable[[Source], Iterator[LogItem]] | None:
    if source.is_workbook:
        return None
    head = text_head(source)
    # The earliest sign wins, since a comment further down may quote another format.
    searches = [(looks_like(head), read) for looks_like, read in _FORMATS]
    signs = [(found.start(), read) for found, read in searches if found]
    if signs:
        return min(signs, key=lambda sign: sign[0])[1]
    if looks_like_cluster(head):
        table = open_log_tables(source, ReadOptions())[0]
        # A table's comment column may quote a spot too.
        is_table = table.part != " " and (table.layout or (table.header and "locator_b" in table.columns))
        return None if is_table else read_cluster
    return None
