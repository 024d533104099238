"""Asks GIRO for soundings: politely, and only for what is not in the cache."""

import re
import threading
from collections.abc import Iterable
from datetime import UTC, date, datetime, timedelta
from typing import NamedTuple
from urllib.parse import urlencode

from geo_es.readers.soundings.giro_text import giro_columns, giro_status, looks_like_giro
from geo_es.services.cache import DAYS_TO_SETTLE, NO_DATA_KEPT_S, RECENT_KEPT_S
from geo_es.services.web import ServiceFault, Waiting, WebService

DEFAULT_URL = "https://lgdc.uml.edu/fastchar/getbest"
MAX_REPLY_BYTES = 16 * 2**20
MOST_DAYS_PER_REQUEST = 31

# GIRO leaves out a sounding that has none of the values asked for. foF2 and fmin keep its row, so that
# "saw no Es" can be told from "no sounding".
_CHARACTERISTICS = "foEs,h`Es,fbEs,foF2,fmin"
_is_worth_keeping = re.compile(r"# ?(?:Global|Location|Time\s|All GIRO|Requires)").match
_is_no_data = re.compile(r"no (?:measurement )?data", re.IGNORECASE).search
has_rows = re.compile(rb"^[^#\s]", re.MULTILINE).search
# A lock for each address and ionosonde, so that visitors who ask at one moment send one request between them.
_being_asked: dict[tuple[str, str], threading.Lock] = {}


class DayRange(NamedTuple):
    code: str
    first: date
    last: date

    def days(self) -> list[date]:
        return [self.first + timedelta(step) for step in range((self.last - self.first).days + 1)]

    def __str__(self) -> str:
        return f"{self.code} {self.first}" + (f" to {self.last}" if self.last > self.first else "")


class Reply(NamedTuple):
    """The text of each day that was asked for, and GIRO's warnings."""

    days: dict[date, bytes]
    warnings: list[str]
    is_cut_short: bool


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


def giro_service() -> WebService:
    return WebService("GIRO", DEFAULT_URL)


def first_unsettled_day() -> date:
    return datetime.now(UTC).date() - timedelta(DAYS_TO_SETTLE)


class GiroClient:
    """With `shares_recent`, the days that have not settled are cached too, for a few minutes."""

    def __init__(self, *, shares_recent: bool = False) -> None:
        self.service, self._shares_recent = giro_service(), shares_recent
        # Held here, so that a day that was counted as cached cannot expire during a long fetch.
        self._recent: dict[tuple[str, date], bytes] = {}

    def cached(self, code: str, day: date) -> bytes | None:
        """Return a day's text; None if it is not there, or has had no rows for too long."""
        entry = self.service.cache.get(_cache_name(code, day))
        if entry and (has_rows(entry.content) or entry.age_s <= NO_DATA_KEPT_S):
            return entry.content
        entry = self.service.cache.get(_recent_name(code, day)) if self._shares_recent else None
        # A clock that was put back would make an old entry look new.
        if entry and abs(entry.age_s) <= RECENT_KEPT_S:
            self._recent[code, day] = entry.content
        return self._recent.get((code, day))

    def fetch(self, wanted: DayRange, while_waiting: Waiting) -> Reply:
        if not self._shares_recent:
            return self._fetch(wanted, while_waiting)
        lock = _being_asked.setdefault((self.service.url, wanted.code), threading.Lock())
        while not lock.acquire(timeout=1):
            while_waiting(0)
        try:
            days = {day: text for day in wanted.days() if (text := self.cached(wanted.code, day))}
            return Reply(days, [], False) if len(days) == len(wanted.days()) else self._fetch(wanted, while_waiting)
        finally:
            lock.release()

    def _fetch(self, wanted: DayRange, while_waiting: Waiting) -> Reply:
        reply = self._request(wanted, while_waiting)
        warnings = _checked_warnings(reply)
        lines = reply.splitlines()
        # Only what the reader needs is kept: the rest names the requester's address.
        header = [f"# URSI-Code {wanted.code}", *filter(_is_worth_keeping, lines)]
        rows = _rows_by_day([line for line in lines if line.strip() and not line.startswith("#")], wanted)
        days = {day: "\n".join([*header, *rows[day], ""]).encode() for day in wanted.days()}
        settled_before, is_cut_short = first_unsettled_day(), _ends_in_mid_row(reply)
        if is_cut_short:
            settled_before = min(settled_before, max(day for day in rows if rows[day]))
        if not any("Es" in warning for warning in warnings):  # else a column is missing
            kept = {_cache_name(wanted.code, day): days[day] for day in days if day < settled_before}
            if self._shares_recent and not is_cut_short:
                kept |= {_recent_name(wanted.code, day): days[day] for day in days if day >= settled_before}
            self.service.cache.put(kept)
        return Reply(days, warnings, is_cut_short)

    def _request(self, wanted: DayRange, while_waiting: Waiting) -> str:
        query = {
            "ursiCode": wanted.code,
            "charName": _CHARACTERISTICS,
            "fromDate": f"{wanted.first:%Y/%m/%d} 00:00:00",
            "toDate": f"{wanted.last:%Y/%m/%d} 23:59:59",
        }
        url = self.service.url + ("&" if "?" in self.service.url else "?") + urlencode(query)
        return self.service.get(url, MAX_REPLY_BYTES, while_waiting).decode("latin-1")


def _cache_name(code: str, day: date) -> str:
    return f"{code}_{day}.txt"


def _recent_name(code: str, day: date) -> str:
    """It has a name of its own, so that part of a day never passes for the whole."""
    return f"v2_recent_{code}_{day}"


def _checked_warnings(reply: str) -> list[str]:
    """Return GIRO's warnings, or raise its error. "No data" comes as an error, or as a header alone, and is neither."""
    statuses = [(level.upper(), detail.strip()) for level, detail in giro_status(reply)]
    errors = [detail for level, detail in statuses if level == "ERROR"]
    if any(map(_is_no_data, errors)):
        return []
    if errors:
        raise ServiceFault(f"GIRO answered with an error: {errors[0]}")
    columns = giro_columns(reply)
    is_bare_header = not columns and not statuses and looks_like_giro(reply) and not has_rows(reply.encode())
    if not is_bare_header and not (columns and "foes" in columns[1].lower().split()):
        raise ServiceFault("GIRO's reply has no foEs column")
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
