"""Finds the lines of ALL.TXT that have a usual shape, and where their parts are."""

import re
from dataclasses import dataclass

import numpy as np

from geo_es.arrays import Array, Columns
from geo_es.distinct import by_distinct, runs_of
from geo_es.readers.decoding.cutting import Words
from geo_es.readers.logs.decodes.lines import LONGEST_LINE, MHZ_PATTERN, MODE_SYMBOLS

CLOCK_LENGTH = 6
# The length of each program's date, and how many words come before its message.
_WSJTX_DATE, _WSJTX_WORDS = 6, 7
_JTDX_DATE, _JTDX_WORDS = 8, 5
_is_dial = re.compile(MHZ_PATTERN, re.ASCII).fullmatch
is_symbol = re.compile(f"[{MODE_SYMBOLS}]{{1,2}}").fullmatch


@dataclass(frozen=True)
class UsualLines(Columns):
    """`stamp` and `message` are the places of their first words. JTDX has no dial on these lines."""

    row: Array
    stamp: Array
    message: Array
    dial_mhz: Array
    is_jtdx: Array
    is_sent: Array

    @property
    def snr(self) -> Array:
        """The place of the word that gives the signal's level."""
        return self.message - 3 - self.is_jtdx


def usual_lines(words: Words) -> UsualLines:
    rows = _stamped(words, _WSJTX_DATE, _WSJTX_WORDS)
    stamp = words.first[rows]
    dial_and_way = words.block.cut(words.starts[stamp + 1], words.ends[stamp + 2])
    firsts, lengths = runs_of(dial_and_way)
    dial_mhz, is_sent = by_distinct(_dial_and_way, dial_and_way[firsts], (float, 2)).repeat(lengths, axis=0).T
    wsjtx = UsualLines(rows, stamp, stamp + _WSJTX_WORDS, dial_mhz, np.zeros(len(rows), dtype=bool), is_sent > 0)
    if np.isnan(dial_mhz).any():
        wsjtx = wsjtx[~np.isnan(dial_mhz)]

    if len(rows) == len(words.first):
        return wsjtx
    rows = _stamped(words, _JTDX_DATE, _JTDX_WORDS)
    stamp, yes = words.first[rows], np.ones(len(rows), dtype=bool)
    jtdx = UsualLines(rows, stamp, stamp + _JTDX_WORDS, np.full(len(rows), np.nan), yes, ~yes)
    has_symbol = by_distinct(lambda text: bool(is_symbol(text)), words.cut(jtdx.message - 1), bool)
    return UsualLines.concatenate([wsjtx, jtdx[has_symbol]])


def _dial_and_way(text: str) -> tuple[float, bool]:
    """Read '50.313 Rx' as a frequency and whether it was sent; NaN for anything else."""
    dial, way = (*text.split(), "")[:2]
    return (float(dial), way == "Tx") if _is_dial(dial) and way in ("Rx", "Tx") else (np.nan, False)


def _stamped(words: Words, date_length: int, words_before_message: int) -> Array:
    """Return the lines that start with a date of this length, an underscore and a clock, and have a message."""
    lines, start = words.lines, words.starts[words.first]
    fits = words.ends[words.first] - start == date_length + 1 + CLOCK_LENGTH
    fits &= words.block.padded[start + date_length] == ord("_")
    fits &= lines.is_plain & (lines.ends - lines.starts <= LONGEST_LINE)
    return np.flatnonzero(fits & (words.count > words_before_message))
