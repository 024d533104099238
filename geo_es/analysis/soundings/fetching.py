"""Soundings from GIRO, for the ionosondes and days that are needed, in as few requests as will do."""

import math
from collections import defaultdict
from collections.abc import Iterable
from datetime import date, datetime, timedelta

import numpy as np

from geo_es.analysis.soundings.chance import CONTROL_DAYS
from geo_es.analysis.soundings.loading import find_ionosonde, read_soundings
from geo_es.analysis.soundings.matching import contact_time_s
from geo_es.analysis.soundings.series import Soundings
from geo_es.analysis.views.archives import download_advice
from geo_es.analysis.views.checks import check_views
from geo_es.analysis.views.network import catalogue, years_of
from geo_es.analysis.views.reflections import find_reflections, path_between
from geo_es.arrays import Array
from geo_es.earth.paths import Paths
from geo_es.errors import InputError
from geo_es.messages import join_notes
from geo_es.model.view import OUT
from geo_es.places import find_place
from geo_es.progress import Progress, no_progress
from geo_es.radio.stations import code_for_year
from geo_es.radio.times import DAY_S, iso_utc
from geo_es.readers.decoding.source import Source
from geo_es.readers.values.times import parse_utc
from geo_es.records.skips import SkipList
from geo_es.services.giro.cache import has_rows
from geo_es.services.giro.client import GiroClient, GiroRefusal, GiroUnreachable, windows_for
from geo_es.wording import counted

MAX_FETCH_DAYS = 3000
_NOTHING_NEEDED = (
    "There is nothing to fetch: that needs a time of day, and an ionosonde in view whose readings GIRO holds."
)
_SECONDS_PER_REPLY = 1.0
_WORTH_SHOWING_S = 2.0
_EPOCH = date(1970, 1, 1)
StationDay = tuple[str, date]


class Fetch:
    """Made before any request is sent, so that the user can be told what it will take.

    With `controls`, each request is widened to the days around, which give the chance of a verdict at no further cost.
    """

    def __init__(self, wanted: Iterable[StationDay], *, controls: bool) -> None:
        self._wanted = set(wanted)
        if len(self._wanted) > MAX_FETCH_DAYS:
            count = len(self._wanted)
            raise InputError(f"{count:,} ionosonde days are more than the limit of {MAX_FETCH_DAYS:,} for a fetch")
        self._client = GiroClient()
        spare_days = int(CONTROL_DAYS.max()) if controls else 0
        steps = [timedelta(days) for days in range(-spare_days, spare_days + 1)]
        self._useful = {(code, day + step) for code, day in self._wanted for step in steps}
        missing = [wanted for wanted in self._wanted if self._client.cache.get(*wanted) is None]
        self.windows = windows_for(missing, spare_days)
        self.faults: list[str] = []

    @property
    def is_empty(self) -> bool:
        return not self._wanted

    def forecast(self) -> str:
        if not self.windows:
            return "All that is needed is in the cache." if self._wanted else _NOTHING_NEEDED
        seconds = max(self._client.pace.seconds_for(len(self.windows)), _SECONDS_PER_REPLY * len(self.windows))
        duration = counted(math.ceil(seconds), "second") if seconds < 90 else counted(round(seconds / 60), "minute")
        return f"This takes {counted(len(self.windows), 'request')} to GIRO, and about {duration}."

    def run(self, progress: Progress = no_progress) -> Soundings:
        """Each reply is cached as it comes, so a fetch that is cut off resumes. Its faults are among the notes."""
        fresh, notes = self._ask(progress)
        texts = {key: fresh[key] if key in fresh else self._client.cache.get(*key) for key in sorted(self._useful)}
        notes += self._no_data_notes(texts) if self._wanted else [_NOTHING_NEEDED]
        remarks = Soundings([], SkipList(), [*self.faults, *notes])
        by_station: dict[str, list[bytes]] = defaultdict(list)
        for (code, _), text in texts.items():
            by_station[code] += [text] if text and has_rows(text) else []
        sources = [Source.from_bytes(f"GIRO {code}", b"".join(days)) for code, days in by_station.items() if days]
        return remarks + read_soundings(sources) if sources else remarks

    def _ask(self, progress: Progress) -> tuple[dict[StationDay, bytes], list[str]]:
        fresh: dict[StationDay, bytes] = {}
        notes, total = [], len(self.windows)
        for done, window in enumerate(self.windows):

            def show_wait(left_s: float, done: int = done) -> None:
                waiting = f" (waiting {left_s:.0f} s for its limit)" if left_s >= _WORTH_SHOWING_S else ""
                progress(done, total, f"requests to GIRO{waiting}")

            show_wait(0)
            try:
                reply = self._client.fetch(window, show_wait)
            except GiroRefusal as fault:
                self.faults.append(f"{window}: {fault}")
            except GiroUnreachable as fault:
                self.faults.append(f"{total - done} of {total} requests were not made: {fault}")
                break
            else:
                fresh |= {(window.code, day): text for day, text in reply.days.items()}
                notes += [f"GIRO warned: {warning}" for warning in reply.warnings]
        return fresh, notes

    def _no_data_notes(self, texts: dict[StationDay, bytes | None]) -> list[str]:
        """Return one note for each ionosonde that lacks a day, however many it lacks."""
        asked, empty = defaultdict(list), defaultdict(list)
        for code, day in sorted(self._wanted):
            asked[code].append(day)
            text = texts[code, day]
            if text is not None and not has_rows(text):
                empty[code].append(day)
        notes: list[str] = []
        for code, days in empty.items():
            station, needed = catalogue().station(code), counted(len(asked[code]), "day")
            share = f"the {needed}" if days == asked[code] else f"{len(days):,} of the {needed}"
            advice = download_advice(station, (days[-1] - _EPOCH).days * DAY_S)
            notes.append(join_notes(f"GIRO has no data from {station.name} ({code}) for {share} needed.", advice))
        return notes


def fetch_for_path(
    a: str, b: str, time_utc: str | None, height_km: float, max_gap_min: float, least_hops: int
) -> Fetch:
    paths, times_s = path_between(find_place(a), find_place(b)), np.array([contact_time_s(time_utc)])
    return Fetch(needed_days(paths, times_s, height_km, max_gap_min, least_hops), controls=True)


def fetch_for_period(ionosonde: str, start: str | datetime, end: str | datetime) -> tuple[Fetch, float, float]:
    """Return the fetch, and the period's first and last second. A site's code is chosen by each day's year."""
    start_s, (end_s, end_has_clock) = parse_utc(start).time_s, parse_utc(end)
    end_s += 0 if end_has_clock else DAY_S - 1
    if end_s < start_s:
        raise InputError(f"the end, {iso_utc(end_s)}, is before the start, {iso_utc(start_s)}")
    days = [_EPOCH + timedelta(day) for day in range(int(start_s // DAY_S), int(end_s // DAY_S) + 1)]
    codes = {year: _code_to_ask(ionosonde, year) for year in {day.year for day in days}}
    return Fetch(((codes[day.year], day) for day in days), controls=False), start_s, end_s


def fetch_soundings(
    ionosonde: str, start: str | datetime, end: str | datetime, *, progress: Progress = no_progress
) -> Soundings:
    """Fetch one ionosonde's soundings from GIRO, or from the cache of its earlier replies.

    It keeps within GIRO's limit, so a long period can take minutes. If GIRO has no data, a note says so.

    Args:
        ionosonde: Its code or name.
        start: The start of the period, UTC unless it names a zone.
        end: The end of the period; a date with no time of day means the whole of that day.
        progress: Called with the count done, the total or None, and the name of what is counted.
    """
    fetch, start_s, end_s = fetch_for_period(ionosonde, start, end)
    fetched = fetch.run(progress)
    if fetch.faults and not fetched:
        raise InputError(fetch.faults[0])
    within = fetched.columns[(fetched.columns.time_s >= start_s) & (fetched.columns.time_s <= end_s)]
    return Soundings.of_columns(within[np.argsort(within.time_s, kind="stable")], (), fetched.skipped, fetched.notes)


def _code_to_ask(ionosonde: str, year: int) -> str:
    station = find_ionosonde(ionosonde, year)
    was_named = ionosonde.upper() != station.code
    return (_giro_code(catalogue().index[station.code], year) if was_named else "") or station.code


def _giro_code(station: int, year: int) -> str:
    """Return the site's code on GIRO, unless it is known not to have run. A silent one may well have."""
    listed = [s for s in catalogue().at_site_of(station) if "GIRO" in s.network.split()]
    may_have_run = [s for s in listed if s.ran_in(year) is not False or (s.status == "silent" and s.is_silent_in(year))]
    return code_for_year(may_have_run, year).code if may_have_run else ""


def needed_days(
    paths: Paths, time_s: Array, height_km: float, max_gap_min: float, least_hops: int = 1
) -> set[StationDay]:
    """Return the days around each time, for each GIRO ionosonde that may see the path."""
    paths, time_s = paths[~np.isnan(time_s)], time_s[~np.isnan(time_s)]
    seen = check_views(paths, find_reflections(paths, height_km, least_hops), catalogue(), years_of(time_s))
    seen = seen[seen.view != OUT]
    by_site = {
        (station, _EPOCH + timedelta(day))
        for shift_s in (-60 * max_gap_min, 0, 60 * max_gap_min)
        for station, day in set(zip(seen.station, (time_s[seen.point.path] + shift_s) // DAY_S, strict=True))
    }
    codes = {key: _giro_code(*key) for key in {(station, day.year) for station, day in by_site}}
    return {(codes[station, day.year], day) for station, day in by_site if codes[station, day.year]}
