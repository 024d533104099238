"""ADIF in its usual form, <NAME:length>value."""

import re
from collections.abc import Iterator

from geo_es.readers.batch import BadRecord, batch_of, parse_each
from geo_es.readers.decoding.source import Source
from geo_es.readers.decoding.text import MAX_RECORD_CHARS, record_too_long, text_chunks
from geo_es.readers.logs.adif.adi.arrays import quick_records
from geo_es.readers.logs.adif.adi.tags import END_OF_HEADER, END_OF_RECORD, LONGEST_TAG, fills, parse_tag
from geo_es.readers.logs.adif.fields import USED_FIELDS, adif_record
from geo_es.readers.logs.record import LogBatch, ReadOptions, Record, RecordBlock

looks_like_adi = re.compile(r"<(?:eo[hr]|(?:call|adif_ver|qso_date|gridsquare):\d+(?::\w)?)>", re.I).search

_FREE_TEXT = ("COMMENT", "NOTES", "QSLMSG", "ADDRESS", "APP_")
_MOST_PIECES_IN_VALUE = 100
_MOST_QUOTED_TAGS = 3
_EOR = b"<eor>"
_end_of_header = re.compile("<eoh>", re.IGNORECASE).search


def read_adi(source: Source, _: ReadOptions) -> Iterator[LogBatch]:
    number = 1
    for block in _blocks(source):
        batch = quick_records(block, number) or plain_records(block, number)
        count = len(batch.records or ()) + sum(len(skips.records) for skips in batch.skips)
        number += count
        yield from [batch] if count else []


def plain_records(block: str, first_number: int) -> LogBatch:
    return batch_of(parse_each(enumerate(_records(block), first_number), _record), RecordBlock.of)


def _record(number: int, fields: dict[str, str] | None) -> Record:
    if fields is None:
        raise BadRecord("the file ends before this record's <EOR>")
    return adif_record(number, fields)


def _blocks(source: Source) -> Iterator[str]:
    """Yield the text in blocks of whole records. The header goes alone, since it would make a block irregular."""
    text, started = "", False
    for chunk in text_chunks(source):
        text += chunk
        if not started and (header := _end_of_header(text, 0, 2**13)) and not _is_quoted(text, header.start()):
            yield text[: header.end()]
            text = text[header.end() :]
        if end := _last_record_end(text):
            yield text[:end]
            text = text[end:]
        started = True
        if len(text) > MAX_RECORD_CHARS:
            raise record_too_long()
    yield text


def _last_record_end(text: str) -> int:
    """Return the place after the last <EOR> that no free text quotes, or 0."""
    lowered, at = text.encode("ascii", "replace").lower(), len(text)
    for _ in range(_MOST_QUOTED_TAGS + 1):
        at = lowered.rfind(_EOR, 0, at)
        if at < 0 or not _is_quoted(text, at):
            break
    return 0 if at < 0 else at + len(_EOR)


def _is_quoted(text: str, tag_at: int) -> bool:
    start, tags = tag_at, 0
    for _ in range(_MOST_PIECES_IN_VALUE):
        start = text.rfind("<", 0, start)
        if start < 0 or tags == _MOST_QUOTED_TAGS:
            break
        head = text[start + 1 : start + LONGEST_TAG + 2].partition(">")[0]
        name, length = parse_tag(head)
        if name.startswith(_FREE_TEXT) and start + len(head) + 2 + length >= tag_at + len(_EOR):
            return True
        tags += bool(name)
    return False


def _records(block: str) -> Iterator[dict[str, str] | None]:
    """Yield the used fields of each record, and None for one that the file cuts short."""
    pieces = block.split("<")[:0:-1]
    fields: dict[str, str] = {}
    while pieces:
        head, _, value = pieces.pop().partition(">")
        name, length = parse_tag(head)
        if len(value) < length:
            value = _whole_value(value, name, length, pieces)
        if length and name in USED_FIELDS:
            value = value[:length].strip()
            starts_again = name == next(iter(fields), None) or (name == "CALL" and value != fields.get(name))
            if starts_again and "CALL" in fields:
                yield fields  # its <EOR> is missing
                fields = {}
            fields[name] = value
        elif not length and name in (END_OF_RECORD, END_OF_HEADER):
            if name == END_OF_RECORD or "CALL" in fields:
                yield fields
            fields = {}
    if fields:
        yield None


def _whole_value(start: str, name: str, length: int, pieces: list[str]) -> str:
    """Return a value that falls short of its length at the next '<', taking what it spans off the stack.

    The length counts bytes, or the value holds a '<', or the length is wrong. A wrong length must not
    swallow the records that follow, so then the value stops at the '<'.
    """
    value, quoted_tags = start, 0
    for taken in range(min(len(pieces), _MOST_PIECES_IN_VALUE) + 1):
        if taken:
            value += "<" + pieces[-taken]
            quoted_tags += bool(parse_tag(pieces[-taken].partition(">")[0])[0])
        # Free text may quote a tag or two, but not a whole record.
        if quoted_tags > (_MOST_QUOTED_TAGS if name.startswith(_FREE_TEXT) else 0):
            break
        if fills(value, length):
            del pieces[len(pieces) - taken :]
            return value
        if len(value) >= length:
            break
    return start
