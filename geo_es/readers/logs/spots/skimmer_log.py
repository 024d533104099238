"""A skimmer's spots in a file: lines that each start with their time, or a capture of its telnet port.

A spot on the wire has only a time of day, so in a capture the date comes from the skimmer's prompt.
"""

import math
import re
from collections.abc import Iterator

from geo_es.radio.times import DAY_S, nearest_time_s
from geo_es.readers.batch import Unusable, parse_each
from geo_es.readers.decoding.source import Source
from geo_es.readers.decoding.text import numbered_lines
from geo_es.readers.logs.record import Record
from geo_es.readers.logs.spots.cluster import parse_spot, spot_clock_s
from geo_es.readers.values.times import parse_moment

_STAMP = r"(\d{4}-\d\d-\d\d)[ T_](\d\d:\d\d(?::\d\d)?)(?:\.\d+)?(?:Z| UTC)?"
looks_like_skimmer_log = re.compile(
    rf"^\[?{_STAMP}\]?:? +(?:DX de |\d{{4,6}}\.\d+ +\S+ .{{0,60}}\d ?dB\b)|\bde SKIMMER {_STAMP}",
    re.IGNORECASE | re.MULTILINE,
).search
_stamped = re.compile(rf"\[?{_STAMP}\]?:?\s+(.*)", re.IGNORECASE).match
_prompt = re.compile(rf"\bde \S+ {_STAMP} [^>]*>(.*)", re.IGNORECASE).search
_is_greeting = re.compile(r"welcome|.* is operated by |in \S|please enter|\S+$", re.IGNORECASE).match
_LONGEST_LINE = 500
# Spots may arrive a little out of order. One that is earlier by more than this is on the next day.
_LATE_BY_S = 3600


def read_skimmer_log(source: Source) -> Iterator[Record | Unusable]:
    return parse_each(numbered_lines(source), _DatedSpots().parse)


class _DatedSpots:
    def __init__(self) -> None:
        self._latest_s = math.nan

    def parse(self, number: int, line: str) -> Record | None:
        line = line[:_LONGEST_LINE].strip()
        dated = _stamped(line) or _prompt(line)
        text = dated[3].strip() if dated else line
        if dated:
            self._latest_s = parse_moment(dated[1], dated[2]).time_s
        record = parse_spot(number, text) if text and not _is_greeting(text) else None
        if record is None:
            return None
        if (clock_s := spot_clock_s(text)) is not None:
            self._follow(clock_s, is_stamped=bool(dated))
        return record._replace(time_s=self._latest_s, has_clock=not math.isnan(self._latest_s))

    def _follow(self, time_of_day_s: int, *, is_stamped: bool) -> None:
        if not is_stamped:
            earliest_s = self._latest_s - _LATE_BY_S
            self._latest_s = earliest_s + (time_of_day_s - earliest_s) % DAY_S
        elif abs((spotted_s := nearest_time_s(time_of_day_s, self._latest_s)) - self._latest_s) > _LATE_BY_S / 2:
            self._latest_s = spotted_s  # the stamp is in local time, and the spot in UTC
