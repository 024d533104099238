"""Bytes to text, the same way for every format."""

import codecs
import re
from collections.abc import Iterable, Iterator
from typing import Any

from geo_es.errors import InputError
from geo_es.readers.batch import in_lists
from geo_es.readers.decoding.source import Source

MAX_RECORD_CHARS = 4 * 2**20
_HEAD_CHARS = 2**16
_LEGACY = "geo_es_legacy"
_TERMINAL_CODE = re.compile(r"\x1b(?:\[[\d;?]{0,40}[A-Za-z]|\(B)")

# UTF-32 comes first because its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


def _legacy_bytes(fault: Any) -> tuple[str, int]:
    """Read what is not UTF-8 as Windows-1252.

    Calls, locators and numbers are ASCII in every legacy code page, and one character for each byte keeps
    ADIF lengths right, so the wrong page can garble only names and comments.
    """
    return fault.object[fault.start : fault.end].decode("cp1252", errors="replace"), fault.end


codecs.register_error(_LEGACY, _legacy_bytes)


def record_too_long() -> InputError:
    return InputError(f"a record is longer than the limit of {MAX_RECORD_CHARS:,} characters")


def text_chunks(source: Source) -> Iterator[str]:
    """Yield the text in pieces of any length, with line ends as they are."""
    decoder = None
    for chunk in source.chunks():
        decoder = decoder or _decoder_for(chunk)
        # Files joined end to end have byte-order marks in the middle; DOS ended files with Ctrl-Z.
        text = decoder.decode(chunk).replace("\ufeff", "")
        yield text.replace("\x1a", "") if "\x1a" in text else text  # to search is far quicker than to replace


def text_head(source: Source) -> str:
    """Return enough of the start to recognise the format, with plain line ends."""
    head = ""
    for text in text_chunks(source):
        head += text[:_HEAD_CHARS]
        if len(head) >= _HEAD_CHARS:
            break
    if not head.strip():
        raise InputError(
            "the file is empty" if len(head) < _HEAD_CHARS else "the file starts with pages of blank space"
        )
    if head.startswith("ÐÏ\x11à"):
        raise InputError("this is an old Excel (.xls) file; save it as .xlsx or CSV")
    return _plain_lines(head)


def line_blocks(source: Source, least_chars: int = 0) -> Iterator[str]:
    """Yield blocks of whole lines, each ending in a plain newline."""
    rest = ""
    for pieces in in_lists(text_chunks(source), least_chars, len):
        text = "".join([rest, *pieces])
        # A final CR may be half of a CRLF.
        end = max(text.rfind("\n"), text.rfind("\r", 0, -1)) + 1
        rest = text[end:]
        if len(text) > MAX_RECORD_CHARS and max(map(len, _plain_line_ends(text).split("\n"))) > MAX_RECORD_CHARS:
            raise record_too_long()
        if end:
            yield _plain_lines(text[:end])
    if rest:
        yield _plain_lines(rest + "\n")


def numbered_lines(source: Source) -> Iterator[tuple[int, str]]:
    """Yield each line that is not blank, with its number."""
    return lines_of(line_blocks(source))


def lines_of(blocks: Iterable[str], first_number: int = 1) -> Iterator[tuple[int, str]]:
    for block in blocks:
        lines = block[:-1].split("\n")
        yield from ((number, line) for number, line in enumerate(lines, first_number) if line and not line.isspace())
        first_number += len(lines)


def without_terminal_codes(text: str) -> str:
    """Take out the colour codes of a captured terminal, and the NULs that telnet or a power cut leaves."""
    text = text.replace("\0", "") if "\0" in text else text
    return _TERMINAL_CODE.sub("", text) if "\x1b" in text else text


def _plain_lines(text: str) -> str:
    return _plain_line_ends(without_terminal_codes(text))


def _plain_line_ends(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def _decoder_for(start: bytes) -> codecs.IncrementalDecoder:
    encoding = next((encoding for mark, encoding in _MARKS if start.startswith(mark)), None)
    if not encoding:
        even, odd = start[0:400:2].count(0), start[1:400:2].count(0)
        if max(even, odd) > len(start[:400]) / 4 > 4 * min(even, odd):
            encoding = "utf-16-be" if even > odd else "utf-16-le"
    return codecs.getincrementaldecoder(encoding or "utf-8")("replace" if encoding else _LEGACY)


def whole_text(source: Source, most_chars: int, what: str) -> str:
    """Return all of a file that cannot be read in parts. `what` names it in the refusal of one that is too long."""
    text = ""
    for chunk in text_chunks(source):
        text += chunk
        if len(text) > most_chars:
            raise InputError(f"{what} is longer than the limit of {most_chars:,} characters")
    return text
