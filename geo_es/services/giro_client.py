"""Asks GIRO for soundings: politely, and only for what is not in the cache."""

import os
import re
import threading
import time
from collections.abc import Iterable, Iterator
from datetime import UTC, date, datetime, timedelta
from typing import NamedTuple
from urllib.parse import urlsplit

import requests

from geo_es.errors import InputError, quote
from geo_es.readers.decoding.source import Source
from geo_es.readers.soundings.giro_text import giro_columns, giro_status
from geo_es.services.giro_cache import GiroCache

DEFAULT_URL = "https://lgdc.uml.edu/fastchar/getbest"
WAIT_S = 1.5
TIMEOUT_S = 30.0
MAX_REPLY_BYTES = 16 * 2**20
MOST_DAYS_PER_REQUEST = 31
# Stations upload late and values are rescaled, so a recent day is asked for afresh each time.
DAYS_TO_SETTLE = 3

# GIRO leaves out a sounding that has none of the values asked for. foF2 and fmin keep its row, so that
# "saw no Es" can be told from "no sounding".
_CHARACTERISTICS = "foEs,h`Es,fbEs,foF2,fmin"
_is_worth_keeping = re.compile(r"# ?(?:Global|Location|Time\s|All GIRO|Requires)").match
_TRIES = 4
_LONGEST_BACK_OFF_S = 60.0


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


class _Turns:
    """One request at a time in the whole process, however many visitors ask."""

    lock = threading.Lock()
    last_reply_s = -float("inf")


class GiroClient:
    def __init__(self) -> None:
        self.url = os.environ.get("GEO_ES_GIRO_URL") or DEFAULT_URL
        if not re.match(r"https?://[^/\[\s]|https?://\[[\d:a-f]+]", self.url):
            raise InputError(f"GEO_ES_GIRO_URL must be an http or https address, not {quote(self.url)}")
        if not urlsplit(self.url).path.strip("/"):
            self.url = self.url.rstrip("/") + urlsplit(DEFAULT_URL).path
        self._cache = GiroCache(self.url)

    def plan(self, wanted: Iterable[tuple[str, date]]) -> tuple[list[Source], list[DayRange]]:
        """Return the cached days, and the fewest ranges that cover the others."""
        cached: list[Source] = []
        ranges: list[DayRange] = []
        for code, day in sorted(set(wanted)):
            if (text := self._cache.get(code, day)) is not None:
                cached.extend(_as_source(code, day, text))
                continue
            latest = ranges[-1] if ranges and ranges[-1].code == code else None
            if latest and (day - latest.last).days == 1 and (day - latest.first).days < MOST_DAYS_PER_REQUEST:
                ranges[-1] = latest._replace(last=day)
            else:
                ranges.append(DayRange(code, day, day))
        return cached, ranges

    def fetch(self, wanted: DayRange) -> tuple[list[Source], list[str]]:
        """Return a source for each day that has soundings, and GIRO's warnings."""
        reply = self._request(wanted)
        statuses = [(level.upper(), detail.strip()) for level, detail in giro_status(reply)]
        if errors := [detail for level, detail in statuses if level == "ERROR"]:
            raise GiroRefusal(f"GIRO answered with an error: {errors[0]}")
        columns = giro_columns(reply)
        if not columns or "foes" not in columns[1].lower().split():
            raise GiroRefusal("GIRO's reply has no foEs column")
        warnings = [detail for _, detail in statuses]
        lines = reply.splitlines()
        # Only what the reader needs is kept: the rest names the requester's address.
        header = [f"# URSI-Code {wanted.code}", *filter(_is_worth_keeping, lines)]
        rows = [line for line in lines if line.strip() and not line.startswith("#")]
        width = 1 + len(columns[1].split())
        if not all(len(row.split()) == width and re.match(r"\d{4}-\d\d-\d\dT", row) for row in rows):
            raise GiroRefusal("GIRO's reply is damaged or cut short")
        lost_es_column = any("Es" in warning for warning in warnings)
        sources: list[Source] = []
        for day in wanted.days():
            text = "\n".join([*header, *(row for row in rows if row.startswith(str(day))), ""]).encode()
            if (datetime.now(UTC).date() - day).days > DAYS_TO_SETTLE and not lost_es_column:
                self._cache.put(wanted.code, day, text)
            sources.extend(_as_source(wanted.code, day, text))
        self._cache.trim()
        return sources, warnings

    def _request(self, wanted: DayRange) -> str:
        query = {
            "ursiCode": wanted.code,
            "charName": _CHARACTERISTICS,
            "fromDate": f"{wanted.first:%Y/%m/%d} 00:00:00",
            "toDate": f"{wanted.last:%Y/%m/%d} 23:59:59",
        }
        pause_s = WAIT_S
        with _Turns.lock:
            for attempt in range(1, _TRIES + 1):
                time.sleep(max(0, _Turns.last_reply_s + pause_s - time.monotonic()))
                status, retry_after, text = self._get(query)
                if status == 200:
                    return text
                if status not in (429, 503):
                    raise GiroRefusal(f"GIRO answered with HTTP {status}")
                pause_s = max(WAIT_S * 2**attempt, float(retry_after) if retry_after.isdecimal() else 0)
                if pause_s > _LONGEST_BACK_OFF_S:
                    break
        raise GiroUnreachable(f"GIRO is turning requests away (HTTP {status}); try again later")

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
        finally:
            _Turns.last_reply_s = time.monotonic()


def _as_source(code: str, day: date, text: bytes) -> Iterator[Source]:
    if re.search(rb"^\d", text, re.MULTILINE):
        yield Source.from_bytes(f"GIRO {code} {day}", text)
