"""Asks GIRO for soundings: politely, and only for what is not in the cache."""

import os
import re
import time
from collections.abc import Callable, Iterable
from datetime import UTC, date, datetime, timedelta
from typing import NamedTuple
from urllib.parse import urlsplit

import requests

from geo_es.errors import InputError, quote
from geo_es.readers.soundings.giro_text import giro_columns, giro_status, looks_like_giro
from geo_es.services.giro.cache import GiroCache, has_rows
from geo_es.services.giro.pace import pace_for

DEFAULT_URL = "https://lgdc.uml.edu/fastchar/getbest"
TIMEOUT_S = 30.0
MAX_REPLY_BYTES = 16 * 2**20
MOST_DAYS_PER_REQUEST = 31
# Stations upload late and values are rescaled, so a recent day is asked for afresh each time.
DAYS_TO_SETTLE = 3

# GIRO leaves out a sounding that has none of the values asked for. foF2 and fmin keep its row, so that
# "saw no Es" can be told from "no sounding".
_CHARACTERISTICS = "foEs,h`Es,fbEs,foF2,fmin"
_is_worth_keeping = re.compile(r"# ?(?:Global|Location|Time\s|All GIRO|Requires)").match
_is_no_data = re.compile(r"no (?:measurement )?data", re.IGNORECASE).search
_TRIES = 5
_LONGEST_WAIT_S = 600.0


class DayRange(NamedTuple):
    code: str
    first: date
    last: date

    def days(self) -> list[date]:
        return [self.first + timedelta(step) for step in range((self.last - self.first).days + 1)]

    def __str__(self) -> str:
        return f"{self.code} {self.first}" + (f" to {self.last}" if self.last > self.first else "")


class GiroUnreachable(InputError):
    """There is no point in sending further requests."""


class GiroRefusal(InputError):
    """One request failed; others may succeed."""


class Reply(NamedTuple):
    """The text of each day that was asked for, and GIRO's warnings."""

    days: dict[date, bytes]
    warnings: list[str]


def windows_for(wanted: Iterable[tuple[str, date]], spare_days: int) -> list[DayRange]:
    """Return the fewest requests that cover the days, each widened by up to `spare_days` where it has room."""
    windows: list[DayRange] = []
    for code, day in sorted(set(wanted)):
        if windows and windows[-1].code == code and (day - windows[-1].first).days < MOST_DAYS_PER_REQUEST:
            windows[-1] = windows[-1]._replace(last=day)
        else:
            windows.append(DayRange(code, day, day))
    return [_widened(window, spare_days) for window in windows]


def _widened(window: DayRange, spare_days: int) -> DayRange:
    room = MOST_DAYS_PER_REQUEST - len(window.days())
    after = max(0, min(spare_days, room // 2, (datetime.now(UTC).date() - window.last).days))
    before = min(spare_days, room - after)
    return window._replace(first=window.first - timedelta(before), last=window.last + timedelta(after))


class GiroClient:
    def __init__(self) -> None:
        self.url = os.environ.get("GEO_ES_GIRO_URL") or DEFAULT_URL
        if not re.match(r"https?://[^/\[\s]|https?://\[[\d:a-f]+]", self.url):
            raise InputError(f"GEO_ES_GIRO_URL must be an http or https address, not {quote(self.url)}")
        if not urlsplit(self.url).path.strip("/"):
            self.url = self.url.rstrip("/") + urlsplit(DEFAULT_URL).path
        self.cache, self.pace = GiroCache(self.url), pace_for(self.url)

    def fetch(self, wanted: DayRange, while_waiting: Callable[[float], object]) -> Reply:
        """`while_waiting` is told the seconds left, about once a second; it may raise, to cancel."""
        reply = self._request(wanted, while_waiting)
        warnings = _checked_warnings(reply)
        lines = reply.splitlines()
        # Only what the reader needs is kept: the rest names the requester's address.
        header = [f"# URSI-Code {wanted.code}", *filter(_is_worth_keeping, lines)]
        rows = _rows_by_day([line for line in lines if line.strip() and not line.startswith("#")], wanted)
        days = {day: "\n".join([*header, *rows[day], ""]).encode() for day in wanted.days()}
        settled_before = datetime.now(UTC).date() - timedelta(DAYS_TO_SETTLE)
        if _ends_in_mid_row(reply):
            settled_before = min(settled_before, max(day for day in rows if rows[day]))
            warnings.append("its reply was cut short")
        if not any("Es" in warning for warning in warnings):  # else a column is missing
            for day in (day for day in days if day < settled_before):
                self.cache.put(wanted.code, day, days[day])
            self.cache.trim()
        return Reply(days, warnings)

    def _request(self, wanted: DayRange, while_waiting: Callable[[float], object]) -> str:
        query = {
            "ursiCode": wanted.code,
            "charName": _CHARACTERISTICS,
            "fromDate": f"{wanted.first:%Y/%m/%d} 00:00:00",
            "toDate": f"{wanted.last:%Y/%m/%d} 23:59:59",
        }
        for _ in range(_TRIES):
            _wait(self.pace.take_turn(), while_waiting)
            status, retry_after, text = self._get(query)
            if status == 200:
                return text
            if status not in (429, 503):
                raise GiroRefusal(f"GIRO answered with HTTP {status}")
            asked_s = float(retry_after[:9]) if retry_after.isascii() and retry_after.isdecimal() else 0.0
            self.pace.refused(min(asked_s, _LONGEST_WAIT_S))
            if asked_s > _LONGEST_WAIT_S:
                break
        raise GiroUnreachable(f"GIRO is turning requests away (HTTP {status}); try again later, and it will resume")

    def _get(self, query: dict[str, str]) -> tuple[int, str, str]:
        deadline_s = time.monotonic() + 4 * TIMEOUT_S
        try:
            with requests.get(
                self.url, query, timeout=TIMEOUT_S, stream=True, headers={"User-Agent": "geo-es"}
            ) as reply:
                content = bytearray()
                for chunk in reply.iter_content(2**12):
                    content += chunk
                    if len(content) > MAX_REPLY_BYTES or time.monotonic() > deadline_s:
                        raise GiroUnreachable("GIRO's reply was too long or too slow")
                return reply.status_code, reply.headers.get("Retry-After", ""), content.decode("latin-1")
        except requests.Timeout:
            raise GiroUnreachable(f"GIRO did not answer within {TIMEOUT_S:g} s") from None
        except requests.RequestException:
            raise GiroUnreachable(f"could not reach GIRO at {self.url}; you may be offline") from None


def _wait(seconds: float, while_waiting: Callable[[float], object]) -> None:
    while seconds > 0:
        while_waiting(seconds)
        time.sleep(min(1.0, seconds))
        seconds -= 1.0


def _checked_warnings(reply: str) -> list[str]:
    """Return GIRO's warnings, or raise its error. "No data" comes as an error, or as a header alone, and is neither."""
    statuses = [(level.upper(), detail.strip()) for level, detail in giro_status(reply)]
    errors = [detail for level, detail in statuses if level == "ERROR"]
    if any(map(_is_no_data, errors)):
        return []
    if errors:
        raise GiroRefusal(f"GIRO answered with an error: {errors[0]}")
    columns = giro_columns(reply)
    is_bare_header = not columns and not statuses and looks_like_giro(reply) and not has_rows(reply.encode())
    if not is_bare_header and not (columns and "foes" in columns[1].lower().split()):
        raise GiroRefusal("GIRO's reply has no foEs column")
    return [detail for _, detail in statuses]


def _rows_by_day(rows: list[str], wanted: DayRange) -> dict[date, list[str]]:
    """A row with no date of its own stays with the one before, where the reader will report it."""
    by_text: dict[str, list[str]] = {str(day): [] for day in wanted.days()}
    latest = by_text[str(wanted.first)]
    for row in rows:
        latest = by_text.get(row[:10], latest)
        latest.append(row)
    return dict(zip(wanted.days(), by_text.values(), strict=True))


def _ends_in_mid_row(reply: str) -> bool:
    columns, last_line = giro_columns(reply), reply.rpartition("\n")[2]
    is_row = bool(last_line.strip()) and not last_line.startswith("#")
    return is_row and bool(columns and len(last_line.split()) <= len(columns[1].split()))
