"""Working on each distinct value of a column once. Logs repeat their calls, locators, dates and frequencies."""

from collections.abc import Callable
from functools import reduce
from typing import Any

import numpy as np

from geo_es.arrays import Array

_ODD_MULTIPLIER, _HALF_WORD = np.uint64(0x9E3779B97F4A7C15), np.uint64(32)
_MOST_REMEMBERED = 2**16
_SLOT_BITS = 17
_NO_KEY = np.uint64(2**64 - 1)


def distinct_rows(*columns: Array) -> tuple[Array, Array]:
    """Return one row of each distinct kind, and for every row its kind. The columns hold 8-byte numbers.

    A hash sends each row to a slot, and one row takes the slot. Those that equal it are of its kind; the few that do
    not are sorted out in another round.
    """
    words = [column.view(np.uint64) for column in columns]
    count = len(words[0])
    if count and all((word == word[0]).all() for word in words):
        return np.zeros(1, dtype=np.intp), np.zeros(count, dtype=np.intp)
    like = _alike_rows(words, 0)
    example = np.flatnonzero(like == np.arange(count))
    kind = np.empty(count, dtype=np.intp)
    kind[example] = np.arange(len(example))
    return example, kind[like]


def _alike_rows(words: list[Array], seed: int) -> Array:
    """Return for each row the one that stands for all that equal it."""
    slot_bits = len(words[0]).bit_length() + 2
    slots = _slots(words, slot_bits, seed)
    holder = np.empty(2**slot_bits, dtype=np.intp)
    holder[slots] = np.arange(len(slots))
    like = holder[slots]
    left = np.flatnonzero(reduce(np.logical_or, (word[like] != word for word in words)))
    if len(left):
        like[left] = left[_alike_rows([word[left] for word in words], seed + 1)]
    return like


def _slots(words: list[Array], bits: int, seed: int = 0) -> Array:
    keys = words[0] + np.uint64(seed)
    for word in words[1:]:
        keys = _stirred(keys) + word
    return (_stirred(keys) >> np.uint64(64 - bits)).astype(np.intp)


def _stirred(keys: Array) -> Array:
    return (keys ^ (keys >> _HALF_WORD)) * _ODD_MULTIPLIER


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


class ColumnMemo:
    """A Memo for columns of short words or of objects, which finds its answers with numpy and not one by one.

    A word of up to 16 bytes is two numbers, and an object is its address. A hash of them picks one slot of a table.
    Only the values whose slot holds some other go on to the Memo, and then take the slot. Give one table columns of
    one kind, from one thread.
    """

    def __init__(self, memo: Memo, dtype: Any = object) -> None:
        self._memo, self._dtype = memo, dtype
        self._keys = np.full((2**_SLOT_BITS, 2), _NO_KEY)
        self._answers = np.empty(2**_SLOT_BITS, dtype=dtype)
        # An address stands for an object only while that lives.
        self._objects = np.empty(0, dtype=object)

    def answers(self, column: Array) -> Array:
        keys = _memo_keys(column)
        slots = _slots(list(keys.T), _SLOT_BITS)
        answers = self._answers[slots]
        differs = self._keys.take(slots, axis=0) != keys
        missed = np.flatnonzero(differs[:, 0] | differs[:, 1] | (keys[:, 1] == _NO_KEY))
        if len(missed):
            answers[missed] = by_distinct(self._memo, column[missed], self._dtype)
            kept = missed[distinct_rows(slots[missed])[0]]
            self._keys[slots[kept]], self._answers[slots[kept]] = keys[kept], answers[kept]
            if column.dtype.kind == "O":
                self._keep_alive(slots[kept], column[kept])
        return answers

    def _keep_alive(self, slots: Array, objects: Array) -> None:
        if not len(self._objects):
            self._objects = np.empty(2**_SLOT_BITS, dtype=object)
        self._objects[slots] = objects


def _memo_keys(column: Array) -> Array:
    """Return two numbers for each value. The second is _NO_KEY for a word too long to be told by them."""
    if column.dtype.kind == "O":
        return np.column_stack([_addresses(column), np.zeros(len(column), dtype=np.uint64)])
    keys = column.astype("S16").view(np.uint64).reshape(-1, 2)
    if column.itemsize > 16:
        keys[np.strings.str_len(column) > 16, 1] = _NO_KEY
    return keys


def by_distinct(work: Callable[[Any], Any] | Memo, column: Array, dtype: Any = object) -> Array:
    """Return `work` of every row, calling it once for each distinct value. It is given bytes as text."""
    answer = (work if isinstance(work, Memo) else Memo(work)).__getitem__
    if isinstance(work, Memo) and column.dtype.kind == "O":  # to look each one up is then quicker than to sort them
        return np.fromiter(map(answer, column.tolist()), dtype, len(column))
    values, which = {"O": distinct_objects, "S": _distinct_bytes}.get(column.dtype.kind, distinct_values)(column)
    return np.fromiter(map(answer, values), dtype, len(values))[which]


def runs_of(column: Array) -> tuple[Array, Array]:
    """Return the first row of each run of equal cells in a column from `Block.cut`, and the length of the run."""
    words = column.view(np.uint64).reshape(-1, column.itemsize // 8).T
    starts_run = np.ones(len(column), dtype=bool)
    starts_run[1:] = reduce(np.logical_or, (word[1:] != word[:-1] for word in words))
    firsts = np.flatnonzero(starts_run)
    return firsts, np.diff(firsts, append=len(column))


def by_run(work: Callable[[Any], Any], column: Array, dtype: Any) -> Array:
    """As `by_distinct`, for a column from `Block.cut` whose cells mostly repeat the one before."""
    firsts, lengths = runs_of(column)
    return by_distinct(work, column[firsts], dtype).repeat(lengths, axis=0)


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
