"""Sets what a listener's files say against ionosonde readings, as arrays."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from geo_es.analysis.plan.heard import Reception
from geo_es.analysis.plan.kinds import listening_kind, own_conclusion
from geo_es.analysis.plan.result import PlanResult
from geo_es.analysis.soundings.conclusions import CONCLUSIONS, conclude_matches
from geo_es.analysis.soundings.matching import match_soundings, mufs_mhz
from geo_es.analysis.soundings.needed import StationDay, needed_days
from geo_es.analysis.soundings.series import Soundings
from geo_es.analysis.views.archives import ionogram_url
from geo_es.arrays import Array, known
from geo_es.earth.area import Areas
from geo_es.earth.locator import locator_areas
from geo_es.earth.paths import Paths
from geo_es.model.limits import DEFAULT_MAX_GAP_MIN
from geo_es.model.mode import BOUND_NAMES


def judged(plan: PlanResult, listened: Sequence[Reception], soundings: Soundings | None) -> list[Reception]:
    """Give its conclusion to each that has a reading in view."""
    found = list(listened)
    if not (soundings and found):
        return found
    paths, time_s = _paths_and_times(plan, found)
    freq_mhz = np.array([each.freq_mhz for each in found])
    matches = match_soundings(paths, time_s, freq_mhz, soundings, plan.height_km, DEFAULT_MAX_GAP_MIN)
    (deciding, hops_sounded), places = matches.deciding(), conclude_matches(matches, soundings, DEFAULT_MAX_GAP_MIN)
    point, sounding = deciding.seen.point, deciding.sounding
    needed_mhz = deciding.freq_mhz / mufs_mhz(deciding.hop_km, point.height_km, 1.0)[0]
    columns = point.path, places, hops_sounded == point.hops, sounding.station, sounding.foes_mhz, sounding.bound
    for row, place, is_whole, at, foes_mhz, bound, its_need_mhz in zip(
        *(column.tolist() for column in (*columns, needed_mhz)), strict=True
    ):
        each, station = found[row], soundings.network.stations[at]
        found[row] = replace(
            each,
            ionosonde=station.code,
            ionosonde_name=station.name,
            ionogram_url=ionogram_url(station, time_s[row]),
            kind=listening_kind(CONCLUSIONS[place], each.heard, is_whole),
            conclusion=own_conclusion(CONCLUSIONS[place], each.heard),
            foes_mhz=known(foes_mhz),
            foes_bound=BOUND_NAMES[bound],
            required_foes_mhz=known(its_need_mhz),
        )
    return found


def days_lacking(plan: PlanResult) -> set[StationDay]:
    """Return what to fetch for those in the plan's files that have no conclusion."""
    lacking = [each for each in plan.listened() if not each.conclusion]
    return needed_days(*_paths_and_times(plan, lacking), plan.height_km, DEFAULT_MAX_GAP_MIN) if lacking else set()


def _paths_and_times(plan: PlanResult, listened: Sequence[Reception]) -> tuple[Paths, Array]:
    """A time is NaN if the record gave only the day."""
    home, locators = plan.home, {(beacon.callsign, beacon.freq_mhz): beacon.locator for beacon in plan.beacons}
    at_home = np.flatnonzero([each.heard_at == home.text for each in listened])
    here = locator_areas([each.heard_at for each in listened]).with_rows(at_home, Areas.of([home.area] * len(at_home)))
    there = locator_areas([locators[each.callsign, each.freq_mhz] for each in listened])
    times = np.array([each.time_utc.removesuffix("Z") for each in listened], dtype="datetime64[s]")
    return Paths.between(here, there), np.where(
        ["T" in each.time_utc for each in listened], times.astype(float), np.nan
    )
