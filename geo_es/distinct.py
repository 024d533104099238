"""Working on each distinct value of a column once. Logs repeat their calls, locators, dates and frequencies.

Arrow finds the distinct values of a long column. It is imported only then, since a single path must start fast.
"""

from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any, Self

import numpy as np

from geo_es.arrays import Array, replaced

_ARROW_FROM_ROWS = 500
_MOST_REMEMBERED = 2**16


class DictionaryColumn:
    """A column held as Arrow's dictionary arrays are: some `values`, and for each row the place of its own.

    The values are Python's, since our parsers are. They may include repeats, and some that no row uses.
    """

    def __init__(self, values: Sequence[Any] | Array, codes: Array) -> None:
        self.values = values if isinstance(values, np.ndarray) else np.fromiter(values, object, len(values))
        self.codes = codes.astype(np.int32, copy=False)

    @classmethod
    def of(cls, column: Sequence[Any] | Array) -> Self:
        """Bytes become text."""
        return cls(*distinct_values(column))

    @classmethod
    def filled(cls, value: Any, count: int) -> Self:
        return cls([value], np.zeros(count, dtype=np.int32))

    @classmethod
    def concatenate(cls, parts: Sequence["DictionaryColumn"]) -> Self:
        starts = np.cumsum([0, *(len(part.values) for part in parts)]).tolist()
        codes = [part.codes + start for part, start in zip(parts, starts, strict=False)]
        return cls(np.concatenate([part.values for part in parts]), np.concatenate(codes))

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, rows: Any) -> Any:
        """Return one row's value, or a column of several rows."""
        codes = self.codes[rows]
        return DictionaryColumn(self.values, codes) if isinstance(codes, np.ndarray) else self.values[codes]

    @property
    def is_given(self) -> Array:
        return self.values.astype(bool)[self.codes]

    def to_numpy(self) -> Array:
        return self.values[self.codes]

    def tolist(self) -> list[Any]:
        return self.to_numpy().tolist()

    def compact(self) -> "DictionaryColumn":
        """Return the column without the values that no row uses."""
        is_used = np.zeros(len(self.values), dtype=bool)
        is_used[self.codes] = True
        return DictionaryColumn(self.values[is_used], (np.cumsum(is_used, dtype=np.int32) - 1)[self.codes])

    def unified(self) -> "DictionaryColumn":
        """Return the column with each value once, so that equal rows have equal codes."""
        used = self.compact()
        return DictionaryColumn.of(used.values)[used.codes]

    def each(self, work: Callable[[Any], Any], dtype: Any) -> Array:
        """Return `work` of every row, calling it once for each value."""
        used = self.compact()
        return np.fromiter(map(work, used.values.tolist()), dtype, len(used.values))[used.codes]

    def mapped(self, work: Callable[[Any], Any]) -> "DictionaryColumn":
        used = self.compact()
        return DictionaryColumn(list(map(work, used.values.tolist())), used.codes)

    def equals(self, other: "DictionaryColumn") -> Array:
        return self.to_numpy() == other.to_numpy()

    def with_rows(self, rows: Array, new: "DictionaryColumn") -> "DictionaryColumn":
        if not len(new):
            return self
        codes = replaced(self.codes, rows, new.codes + len(self.values))
        return DictionaryColumn(np.concatenate([self.values, new.values]), codes)

    def where(self, is_kept: Array, other: "DictionaryColumn") -> "DictionaryColumn":
        return self.with_rows(~is_kept, other[~is_kept])

    def or_else(self, other: "DictionaryColumn") -> "DictionaryColumn":
        return self.where(self.is_given, other)


def distinct_rows(*columns: Array) -> tuple[Array, Array]:
    """Return one row of each distinct kind, and for every row its kind. The columns hold numbers."""
    as_bytes = [np.ascontiguousarray(column)[:, None].view(np.uint8) for column in columns]
    side_by_side = np.hstack(as_bytes) if len(columns) > 1 else as_bytes[0]
    which = _codes(side_by_side.view(f"S{side_by_side.shape[1]}").ravel())
    example = np.empty(which.max(initial=-1) + 1, dtype=np.intp)
    example[which] = np.arange(len(which))
    return example, which


def distinct_values(column: DictionaryColumn | Sequence[Any] | Array) -> tuple[list[Any], Array]:
    """Return a column's distinct values, and each row's place among them. Bytes come back as text."""
    if isinstance(column, DictionaryColumn):
        unified = column.unified()
        return unified.values.tolist(), unified.codes
    if isinstance(column, np.ndarray) and column.dtype.kind != "O":
        example, which = distinct_rows(column)
        return _decoded(column[example]) if column.dtype.kind == "S" else column[example].tolist(), which
    rows = column.tolist() if isinstance(column, np.ndarray) else column
    places = {value: at for at, value in enumerate(dict.fromkeys(rows))}
    return list(places), np.fromiter(map(places.__getitem__, rows), np.int32, len(rows))


def _decoded(cells: Array) -> list[str]:
    # A cell may have been cut short in the middle of a character.
    return [cell.decode("utf-8", "replace") for cell in cells.tolist()]


def _codes(cells: Array) -> Array:
    """Number cells of one width, in the order in which each first comes."""
    if cells[1:].tobytes() == cells[:-1].tobytes():
        return np.zeros(len(cells), dtype=np.int32)
    if len(cells) < _ARROW_FROM_ROWS:
        return distinct_values(cells.tolist())[1]
    return np.frombuffer(arrow("dictionary_encode", as_arrow(cells)).indices.buffers()[1], np.int32, len(cells))


def arrow(function: str, *arguments: Any, **options: Any) -> Any:
    """Call one of Arrow's functions. Its own pool would keep the memory that it has finished with."""
    import pyarrow as pa
    import pyarrow.compute as pc

    return getattr(pc, function)(*arguments, memory_pool=pa.system_memory_pool(), **options)


def as_arrow(column: Array, is_known: Array | None = None) -> Any:
    """Return numbers, or bytes of one width, as an Arrow array. pa.array() would take 0.3 s to import pandas."""
    import pyarrow as pa

    if column.dtype.kind == "S":
        kind = pa.uint64() if column.itemsize == 8 else pa.binary(column.itemsize)
    else:
        kind = pa.from_numpy_dtype(column.dtype)
    validity = None if is_known is None else pa.py_buffer(np.packbits(is_known, bitorder="little"))
    return pa.Array.from_buffers(kind, len(column), [validity, pa.py_buffer(column)])


class CellParser:
    """Parses columns of bytes, and remembers the cells, so that from one block to the next only new ones cost."""

    def __init__(self, parse: Callable[[str], Any]) -> None:
        self._parse, self._cells, self._values = parse, np.empty(0, dtype="S8"), np.empty(0, dtype=object)

    def __call__(self, column: Array) -> DictionaryColumn:
        known = len(self._cells) if len(self._cells) < _MOST_REMEMBERED else 0
        # The known cells go first, and so keep their numbers.
        cells = np.concatenate([self._cells[:known], column])
        example, which = distinct_rows(cells)
        self._cells = cells[example]
        new = np.fromiter(map(self._parse, _decoded(self._cells[known:])), object, len(example) - known)
        self._values = np.concatenate([self._values[:known], new])
        return DictionaryColumn(self._values, which[known:])


def by_distinct(work: Callable[[Any], Any], column: Array, dtype: Any = object) -> Array:
    """Return `work` of every row, calling it once for each distinct value. It is given bytes as text."""
    values, which = distinct_values(column)
    return np.fromiter(map(work, values), dtype, len(values))[which]


def runs_of(column: Array) -> tuple[Array, Array]:
    """Return the first row of each run of equal cells in a column from `Block.cut`, and the length of the run."""
    words = column.view(np.uint64).reshape(-1, column.itemsize // 8).T
    starts_run = np.ones(len(column), dtype=bool)
    starts_run[1:] = reduce(np.logical_or, (word[1:] != word[:-1] for word in words))
    firsts = np.flatnonzero(starts_run)
    return firsts, np.diff(firsts, append=len(column))
