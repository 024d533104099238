"""The messages of many lines at once. Plain ones are read word by word, since words repeat far more than messages."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Self

import numpy as np

from geo_es.arrays import Array, Columns
from geo_es.distinct import CellParser, DictionaryColumn, distinct_values
from geo_es.readers.decoding.cutting import Words
from geo_es.readers.logs.decodes.messages import is_addressee, locator_in, parse_message, sender_in

_MARKS = np.array(["^", "*", *(f"a{digit}" for digit in range(10))], dtype="S")


@dataclass(frozen=True)
class Messages(Columns):
    """Where each message's words are. `following` counts those after the sender, less a harmless mark at the end."""

    first: Array
    sender: Array
    following: Array
    last: Array

    @classmethod
    def between(cls, words: Words, first: Array, last: Array) -> Self:
        """The marks are JTDX's ^ and *, and WSJT-X's a1 to a9. The sender is second, or third in `CQ DX ...`."""
        following = last - first - 1
        longer = np.flatnonzero(following > 1)
        following[longer] -= np.isin(words.cut(last[longer]), _MARKS)
        longer = np.flatnonzero(following == 2)
        directed = longer[words.cut(first[longer]) == b"CQ"]
        directed = directed[np.strings.isalpha(words.cut(first[directed] + 1))]
        sender = first + 1
        sender[directed] += 1
        following[directed] -= 1
        return cls(first, sender, following, last)

    def may_hold_locator(self, words: Words) -> Array:
        """Rule out the plain messages that end in a report, RRR, RR73 or 73."""
        start, symbols = words.starts.take(self.sender + 1, mode="clip"), words.block.padded
        first, second = symbols[start], symbols[start + 1]
        is_sign_off = (first == ord("R")) & (second == ord("R")) & (symbols[start + 2] >= ord("7"))
        may_be_locator = (first >= ord("A")) & (second >= ord("A")) & ~is_sign_off
        may_be_power = (first - np.uint8(ord("0")) < 10) & ~((first == ord("7")) & (second == ord("3")))
        # A beacon's text has its locator where the sender would be.
        start = words.starts.take(self.sender, mode="clip")
        may_be_beacon = (symbols[start + 2] <= ord("9")) & (symbols[start + 3] <= ord("9"))
        return (self.following > 1) | may_be_beacon | ((self.following == 1) & (may_be_locator | may_be_power))


class MessageReader:
    """Gives what `parse_message` would."""

    def __init__(self) -> None:
        self._is_addressee = CellParser(lambda word: ";" not in word and is_addressee(word))
        self._sender, self._ending = CellParser(_plain_sender), CellParser(_plain_ending)
        self._any_message = lru_cache(2**16)(lambda text: parse_message(text.upper()))

    def read(self, words: Words, messages: Messages) -> tuple[DictionaryColumn, DictionaryColumn, DictionaryColumn]:
        """Return the fields of Message."""
        is_plain = messages.following == 1
        # The other messages are read whole below, so any word will do for them here.
        sender_word = np.where(is_plain, messages.sender, messages.first)
        sender, locator = self._sender(words.cut(sender_word)), self._ending(words.cut(sender_word + is_plain))
        is_plain &= self._is_addressee(words.cut(messages.first)).is_given
        is_plain &= sender.is_given & np.not_equal(locator.values, np.array(None))[locator.codes]
        rest = np.flatnonzero(~is_plain)
        starts, ends = words.starts[messages.first[rest]], words.ends[messages.last[rest]]
        texts, which = distinct_values(words.block.cut(starts, ends))
        whole = np.fromiter(map(self._any_message, texts), (object, 3), len(texts))
        fields = zip((sender, locator, DictionaryColumn.filled("", len(messages))), whole.T, strict=True)
        sender, locator, fault = (
            plain.with_rows(rest, DictionaryColumn(values, which)).compact() for plain, values in fields
        )
        return sender, locator, fault


def _plain_sender(word: str) -> str | None:
    return sender_in(word) if word == word.upper() and ";" not in word and not locator_in(word) else None


def _plain_ending(word: str) -> str | None:
    return None if "?" in word or ";" in word else locator_in(word.upper())
