"""Soundings from GIRO, NICT and BoM, for the ionosondes and days that are needed, in as few requests as will do."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from functools import partial

import numpy as np

from geo_es.analysis.soundings.chance import CONTROL_DAYS
from geo_es.analysis.soundings.loading import find_ionosonde, read_soundings
from geo_es.analysis.soundings.matching import contact_time_s
from geo_es.analysis.soundings.needed import EPOCH, StationDay, codes_by_service, needed_days
from geo_es.analysis.soundings.outcome import FetchResult
from geo_es.analysis.soundings.series import Soundings
from geo_es.analysis.views.archives import download_advice, services_with_readings
from geo_es.analysis.views.network import catalogue
from geo_es.analysis.views.reflections import path_between
from geo_es.arrays import Array
from geo_es.errors import InputError
from geo_es.messages import join_notes
from geo_es.model.mode import ABSENT
from geo_es.places import Place, find_place
from geo_es.progress import Progress, no_progress
from geo_es.radio.stations import FetchState
from geo_es.radio.times import DAY_S, iso_utc
from geo_es.readers.decoding.source import Source
from geo_es.readers.values.times import parse_utc
from geo_es.records.skips import SkipList
from geo_es.services.giro.client import DayRange, GiroClient, has_rows, windows_for
from geo_es.services.web import ServiceFault, Unreachable, Waiting
from geo_es.services.yearly_files import BomFiles, NictFiles
from geo_es.wording import counted

MAX_FETCH_DAYS = 3000
_NOTHING_NEEDED = (
    "There is nothing to fetch: that needs a time of day, and an ionosonde in view whose readings GIRO, NICT or BoM "
    "holds."
)
_SECONDS_PER_REPLY = 1.0
_WORTH_SHOWING_S = 2.0
# A service, and an ionosonde's code.
Asked = tuple[str, str]


@dataclass
class _Received:
    giro_days: dict[StationDay, bytes] = field(default_factory=dict)
    texts: dict[Asked, list[bytes]] = field(default_factory=lambda: defaultdict(list))
    causes: dict[Asked, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


class Fetch:
    """Made before any request is sent, so that the user can be told what it will take.

    With `controls`, each request is widened to the days around, which give the chance of a verdict at no further cost.
    With `span_s`, a first and last second, the outcome is judged by that time alone, and not by the whole days.
    With `shares_recent`, GIRO is not asked for a recent day that anyone fetched in this way in the last few minutes.
    """

    def __init__(
        self,
        wanted: Iterable[StationDay],
        *,
        controls: bool,
        span_s: tuple[float, float] | None = None,
        giro_only: bool = False,
        shares_recent: bool = False,
    ) -> None:
        self._wanted, self._span_s = set(wanted), span_s
        if len(self._wanted) > MAX_FETCH_DAYS:
            count = len(self._wanted)
            raise InputError(f"{count:,} ionosonde days are more than the limit of {MAX_FETCH_DAYS:,} for a fetch")
        self._giro, self._files = GiroClient(shares_recent=shares_recent), {"NICT": NictFiles(), "BoM": BomFiles()}
        self._spare_days = int(CONTROL_DAYS.max()) if controls else 0
        self._days: dict[Asked, set[date]] = {}
        for code, day in sorted(self._wanted):
            services = [] if giro_only else services_with_readings(catalogue().station(code), day.year)
            for service in services or ["GIRO"]:
                self._days.setdefault((service, code), set()).add(day)
        of_giro = [(code, day) for (service, code), days in self._days.items() if service == "GIRO" for day in days]
        self.windows = windows_for([each for each in of_giro if self._giro.cached(*each) is None], self._spare_days)
        years = [
            (service, code, year, {day for day in days if year in self._files[service].years_of([day])})
            for (service, code), days in self._days.items()
            if service in self._files
            for year in self._files[service].years_of(days)
        ]
        cached = [each for each in years if self._files[each[0]].is_cached(catalogue().station(each[1]), *each[2:])]
        missing = [each for each in years if each not in cached]
        self._years = cached + missing  # so that a service that is down does not cost what is in the cache
        self._downloads = Counter(service for service, *_ in missing)
        self.faults: list[str] = []

    @property
    def is_empty(self) -> bool:
        return not self._wanted

    @property
    def request_count(self) -> int:
        return len(self.windows) + self._downloads.total()

    def covers(self, other: "Fetch") -> bool:
        """Say whether this one's outcome is the other's too."""
        return bool(other._wanted) and other._wanted <= self._wanted and other._span_s == self._span_s

    def forecast(self) -> str:
        if not self.request_count:
            return "The readings were fetched before, so this needs no internet." if self._wanted else _NOTHING_NEEDED
        seconds = max(self._giro.service.pace.seconds_for(len(self.windows)), _SECONDS_PER_REPLY * len(self.windows))
        seconds += sum(self._files[service].seconds_per_file * count for service, count in self._downloads.items())
        duration = counted(math.ceil(seconds), "second") if seconds < 90 else counted(round(seconds / 60), "minute")
        parts = [f"{counted(len(self.windows), 'request')} to GIRO"] if self.windows else []
        parts += [f"{counted(count, 'download')} from {service}" for service, count in self._downloads.items()]
        return f"This takes {', '.join(parts)}, and about {duration}."

    def run(self, progress: Progress = no_progress) -> Soundings:
        """Each reply is cached as it comes, so a fetch that is cut off resumes.

        A failure raises nothing: it is in the result's `fetches`, and among its notes.
        """
        self.faults = []
        received = self._ask(progress)
        parts = {asked: self._read(asked, received) for asked in self._days}
        results = [self._result(asked, part, received.causes.get(asked, "")) for asked, part in parts.items()]
        notes = [*self.faults, *received.notes, *([] if self._wanted else [_NOTHING_NEEDED])]
        notes += filter(None, (self._gap_note(result, parts) for result in results))
        return Soundings.joined([Soundings([], SkipList(), notes), *parts.values()]).with_fetches(results)

    def _ask(self, progress: Progress) -> _Received:
        received = _Received()
        requests: list[tuple[Asked, str, Callable[[Waiting], None]]] = [
            (("GIRO", window.code), str(window), partial(self._ask_giro, window, received)) for window in self.windows
        ]
        for service, code, year, days in self._years:
            asked = service, code
            requests.append((asked, f"{code} {year}", partial(self._ask_for_year, asked, year, days, received)))
        unreachable: dict[str, str] = {}
        for done, (asked, label, ask) in enumerate(requests):
            service = asked[0]
            if service in unreachable:
                received.causes.setdefault(asked, unreachable[service])
                continue

            def show_wait(left_s: float, done: int = done, service: str = service) -> None:
                waiting = f" (waiting {left_s:.0f} s for its limit)" if left_s >= _WORTH_SHOWING_S else ""
                progress(done, len(requests), f"requests to {service}{waiting}")

            show_wait(0)
            try:
                ask(show_wait)
            except Unreachable as fault:
                received.causes[asked] = unreachable[service] = str(fault)
                left, total = (sum(each[0][0] == service for each in some) for some in (requests[done:], requests))
                self.faults.append(f"{left} of {total} requests were not made: {fault}")
            except ServiceFault as fault:
                received.causes[asked] = str(fault)
                self.faults.append(f"{label}: {fault}")
        return received

    def _ask_giro(self, window: DayRange, received: _Received, waiting: Waiting) -> None:
        reply = self._giro.fetch(window, waiting)
        received.giro_days |= {(window.code, day): text for day, text in reply.days.items()}
        received.notes += [f"GIRO warned: {warning}" for warning in reply.warnings]
        if reply.is_cut_short:
            raise self._giro.service.cut_short()

    def _ask_for_year(self, asked: Asked, year: int, days: set[date], received: _Received, waiting: Waiting) -> None:
        files, station = self._files[asked[0]], catalogue().station(asked[1])
        for text in files.readings(station, year, days, self._with_spare(days), waiting):
            received.texts[asked].append(text)  # kept even if the next file fails

    def _with_spare(self, days: set[date]) -> set[date]:
        return {day + timedelta(step) for day in days for step in range(-self._spare_days, self._spare_days + 1)}

    def _read(self, asked: Asked, received: _Received) -> Soundings:
        (service, code), texts = asked, received.texts[asked]
        if service == "GIRO":
            days = sorted(self._with_spare(self._days[asked]))
            texts = [received.giro_days.get((code, day)) or self._giro.cached(code, day) or b"" for day in days]
        text = b"".join(filter(has_rows, texts))
        try:
            if text:
                soundings = read_soundings([Source.from_bytes(f"{service} {code}", text)])
                soundings.notes += [self._files[service].credit] if soundings and service in self._files else []
                return soundings
        except InputError as fault:
            received.causes[asked] = str(fault)
            self.faults.append(str(fault))
        return Soundings([], SkipList(), [])

    def _result(self, asked: Asked, soundings: Soundings, cause: str) -> FetchResult:
        time_s = soundings.table.time_s
        if self._span_s:
            is_wanted = (time_s >= self._span_s[0]) & (time_s <= self._span_s[1])
        else:
            is_wanted = np.isin(time_s // DAY_S, _day_numbers(self._days[asked]))
        has_soundings, es_seen = bool(is_wanted.any()), bool((soundings.table.bound[is_wanted] != ABSENT).any())
        state = FetchState.FAILED if cause else FetchState.OK if has_soundings else FetchState.NO_DATA
        return FetchResult(asked[1], asked[0], state, cause, has_soundings, es_seen)

    def _gap_note(self, result: FetchResult, parts: dict[Asked, Soundings]) -> str:
        """Return one note for the days that no service gave of an ionosonde, however many they are."""
        station, days = (
            catalogue().station(result.ionosonde),
            _day_numbers(self._days[result.service, result.ionosonde]),
        )
        of_station = {service: part for (service, code), part in parts.items() if code == station.code}
        empty = np.setdiff1d(days, np.concatenate([part.table.time_s // DAY_S for part in of_station.values()]))
        if not len(empty):
            return ""
        advice = download_advice(station, float(empty[-1] * DAY_S))
        if result.state == FetchState.FAILED:
            return advice
        needed = counted(len(days), "day")
        share = f"the {needed}" if len(empty) == len(days) else f"{len(empty):,} of the {needed}"
        lack = f"{result.service} has no data from {station.name} ({station.code}) for {share} needed."
        return join_notes(lack, advice if list(of_station) == ["GIRO"] else "")


def _day_numbers(days: set[date]) -> Array:
    return np.array([(day - EPOCH).days for day in days])


def fetch_for_path(
    a: str | Place, b: str | Place, time_utc: str | None, height_km: float, max_gap_min: float, least_hops: int
) -> Fetch:
    """Ask the ionosondes that may see the path, and the nearest few that do not."""
    paths, time_s = path_between(find_place(a), find_place(b)), contact_time_s(time_utc)
    wanted = needed_days(paths, np.array([time_s]), height_km, max_gap_min, least_hops, nearby=True)
    return Fetch(wanted, controls=True, span_s=(time_s - 60 * max_gap_min, time_s + 60 * max_gap_min))


def fetch_for_period(
    ionosonde: str, start: str | datetime, end: str | datetime, *, giro_only: bool = False
) -> tuple[Fetch, float, float]:
    """Return the fetch, and the period's first and last second. A site's code is chosen by each day's year."""
    start_s, (end_s, end_has_clock) = parse_utc(start).time_s, parse_utc(end)
    end_s += 0 if end_has_clock else DAY_S - 1
    if end_s < start_s:
        raise InputError(f"the end, {iso_utc(end_s)}, is before the start, {iso_utc(start_s)}")
    days = [EPOCH + timedelta(day) for day in range(int(start_s // DAY_S), int(end_s // DAY_S) + 1)]
    codes = {year: _codes_to_ask(ionosonde, year) for year in {day.year for day in days}}
    wanted = ((code, day) for day in days for code in codes[day.year])
    return Fetch(wanted, controls=False, span_s=(start_s, end_s), giro_only=giro_only), start_s, end_s


def fetch_soundings(
    ionosonde: str, start: str | datetime, end: str | datetime, *, progress: Progress = no_progress
) -> Soundings:
    """Fetch one ionosonde's soundings from GIRO, NICT or BoM, or from the cache of their earlier replies.

    It keeps within GIRO's limit, so a long period can take minutes. If a service has no data, a note says so.

    Args:
        ionosonde: Its code or name.
        start: The start of the period, UTC unless it names a zone.
        end: The end of the period; a date with no time of day means the whole of that day.
        progress: Called with the count done, the total or None, and the name of what is counted.
    """
    return run_for_period(*fetch_for_period(ionosonde, start, end), progress)


def run_for_period(fetch: Fetch, start_s: float, end_s: float, progress: Progress = no_progress) -> Soundings:
    fetched = fetch.run(progress)
    if fetch.faults and not fetched:
        raise InputError("; ".join(fetch.faults[:2]))
    within = fetched.columns[(fetched.columns.time_s >= start_s) & (fetched.columns.time_s <= end_s)]
    in_order = within[np.argsort(within.time_s, kind="stable")]
    return Soundings.of_columns(in_order, (), fetched.skipped, fetched.notes).with_fetches(fetched.fetches)


def _codes_to_ask(ionosonde: str, year: int) -> set[str]:
    station = find_ionosonde(ionosonde, year)
    was_named = ionosonde.upper() != station.code
    return set(codes_by_service(catalogue().index[station.code], year).values() if was_named else ()) or {station.code}
