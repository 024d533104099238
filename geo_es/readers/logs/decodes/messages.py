"""Who sent a message of FT8 and its kin, and from where."""

import re
from typing import NamedTuple

from geo_es.radio.callsigns import is_call
from geo_es.radio.placeholders import is_sent_locator

LOW_CONFIDENCE = "the decoder marked it as low confidence"
FREE_TEXT = "free text or telemetry, which names no sender"

# Not 73: some special calls have the shape of a locator.
_is_power_dbm = re.compile(r"[0-6]?\d", re.ASCII).fullmatch
# What a beacon sends around its call and locator, and the marks that decoders add.
_is_filler = re.compile(r"V+|DE|B|BCN|BEACON|TEST|QTH|LOC|\d+M?W|[AQ]\d|\W+").fullmatch
_is_serial = re.compile(r"R|\d{6}").fullmatch


class Message(NamedTuple):
    """The sender is empty for a call that the decoder knew only by its hash. `fault` says why it is no contact."""

    sender: str = ""
    locator: str = ""
    fault: str = ""


def parse_message(text: str) -> Message:
    """Read a message in capitals, with any marks that the decoder put after it."""
    # In a DXpedition's double message the sender comes after the semicolon.
    words = text.rpartition(";")[2].split()
    if len(words) > 2 and words[0] == "CQ" and (words[1].isalpha() or words[1].isdigit()):
        del words[1]
    # A call shaped like a locator is not a standard one, so the call before it would be in brackets.
    said = [word for word in words if not _is_filler(word)]
    if len(said) >= 2 and is_call(said[0]) and is_sent_locator(said[1]) and all(map(_is_power_dbm, said[2:3])):
        message = Message(said[0], said[1])  # a beacon's call and locator, and in FST4W its power
    elif len(words) >= 2 and is_addressee(words[0]) and sender_in(words[1]) is not None:
        exchange = next((word for word in words[2:5] if not _is_serial(word)), "")
        message = Message(sender_in(words[1]) or "", locator_in(exchange))
    else:
        return Message(fault=FREE_TEXT)
    return message._replace(fault=LOW_CONFIDENCE) if any(word.startswith("?") for word in words[2:]) else message


def is_addressee(word: str) -> bool:
    return word in ("CQ", "QRZ", "DE") or word.startswith(("CQ_", "<")) or bool(is_call(word))


def sender_in(word: str) -> str | None:
    """Return the call that a word is, or None if it is none."""
    return word.strip("<.>") if word.startswith("<") or is_call(word) else None


def locator_in(word: str) -> str:
    return word if is_sent_locator(word) else ""
