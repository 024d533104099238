"""CSV from columns: what `csv_lines` would write, several times faster.

Each distinct value is spelt once, and Arrow puts the lines together. Arrow's own CSV writer would quote every text.
"""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from geo_es.arrays import Array
from geo_es.distinct import DictionaryColumn, distinct_rows
from geo_es.drawing.exports.spreadsheet import DECIMALS, csv_lines, safe_cell

_needs_care = re.compile(r'[,"\r\n]|\0[\s=+@-]').search  # in texts that each follow a NUL


def columns_csv(columns: Mapping[str, Array | DictionaryColumn], *, header: bool = True) -> str:
    heading = csv_lines([columns]) if header else ""
    count = len(next(iter(columns.values())))
    if not count:
        return heading
    import pyarrow.compute as pc

    comma, line_end, nothing = _arrow_texts([",", "\r\n", ""])
    *cells, last = map(_cells, columns.values())
    lines = pc.binary_join_element_wise(*cells, pc.binary_join_element_wise(last, line_end, nothing), comma)
    _, offsets, text = lines.buffers()
    return heading + str(memoryview(text)[: np.frombuffer(offsets, np.int64)[count]], "utf-8")


def _cells(column: Array | DictionaryColumn) -> Any:
    if isinstance(column, np.ndarray) and column.dtype.kind in "fi":
        example, which = distinct_rows(column)
        return _spelt_numbers(column[example]).take(_arrow_numbers(which))
    used = column.compact() if isinstance(column, DictionaryColumn) else DictionaryColumn.of(column)
    return _arrow_texts(_spelt_values(used.values.tolist())).take(_arrow_numbers(used.codes))


def _spelt_values(values: list[Any]) -> list[str]:
    texts = ["" if value is None or value != value else str(value) for value in values]
    together = "\0".join(["", *texts])
    if not _needs_care(together) and together.count("\0") == len(texts):
        return texts
    # A NUL is dropped, so it must not hide the start of a formula.
    safe = (safe_cell(text.replace("\0", "")) for text in texts)
    return ['"' + text.replace('"', '""') + '"' if _needs_care(text) else text for text in safe]


def _spelt_numbers(numbers: Array) -> Any:
    """Write a whole float as 6.0, as Python does and Arrow does not, and NaN as nothing."""
    import pyarrow.compute as pc

    if numbers.dtype.kind == "i":
        return pc.cast(_arrow_numbers(numbers), "large_string")
    numbers = np.round(numbers.astype(float), DECIMALS)
    is_known = ~np.isnan(numbers)
    endings = _arrow_texts(["", ".0"])
    is_whole = _arrow_numbers((np.isfinite(numbers) & (numbers == np.trunc(numbers))).astype(np.int8))
    digits = pc.cast(_arrow_numbers(numbers, is_known), "large_string")
    return pc.binary_join_element_wise(digits, endings.take(is_whole), endings[0], null_handling="replace")


# These two go by way of buffers, since pa.array() would import pandas, which takes as long as 200,000 lines do.
def _arrow_numbers(numbers: Array, is_known: Array | None = None) -> Any:
    import pyarrow as pa

    validity = None if is_known is None else pa.py_buffer(np.packbits(is_known, bitorder="little"))
    return pa.Array.from_buffers(pa.from_numpy_dtype(numbers.dtype), len(numbers), [validity, pa.py_buffer(numbers)])


def _arrow_texts(texts: list[str]) -> Any:
    import pyarrow as pa

    ended = np.frombuffer("\0".join([*texts, ""]).encode(errors="replace"), np.uint8)
    offsets = np.append(0, np.flatnonzero(ended == 0) - np.arange(len(texts)))
    return pa.LargeStringArray.from_buffers(len(texts), pa.py_buffer(offsets), pa.py_buffer(ended[ended != 0]))
