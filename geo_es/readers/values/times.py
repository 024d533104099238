"""Dates and times as files spell them, read as seconds since 1970 UTC."""

import math
import re
from collections.abc import Callable
from datetime import UTC, date, datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from geo_es.arrays import Array
from geo_es.errors import InputError, quote
from geo_es.readers.records import BadRecord
from geo_es.readers.values.dates import date_readings
from geo_es.readers.values.numbers import parse_number

DAY_S = 86_400

_EPOCH = date(1970, 1, 1)
_SPREADSHEET_DAYS_TO_1970 = 25_569
_CLOCK = re.compile(
    r"(\d\d?)[:.h](\d\d)(?:[:.](\d\d)(?:[.,]\d+)?)?\s*([ap])?\.?m?\.?\s*(?:z|utc?|gmt)?\s*"
    r"(?:([-+])(\d\d?):?(\d\d)?)?"
)
_DATE_THEN_CLOCK = re.compile(r"(.+?)(?:[\s,_]+|t)(\d\d?:\d\d.*|(?<=t)\d{4,6}z?|(?<=_)\d{6})")
_DATE_THEN_DIGITS = re.compile(r"(\S{6,})\s+(\d{4}(?:\d\d)?\s*(?:z|utc)?|\d\d?\.\d\d(?:\.\d\d)?)")


class Moment(NamedTuple):
    """`time_s` is NaN with no date, and midnight where there is a date but no time of day."""

    time_s: float
    has_clock: bool


UNDATED = Moment(math.nan, False)


def parse_moment(date_text: str, clock_text: str = "", order: Callable[[], str] | None = None) -> Moment:
    """Read a date and a time of day; either text may hold both. `order` is asked only if it is needed."""
    if not date_text:
        if len(clock_text) <= 6 or _CLOCK.fullmatch(clock_text.lower()):
            return UNDATED
        date_text, clock_text = clock_text, ""
    day_text, own_clock, time_s = _split(date_text)
    if time_s is not None and (time_s % DAY_S or not clock_text):
        return Moment(time_s, bool(time_s % DAY_S) or len(date_text) > 8)
    if time_s is None:
        time_s = _midnight_s(day_text, order)
    clock_text = clock_text or own_clock
    return Moment(time_s + _clock_s(clock_text), True) if clock_text else Moment(time_s, False)


def parse_utc(value: str | datetime) -> Moment:
    """Read a time that a user gives. With no zone it is UTC."""
    if isinstance(value, datetime):
        return Moment((value if value.tzinfo else value.replace(tzinfo=UTC)).timestamp(), True)
    try:
        return parse_moment(value.strip() or "?")
    except BadRecord as fault:
        raise InputError(f"{fault}; write the time like 2009-01-02T23:04") from None


def parse_instant_s(value: str | datetime) -> float:
    moment = parse_utc(value)
    if not moment.has_clock:
        raise InputError(f"time {quote(value)} has no time of day; write it like 2009-01-02T23:04")
    return moment.time_s


def date_part(text: str) -> str:
    return _split(text)[0]


@lru_cache(maxsize=4096)
def _split(text: str) -> tuple[str, str, float | None]:
    """Return the date's text and the clock's, or the time itself where the text is a count of time."""
    text = text.strip().lower()
    # A count of seconds since 1970, however a spreadsheet has rewritten it, or of milliseconds.
    if re.fullmatch(r"\d{9,10}([.,]\d+)?|\d{13}|\d([.,\s]\d{3}){3}|\d[.,]\d{8,}e\+?0?9", text):
        seconds = parse_number(text, "time") / (1000 if len(text) == 13 and text.isdigit() else 1)
        if seconds < datetime.now(UTC).timestamp() + DAY_S:
            return text, "", float(int(seconds))
    if re.fullmatch(r"[2-7]\d{4}([.,]\d+)?", text):
        return text, "", float(round((float(text.replace(",", ".")) - _SPREADSHEET_DAYS_TO_1970) * DAY_S))
    if re.fullmatch(r"\d{8}(\d\d){1,3}", text):
        return text[:8], text[8:].ljust(4, "0"), None
    match = _DATE_THEN_CLOCK.fullmatch(text[:80]) or _DATE_THEN_DIGITS.fullmatch(text[:80])
    return (match[1], match[2], None) if match else (text, "", None)


def _midnight_s(text: str, order: Callable[[], str] | None) -> float:
    readings = date_readings(text)
    days = set(readings.values())
    if len(days) > 1:
        if not order:
            raise BadRecord(f"date {quote(text)} could have the day or the month first")
        days = {day for name, day in readings.items() if name == order()}
    if not days:
        raise BadRecord(f"{quote(text)} is not a date")
    return float((days.pop() - _EPOCH).days * DAY_S)


def _clock_s(text: str) -> int:
    digits = text if text.isdecimal() else text.lower().removesuffix("utc").removesuffix("z").strip()
    if digits.isdecimal() and len(digits) <= 6:
        # Spreadsheets drop leading zeros, so 903 is 09:03.
        hours, rest = divmod(int(digits) * (100 if len(digits) <= 4 else 1), 10_000)
        (minutes, seconds), zone_s = divmod(rest, 100), 0
    elif match := _CLOCK.fullmatch(text.lower()):
        hours, minutes, seconds = int(match[1]), int(match[2]), int(match[3] or 0)
        if match[4] and hours <= 12:
            hours = hours % 12 + (12 if match[4] == "p" else 0)
        zone_s = (int(match[6] or 0) * 3600 + int(match[7] or 0) * 60) * (-1 if match[5] == "-" else 1)
    elif re.fullmatch(r"0[.,]\d{3,}", text):
        return round(float(text.replace(",", ".")) * DAY_S)  # a spreadsheet's fraction of a day
    elif clock_text := _split(text)[1]:
        return _clock_s(clock_text)
    else:
        hours = minutes = seconds = zone_s = 99
    if minutes > 59 or seconds > 60 or (hours, minutes, seconds) > (24, 0, 0):
        raise BadRecord(f"{quote(text)} is not a time of day")
    return hours * 3600 + minutes * 60 + seconds - zone_s


def iso_utc(time_s: float) -> str:
    # Not fromtimestamp: on Windows that fails before 1970.
    return f"{datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=time_s):%Y-%m-%dT%H:%M:%SZ}"


def month_and_hour(time_s: Array) -> tuple[Array, Array]:
    """Return each time's month, from 1, and its hour of the UTC day, with the fraction."""
    months_since_1970 = time_s.astype(np.int64).astype("datetime64[s]").astype("datetime64[M]").astype(int)
    return months_since_1970 % 12 + 1, time_s % DAY_S / 3600
