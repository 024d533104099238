"""The readings for the cases of beacons that were listened for: what to ask, and what each case keeps of it."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from geo_es.analysis.cases.case import Case
from geo_es.analysis.cases.readings import KeptReadings
from geo_es.analysis.path.ionogram import is_same_site
from geo_es.analysis.path.result import PathResult
from geo_es.analysis.soundings.needed import StationDay, needed_days
from geo_es.analysis.soundings.outcome import FetchResult
from geo_es.analysis.soundings.series import Soundings
from geo_es.analysis.views.network import catalogue
from geo_es.analysis.views.reflections import path_between
from geo_es.model.mode import ABSENT
from geo_es.radio.stations import FetchState
from geo_es.readers.values.times import parse_utc


def days_for(case: Case) -> set[StationDay]:
    """Those nearby are asked only if no ionosonde that we count on sees the path."""
    time_s = _time_s(case)
    question = path_between(case.a, case.b), np.array([time_s]), case.height_km, case.max_gap_min, case.hops or 1
    in_view = needed_days(*question)
    is_seen = any(catalogue().station(code).is_counted_on(time_s) for code, _ in in_view)
    return in_view if is_seen else needed_days(*question, nearby=True)


def wants_readings(case: Case, path: PathResult) -> bool:
    """Say whether a fetch could add anything. It can until the ionosonde has published a sounding after that time."""
    if case.heard is None or case.foes_mhz or case.ftes_mhz or not (asked := {code for code, _ in days_for(case)}):
        return False
    if fetch_state(case) == FetchState.FAILED:
        return True
    hints = (each for each in path.readings() if any(is_same_site(each.ionosonde, code) for code in asked))
    used = path.deciding() or min(hints, key=lambda each: each.offset_km, default=None)
    series = (each for each in case.readings.series if used and each.code == used.ionosonde)
    time_s = _time_s(case)
    return not any(sounding.time_s >= time_s for each in series for sounding in each.soundings)


def fetch_state(case: Case) -> FetchState | None:
    """Return how the last fetch went, if there was one. "No data" is only for when every service said so."""
    states = {each.state for each in case.readings.fetches}
    return next((state for state in (FetchState.FAILED, FetchState.OK, FetchState.NO_DATA) if state in states), None)


def with_fetched(case: Case, fetched: Soundings) -> Case:
    """One fetch serves many cases, so its outcome is judged again for this one's ionosondes and time."""
    asked = {code for code, _ in days_for(case)}
    results = [_result_for(case, each, fetched) for each in fetched.fetches if each.ionosonde in asked]
    return _with(case, case.readings_among(fetched), results)


def with_loaded(case: Case, loaded: Soundings | None) -> Case:
    """Take the readings of the visitor's files, if any are for its time."""
    if not loaded:
        return case
    with_them = _with(case, case.readings_among(loaded), ())
    return with_them if with_them.path().readings() else case


def _with(case: Case, new: KeptReadings, results: Iterable[FetchResult]) -> Case:
    """A fetch that fails takes nothing away, and a value that was scaled again replaces the old one."""
    old = KeptReadings() if case.readings.is_made_up and new.series else case.readings
    series = {each.code: each for each in old.series}
    for each in new.series:
        soundings = (*series[each.code].soundings, *each.soundings) if each.code in series else each.soundings
        by_time = {sounding.time_s: sounding for sounding in soundings}
        series[each.code] = each._replace(soundings=tuple(by_time[time_s] for time_s in sorted(by_time)))
    credits, is_made_up = tuple(dict.fromkeys((*old.credits, *new.credits))), old.is_made_up or new.is_made_up
    return replace(case, readings=KeptReadings(tuple(series.values()), credits, is_made_up, tuple(results)))


def _result_for(case: Case, result: FetchResult, fetched: Soundings) -> FetchResult:
    its = fetched.table[fetched.rows_of(fetched.network.index[result.ionosonde])]
    its = its[np.abs(its.time_s - _time_s(case)) <= 60 * case.max_gap_min]
    if len(its):
        return FetchResult(*result[:2], FetchState.OK, "", True, bool((its.bound != ABSENT).any()))
    return FetchResult(*result[:2], FetchState.FAILED if result.cause else FetchState.NO_DATA, result.cause)


def _time_s(case: Case) -> float:
    moment = parse_utc(case.time_utc) if case.time_utc else None
    return moment.time_s if moment and moment.has_clock else np.nan
