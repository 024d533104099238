"""WSPRnet's monthly archive: a CSV of many millions of rows, nearly all of them below VHF."""

from collections.abc import Iterator

import numpy as np

from geo_es.arrays import Array
from geo_es.model.bands import Band
from geo_es.readers.batch import Skips
from geo_es.readers.decoding.cutting import read_ahead
from geo_es.readers.decoding.source import Source
from geo_es.readers.decoding.text import line_blocks
from geo_es.readers.logs.record import out_of_band_reason
from geo_es.readers.logs.tables.layouts import WSPR_ARCHIVE
from geo_es.readers.tables.rows import Row, text_rows

_FREQUENCY = WSPR_ARCHIVE.columns["freq"]


def archive_rows(source: Source, band: Band) -> Iterator[Row | Skips]:
    """Set aside, a block at a time, the rows that are plainly out of band, and split only the others."""
    first = 1
    for block in read_ahead(line_blocks(source)):
        content = block.encode()
        ends = np.flatnonzero(np.frombuffer(content, np.uint8) == ord("\n"))
        starts = np.append(0, ends[:-1] + 1)
        whole_mhz = _whole_mhz(content, starts, ends)
        outside = (whole_mhz > band.high_mhz) | (whole_mhz + 1 < band.low_mhz)
        if outside.any():
            yield Skips(first + np.flatnonzero(outside), out_of_band_reason(band))
        rest = np.flatnonzero(~outside)
        spans = zip(rest.tolist(), starts[rest].tolist(), ends[rest].tolist(), strict=True)
        lines = ((first + at, content[start:end].decode()) for at, start, end in spans)
        yield from text_rows(lines, ",")
        first += len(ends)


def _whole_mhz(content: bytes, starts: Array, ends: Array) -> Array:
    """Return the digits before the point in each line's frequency; NaN where the line is at all unusual.

    The field starts after each line's fifth comma. All lines then advance together, one digit at a time.
    """
    data = np.frombuffer(content + b"," * (_FREQUENCY + 8), np.uint8)
    commas = np.flatnonzero(data == ord(","))
    before = np.searchsorted(commas, starts) + _FREQUENCY - 1
    field, field_end = commas[before] + 1, commas[before + 1]
    whole, number, reading = np.full(len(starts), np.nan), np.zeros(len(starts)), field < ends
    for place in range(5):
        symbol = data[field + place]
        if place:
            np.copyto(whole, number, where=reading & (symbol == ord(".")))
        digit = symbol - ord("0")
        reading &= digit < 10
        number = number * 10 + digit
    for from_end in range(1, 6):
        whole[data[np.maximum(field, field_end - from_end)] > ord("9")] = np.nan  # an exponent or a unit
    if b'"' in content:
        whole[np.searchsorted(ends, np.flatnonzero(data == ord('"')))] = np.nan
    # A frequency of 0 has its own reason for being skipped.
    return np.where(whole == 0, np.nan, whole)
