"""Dates and times as files spell them, read as seconds since 1970 UTC."""

import math
import re
from collections.abc import Callable
from datetime import UTC, date, datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

from geo_es.errors import InputError, quote
from geo_es.readers.numbers import parse_number
from geo_es.readers.records import BadRecord

DAY_S = 86_400
DATE_ORDERS = ("dmy", "mdy")

_EPOCH = date(1970, 1, 1)
_SPREADSHEET_DAYS_TO_1970 = 25_569
_YEARS = range(1900, 2200)
# English, German, French, Spanish and Italian.
_MONTH_NAMES = (
    "jan ene gen,feb fév,mar mär mrz,apr avr abr,may mai mag,jun juin giu,"
    "jul juil lug,aug aoû ago,sep set,oct okt ott,nov,dec dez déc dic"
)
_MONTHS = {name: number for number, names in enumerate(_MONTH_NAMES.split(","), 1) for name in names.split()}
_CLOCK = re.compile(
    r"(\d\d?)[:.h](\d\d)(?:[:.](\d\d)(?:[.,]\d+)?)?\s*([ap])?\.?m?\.?\s*(?:z|utc?|gmt)?\s*"
    r"(?:([-+])(\d\d?):?(\d\d)?)?"
)
_DATE_THEN_CLOCK = re.compile(r"(.+?)(?:[\s,_]+|t)(\d\d?:\d\d.*|(?<=t)\d{4,6}z?|(?<=_)\d{6})")
_DATE_THEN_DIGITS = re.compile(r"(\S{6,})\s+(\d{4}(?:\d\d)?\s*(?:z|utc)?|\d\d?\.\d\d(?:\.\d\d)?)")
_YEAR_LAST = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)\.?")


class Moment(NamedTuple):
    """`time_s` is NaN with no date, and midnight where there is a date but no time of day."""

    time_s: float
    has_clock: bool


UNDATED = Moment(math.nan, False)


class AmbiguousDates(InputError):
    """Only the user can say whether the day or the month comes first."""


def parse_moment(date_text: str, clock_text: str = "", order: Callable[[], str] | None = None) -> Moment:
    """Read a date and a time of day; either text may hold both. `order` is asked only if it is needed."""
    if not date_text:
        if len(clock_text) < 6 or _CLOCK.fullmatch(clock_text.lower()):
            return UNDATED
        date_text, clock_text = clock_text, ""
    day_text, own_clock, time_s = _split(date_text)
    if time_s is not None and (time_s % DAY_S or not clock_text):
        return Moment(time_s, bool(time_s % DAY_S) or len(date_text) > 8)
    if time_s is None:
        time_s = _day_s(day_text, date_order_shown(day_text) or "")
        if time_s is None:
            if not order:
                raise BadRecord(f"date {quote(day_text)} could have the day or the month first")
            time_s = _day_s(day_text, order()) or 0
    clock_text = clock_text or own_clock
    return Moment(time_s + _clock_s(clock_text), True) if clock_text else Moment(time_s, False)


def check_date_order(order: str | None) -> str | None:
    if order and order not in DATE_ORDERS:
        raise InputError(f"the date order must be dmy or mdy, not {quote(order)}")
    return order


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


@lru_cache(maxsize=4096)
def date_order_shown(text: str) -> str | None:
    """Return the order that a date such as 25/06/2024 proves, or None."""
    match = _YEAR_LAST.fullmatch(_split(text)[0])
    if not match or (int(match[1]) > 12) == (int(match[3]) > 12):
        return None
    return "dmy" if int(match[1]) > 12 else "mdy"


@lru_cache(maxsize=4096)
def _split(text: str) -> tuple[str, str, float | None]:
    """Return the date's text and the clock's, or the time itself where the text is a count of time."""
    text = text.strip().lower()
    # A count of seconds since 1970, however a spreadsheet has rewritten it, or of milliseconds.
    if re.fullmatch(r"\d{9,10}([.,]\d+)?|\d{13}|\d([.,\s]\d{3}){3}|\d[.,]\d{8,}e\+?0?9", text):
        seconds = parse_number(text, "time") / (1000 if len(text) == 13 and text.isdigit() else 1)
        return text, "", float(int(seconds)) if seconds < 7e9 else None
    if re.fullmatch(r"[2-7]\d{4}([.,]\d+)?", text):
        return text, "", float(round((float(text.replace(",", ".")) - _SPREADSHEET_DAYS_TO_1970) * DAY_S))
    if re.fullmatch(r"\d{12}(\d\d)?", text):
        return text[:8], text[8:], None
    match = _DATE_THEN_CLOCK.fullmatch(text[:80]) or _DATE_THEN_DIGITS.fullmatch(text[:80])
    return (match[1], match[2], None) if match else (text, "", None)


@lru_cache(maxsize=4096)
def _day_s(text: str, order: str) -> float | None:
    """Return midnight of a date, or None if that depends on an order that is not given."""
    numbers = re.findall(r"\d+", text[:80])
    words = re.findall(r"[^\W\d]{3,}", text[:80])
    months = [named for word in words if (named := _MONTHS.get(word[:4]) or _MONTHS.get(word[:3]))]
    year = month = day = "0"
    if months and len(numbers) == 2:
        month, (day, year) = str(months[-1]), numbers[::-1] if len(numbers[0]) == 4 else numbers
    elif re.fullmatch(r"\d{6}(\d\d)?", text):
        year, month, day = text[:-4], text[-4:-2], text[-2:]
    elif len(numbers) == 3 and len(numbers[0]) == 4:
        year, month, day = numbers
    elif match := _YEAR_LAST.fullmatch(text):
        day, mark, month, year = match.groups()
        # No country puts the month first between dots.
        if not order and mark != "." and int(day) != int(month) and max(int(day), int(month)) <= 12:
            return None
        if order == "mdy":
            day, month = month, day
    try:
        full_year = int(year) + (0 if len(year) != 2 else 2000 if int(year) < 70 else 1900)
        if full_year in _YEARS:
            return float((date(full_year, int(month), int(day)) - _EPOCH).days * DAY_S)
    except (ValueError, OverflowError):
        pass
    raise BadRecord(f"{quote(text)} is not a date")


def _clock_s(text: str) -> int:
    digits = text if text.isdecimal() else text.lower().removesuffix("utc").removesuffix("z").strip()
    if digits.isdecimal() and len(digits) <= 6:
        # Spreadsheets drop leading zeros, so 903 is 09:03.
        hours, rest = divmod(int(digits) * (100 if len(digits) <= 4 else 1), 10_000)
        (minutes, seconds), zone_s = divmod(rest, 100), 0
    elif match := _CLOCK.fullmatch(text.lower()):
        hours, minutes, seconds = int(match[1]), int(match[2]), int(match[3] or 0)
        if match[4] and hours <= 12:
            hours = hours % 12 + 12 * (match[4] == "p")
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
