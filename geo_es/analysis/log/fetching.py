"""The soundings that a log needs."""

from collections.abc import Iterable

from geo_es.analysis.log.result import LogResult
from geo_es.analysis.soundings.fetching import Fetch
from geo_es.analysis.soundings.needed import StationDay, needed_days


def fetch_for_logs(logs: Iterable[LogResult], max_gap_min: float, *, nearby: bool = False) -> Fetch:
    """With `nearby`, also ask the nearest few ionosondes that do not see a contact's reflection point."""
    wanted: set[StationDay] = set()
    for log in logs:
        reports = log.table.report[~log.table.too_short]
        wanted |= needed_days(reports.paths, reports.instant_s, log.height_km, max_gap_min, nearby=nearby)
    return Fetch(wanted, controls=True)
