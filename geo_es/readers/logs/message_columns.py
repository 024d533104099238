"""The messages of many lines at once. Plain ones are read word by word, since words repeat far more than messages."""

import numpy as np

from geo_es.arrays import Array
from geo_es.distinct import Memo, WordMemo, are_same, by_distinct
from geo_es.readers.decoding.cutting import Lines
from geo_es.readers.logs.messages import is_addressee, locator_in, parse_message, sender_in

_NOT_PLAIN = " "  # no word is this


class MessageReader:
    """Gives what `parse_message` would. Each message starts at a word, and runs to the end of its row of the lines."""

    def __init__(self) -> None:
        self._is_addressee = WordMemo(_IS_ADDRESSEE, bool)
        self._sender, self._ending = WordMemo(_SENDER), WordMemo(_ENDING)
        self._any_message = Memo(lambda text: parse_message(text.upper()))

    def read(self, lines: Lines, rows: Array, first_word: Array) -> tuple[Array, Array, Array]:
        """Return the fields of Message."""
        sender, locator, fault = np.full((3, len(rows)), np.array("", dtype=object))
        sender_word, following = _plain_part(lines, rows, first_word)
        plain = np.flatnonzero(following == 1)
        plain = plain[self._is_addressee.answers(lines.word(first_word[plain]))]
        senders = self._sender.answers(lines.word(sender_word[plain]))
        locators = self._ending.answers(lines.word(sender_word[plain] + 1))
        sender[plain], locator[plain] = senders, locators
        is_rest = np.ones(len(rows), dtype=bool)
        is_rest[plain] = are_same(senders, _NOT_PLAIN) | are_same(locators, _NOT_PLAIN)
        rest = np.flatnonzero(is_rest)
        texts = lines.block.cut(lines.word_starts[first_word[rest]], lines.ends[rows[rest]])
        sender[rest], locator[rest], fault[rest] = by_distinct(self._any_message, texts, (object, 3)).T
        return sender, locator, fault


def _plain_part(lines: Lines, rows: Array, first_word: Array) -> tuple[Array, Array]:
    """Return where each message's sender would stand, and how many words follow, less a harmless mark at the end.

    The marks are JTDX's ^ and *, and WSJT-X's a1 to a9. The sender is the second word, or the third in `CQ DX ...`.
    """
    last = lines.first_word[rows] + lines.word_count[rows] - 1
    symbols, start = lines.block.padded, lines.word_starts[last]
    length, first, second = lines.word_ends[last] - start, symbols[start], symbols[start + 1]
    is_mark = (length == 1) & ((first == ord("^")) | (first == ord("*")))
    is_mark |= (length == 2) & (first == ord("a")) & (second - np.uint8(ord("0")) < 10)
    following = last - is_mark - first_word - 1
    longer = np.flatnonzero(following == 2)
    is_directed = np.zeros(len(rows), dtype=bool)
    is_directed[longer] = by_distinct(str.isalpha, lines.word(first_word[longer] + 1), bool)
    is_directed[longer] &= lines.word(first_word[longer]) == b"CQ"
    return first_word + 1 + is_directed, following - is_directed


def may_hold_locator(lines: Lines, rows: Array, first_word: Array) -> Array:
    """Rule out the plain messages that end in a report, RRR, RR73 or 73."""
    sender, following = _plain_part(lines, rows, first_word)
    start, symbols = lines.word_starts[(sender + 1).clip(max=len(lines.word_starts) - 1)], lines.block.padded
    first, second = symbols[start], symbols[start + 1]
    is_sign_off = (first == ord("R")) & (second == ord("R")) & (symbols[start + 2] >= ord("7"))
    may_be_locator = (first >= ord("A")) & (second >= ord("A")) & ~is_sign_off
    may_be_power = (first - np.uint8(ord("0")) < 10) & ~((first == ord("7")) & (second == ord("3")))
    return (following > 1) | ((following == 1) & (may_be_locator | may_be_power))


def _plain_sender(word: str) -> str:
    sender = sender_in(word) if word == word.upper() and ";" not in word and not locator_in(word) else None
    return _NOT_PLAIN if sender is None else sender


def _plain_ending(word: str) -> str:
    return _NOT_PLAIN if "?" in word or ";" in word else locator_in(word.upper())


# Shared, since a log may be read twice: once to learn where each call was.
_IS_ADDRESSEE = Memo(lambda word: ";" not in word and is_addressee(word))
_SENDER, _ENDING = Memo(_plain_sender), Memo(_plain_ending)
