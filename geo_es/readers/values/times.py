"""Dates and times as files spell them, read as seconds since 1970 UTC."""

import math
import re
import unicodedata
from collections.abc import Callable
from datetime import UTC, date, datetime, tzinfo
from functools import lru_cache, partial
from typing import NamedTuple

from geo_es.errors import InputError, quote
from geo_es.messages import as_note
from geo_es.radio.times import DAY_S, UNDATED, Moment
from geo_es.readers.batch import BadRecord, parsed_or
from geo_es.readers.values.clocks import parse_clock
from geo_es.readers.values.dates import date_readings, lacks_year
from geo_es.readers.values.numbers import parse_number
from geo_es.readers.values.zones import seconds_ahead

_EPOCH = date(1970, 1, 1)
_SPREADSHEET_DAYS_TO_1970 = 25_569
_LONGEST_TEXT = 80
_DATE_THEN_CLOCK = re.compile(r"(.+?\d\.?)(?:[\s,_@]+|\s+at\s+|(?=t\d))(t?\d\d?:\d\d.*|t\d{4}.*|(?<=_)\d{6})")
DateOrder = Callable[[str], str] | None


class WrittenTime(NamedTuple):
    """A time as its clock showed it, in seconds since 1970, and the zone if the text names one."""

    shown_s: float
    has_clock: bool
    zone: tzinfo | None = None


def read_time(
    date_text: str, clock_text: str = "", order: DateOrder = None, local: tzinfo | None = None
) -> WrittenTime:
    """Read a date and a time of day; either text may hold both.

    `order` is asked only if it is needed. `local` is the zone of a time that says only that it is local.
    """
    if not date_text:
        if not holds_date(clock_text):
            return WrittenTime(*UNDATED)
        date_text, clock_text = clock_text, ""
    day_text, own_clock, counted = _split(date_text)
    if counted and (counted.shown_s % DAY_S or not clock_text):
        return counted
    if (whole := _split(clock_text)[2]) and whole.zone:
        return whole  # a count of seconds needs no date beside it
    midnight = counted.shown_s if counted else midnight_s(day_text, order)
    if not clock_text and not own_clock:
        return WrittenTime(midnight, False)
    dated_clock = _split(clock_text)[1] if clock_text else own_clock
    clock = parse_clock(dated_clock or clock_text, bool(dated_clock), local)
    return WrittenTime(midnight + clock.seconds, True, clock.zone)


def parse_moment(date_text: str, clock_text: str = "", order: DateOrder = None) -> Moment:
    """Read a time as `read_time` does. With no zone it is UTC."""
    shown_s, has_clock, zone = read_time(date_text, clock_text, order)
    return Moment(shown_s - seconds_ahead(zone, shown_s) if zone else shown_s, has_clock)


def parse_utc(value: str | datetime, date_order: str | None = None) -> Moment:
    """Read a time that a user gives. With no zone it is UTC."""
    if isinstance(value, datetime):
        return Moment((value if value.tzinfo else value.replace(tzinfo=UTC)).timestamp(), True)
    text = unicodedata.normalize("NFKC", value).strip()
    if text.lower() == "now":
        return Moment(float(int(datetime.now(UTC).timestamp())), True)
    try:
        return parse_moment(text or "?", order=(lambda _: date_order) if date_order else None)
    except BadRecord as fault:
        cause = as_note(fault).text
        raise InputError(f"{cause}; write the time like 2009-01-02T23:04 or 2009-01-03 09:04 +10:00") from None


def parse_instant_s(value: str | datetime) -> float:
    moment = parse_utc(value)
    if not moment.has_clock:
        raise InputError(f"time {quote(value)} has no time of day; write it like 2009-01-02T23:04")
    return moment.time_s


def date_part(text: str) -> str:
    return _split(text)[0]


def holds_date(text: str) -> bool:
    """Say whether what stands in a column of times has a date in it, or was meant to."""
    # 2025-01-05 would also pass for a time and its offset.
    if _split(text)[1] or (len(text) > 8 and date_readings(text.lower())):
        return True
    return len(text) > 6 and not parsed_or(None, partial(parse_clock, local=UTC), text)


def bare_day_s(text: str, order: DateOrder = None) -> float:
    """Return midnight if the text is a date and nothing more, and else NaN."""
    day_text, clock_text, counted = _split(text)
    return math.nan if clock_text or counted else parsed_or(math.nan, midnight_s, day_text, order)


@lru_cache(maxsize=4096)
def _split(text: str) -> tuple[str, str, WrittenTime | None]:
    """Return the date's text and the clock's, or the time itself where the text is a count of time."""
    text = text.strip().lower()
    # A count of seconds since 1970, however a spreadsheet has rewritten it, or of milliseconds.
    if re.fullmatch(r"\d{9,10}([.,]\d+)?|\d{13}|\d([.,\s]\d{3}){3}|\d[.,]\d{8,}e\+?0?9", text):
        seconds = parse_number(text, "time") / (1000 if len(text) == 13 and text.isdigit() else 1)
        if seconds < datetime.now(UTC).timestamp() + DAY_S:
            return text, "", WrittenTime(float(int(seconds)), True, UTC)
    if re.fullmatch(r"[2-7]\d{4}([.,]\d+)?", text):
        seconds = round((float(text.replace(",", ".")) - _SPREADSHEET_DAYS_TO_1970) * DAY_S)
        return text, "", WrittenTime(float(seconds), bool(seconds % DAY_S) or len(text) > 8)
    if re.fullmatch(r"\d{8}(\d\d){1,3}", text):
        return text[:8], text[8:].ljust(4, "0"), None
    return (*_date_and_clock(text), None) if len(text) <= _LONGEST_TEXT else (text, "", None)


def _date_and_clock(text: str) -> tuple[str, str]:
    usual = _DATE_THEN_CLOCK.fullmatch(text)
    if usual and date_readings(usual[1]):
        return usual[1], usual[2]
    gaps = [] if date_readings(text) else list(re.finditer(r"[\s,]+", text))
    halves = [(text[: gap.start()], text[gap.end() :]) for gap in gaps]
    for first, second in halves:
        if date_readings(first) and re.match(r"\d{3}|\d\d?\s?[.hap]", second):
            return first, second
    # From the right, so that a zone between the two stays with the clock.
    for first, second in reversed(halves):
        if re.match(r"\d\d?:\d\d|\d{4}", first) and date_readings(second):
            return second, first.removesuffix(" on")
    return (usual[1], usual[2]) if usual else (text, "")


def midnight_s(text: str, order: DateOrder = None) -> float:
    readings = date_readings(text)
    days = set(readings.values())
    if len(days) > 1:
        if not order:
            raise BadRecord(f"date {quote(text)} could have the day or the month first")
        days = {day for name, day in readings.items() if name == order(text)}
    if not days and lacks_year(re.sub(r"^\d{4}z ", "", text)):
        raise BadRecord(f"{quote(text)} is not a date, since it has no year")
    if not days:
        raise BadRecord(f"{quote(text)} is not a date")
    return float((days.pop() - _EPOCH).days * DAY_S)
