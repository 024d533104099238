"""The ionogram for geo-es path --ionogram and --write-up."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from geo_es.analysis.cases.case import KeptIonogram
from geo_es.analysis.path.findings import gap_words
from geo_es.analysis.path.ionogram import evidence_station, is_same_site, may_see
from geo_es.analysis.path.result import PathResult, SavedIonogram
from geo_es.analysis.soundings.nearby import HINT_REACH_KM
from geo_es.analysis.soundings.needed import giro_code
from geo_es.analysis.soundings.outcome import FetchResult
from geo_es.analysis.views.archives import ionogram_links
from geo_es.analysis.views.network import catalogue
from geo_es.arrays import known
from geo_es.cli.inputs import named_sources
from geo_es.cli.output import writing
from geo_es.errors import InputError
from geo_es.radio.stations import FetchState, Ionosonde
from geo_es.radio.times import iso_utc, moment_text
from geo_es.readers.decoding.source import unpack
from geo_es.readers.decoding.text import text_head
from geo_es.readers.ionograms.sao import ScaledIonogram, read_sao_traces
from geo_es.readers.soundings.sao.text import looks_like_sao
from geo_es.services.atomic import replacing
from geo_es.services.giro.ionograms import IONOGRAM_CREDIT, fetch_picture, list_ionograms
from geo_es.services.web import ServiceFault

_SERVICE = "GIRO pictures"
_WITHIN_S = 3600


def fetch_ionogram(path: PathResult, file_name: str | None) -> tuple[PathResult, KeptIonogram | None, list[str]]:
    """Fetch GIRO's picture nearest the contact, and save it if a file is named.

    Return the path with the outcome added, the picture, and the lines that tell of it.
    """
    station, time_s = evidence_station(path), path.time_s()
    none = f"No ionogram was {'saved' if file_name else 'fetched'}"
    if station is None:
        return path, None, [f"{none}: no ionosonde was running within {HINT_REACH_KM:g} km of a reflection."]
    code = giro_code(station.code, time_s)
    if not code:
        lack = f"{none}: only GIRO's can be fetched, and we know of none there from {station.name}."
        return path, None, [lack, *_other_pages(station, time_s)]

    def with_outcome(state: FetchState, cause: str = "") -> PathResult:
        return replace(path, fetches=[*path.fetches, FetchResult(code, _SERVICE, state, cause).to_dict()])

    try:
        listed = list_ionograms(code, time_s, _WITHIN_S)
        nearest = min(listed, key=lambda each: abs(each.time_s - time_s), default=None)
        picture = fetch_picture(nearest) if nearest else b""
    except ServiceFault as fault:
        failure = f"{none}: the fetch for {station.name} failed ({fault})."
        return with_outcome(FetchState.FAILED, str(fault)), None, [failure, *_other_pages(station, time_s)]
    if nearest is None:
        lack = f"{none}: GIRO has none from {station.name} within an hour of the contact."
        return with_outcome(FetchState.NO_DATA), None, [lack, *_other_pages(station, time_s)]
    kept = KeptIonogram(picture, code, iso_utc(nearest.time_s), str(IONOGRAM_CREDIT))
    if not file_name:
        return with_outcome(FetchState.OK), kept, []
    with writing(file_name) as target, replacing(target) as file:
        file.write(picture)
    when = f"{moment_text(nearest.time_s)} UTC ({gap_words((nearest.time_s - time_s) / 60)})"
    hint = "" if may_see(path, station.code) else " It is nearby, not in view, so it is only a hint."
    path = replace(with_outcome(FetchState.OK), ionogram=SavedIonogram(code, kept.time_utc))
    return path, kept, [f"Saved {station.name}'s ionogram of {when} as {file_name}.{hint}", IONOGRAM_CREDIT]


def sao_ionogram(path: PathResult, file_names: list[str]) -> KeptIonogram | None:
    """Return the SAO record of the sounding that the path was judged by, or else of the nearest reading."""
    nearest = min(path.readings(), key=lambda each: (each.offset_km, abs(each.gap_min)), default=None)
    if not (wanted := path.deciding() or nearest):
        return None
    for record in _sao_records(file_names):
        code, values = record.reading.site.code, (iso_utc(record.reading.time_s), known(record.reading.foes_mhz))
        is_there = code not in catalogue().index or is_same_site(code, wanted.ionosonde)
        if is_there and values == (wanted.time_utc, wanted.foes_mhz):
            return KeptIonogram(record.text.encode(), wanted.ionosonde, wanted.time_utc)
    return None


def _sao_records(file_names: list[str]) -> Iterator[ScaledIonogram]:
    for source in named_sources([name for name in file_names if name != "-"]):  # a pipe cannot be read twice
        for file in unpack(source):
            with suppress(InputError):  # it was reported when the soundings were read
                if looks_like_sao(text_head(file)):
                    yield from read_sao_traces(file).ionograms


def _other_pages(station: Ionosonde, time_s: float) -> list[str]:
    return [
        f"Look at {service}: {url}" for service, url in ionogram_links(station, time_s).items() if service != "GIRO"
    ]
