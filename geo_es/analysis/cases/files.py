"""Reads write-ups and casebooks. They may be a stranger's: only their JSON is read, and never their markup."""

import html
import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

from geo_es.analysis.cases.case import Case
from geo_es.analysis.cases.rows import CaseRow
from geo_es.analysis.cases.stored import ELEMENT_ID, case_and_ionogram_fault
from geo_es.errors import InputError, quote
from geo_es.readers.batch import Batch, Unusable, batch_of
from geo_es.readers.decoding.files import read_files
from geo_es.readers.decoding.source import Files, Source, as_sources
from geo_es.readers.decoding.text import text_head, whole_text
from geo_es.records.skips import SkipList

CASEBOOK_VERSION = 1
# Each case follows on a line of its own, so that damage to one leaves the others readable.
CASEBOOK_START, CASEBOOK_END = f'{{"format": "geo-es casebook", "version": {CASEBOOK_VERSION}, "cases": [\n', "\n]}\n"
MAX_WRITE_UP_CHARS, MAX_CASEBOOK_CHARS, MAX_CASES_IN_FILE = 50_000_000, 500_000_000, 20_000

_CASEBOOK_START = re.compile(
    r'\s*\{\s*"format"\s*:\s*"geo-es casebook"\s*,\s*"version"\s*:\s*(\d{1,9})\s*,'
    r'\s*"cases"\s*:\s*\[(?:\s*\n([ \t]{0,40}))?'
)
_BETWEEN_CASES = re.compile(r"[\s,]*")
_ELEMENT = re.compile(rf"""<pre\s[^<>]{{0,200}}?\bid=["']?{ELEMENT_ID}["'\s>](?:(?<=>)|[^<>]{{0,500}}>)([^<]*)""", re.I)
_NO_CASE = "this holds no case. Give a write-up as geo-es made it (.html), or a saved casebook (.json)"
_NOT_JSON = object()
_Found = tuple[Case, CaseRow]


class CaseList(list[Case]):
    """`skipped` has each case or ionogram that could not be read, with its file, number and reason."""

    skipped: SkipList


def read_cases(files: Files) -> CaseList:
    """Read the cases in write-ups and saved casebooks.

    The list's `skipped` has each damaged case or ionogram, with its file, number and reason. InputError is raised if
    no case can be read.

    Args:
        files: A path or an open file, or several. A folder or a zip stands for the files in it.
    """
    skipped = SkipList()
    cases = CaseList(case for case, _ in cases_in(as_sources(files), skipped))
    cases.skipped = skipped
    return cases


def cases_in(sources: Iterable[Source], skipped: SkipList) -> Iterator[_Found]:
    """Yield each case with its row, and add to `skipped` what could not be read."""
    has_any = False
    for name, batches in read_files(sources, _read):
        for batch in batches:
            skipped.take(name, batch)
            has_any |= bool(batch.records)
            yield from batch.records or ()
    if not has_any:
        first = next(iter(skipped))
        raise InputError(f"{first.file}: {first.reason}")


def _read(source: Source) -> Iterator[Batch[list[_Found]]]:
    found = _in_casebook(source) if text_head(source).lstrip().startswith("{") else _in_write_up(source)
    for number, kept in enumerate(found, 1):
        if number > MAX_CASES_IN_FILE:
            raise InputError(f"it holds more than the limit of {MAX_CASES_IN_FILE:,} cases")
        yield batch_of(_checked(number, kept), list)


def _checked(number: int, kept: Any) -> Iterator[_Found | Unusable]:
    try:
        if kept is _NOT_JSON:
            raise InputError("the case is damaged, or was cut short")
        case, ionogram_fault = case_and_ionogram_fault(kept)
        yield case, CaseRow.of(case)
    except InputError as fault:
        yield Unusable(number, str(fault))
    else:
        yield from [Unusable(number, ionogram_fault)] if ionogram_fault else []


def _in_write_up(source: Source) -> Iterator[Any]:
    elements = _ELEMENT.findall(whole_text(source, MAX_WRITE_UP_CHARS, "a write-up"))
    if not elements:
        raise InputError(_NO_CASE)
    for content in elements:
        try:
            # The JSON has no line end or entity of its own, so any is from a program that has saved it since.
            yield json.loads(html.unescape(re.sub("[\r\n]", "", content)))
        except (ValueError, RecursionError):
            yield _NOT_JSON


def _in_casebook(source: Source) -> Iterator[Any]:
    text = whole_text(source, MAX_CASEBOOK_CHARS, "a casebook").replace("\r\n", "\n").replace("\r", "\n")
    if not (start := _CASEBOOK_START.match(text)):
        yield from _in_other_json(text)
        return
    _check_version(int(start[1]))
    # An editor may have indented the file. A case then starts at each line that is indented as the first is.
    at = start.end()
    for next_case in re.compile(rf"\n{start[2] or ''}(?![\s\]}}])|\Z").finditer(text, at):
        yield from _values_in(text[at : next_case.start()])
        at = next_case.end()
    if not re.search(r"\]\s*\}$", text.rstrip()[-100:]):
        raise InputError("the casebook was cut short")


def _in_other_json(text: str) -> list[Any]:
    """Read a casebook whose keys are in another order, or that is of another format. It must be whole."""
    try:
        casebook = json.loads(text)
        if casebook["format"] == "geo-es casebook":
            _check_version(casebook["version"])
            return list(casebook["cases"])
    except InputError:
        raise
    except (ValueError, RecursionError, KeyError, TypeError):
        pass
    raise InputError(_NO_CASE)


def _check_version(version: int) -> None:
    if version > CASEBOOK_VERSION:
        raise InputError(f"the casebook has format {quote(version)}, which needs a newer geo-es")


def _values_in(text: str) -> Iterator[Any]:
    decoder, at = json.JSONDecoder(), 0
    while (gap := _BETWEEN_CASES.match(text, at)) and text[gap.end() : gap.end() + 1] not in ("", "]"):
        try:
            value, at = decoder.raw_decode(text, gap.end())
        except (ValueError, RecursionError):
            value = None
        if not isinstance(value, dict):
            yield _NOT_JSON
            return
        yield value
