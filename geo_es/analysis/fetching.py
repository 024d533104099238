"""Soundings from GIRO, for the ionosondes and days that are needed and no others."""

from collections.abc import Iterable
from datetime import date, datetime

import numpy as np

from geo_es.analysis.log.result import LogResult
from geo_es.analysis.places import find_place
from geo_es.analysis.progress import Progress, no_progress
from geo_es.analysis.skips import SkipList
from geo_es.analysis.soundings.loading import find_ionosonde, read_soundings
from geo_es.analysis.soundings.matching import contact_time_s
from geo_es.analysis.soundings.series import Soundings
from geo_es.analysis.views.network import NOT_RUNNING, catalogue, years_of
from geo_es.analysis.views.reflections import Paths, find_reflections, path_between
from geo_es.analysis.views.sightings import sight_all
from geo_es.arrays import Array
from geo_es.errors import InputError
from geo_es.model.view import OUT
from geo_es.readers.values.times import DAY_S, iso_utc, parse_utc
from geo_es.services.giro_client import GiroClient, GiroRefusal, GiroUnreachable

MAX_FETCH_DAYS = 3000
_NOTHING_NEEDED = "Nothing was fetched: no contact has both a time of day and a running GIRO ionosonde in view."
StationDay = tuple[str, date]


def _needed_days(
    paths: Paths, time_s: Array, height_km: float, max_gap_min: float, least_hops: int = 1
) -> set[StationDay]:
    """Return the days around each time, for each GIRO ionosonde that sees the path and was not closed."""
    paths, time_s = paths[~np.isnan(time_s)], time_s[~np.isnan(time_s)]
    network = catalogue()
    seen = sight_all(paths, find_reflections(paths, height_km, least_hops), network, years_of(time_s))
    in_giro = np.array(["GIRO" in station.network for station in network.stations])
    seen = seen[(seen.view != OUT) & (seen.running != NOT_RUNNING) & in_giro[seen.station]]
    return {
        (network.codes[station], _date(day))
        for shift_s in (-60 * max_gap_min, 0, 60 * max_gap_min)
        for station, day in set(zip(seen.station, (time_s[seen.point.path] + shift_s) // DAY_S, strict=True))
    }


def _fetch_days(wanted: Iterable[StationDay], progress: Progress = no_progress) -> tuple[Soundings, list[str]]:
    """Return what the cache and GIRO have, and the faults met. The faults are among its notes too."""
    wanted = set(wanted)
    if len(wanted) > MAX_FETCH_DAYS:
        raise InputError(f"{len(wanted):,} ionosonde days are more than the limit of {MAX_FETCH_DAYS:,} for a fetch")
    client = GiroClient()
    sources, ranges = client.plan(wanted)
    faults, notes = ([], [] if wanted else [_NOTHING_NEEDED])
    for done, days in enumerate(ranges):
        progress(done, len(ranges), "requests to GIRO")
        try:
            fetched, warnings = client.fetch(days)
        except GiroRefusal as fault:
            faults.append(f"{days}: {fault}")
        except GiroUnreachable as fault:
            faults.append(f"{len(ranges) - done} of {len(ranges)} requests were not made: {fault}")
            break
        else:
            sources += fetched
            notes += [f"GIRO warned: {warning}" for warning in warnings]
    remarks = Soundings([], SkipList(), [*faults, *notes])
    return (remarks + read_soundings(sources) if sources else remarks), faults


def fetch_for_path(
    a: str, b: str, time_utc: str | None, height_km: float, max_gap_min: float, least_hops: int, progress: Progress
) -> Soundings:
    paths, times_s = path_between(find_place(a), find_place(b)), np.array([contact_time_s(time_utc)])
    return _fetch_days(_needed_days(paths, times_s, height_km, max_gap_min, least_hops), progress)[0]


def fetch_for_logs(logs: Iterable[LogResult], max_gap_min: float, progress: Progress) -> Soundings:
    wanted: set[StationDay] = set()
    for log in logs:
        reports = log.table.report[~log.table.too_short]
        wanted |= _needed_days(reports.paths, reports.instant_s, log.height_km, max_gap_min)
    return _fetch_days(wanted, progress)[0]


def fetch_soundings(
    ionosonde: str, start: str | datetime, end: str | datetime, *, progress: Progress = no_progress
) -> Soundings:
    """Fetch one ionosonde's soundings from GIRO, or from the cache of its earlier replies.

    Args:
        ionosonde: Its code or name.
        start: The start of the period, UTC unless it names a zone.
        end: The end of the period; a date with no time of day means the whole of that day.
        progress: Called with the count done, the total or None, and the name of what is counted.
    """
    code = find_ionosonde(ionosonde).code
    start_s, (end_s, end_has_clock) = parse_utc(start).time_s, parse_utc(end)
    end_s += 0 if end_has_clock else DAY_S - 1
    if end_s < start_s:
        raise InputError(f"the end, {iso_utc(end_s)}, is before the start, {iso_utc(start_s)}")
    days = range(int(start_s // DAY_S), int(end_s // DAY_S) + 1)
    fetched, faults = _fetch_days(((code, _date(day)) for day in days), progress)
    if faults and not fetched:
        raise InputError(faults[0])
    within = [sounding for sounding in fetched.soundings if start_s <= sounding.time_s <= end_s]
    return Soundings(sorted(within, key=lambda sounding: sounding.time_s), fetched.skipped, fetched.notes)


def _date(days_since_1970: float) -> date:
    return date.fromisoformat(iso_utc(days_since_1970 * DAY_S)[:10])
