"""One small question for each service, past the cache, about data that it is known to have had."""

from collections.abc import Callable, Iterator
from datetime import date
from functools import partial
from typing import NamedTuple

from geo_es.radio.stations import FetchState
from geo_es.readers.stations import ionosondes
from geo_es.services.giro.client import DayRange, GiroClient, has_rows
from geo_es.services.giro.ionograms import ask_for_list, ask_for_picture
from geo_es.services.web import ServiceFault, WebService
from geo_es.services.yearly_files import BomFiles, NictFiles, YearlyFiles

_WALLOPS_DAY = DayRange("WP937", date(2024, 5, 11), date(2024, 5, 11))
_LONGEST_WAIT_S = 10


class Probe(NamedTuple):
    service: str
    asked_for: str
    host: str
    state: FetchState
    cause: str | None


def probe_services() -> Iterator[Probe]:
    giro, nict, bom = GiroClient(), NictFiles(), BomFiles()
    yield _probe(giro.service, "readings", partial(_giro_has_readings, giro))
    yield _probe(giro.service, "ionograms", _giro_has_picture)
    yield _probe(nict.service, "readings", partial(_has_file, nict, "TO536", 2024))
    yield _probe(bom.service, "readings", partial(_has_file, bom, "TV51R", 2010))


def _probe(service: WebService, asked_for: str, has_data: Callable[[], bool]) -> Probe:
    try:
        return Probe(service.name, asked_for, service.host, FetchState.OK if has_data() else FetchState.NO_DATA, None)
    except ServiceFault as fault:
        return Probe(service.name, asked_for, service.host, FetchState.FAILED, str(fault))


def _giro_has_readings(giro: GiroClient) -> bool:
    reply = giro.fetch(_WALLOPS_DAY, _wait_briefly)
    if reply.is_cut_short:
        raise giro.service.cut_short()
    return any(map(has_rows, reply.days.values()))


def _giro_has_picture() -> bool:
    listed = ask_for_list(*_WALLOPS_DAY, _wait_briefly)
    return bool(listed and ask_for_picture(min(listed), _wait_briefly))


def _has_file(files: YearlyFiles, code: str, year: int) -> bool:
    station = next(station for station in ionosondes() if station.code == code)
    name = files.file_names(station, year)[0]
    return bool(files.download(name, _wait_briefly, only_start=isinstance(files, NictFiles)))  # NICT's is 9 MB


def _wait_briefly(left_s: float) -> None:
    if left_s > _LONGEST_WAIT_S:
        raise ServiceFault("it is turning requests away; try again later")
