"""The fast route for every text format: a block of bytes is cut into columns with numpy, and not line by line.

A column is an array of byte strings. `geo_es.distinct` then hands each distinct value to the same parser that the
plain route uses, so the two routes differ only in how they cut.
"""

from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

import numpy as np

from geo_es.arrays import Array
from geo_es.readers.decoding.source import Source
from geo_es.readers.decoding.text import line_blocks

LONGEST_CELL = 128
Item = TypeVar("Item")

# Row n has its first n bytes set, so it keeps that many of a cell.
_KEEP_BYTES = (np.tri(LONGEST_CELL + 1, LONGEST_CELL, -1, dtype=np.uint8) * np.uint8(255)).view(np.uint64)
_BETWEEN = "\x1f"
_END: Any = object()


class Block:
    """Bytes, with room after them so that a cut may overrun."""

    def __init__(self, content: bytes) -> None:
        self.content = content
        self.padded = np.frombuffer(content + bytes(LONGEST_CELL + 8), np.uint8)
        self.bytes = self.padded[: len(content)]

    def cut(self, starts: Array, ends: Array) -> Array:
        """Return the bytes between each start and end, but no more than LONGEST_CELL of them."""
        sizes = ends - starts
        longest = min(int(sizes.max(initial=0)), LONGEST_CELL)
        words = max(1, -(-longest // 8))
        places = len(self.padded) - 8 * words + 1
        cell_at_each_byte: Array = np.ndarray(places, f"V{8 * words}", self.padded, strides=(1,))
        cells = cell_at_each_byte[starts].view(np.uint64).reshape(-1, words)
        cells &= _KEEP_BYTES[:, :words].take(sizes, axis=0, mode="clip")
        return cells.view(f"S{8 * words}").ravel()

    def find(self, symbol: str) -> Array:
        return np.flatnonzero(self.bytes == ord(symbol))


class Lines:
    """Where a text's lines are, their numbers in the file, and which are all printable ASCII. It ends in a newline."""

    def __init__(self, text: str, first_number: int) -> None:
        self.block = block = Block(text.encode())
        unprintable = np.flatnonzero(block.bytes.view(np.int8) < ord(" "))  # past ASCII, a signed byte is negative
        symbols = block.bytes[unprintable]
        self.ends = unprintable[symbols == ord("\n")]
        self.starts = np.append(0, self.ends + 1)[:-1]
        self.is_plain = np.ones(len(self.ends), dtype=bool)
        self.is_plain[np.searchsorted(self.ends, unprintable[(symbols != ord("\n")) & (symbols != ord("\t"))])] = False
        self.numbers = np.arange(first_number, first_number + len(self.starts))

    def numbered(self, row: int) -> tuple[int, str]:
        return int(self.numbers[row]), self.block.content[self.starts[row] : self.ends[row]].decode()


class Words:
    """The words of a block's lines. `first` and `count` have a row for each line."""

    def __init__(self, lines: Lines) -> None:
        self.lines, self.block = lines, lines.block
        in_word = self.block.padded > ord(" ")
        in_word[len(self.block.content)] = True  # a last word in the padding, so that every line has a first
        changes = np.empty(len(in_word), dtype=bool)  # np.diff would copy the block to prepend to it
        changes[0] = in_word[0]
        np.not_equal(in_word[1:], in_word[:-1], out=changes[1:])
        edges = np.flatnonzero(changes)
        self.starts, self.ends = edges[::2], edges[1::2]
        self.first = np.searchsorted(edges, lines.starts) // 2  # a search of `starts` would copy it
        self.count = np.diff(self.first, append=len(self.starts) - 1)

    def cut(self, at: Array) -> Array:
        return self.block.cut(self.starts[at], self.ends[at])


def cut_lines(source: Source, least_chars: int = 0) -> Iterator[Lines]:
    first_number = 1
    for text in line_blocks(source, least_chars):
        yield (lines := Lines(text, first_number))
        first_number += len(lines.numbers)


def column_of(texts: Iterable[str]) -> Array:
    return np.array([text[:LONGEST_CELL].encode(errors="replace") for text in texts], dtype="S")


def joined(first: Array, second: Array, between: str = _BETWEEN) -> Array:
    """Return two columns as one, so that each distinct pair can be parsed once."""
    return np.strings.add(np.strings.add(first, between.encode()), second)


def split_joined(text: str, count: int = 2) -> list[str]:
    return [*text.split(_BETWEEN, count - 1), *[""] * count][:count]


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
        try:
            coming = pool.submit(next, items, _END)
        except RuntimeError as error:  # there is no room for the thread's stack
            raise MemoryError from error
        while coming.result() is not _END:
            item = coming.result()
            coming = pool.submit(next, items, _END)
            yield item
