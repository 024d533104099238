"""ADIF in its usual form, <NAME:length>value."""

import re
from collections.abc import Iterator

from geo_es.readers.logs.adif_fields import USED_FIELDS, adif_report
from geo_es.readers.logs.report import LogItem, Report
from geo_es.readers.records import BadRecord, parse_each
from geo_es.readers.source import Source
from geo_es.readers.text import MAX_RECORD_CHARS, record_too_long, text_chunks

looks_like_adi = re.compile(r"<(?:eo[hr]|(?:call|adif_ver|qso_date|gridsquare):\d+(?::\w)?)>", re.I).search

_TAG = re.compile(r"\s*([\w.-]{1,80})\s*:\s*(\d{1,18})\s*(?::\s*\w*\s*)?", re.ASCII)
_FREE_TEXT = ("COMMENT", "NOTES", "QSLMSG", "ADDRESS", "APP_")
_END_OF_RECORD, _END_OF_HEADER, _NO_TAG = ("EOR", -1), ("EOH", -1), ("", -1)
_MOST_TAGS_KEPT = 10_000


def read_adi(source: Source) -> Iterator[LogItem]:
    return parse_each(enumerate(_records(_Pieces(text_chunks(source))), 1), _report)


def _report(number: int, fields: dict[str, str] | None) -> Report:
    if fields is None:
        raise BadRecord("the file ends before this record's <EOR>")
    return adif_report(number, fields)


class _Pieces:
    """The text cut at each '<', as a stack that is topped up from the file."""

    def __init__(self, chunks: Iterator[str]) -> None:
        self.stack: list[str] = []
        self._chunks, self._rest = chunks, ""

    def refill(self) -> bool:
        for chunk in self._chunks:
            *whole, self._rest = (self._rest + chunk).split("<")
            if max(len(self._rest), len(whole[0]) if whole else 0) > MAX_RECORD_CHARS:
                raise record_too_long()
            if whole:
                self.stack.extend(reversed(whole))
                return True
        if self._rest:
            self.stack.append(self._rest)
            self._rest = ""
        return bool(self.stack)


def _records(pieces: _Pieces) -> Iterator[dict[str, str] | None]:
    """Yield the used fields of each record, and None for one that the file cuts short."""
    stack, pop = pieces.stack, pieces.stack.pop
    tags: dict[str, tuple[str, int]] = {}
    fields: dict[str, str] = {}
    while stack or pieces.refill():
        head, _, value = pop().partition(">")
        tag = tags.get(head)
        if tag is None:
            tag = _parse_tag(head)
            if len(tags) < _MOST_TAGS_KEPT and tag is not _NO_TAG:
                tags[head] = tag
        name, length = tag
        if len(value) < length:
            value = _whole_value(value, name, length, pieces)
        if name in USED_FIELDS:
            if name in fields and "CALL" in fields and name == next(iter(fields)):
                yield fields  # its first field has come round again, so its <EOR> is missing
                fields = {}
            fields[name] = value[:length].strip()
        elif tag is _END_OF_RECORD:
            yield fields
            fields = {}
        elif tag is _END_OF_HEADER:
            fields = {}
    if fields:
        yield None


def _parse_tag(head: str) -> tuple[str, int]:
    if match := _TAG.fullmatch(head[:200]):
        return match[1].upper(), int(match[2])
    return {"EOR": _END_OF_RECORD, "EOH": _END_OF_HEADER}.get(head.strip().upper(), _NO_TAG)


def _whole_value(start: str, name: str, length: int, pieces: _Pieces) -> str:
    """Return a value that falls short of its length at the next '<'.

    The length counts bytes, or the value holds a '<', or the length is wrong. A wrong length must not
    swallow the records that follow, so then the value stops at the '<'.
    """
    if _fills(start, length) or length > MAX_RECORD_CHARS:
        return start
    value, swallowed = start, 0
    taken: list[str] = []
    while len(value) < length and len(taken) < 100 and (pieces.stack or pieces.refill()):
        taken.append(pieces.stack.pop())
        value += "<" + taken[-1]
        swallowed += _parse_tag(taken[-1].partition(">")[0]) is not _NO_TAG
        # Free text may quote a tag or two, but not a whole record.
        if swallowed > (3 if name.startswith(_FREE_TEXT) else 0):
            break
        if _fills(value, length):
            return value
    pieces.stack.extend(reversed(taken))
    return start


def _fills(text: str, length: int) -> bool:
    """Say whether a text ends, but for space, after `length` characters or `length` bytes of UTF-8."""
    return any(len(form.rstrip()) <= length <= len(form) for form in (text, text.encode()))
