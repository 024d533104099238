"""Cabrillo contest logs."""

import re
from collections.abc import Iterator

from geo_es.radio.placeholders import is_sent_locator
from geo_es.readers.batch import BadRecord, Unusable, parse_each
from geo_es.readers.decoding.source import Source
from geo_es.readers.decoding.text import numbered_lines
from geo_es.readers.logs.record import Record
from geo_es.readers.values.numbers import band_frequency_mhz
from geo_es.readers.values.times import parse_moment

looks_like_cabrillo = re.compile(r"^[ \t]*(?:START-OF-LOG|QSO):", re.IGNORECASE | re.MULTILINE).search
_is_call = re.compile(r"(?=.*\d)(?=.*[A-Z]).{3,}", re.IGNORECASE).fullmatch
# Many contests exchange no report, or a serial number in its place.
_is_report = re.compile(r"[3-5][1-9]9?|[-+]\d\d?").fullmatch


def read_cabrillo(source: Source) -> Iterator[Record | Unusable]:
    header_locator = ""

    def parse(number: int, line: str) -> Record | None:
        nonlocal header_locator
        key, colon, value = (part.strip() for part in line.partition(":"))
        if key.upper() in ("QSO", "X-QSO"):
            return _record(number, value.split(), header_locator)
        if re.search("GRID|LOCAT", key.upper()) and (is_sent_locator(value) or key.upper() == "GRID-LOCATOR"):
            header_locator = value
        elif not colon and not key.upper().startswith("END-OF-LOG"):
            raise BadRecord("not a Cabrillo line")
        return None

    return parse_each(numbered_lines(source), parse)


def _record(number: int, words: list[str], header_locator: str) -> Record:
    if len(words) < 6:
        raise BadRecord("the QSO line has too few fields")
    band, mode, date, clock, own_call, *exchanges = words
    # What was sent and what was received have the same fields; a transmitter number may follow.
    their_call_at = next(
        (at for at, word in enumerate(exchanges[:20]) if _is_call(word[:20]) and not is_sent_locator(word)), None
    )
    middle = (len(exchanges) - 1) // 2
    if their_call_at is None or (len(exchanges) % 2 and _is_call(exchanges[middle][:20])):
        their_call_at = middle
    sent, received = exchanges[:their_call_at], exchanges[their_call_at + 1 :]
    own = _locator_in(sent)
    return Record(
        number,
        *parse_moment(date, clock),
        own_call,
        exchanges[their_call_at],
        header_locator if header_locator.upper().startswith(own.upper()) else own,
        _locator_in(received),
        band_frequency_mhz(band),
        mode=mode,
        exchanged=bool(_locator_in(received)),
        report=sent[0] if sent and _is_report(sent[0]) else "",
    )


def _locator_in(exchange: list[str]) -> str:
    """Return the word that is a locator, else one that was meant to be."""
    meant = (word for word in exchange if word[:2].isalpha() and word[2:3].isdigit())
    return next(filter(is_sent_locator, exchange), None) or next(meant, "")
