"""Times of day as people write them: with a zone, with a.m. or p.m., or as a range, which means its start."""

import re
from datetime import tzinfo
from functools import lru_cache
from typing import NamedTuple

from geo_es.errors import quote
from geo_es.messages import Note
from geo_es.radio.times import DAY_S
from geo_es.readers.batch import BadRecord
from geo_es.readers.values.zones import UNCLEAR_WORDS, find_zone

_CLOCK = re.compile(
    r"(?:(?P<hours>\d\d?)[:.h](?P<minutes>\d\d)(?:[:.](?P<seconds>\d\d)(?:[.,]\d+)?)?|(?P<digits>\d{1,6}))(?![.,:]?\d)"
    r"\s*(?:(?P<half>[ap])\.?m?\.?(?![a-z])|(?:hrs?|h|uhr)\b)?\s*",
    re.ASCII,
)
_UNTIL = re.compile(r"([a-z]*?)\s*(?:[-–—~/]|\.\.+|to|bis|until)\s*")
_LIKELY_RANGE_S = 3 * 3600


class Clock(NamedTuple):
    seconds: int
    zone: tzinfo | None = None


@lru_cache(maxsize=4096)
def parse_clock(text: str, beside_date: bool = False, local: tzinfo | None = None) -> Clock:
    """Read a time of day. One from ISO 8601 may keep its T. `local` is the zone of one that says only "local"."""
    plain = text.strip().lower()
    if re.fullmatch(r"0[.,]\d{3,}", plain):
        return Clock(round(float(plain.replace(",", ".")) * DAY_S))  # a spreadsheet's fraction of a day
    start = _CLOCK.match(plain, 1 if plain.startswith("t") else 0)
    if not start:
        raise _not_a_clock(text)
    rest = plain[start.end() :]
    if not rest:
        return Clock(_seconds(start, start["half"]))
    zone, as_range = find_zone(rest), _start_of_range(start, rest)
    if as_range and (not zone or _is_range(start, rest, beside_date)):
        return as_range
    if not zone and rest.strip("()").replace(" ", "") not in UNCLEAR_WORDS:
        raise _not_a_clock(text)
    clock = Clock(_seconds(start, start["half"]), zone or local)
    if not clock.zone:
        raise BadRecord(Note(f"{quote(text)} is a local time, and does not say which zone", "--zone"))
    return clock


def _not_a_clock(text: str) -> BadRecord:
    return BadRecord(f"{quote(text.lstrip('t'))} is not a time of day")


def _seconds(clock: re.Match[str], half: str | None, digits_are_hours: bool = False) -> int:
    digits = clock["digits"]
    if not digits:
        hours, minutes, seconds = int(clock["hours"]), int(clock["minutes"]), int(clock["seconds"] or 0)
    elif len(digits) <= 2 and (half or digits_are_hours or clock[0].strip() != digits):
        hours, minutes, seconds = int(digits), 0, 0
    else:
        padded = digits.zfill(4).ljust(6, "0") if len(digits) <= 4 else digits.zfill(6)  # spreadsheets drop zeros
        hours, minutes, seconds = int(padded[:2]), int(padded[2:4]), int(padded[4:])
    if half and hours <= 12:
        hours = hours % 12 + (12 if half == "p" else 0)
    if minutes > 59 or seconds > 60 or (hours, minutes, seconds) > (24, 0, 0):
        raise _not_a_clock(clock.string)
    return hours * 3600 + minutes * 60 + seconds


def _start_of_range(start: re.Match[str], rest: str) -> Clock | None:
    until = _UNTIL.match(rest)
    end = _CLOCK.match(rest, until.end()) if until else None
    if not until or not end:
        return None
    zone_text = until[1] or rest[end.end() :]
    zone = find_zone(zone_text)
    if zone_text and not zone:
        return None
    start_s = _seconds(start, start["half"] or end["half"], digits_are_hours=True)
    if end["half"] and not start["half"] and start_s > _seconds(end, end["half"]):
        start_s = (start_s + DAY_S // 2) % DAY_S  # as in 11:30-1:00 pm
    return Clock(start_s, zone)


def _is_range(start: re.Match[str], rest: str, beside_date: bool) -> bool:
    """Settle a text such as 09:00-10:00, which could be an hour, or a time ten hours behind UTC."""
    end = _CLOCK.search(rest)
    if not end or start.string.startswith("t") or rest.startswith(("ut", "gmt")):
        return False
    if re.sub(r"\d", "", start[0].strip()) != re.sub(r"\d", "", end[0].strip()):
        return False  # the two ends of a range are written alike
    end_s = _seconds(end, None, digits_are_hours=True)
    length_s = (end_s - _seconds(start, None, digits_are_hours=True)) % DAY_S
    if end_s % 3600 and end_s not in (2.5 * 3600, 3.5 * 3600):
        return True  # behind UTC, only Newfoundland is both lived in by many and off the whole hour
    if not beside_date:
        return length_s <= DAY_S / 2
    if length_s <= _LIKELY_RANGE_S:
        raise BadRecord(f"{quote(start.string)} could be a range or a zone; put 'to' or 'UTC-' in place of the dash")
    return False
