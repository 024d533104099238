"""The fast route for every text format: a block of bytes is cut into columns with numpy, and not line by line.

A column is an array of byte strings. `geo_es.distinct` then hands each distinct value to the same parser that the
plain route uses, so the two routes differ only in how they cut.
"""

from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

import numpy as np

from geo_es.arrays import Array

LONGEST_CELL = 128
Item = TypeVar("Item")

# For each length up to 8, the bits of a little-endian word that its bytes fill.
_KEEP_BYTES = np.array([2 ** (8 * count) - 1 for count in range(9)], dtype="<u8")
_BETWEEN = "\x1f"
_END: Any = object()


class Block:
    """Bytes, with room after them so that a cut may overrun."""

    def __init__(self, content: bytes) -> None:
        self.content = content
        self.padded = np.frombuffer(content + bytes(LONGEST_CELL + 8), np.uint8)
        self.bytes = self.padded[: len(content)]
        # The eight bytes that start at every position, as one number.
        self._words: Array = np.ndarray(len(content) + LONGEST_CELL + 1, "<u8", self.padded, strides=(1,))

    def cut(self, starts: Array, ends: Array) -> Array:
        """Return the bytes between each start and end, but no more than LONGEST_CELL of them."""
        sizes = ends - starts
        longest = min(int(sizes.max(initial=0)), LONGEST_CELL)
        words = np.empty((len(starts), max(1, -(-longest // 8))), dtype="<u8")
        for at in range(words.shape[1]):
            kept = _KEEP_BYTES.take(sizes - 8 * at, mode="clip")
            np.bitwise_and(self._words[8 * at :][starts], kept, out=words[:, at])
        return words.view(f"S{8 * words.shape[1]}").ravel()

    def find(self, symbol: str) -> Array:
        return np.flatnonzero(self.bytes == ord(symbol))

    def lines(self) -> tuple[Array, Array, Array]:
        """Return each line's start and end, and whether it is all printable ASCII. The block ends in a newline."""
        unprintable = np.flatnonzero(self.bytes.view(np.int8) < ord(" "))  # past ASCII, a signed byte is negative
        symbols = self.bytes[unprintable]
        ends = unprintable[symbols == ord("\n")]
        is_plain = np.ones(len(ends), dtype=bool)
        is_plain[np.searchsorted(ends, unprintable[(symbols != ord("\n")) & (symbols != ord("\t"))])] = False
        return np.append(0, ends[:-1] + 1), ends, is_plain

    def words(self) -> tuple[Array, Array]:
        """Return the start and end of each run of bytes that are not blank, and last of one in the padding."""
        in_word = self.padded > ord(" ")
        in_word[len(self.content)] = True
        changes = np.empty(len(in_word), dtype=bool)
        changes[0] = in_word[0]
        np.not_equal(in_word[1:], in_word[:-1], out=changes[1:])
        edges = np.flatnonzero(changes)
        return edges[::2], edges[1::2]


class Lines:
    """A block's lines, and the words in them."""

    def __init__(self, block: Block, first_number: int) -> None:
        self.block, self.first_number = block, first_number
        self.starts, self.ends, self.is_plain = block.lines()
        self.word_starts, self.word_ends = block.words()
        self.first_word = np.searchsorted(self.word_starts, self.starts)
        self.word_count = np.diff(self.first_word, append=len(self.word_starts) - 1)

    def word(self, at: Array) -> Array:
        return self.block.cut(self.word_starts[at], self.word_ends[at])

    def numbered(self, row: int) -> tuple[int, str]:
        return self.first_number + row, self.block.content[self.starts[row] : self.ends[row]].decode()


def column_of(texts: Iterable[str]) -> Array:
    return np.array([text[:LONGEST_CELL].encode(errors="replace") for text in texts], dtype="S")


def joined(first: Array, second: Array, between: str = _BETWEEN) -> Array:
    """Return two columns as one, so that each distinct pair can be parsed once."""
    return np.strings.add(np.strings.add(first, between.encode()), second)


def split_pair(text: str) -> tuple[str, str]:
    first, _, second = text.partition(_BETWEEN)
    return first, second


def byte_grid(column: Array, width: int) -> Array:
    """Return the first bytes of each cell as a row of numbers, with 0 past its end."""
    return np.ascontiguousarray(column, dtype=f"S{width}").view(np.uint8).reshape(-1, width)


def clocks_s(column: Array) -> Array:
    """Return the seconds in each HHMM or HHMMSS, and NaN for anything else."""
    length = np.strings.str_len(column)
    digits = byte_grid(column, 6) - np.uint8(ord("0"))
    digits[length == 4, 4:] = 0
    hours, minutes, seconds = (10 * digits[:, ::2].astype(int) + digits[:, 1::2]).T
    valid = ((length == 4) | (length == 6)) & (digits < 10).all(axis=1) & (hours < 24) & (minutes < 60) & (seconds < 60)
    return np.where(valid, 3600 * hours + 60 * minutes + seconds, np.nan)


def read_ahead(items: Iterator[Item]) -> Iterator[Item]:
    """Make the next item on another core while this one is used; numpy and zlib let go of the interpreter."""
    with ThreadPoolExecutor(1) as pool:
        coming = pool.submit(next, items, _END)
        while coming.result() is not _END:
            item = coming.result()
            coming = pool.submit(next, items, _END)
            yield item
