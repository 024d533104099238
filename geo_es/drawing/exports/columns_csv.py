"""CSV from columns: what `csv_lines` would write, several times faster.

Each distinct value is spelt once, and Arrow puts the lines together. Arrow's own CSV writer would quote every text.
"""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from geo_es.arrays import Array
from geo_es.distinct import DictionaryColumn, arrow, as_arrow, distinct_rows
from geo_es.drawing.exports.spreadsheet import DECIMALS, csv_lines, safe_cell

_MOST_PAIRS = 2000
_needs_quotes = re.compile(r'[,"\r\n]').search
_may_start_formula = re.compile(r"\0[\s=+@-]").search  # in texts that each follow a NUL


def columns_csv(columns: Mapping[str, Array | DictionaryColumn], *, header: bool = True) -> str:
    heading = csv_lines([columns]) if header else ""
    count = len(next(iter(columns.values())))
    if not count:
        return heading
    comma, line_end, nothing = _arrow_texts([",", "\r\n", ""])
    groups: list[tuple[Any, Array]] = []
    for spelt, which in map(_spelt, columns.values()):
        # Neighbours with few values are joined once for each pair of values, and not in every line.
        if groups and (len(spelt) == 1 or len(spelt) * len(groups[-1][0]) <= _MOST_PAIRS):
            before, which_before = groups.pop()
            pairs = np.divmod(np.arange(len(before) * len(spelt)), len(spelt))
            which = which_before * len(spelt) + which
            spelt = _joined(_taken(before, pairs[0]), _taken(spelt, pairs[1]), comma)
        groups.append((spelt, which))
    groups[-1] = _joined(groups[-1][0], line_end, nothing), groups[-1][1]
    _, offsets, text = _joined(*(_taken(*group) for group in groups), comma).buffers()
    return heading + str(memoryview(text)[: np.frombuffer(offsets, np.int64)[count]], "utf-8")


def _taken(texts: Any, which: Array) -> Any:
    return arrow("take", texts, as_arrow(which))


def _joined(*texts_then_separator: Any) -> Any:
    return arrow("binary_join_element_wise", *texts_then_separator)


def _spelt(column: Array | DictionaryColumn) -> tuple[Any, Array]:
    """Return the text of each distinct value, and which of them each row has."""
    if isinstance(column, np.ndarray) and column.dtype.kind in "fi":
        example, which = distinct_rows(column)
        return _spelt_numbers(column[example]), which
    used = column.compact() if isinstance(column, DictionaryColumn) else DictionaryColumn.of(column)
    return _arrow_texts(_spelt_values(used.values.tolist())), used.codes


def _spelt_values(values: list[Any]) -> list[str]:
    is_text = set(map(type, values)) == {str}
    texts = values if is_text else ["" if value is None or value != value else str(value) for value in values]
    together = "\0".join(["", *texts])
    is_plain = not any(mark in together for mark in ',"\r\n') and not _may_start_formula(together)
    if is_plain and together.count("\0") == len(texts):
        return texts
    # A NUL is dropped, so it must not hide the start of a formula.
    safe = (safe_cell(text.replace("\0", "")) for text in texts)
    return ['"' + text.replace('"', '""') + '"' if _needs_quotes(text) else text for text in safe]


def _spelt_numbers(numbers: Array) -> Any:
    """Write a whole float as 6.0, as Python does and Arrow does not, and NaN as nothing."""
    if numbers.dtype.kind == "i":
        return arrow("cast", as_arrow(numbers), "large_string")
    numbers, endings = np.round(numbers.astype(float), DECIMALS), _arrow_texts(["", ".0"])
    digits = arrow("cast", as_arrow(numbers, ~np.isnan(numbers)), "large_string")
    is_whole = np.isfinite(numbers) & (numbers == np.trunc(numbers))
    ending = _taken(endings, is_whole.astype(np.int8))
    return arrow("binary_join_element_wise", digits, ending, endings[0], null_handling="replace")


def _arrow_texts(texts: list[str]) -> Any:
    import pyarrow as pa

    ended = np.frombuffer("\0".join([*texts, ""]).encode(errors="replace"), np.uint8)
    offsets = np.append(0, np.flatnonzero(ended == 0) - np.arange(len(texts)))
    return pa.LargeStringArray.from_buffers(len(texts), pa.py_buffer(offsets), pa.py_buffer(ended[ended != 0]))
