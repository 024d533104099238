"""Fetches the readings that say which beacons of a plan are open."""

import time
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from geo_es.analysis.plan.now import OLDEST_READING_MIN
from geo_es.analysis.plan.result import PlannedBeacon, PlanResult
from geo_es.analysis.soundings.needed import StationDay, current_days
from geo_es.analysis.soundings.series import Soundings
from geo_es.earth.area import Areas
from geo_es.earth.locator import locator_areas
from geo_es.earth.paths import Paths
from geo_es.errors import InputError
from geo_es.radio.times import moment_text
from geo_es.records.skips import SkipList

if TYPE_CHECKING:
    from geo_es.analysis.soundings.fetching import Fetch


class Stage(NamedTuple):
    """Some ionosondes' days. With no `time_s`, the time is that of the asking."""

    wanted: set[StationDay]
    time_s: float | None


def latest_needed(plan: PlanResult, time_s: float | None) -> list[Stage]:
    """Return what to ask for: first for the watch list, and then for the other beacons."""
    if time_s is not None and time_s > time.time():
        raise InputError(f"{moment_text(time_s)} UTC has not come yet, so there are no readings to fetch")

    def days_for(beacons: list[PlannedBeacon]) -> set[StationDay]:
        paths = Paths.between(Areas.of([plan.home.area] * len(beacons)), locator_areas([b.locator for b in beacons]))
        return current_days(paths, time.time() if time_s is None else time_s, plan.height_km, OLDEST_READING_MIN)

    watched = days_for([beacon for _, beacon in plan.picks()])
    return [Stage(wanted, time_s) for wanted in (watched, days_for(plan.beacons) - watched) if wanted]


def fetch_latest(stage: Stage) -> "Fetch":
    from geo_es.analysis.soundings.fetching import Fetch  # slow to import, and most plans fetch nothing

    time_s = time.time() if stage.time_s is None else stage.time_s
    return Fetch(stage.wanted, controls=False, span_s=(time_s - 60 * OLDEST_READING_MIN, time_s), shares_recent=True)


def with_latest(loaded: Soundings | None, fetched: Sequence[Soundings]) -> Soundings:
    """Join what was fetched to what was loaded. Only the outcomes of these fetches are kept."""
    whole = Soundings.joined([*fetched, Soundings([], SkipList(), []) if loaded is None else loaded])
    return whole.with_fetches(each for part in fetched for each in part.fetches)
