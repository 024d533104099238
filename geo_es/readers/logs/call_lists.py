"""Lists of calls and their locators: CALL3.TXT, MSHV's databases, WSPR's hash table, or any table of the two."""

import re
from collections.abc import Iterator

import numpy as np

from geo_es.distinct import DictionaryColumn
from geo_es.errors import InputError
from geo_es.radio.callsigns import is_call
from geo_es.radio.placeholders import is_sent_locator
from geo_es.readers.batch import Batch, Skips
from geo_es.readers.decoding.files import WHOLE_FILE
from geo_es.readers.decoding.source import Source
from geo_es.readers.decoding.text import numbered_lines
from geo_es.readers.logs.record import LISTED, LogBatch, RecordBlock

_NOT_A_LOG = "a list of calls, not a log; it serves only to look up locators"
MAX_LISTED_CALLS = 2_000_000

_CALL, _LOCATOR = r"[A-Z0-9/]{3,15}", r"[A-R]{2}\d\d(?:[A-X]{2})?"
_CALL3 = rf"{_CALL}[,;\t] ?{_LOCATOR}(?:,(?:EME)?(?:,.*)?)?"
_MSHV_BEACON = rf"{_CALL},\d+[MG],\d+,{_LOCATOR}"
_WSPR_HASH = rf"\d{{1,5}} {_CALL}(?: +{_LOCATOR})?"
_is_entry = re.compile(f"{_CALL3}|{_MSHV_BEACON}|{_WSPR_HASH}", re.IGNORECASE).fullmatch
_SAMPLE_LINES = 200


def looks_like_call_list(head: str) -> bool:
    """A list has no header, no times and, beside each call, one locator."""
    lines = [line.strip() for line in head.split("\n")[:_SAMPLE_LINES] if line.strip() and not line.startswith("//")]
    entries = [line for line in lines if _is_entry(line) and not re.search(r"\d:\d\d", line)]
    entries = [line for line in entries if not is_sent_locator(re.split("[,;\t]", line)[0])]
    return bool(entries) and lines[0] in entries and len(entries) >= 0.8 * len(lines)


def read_call_list(source: Source) -> Iterator[LogBatch]:
    """Take from each line its first call, and the first locator after it. Of two entries the later wins."""
    locators = {}
    for number, line in numbered_lines(source):
        words = re.split(r"[\s,;\"]+", line[:200].upper())
        at = next((at for at, word in enumerate(words[:3]) if is_call(word)), None)
        if at is not None and not line.startswith("//"):
            locator = next(filter(is_sent_locator, words[at + 1 :]), "")
            locators.update({words[at]: locator} if locator else {})
        if number > MAX_LISTED_CALLS:
            raise InputError(f"more than the limit of {MAX_LISTED_CALLS:,} lines in a list of calls")
    if not locators:
        raise InputError("not a list of calls: no line has a call and then a locator")
    calls, places = DictionaryColumn.of(list(locators)), DictionaryColumn.of(list(locators.values()))
    unknown = {"time_s": np.nan, "has_clock": False, "freq_mhz": np.nan, "call_a": "", "place_a": ""}
    entries = RecordBlock.filled(np.arange(len(calls)), call_b=calls, place_b=places, origin=LISTED, **unknown)
    yield Batch(entries, [Skips(np.array([WHOLE_FILE]), _NOT_A_LOG)])
