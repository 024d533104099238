"""geo-es path --ionogram"""

from dataclasses import replace

from geo_es.analysis.path.findings import gap_words
from geo_es.analysis.path.ionogram import evidence_station
from geo_es.analysis.path.result import PathResult, SavedIonogram
from geo_es.analysis.soundings.nearby import HINT_REACH_KM
from geo_es.analysis.soundings.needed import giro_code
from geo_es.analysis.soundings.outcome import FetchResult
from geo_es.analysis.views.archives import ionogram_links
from geo_es.cli.output import writing
from geo_es.radio.stations import FetchState, Ionosonde
from geo_es.radio.times import iso_utc, moment_text
from geo_es.services.atomic import replacing
from geo_es.services.giro.ionograms import IONOGRAM_CREDIT, fetch_picture, list_ionograms
from geo_es.services.web import ServiceFault

_SERVICE = "GIRO pictures"
_WITHIN_S = 3600


def save_ionogram(path: PathResult, file_name: str) -> tuple[PathResult, list[str]]:
    """Write GIRO's picture nearest the contact. Return the path with the outcome added, and the lines that tell it."""
    station, time_s = evidence_station(path), path.time_s()
    if station is None:
        return path, [f"No ionogram was saved: no ionosonde was running within {HINT_REACH_KM:g} km of a reflection."]
    code = giro_code(station.code, time_s)
    if not code:
        lack = f"No ionogram was saved: only GIRO's can be fetched, and we know of none there from {station.name}."
        return path, [lack, *_other_pages(station, time_s)]

    def with_outcome(state: FetchState, cause: str = "") -> PathResult:
        return replace(path, fetches=[*path.fetches, FetchResult(code, _SERVICE, state, cause).to_dict()])

    try:
        listed = list_ionograms(code, time_s, _WITHIN_S)
        nearest = min(listed, key=lambda each: abs(each.time_s - time_s), default=None)
        picture = fetch_picture(nearest) if nearest else b""
    except ServiceFault as fault:
        failure = f"No ionogram was saved: the fetch for {station.name} failed ({fault})."
        return with_outcome(FetchState.FAILED, str(fault)), [failure, *_other_pages(station, time_s)]
    if nearest is None:
        lack = f"No ionogram was saved: GIRO has none from {station.name} within an hour of the contact."
        return with_outcome(FetchState.NO_DATA), [lack, *_other_pages(station, time_s)]
    with writing(file_name) as target, replacing(target) as file:
        file.write(picture)
    when = f"{moment_text(nearest.time_s)} UTC ({gap_words((nearest.time_s - time_s) / 60)})"
    sees = any(each.code == station.code and each.view != "out" for p in path.reflections for each in p.ionosondes)
    hint = "" if sees else " It is nearby, not in view, so it is only a hint."
    path = replace(with_outcome(FetchState.OK), ionogram=SavedIonogram(code, iso_utc(nearest.time_s)))
    return path, [f"Saved {station.name}'s ionogram of {when} as {file_name}.{hint}", IONOGRAM_CREDIT]


def _other_pages(station: Ionosonde, time_s: float) -> list[str]:
    return [
        f"Look at {service}: {url}" for service, url in ionogram_links(station, time_s).items() if service != "GIRO"
    ]
