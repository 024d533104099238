"""WSPRnet's monthly archive: a CSV of many millions of rows, nearly all of them below VHF."""

import re
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from geo_es.arrays import Array
from geo_es.earth.locator import is_locator
from geo_es.model.bands import Band
from geo_es.readers.decoding.rows import text_rows
from geo_es.readers.decoding.source import Source
from geo_es.readers.decoding.table import Layout
from geo_es.readers.decoding.text import line_blocks
from geo_es.readers.logs.report import LogItem, OutOfBand, Report
from geo_es.readers.records import parse_each

_FREQUENCY = 5
WSPR_ARCHIVE = Layout(
    lambda cells: (
        len(cells) >= 12 and all(re.fullmatch(r"\d[\d.,+eE\s]*", cell) for cell in cells[:2]) and is_locator(cells[3])
    ),
    {"time": 1, "call_a": 2, "locator_a": 3, "freq": _FREQUENCY, "call_b": 6, "locator_b": 7},
    "mhz",
)


def read_wspr_archive(source: Source, band: Band, parse: Callable[[int, list[str]], Report]) -> Iterator[LogItem]:
    """Set aside, a block at a time, the rows that are plainly out of band, and parse only the others."""
    first = 1
    for block in _read_ahead(line_blocks(source)):
        content = block.encode()
        ends = np.flatnonzero(np.frombuffer(content, np.uint8) == ord("\n"))
        starts = np.append(0, ends[:-1] + 1)
        whole_mhz = _whole_mhz(content, starts, ends)
        outside = (whole_mhz > band.high_mhz) | (whole_mhz + 1 < band.low_mhz)
        if outside.any():
            yield OutOfBand(first + np.flatnonzero(outside))
        rest = np.flatnonzero(~outside)
        spans = zip(rest.tolist(), starts[rest].tolist(), ends[rest].tolist(), strict=True)
        lines = ((first + at, content[start:end].decode()) for at, start, end in spans)
        yield from parse_each(text_rows(lines, ","), parse)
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


def _read_ahead(blocks: Iterator[str]) -> Iterator[str]:
    """Unpack the next block on another core while this one is parsed."""
    with ThreadPoolExecutor(1) as pool:
        coming = pool.submit(next, blocks, "")
        while block := coming.result():
            coming = pool.submit(next, blocks, "")
            yield block
