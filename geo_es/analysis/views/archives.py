"""Where an ionosonde's ionograms and readings are published. None of these addresses has been opened from here."""

import math

from geo_es.messages import Note
from geo_es.radio.stations import Ionosonde
from geo_es.radio.times import iso_utc

_GIRO_DAY_PAGE = "https://lgdc.uml.edu/common/DIDBDayStationStatistic?ursiCode={}&year={}&month={}&day={}"
_GIRO_STATION_PAGE = "https://lgdc.uml.edu/common/DIDBYearListForStation?ursiCode={}"
_OPERATOR_PAGES = {
    "BoM": "https://www.sws.bom.gov.au/HF_Systems/1/3",
    "NICT": "https://wdc.nict.go.jp/Ionosphere/index.html",
    "IRF": "https://www.irf.se/sv/observatorieverksamhet/jonosonder",
}
_NICT_FILES = "https://wdc.nict.go.jp/Ionosphere/archive/observation-history/"
_BOM_HOURLY_FILES = "https://downloads.sws.bom.gov.au/wdc/iondata/au/"
_BOM_SAO_FILES = "https://downloads.sws.bom.gov.au/wdc/wdc_ion_auto/"
_BOM_SAO_FROM = 2014
_JST_AHEAD_S = 9 * 3600


def ionogram_url(station: Ionosonde, time_s: float = math.nan) -> str | None:
    """Return a page of ionograms: one for the day if there is one, and else the operator's."""
    networks = station.network.split()
    if "GIRO" in networks and not math.isnan(time_s):
        return _GIRO_DAY_PAGE.format(station.code, *map(int, iso_utc(time_s)[:10].split("-")))
    operators = [_OPERATOR_PAGES[network] for network in networks if network in _OPERATOR_PAGES]
    if operators:
        return operators[0]
    return _GIRO_STATION_PAGE.format(station.code) if networks else None


def download_advice(station: Ionosonde, time_s: float = math.nan) -> str:
    """Say which of its operator's files holds an ionosonde's readings; nothing if GIRO is the only source known."""
    networks, lead = station.network.split(), f"For {station.name}'s readings,"
    if "NICT" in networks:
        year = _year(time_s + _JST_AHEAD_S)
        automatic, manual = f"factor-auto-{station.code}-{year}", f"factor-manual-{station.code}-{year}H"
        return Note(f"{lead} download {automatic}.sjis.txt (or the hourly {manual}.sjis.txt) from", url=_NICT_FILES)
    if "BoM" in networks and station.bom_number:
        year, number = _year(time_s), station.bom_number
        hourly = f"{number}30.{year[-2:]}.gz (foEs) and {number}34.{year[-2:]}.gz (h'Es)"
        if year.isdigit() and int(year) < _BOM_SAO_FROM:
            return Note(f"{lead} download {hourly} from its folder in", url=_BOM_HOURLY_FILES)
        daily = f"{station.code}_{year}DDD.zip"
        return Note(f"{lead} download the day's zip of SAO files, {daily}, from its folder in", url=_BOM_SAO_FILES)
    if "GIRO" in networks:
        return ""
    page = ionogram_url(station)
    text = f"{station.name} is not on GIRO, and we know of no file of its readings"
    return Note(f"{text}; try", url=page) if page else f"{text}."


def _year(time_s: float) -> str:
    return "YYYY" if math.isnan(time_s) else iso_utc(time_s)[:4]
