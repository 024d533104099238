"""Calendar dates as files spell them, and the order of day, month and year that a file's dates prove."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta
from functools import lru_cache

from geo_es.errors import InputError, quote
from geo_es.readers.batch import NeedsAnswer

DATE_ORDERS = ("dmy", "mdy", "ymd")

_YEARS = range(1900, 2200)
_LONGEST_TEXT = 80
# English, German, French, Spanish and Italian.
_MONTH_NAMES = (
    "jan ene gen,feb fév,mar mär mrz,apr avr abr,may mai mag,jun juin giu,"
    "jul juil lug,aug aoû ago,sep set,oct okt ott,nov,dec dez déc dic"
)
_MONTHS = {name: number for number, names in enumerate(_MONTH_NAMES.split(","), 1) for name in names.split()}
_DAY, _MONTH = r"(?<![\d:.])\d\d?(?:st|nd|rd|th|\.)?", rf"(?:{'|'.join(_MONTHS)})[^\W\d]{{0,6}}\.?"
DAY_AND_MONTH_PATTERN = rf"(?:\b{_DAY}[ -]?{_MONTH}(?![^\W\d])|\b{_MONTH}[ -]?{_DAY}(?![\w:]))"
_THREE_NUMBERS = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)\.?")
# Not 15.1, which a spreadsheet makes of 15.10.
_TWO_NUMBERS = re.compile(r"\d\d?[-/]\d\d?|\d\d?\.\d\d\.?|\d\d?\.\d\.")
_DAY_AND_MONTH_NAME = re.compile(r"\d\d?(?:st|nd|rd|th)?\W*[^\W\d]{3,}\.?|[^\W\d]{3,}\W*\d\d?(?:st|nd|rd|th)?")


class AmbiguousDates(NeedsAnswer):
    """Only the user can say in which order the day, the month and the year come."""


def check_date_order(order: str | None) -> str | None:
    if order and order not in DATE_ORDERS:
        raise InputError(f"the date order must be one of {', '.join(DATE_ORDERS)}, not {quote(order)}")
    return order


def date_readings(text: str) -> dict[str, date]:
    """Return the date that a lower-case text means in each order in which it means one."""
    return _date_readings(text) if len(text) <= _LONGEST_TEXT else {}


def year_in_full(year: str) -> str:
    """Read 09, 2009 and 2009.0 alike."""
    year = year.removesuffix(".0")
    if len(year) != 2 or not year.isdecimal():
        return year
    return str(int(year) + (2000 if int(year) < 70 else 1900))


def lacks_year(text: str) -> bool:
    return bool(_TWO_NUMBERS.fullmatch(text) or _DAY_AND_MONTH_NAME.fullmatch(text))


def with_year(text: str, year: str) -> str:
    """Complete a date such as 15 Jun or 15/06. One that has its own year is left as it is."""
    if not year or not lacks_year(text):
        return text
    mark = text.lstrip("0123456789")[0] if _TWO_NUMBERS.fullmatch(text) else " "
    return f"{text.removesuffix('.')}{mark}{year_in_full(year)}"


def with_latest_year(text: str, today: date) -> str:
    """Put in after a day and a month's name the year in which they last came. Any other text is left as it is."""
    found = re.search(DAY_AND_MONTH_PATTERN, text, re.IGNORECASE)
    if not found:
        return text
    for year in range(today.year, today.year - 5, -1):  # far enough back for 29 February
        if any(day <= today + timedelta(1) for day in date_readings(f"{found[0]} {year}".lower()).values()):
            return f"{text[: found.end()]} {year}{text[found.end() :]}"
    return text


def proven_order(texts: Iterable[str]) -> str | None:
    """Return the one order that makes dates of the most texts and, among those, spans the fewest years."""
    readings = [date_readings(text) for text in set(texts)]

    def fit(order: str) -> tuple[int, int]:
        days = [reading[order] for reading in readings if order in reading]
        return len(days), -len({day.year for day in days})

    best, second = sorted(DATE_ORDERS, key=fit, reverse=True)[:2]
    return best if fit(best) > fit(second) else None


@lru_cache(maxsize=4096)
def _date_readings(text: str) -> dict[str, date]:
    if match := _THREE_NUMBERS.fullmatch(text):
        first, mark, second, last = match.groups()
        days = {"dmy": _date(last, second, first), "mdy": _date(last, first, second)}
        if mark == "." and days["dmy"]:
            return dict.fromkeys(DATE_ORDERS, days["dmy"])  # between dots the day comes first everywhere
        year_first = _date(first, second, last) if len(first) == len(last) == 2 else None
        if year_first and year_first <= datetime.now(UTC).date():
            days["ymd"] = year_first
        return {order: day for order, day in days.items() if day}
    numbers, words = re.findall(r"\d+", text), re.findall(r"[^\W\d]{3,}", text)
    months = list(filter(None, (_MONTHS.get(word[:4]) or _MONTHS.get(word[:3]) for word in words)))
    day = None
    if months and len(numbers) == 2 and not re.search(r"\d{4}z", text):
        year, day_of_month = numbers if len(numbers[0]) == 4 else numbers[::-1]
        day = _date(year, str(months[-1]), day_of_month)
    elif re.fullmatch(r"\d{6}(\d\d)?", text):
        day = _date(text[:-4], text[-4:-2], text[-2:])
    elif re.fullmatch(r"\d{4}-\d{3}", text):
        day = _day_of_year(*numbers)
    elif len(numbers) == 3 and len(numbers[0]) == 4:
        day = _date(*numbers)
    return dict.fromkeys(DATE_ORDERS, day) if day else {}


def _date(year: str, month: str, day: str) -> date | None:
    with suppress(ValueError, OverflowError):
        full_year = int(year_in_full(year))
        if full_year in _YEARS:
            return date(full_year, int(month), int(day))
    return None


def _day_of_year(year: str, number: str) -> date | None:
    first = _date(year, "1", "1")
    day = first + timedelta(int(number) - 1) if first else None
    return day if day and day.year == int(year) else None
