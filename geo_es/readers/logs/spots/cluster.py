"""DX cluster spots, live, listed or copied from a web page, and bare pairs such as JO43HV<ES>KP32EQ."""

import math
import re
from collections.abc import Iterator

from geo_es.earth.locator import LOCATOR_PATTERN
from geo_es.radio.callsigns import is_call, plain_zeros
from geo_es.radio.placeholders import is_sent_locator
from geo_es.radio.times import UNDATED, Moment
from geo_es.readers.batch import BadRecord, Unusable, parse_each, parsed_or
from geo_es.readers.decoding.source import Source
from geo_es.readers.decoding.text import numbered_lines
from geo_es.readers.logs.decodes.messages import locator_in
from geo_es.readers.logs.record import SPOTTED, Record
from geo_es.readers.logs.spots.comments import PAIR_PATTERN, read_comment
from geo_es.readers.values.numbers import parse_frequency_mhz
from geo_es.readers.values.reports import report_in
from geo_es.readers.values.times import parse_moment

_LIVE = r"DX DE ([^\s:]+):?\s*(\d+(?:[.,]\d+)?)\s+(\S+)"
_LISTED = r"(\d+[.,]\d+)\s+(\S+)\s+(\d\d?-[A-Z]{3}-\d{4})\s+(\d{4})Z"
# What nodes send to programs and to each other: frequency, call, date, time, comment, spotter and more.
_CARETS = r"(?:CC11|PC11|PC61)\^" + r"([^^]*)\^" * 4 + r"([^^]*\^.*)"
_LISTED_TAIL = re.compile(rf"(.*?)(?: ?<([^<>]{{3,}})>(?: ({LOCATOR_PATTERN}))?)?", re.DOTALL)
_STAMP = r"[\d\s:./TZ\[\]-]{0,32}"
_SIGNS = (PAIR_PATTERN, rf"^{_STAMP}{_LIVE}", rf"^[ \t]*(?:{_LISTED}|(?:CC11|PC[16]1|[\w/#-]+)\^\d+\.\d+\^)")
looks_like_node_spot = re.compile("|".join(_SIGNS[1:]), re.I | re.M | re.ASCII).search
looks_like_cluster = re.compile("|".join(_SIGNS), re.I | re.M | re.ASCII).search
_pair, _live, _listed, _carets = (
    re.compile(pattern, re.ASCII) for pattern in (PAIR_PATTERN, f"({_STAMP}){_LIVE}", _LISTED, _CARETS)
)
_is_dialogue = re.compile(r"\S+ DE \S+ .*>|SH(?:OW)?/.*").fullmatch
_DATE = r"\b\d{4}[-/]\d\d[-/]\d\d|\b\d\d?[- ][A-Z]{3}[- ]\d{4}\b|\b\d\d?\.\d\d\.\d{4}\b"
_CLOCK = rf"(?<![\d:.])(\d\d:\d\d(?::\d\d)?|\b\d{{4}}(?=Z\b| (?:{_DATE})))"
# Seconds or milliseconds since 1970, or a date and a time with nothing between their parts.
_COUNT = r"(?<![\w.])(1\d{9}(?:\d{3})?|20\d{10}(?:\d\d)?)(?![\w.])"
_LONGEST_LINE = 500
# A node's comment field has 30 characters, and the registered square ends it.
_FULL_COMMENT = 28
# Counted from the spotter.
_CC11_SQUARES = slice(12, 14)


def read_cluster(source: Source) -> Iterator[Record | Unusable]:
    return parse_each(numbered_lines(source), parse_spot)


def parse_spot(number: int, line: str) -> Record | None:
    """Read one line. A live spot has no date, so it comes back undated unless a program has stamped the line."""
    line = plain_zeros(line[:_LONGEST_LINE]).strip(" \t\a\r\n").upper()
    moment, own_square, their_square = UNDATED, "", ""
    if live := _live.match(line):
        stamp, spotter, khz, call = live.groups()
        freq_mhz = parse_frequency_mhz(khz, "khz")
        own_square = _found(rf"\d{{4}}Z\s+({LOCATOR_PATTERN})$", line)
        text, their_square = _without_square(re.sub(r"\s\d{4}Z(?:\s+\w+)?$", "", line[live.end() :]), own_square)
        if date := _found(f"({_DATE})", stamp):
            moment = parse_moment(date, _found(r".*\s(\d{4})Z\b", line[live.end() :]))
    elif listed := _listed.match(line):
        freq_mhz, call, moment = parse_frequency_mhz(listed[1], "khz"), listed[2], parse_moment(listed[3], listed[4])
        text, spotter, own_square = _LISTED_TAIL.fullmatch(line[listed.end() :]).groups("")  # type: ignore[union-attr]
        text, their_square = _without_square(text, own_square)
    elif carets := _carets.match(line):
        khz, call, date, clock, rest = (cell.strip() for cell in carets.groups())
        text, cells = _without_comment(rest)
        spotter = cells[0]
        freq_mhz, moment = parse_frequency_mhz(khz, "khz"), parse_moment(date, clock)
        if line.startswith("CC11"):
            their_square, own_square = map(locator_in, [*cells[_CC11_SQUARES], "", ""][:2])
    elif _is_dialogue(line):
        return None
    else:
        spotter, call, freq_mhz, moment = _any_layout(line)
        text = line
    here, there, propagation, mode = read_comment(text, own_square, their_square)
    return Record(
        number, *moment, spotter, call, here, there, freq_mhz, propagation, mode, SPOTTED, report=report_in(text)
    )


def _without_comment(rest: str) -> tuple[str, list[str]]:
    """Part a comment, which may hold carets too, from the cells that start with the spotter.

    In a whole CC11 line the spotter is the call that two countries' numbers follow.
    """
    cells = [cell.strip() for cell in rest.split("^")]
    calls = [at for at in range(1, len(cells)) if is_call(cells[at].split("-")[0]) and not is_sent_locator(cells[at])]
    numbered = [at for at in calls if [cell.isdecimal() for cell in cells[at + 1 : at + 3]] == [True, True]]
    at = next(iter(numbered or calls), 1)
    return " ".join(cells[:at]), cells[at:]


def _without_square(comment: str, own_square: str) -> tuple[str, str]:
    """Part a comment from the spotted station's registered square, which a node may write over its end."""
    last = re.fullmatch(r"(.*\s)([A-R]{2}\d\d)", comment)
    if not last or any(pair.end() == len(comment) for pair in _pair.finditer(comment)):
        return comment, ""
    is_the_node_s = own_square or last[1].endswith("  ") or len(comment.strip()) >= _FULL_COMMENT
    return (last[1], locator_in(last[2])) if is_the_node_s else (comment, "")


def _any_layout(line: str) -> tuple[str, str, float, Moment]:
    """Web clusters and spreadsheets have layouts of their own, but spell these alike, and the spotter first."""
    date = _found(f"({_DATE})", line)
    rest = line.replace(date, " ") if date else line
    calls = [word for word in re.split(r"[\s,;|^]+", rest) if is_call(word.split("-")[0]) and not is_sent_locator(word)]
    freq = _found(r"(?<![\w.:])(\d{4,8}\.\d\d?|\d{1,4}\.\d{3,6})(?![\w.])", rest)
    if not _pair.search(line) and not (calls and freq):
        raise BadRecord("not a spot")
    spotter, call = calls[:2] if len(calls) > 1 else ("", "".join(calls))
    moment = (
        parse_moment(date, _found(_CLOCK, line)) if date else parsed_or(UNDATED, parse_moment, _found(_COUNT, line))
    )
    return spotter, call, parse_frequency_mhz(freq) if freq else math.nan, moment


def _found(pattern: str, line: str) -> str:
    match = re.search(pattern, line)
    return match[1] if match else ""


def spot_clock_s(line: str) -> int | None:
    """Return the time of day of a spot on the wire, which is its last field of the form 1432Z."""
    clocks = re.findall(r"[\s^]([01]\d|2[0-3])([0-5]\d)Z\b", line, re.IGNORECASE | re.ASCII)
    return 3600 * int(clocks[-1][0]) + 60 * int(clocks[-1][1]) if clocks else None
