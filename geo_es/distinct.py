"""Working on each distinct value of a column once. Logs repeat their calls, locators, dates and frequencies."""

from collections.abc import Callable
from typing import Any

import numpy as np

from geo_es.arrays import Array

_ODD_MULTIPLIER, _HALF_WORD = np.uint64(0x9E3779B97F4A7C15), np.uint64(32)
_MOST_REMEMBERED = 2**16
_SLOT_BITS = 17


def distinct_rows(*columns: Array) -> tuple[Array, Array]:
    """Return one row of each distinct kind, and for every row its kind. The columns hold 8-byte numbers.

    Rows are grouped by a hash, and then checked to be truly alike. A run of equal rows is sorted as one.
    """
    words = [column.view(np.uint64) for column in columns]
    keys = words[0]
    if len(keys) and all((word == word[0]).all() for word in words):
        return np.zeros(1, dtype=np.intp), np.zeros(len(keys), dtype=np.intp)
    for word in words[1:]:
        keys = (keys ^ (keys >> _HALF_WORD)) * _ODD_MULTIPLIER + word
    starts_run = np.ones(len(keys), dtype=bool)
    starts_run[1:] = keys[1:] != keys[:-1]
    kinds, kind_of_run = np.unique(keys[starts_run], return_inverse=True)
    which = kind_of_run[np.cumsum(starts_run) - 1]
    example = np.empty(len(kinds), dtype=np.intp)
    example[which] = np.arange(len(keys))
    if len(words) > 1 and not all(np.array_equal(word, word[example][which]) for word in words):
        _, example, which = np.unique(np.column_stack(words), axis=0, return_index=True, return_inverse=True)
    return example, which.ravel()


def distinct_values(column: Array) -> tuple[list[Any], Array]:
    """Return a column's distinct values, and each row's place among them. Bytes come back as text."""
    if column.dtype.kind == "O":
        objects, which = distinct_objects(column)
        places = {value: at for at, value in enumerate(dict.fromkeys(objects))}
        if len(places) == len(objects):
            return objects, which
        return list(places), np.fromiter(map(places.__getitem__, objects), np.intp, len(objects))[which]
    if column.dtype.kind != "S":
        kinds, which = np.unique(column, return_inverse=True)
        return kinds.tolist(), which
    distinct, which = _distinct_bytes(column)
    return _decoded(distinct), which


def distinct_objects(column: Array) -> tuple[list[Any], Array]:
    """As `distinct_values`, but two equal values that are separate objects may both be listed.

    A column of objects holds their addresses, and equal values mostly share one, so numpy can do the grouping.
    """
    example, which = distinct_rows(_addresses(column))
    return column[example].tolist(), which


def are_same(column: Array, value: object) -> Array:
    """Return `is` for each row of a column of objects, far faster than == would."""
    return _addresses(column) == id(value)


def _addresses(column: Array) -> Array:
    return np.frombuffer(column.tobytes(), np.uintp).astype(np.uint64, copy=False)


class Memo(dict[Any, Any]):
    """A function with its answers so far. Passed to `by_distinct`, it spares the work from one block to the next."""

    def __init__(self, work: Callable[[Any], Any]) -> None:
        self._work = work

    def __missing__(self, value: Any) -> Any:
        if len(self) >= _MOST_REMEMBERED:
            self.clear()
        answer = self[value] = self._work(value.decode(errors="replace") if isinstance(value, bytes) else value)
        return answer


class WordMemo:
    """A Memo for columns of short words, which finds its answers with numpy and not one by one.

    A word of up to 16 bytes is two numbers, and a hash of them picks one slot of a table. Only the words whose slot
    holds some other word go on to the Memo, and then take the slot. Each reader has its own table, so needs no lock.
    """

    def __init__(self, memo: Memo, dtype: Any = object) -> None:
        self._memo, self._dtype = memo, dtype
        self._low, self._high = np.zeros((2, 2**_SLOT_BITS), dtype=np.uint64)
        self._answers = np.full(2**_SLOT_BITS, memo[b""], dtype=dtype)

    def answers(self, column: Array) -> Array:
        low, high = np.ascontiguousarray(column, dtype="S16").view(np.uint64).reshape(-1, 2).T
        slots = (((low ^ (low >> _HALF_WORD)) + high) * _ODD_MULTIPLIER >> np.uint64(64 - _SLOT_BITS)).astype(np.intp)
        answers = self._answers[slots]
        is_whole = np.strings.str_len(column) <= 16 if column.itemsize > 16 else np.ones(len(column), dtype=bool)
        missed = np.flatnonzero((self._low[slots] != low) | (self._high[slots] != high) | ~is_whole)
        answers[missed] = by_distinct(self._memo, column[missed], self._dtype)
        kept = missed[is_whole[missed]]
        kept = kept[np.unique(slots[kept], return_index=True)[1]]
        self._low[slots[kept]], self._high[slots[kept]], self._answers[slots[kept]] = (
            low[kept],
            high[kept],
            answers[kept],
        )
        return answers


def by_distinct(work: Callable[[Any], Any] | Memo, column: Array, dtype: Any = object) -> Array:
    """Return `work` of every row, calling it once for each distinct value. It is given bytes as text."""
    answer = (work if isinstance(work, Memo) else Memo(work)).__getitem__
    if isinstance(work, Memo) and column.dtype.kind == "O":  # to look each one up is then quicker than to sort them
        return np.fromiter(map(answer, column.tolist()), dtype, len(column))
    values, which = {"O": distinct_objects, "S": _distinct_bytes}.get(column.dtype.kind, distinct_values)(column)
    return np.fromiter(map(answer, values), dtype, len(values))[which]


def as_text(column: Array) -> Array:
    """Return a column of bytes as one of str."""
    texts, which = distinct_values(column)
    return np.array(texts, dtype=object)[which]


def _distinct_bytes(column: Array) -> tuple[list[bytes], Array]:
    words = -(-column.itemsize // 8)
    padded = np.ascontiguousarray(column, dtype=f"S{8 * words}")
    example, which = distinct_rows(*padded.view(np.uint64).reshape(-1, words).T)
    return padded[example].tolist(), which


def _decoded(texts: list[bytes]) -> list[str]:
    try:
        return list(map(bytes.decode, texts))
    except UnicodeDecodeError:  # a cell that was cut short in the middle of a character
        return [text.decode(errors="replace") for text in texts]
