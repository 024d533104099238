"""WSPRnet's monthly archive: a CSV of many millions of rows, nearly all of them below VHF."""

from collections.abc import Iterator

import numpy as np

from geo_es.arrays import Array
from geo_es.distinct import by_distinct
from geo_es.errors import InputError
from geo_es.model.bands import Band
from geo_es.readers.batch import ROWS_IN_BLOCK, Skips
from geo_es.readers.decoding.cutting import Lines, cut_lines, read_ahead
from geo_es.readers.logs.record import out_of_band_reason
from geo_es.readers.tables.cells import Cells, plain_cells
from geo_es.readers.tables.rows import Row, text_rows
from geo_es.readers.tables.table import Table


def archive_blocks(table: Table, band: Band) -> Iterator[Cells | Skips]:
    """Set aside the rows that are plainly out of band. Few are left, so those of many blocks are gathered."""
    rows: list[Row] = []
    try:
        for lines in read_ahead(cut_lines(table.source)):
            whole_mhz = _whole_mhz(lines, table.columns["freq"])
            outside = (whole_mhz > band.high_mhz) | (whole_mhz + 1 < band.low_mhz)
            if outside.any():
                yield Skips(lines.numbers[outside], out_of_band_reason(band))
            rows += text_rows(map(lines.numbered, np.flatnonzero(~outside).tolist()), ",")
            if len(rows) >= ROWS_IN_BLOCK:
                yield from plain_cells(table, rows)
                rows = []
    except InputError:
        yield from plain_cells(table, rows)  # those before a fault in the file are still good
        raise
    yield from plain_cells(table, rows)


def _whole_mhz(lines: Lines, column: int) -> Array:
    """Return the digits before the point in each line's frequency; NaN where the line is at all unusual."""
    block, commas = lines.block, np.append(lines.block.find(","), lines.ends[-1])
    before = np.searchsorted(commas, lines.starts) + column - 1
    start, end = commas.take(before, mode="clip") + 1, commas.take(before + 1, mode="clip")
    whole = by_distinct(_before_point, block.cut(start, np.minimum(start + 5, lines.ends)), float)
    for from_end in range(1, 6):
        whole[block.padded[np.maximum(start, end - from_end)] > ord("9")] = np.nan  # an exponent or a unit
    if b'"' in block.content:
        whole[np.searchsorted(lines.ends, block.find('"'))] = np.nan
    return np.where(lines.is_plain, whole, np.nan)


def _before_point(text: str) -> float:
    """A frequency of 0 has its own reason for being skipped."""
    whole, point, _ = text.partition(".")
    return (int(whole) or np.nan) if point and whole.isdecimal() else np.nan
