"""DX cluster spots, live or listed, and bare pairs such as JO43HV<ES>KP32EQ."""

import math
import re
from collections.abc import Iterator

from geo_es.earth.locator import LOCATOR_PATTERN
from geo_es.readers.decoding.source import Source
from geo_es.readers.decoding.text import numbered_lines
from geo_es.readers.logs.report import LogItem, Report
from geo_es.readers.records import BadRecord, parse_each
from geo_es.readers.values.numbers import parse_frequency_mhz
from geo_es.readers.values.times import UNDATED, parse_moment

_PAIR = rf"\b({LOCATOR_PATTERN}) ?(?:[<(] ?([\w?/-]{{0,8}}) ?[>)]|->) ?({LOCATOR_PATTERN})\b"
_LIVE = r"DX DE ([^\s:]+):?\s*(\d+(?:[.,]\d+)?)\s+(\S+)"
_LISTED = r"(\d+[.,]\d+)\s+(\S+)\s+(\d\d?-[A-Z]{3}-\d{4})\s+(\d{4})Z"
looks_like_cluster = re.compile(rf"{_PAIR}|^[ \t]*(?:{_LIVE}|{_LISTED})", re.I | re.M | re.ASCII).search
_pair, _live, _listed = (re.compile(pattern, re.ASCII) for pattern in (_PAIR, _LIVE, _LISTED))
_is_dialogue = re.compile(r"\S+ DE \S+ .*>|SH(?:OW)?/.*").fullmatch
_LONGEST_LINE = 500


def read_cluster(source: Source) -> Iterator[LogItem]:
    return parse_each(numbered_lines(source), _report)


def _report(number: int, line: str) -> Report | None:
    line = line[:_LONGEST_LINE].strip(" \t\a").upper()
    pair = _pair.search(line)
    moment, spotter, call, khz, own_locator = UNDATED, "", "", "", ""
    if live := _live.match(line):
        spotter, khz, call = live.groups()
        own_locator = _found(r"\d{4}Z\s+(\w{4,6})$", line)
    elif listed := _listed.match(line):
        khz, call, moment = listed[1], listed[2], parse_moment(listed[3], listed[4])
        spotter = _found(r"<([^<>]+)>$", line)
    elif not pair:
        if _is_dialogue(line):
            return None
        raise BadRecord("not a spot")
    else:
        # Web clusters and spreadsheets have layouts of their own, but spell these alike.
        khz = _found(r"(?<![\w.])(\d{4,8}\.\d\d?)(?![\w.])", line)
        if found := re.search(r"(\d{4}-\d\d-\d\d)\D{1,3}(\d\d:\d\d)", line):
            moment = parse_moment(found[1], found[2])
    if not pair:
        raise BadRecord("the spot has no pair of locators")
    first, propagation, second = pair.groups("")
    # The spotter's locator comes first only by habit; the one that the cluster adds settles it.
    if own_locator and second.startswith(own_locator[:4]) and not first.startswith(own_locator[:4]):
        first, second = second, first
    freq_mhz = parse_frequency_mhz(khz, "khz") if khz else math.nan
    return Report(number, *moment, spotter, call, first, second, freq_mhz, propagation)


def _found(pattern: str, line: str) -> str:
    match = re.search(pattern, line)
    return match[1] if match else ""
