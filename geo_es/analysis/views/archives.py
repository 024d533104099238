"""Where an ionosonde's ionograms and readings are published. None of these addresses has been opened from here."""

import math

from geo_es.messages import Note
from geo_es.radio.stations import Ionosonde
from geo_es.radio.times import iso_utc, moment_text

_PAGES = {
    "GIRO": "https://giro.uml.edu/ionoweb/",  # no address is known that opens it at a station or a day
    "BoM": "https://www.sws.bom.gov.au/HF_Systems/1/3",
    "NICT": "https://wdc.nict.go.jp/Ionosphere/index.html",
    "IRF": "https://www.irf.se/sv/observatorieverksamhet/jonosonder",
}
_NICT_FILES = "https://wdc.nict.go.jp/Ionosphere/archive/observation-history/"
_BOM_HOURLY_FILES = "https://downloads.sws.bom.gov.au/wdc/iondata/au/"
_BOM_SAO_FILES = "https://downloads.sws.bom.gov.au/wdc/wdc_ion_auto/"
_BOM_IONOGRAMS = "https://downloads.sws.bom.gov.au/wdc/wdc_ion_archive/"
_BOM_SAO_FROM = 2014
_CAMDEN, _CAMDEN_HOURLY_YEARS, _CAMDEN_FOLDER = "CN53L", range(1980, 1985), "cdn5d"
# GIRO's own list starts Perth, Niue and Norfolk Island long after they began.
_ON_GIRO_FROM = {"PE43K": 2015, "ND61R": 2015, "NI63_": 2015}
_JST_AHEAD_S = 9 * 3600


def services_with_readings(station: Ionosonde, year: int) -> list[str]:
    """Return the services that geo-es can ask, and that may have an ionosonde's readings for a year."""
    networks = station.network.split()
    services = ["NICT"] if "NICT" in networks else []
    if station.bom_folder and (year in _CAMDEN_HOURLY_YEARS if station.code == _CAMDEN else year <= _BOM_SAO_FROM):
        services.append("BoM")
    if "GIRO" in networks and not (services and year < _ON_GIRO_FROM.get(station.code, 0)):
        services.append("GIRO")
    return services


def ionogram_links(station: Ionosonde, time_s: float = math.nan) -> dict[str, str]:
    """Return a page of ionograms for each service that may have them, by its name, the likeliest first."""
    links = {network: _PAGES[network] for network in station.network.split()}
    if math.isnan(time_s):
        return dict(sorted(links.items(), key=lambda link: link[0] == "GIRO"))
    if "BoM" in links:
        links["BoM"] = _BOM_IONOGRAMS  # its other page has only the latest
    is_early = int(_year(time_s)) < _ON_GIRO_FROM.get(station.code, 0)
    giro_is_unlikely = is_early or "NICT" in links or station.code == _CAMDEN
    return dict(sorted(links.items(), key=lambda link: (link[0] == "GIRO") == giro_is_unlikely))


def ionogram_url(station: Ionosonde, time_s: float = math.nan) -> str | None:
    return next(iter(ionogram_links(station, time_s).values()), None)


def ionogram_local_time(station: Ionosonde, time_s: float) -> str:
    """Return a time as NICT's ionograms have it, '2025-06-15 15:00 JST'; nothing for those that keep UTC."""
    is_local = "NICT" in station.network.split() and not math.isnan(time_s)
    return f"{moment_text(time_s + _JST_AHEAD_S)} JST" if is_local else ""


def no_recent_data_warning(station: Ionosonde, time_s: float = math.nan) -> str:
    """Warn of an ionosonde with no public data since before a time, or today. Leave it out once a reading has come."""
    if station.is_counted_on(time_s):
        return ""
    return f"We know of no public data from {station.name} after {station.last_data}, so it may have no ionogram."


def download_advice(station: Ionosonde, time_s: float = math.nan) -> str:
    """Say which of its operator's files holds an ionosonde's readings; nothing if GIRO is the only source known."""
    networks, lead = station.network.split(), f"For {station.name}'s readings,"
    if "NICT" in networks:
        year = _year(time_s + _JST_AHEAD_S)
        automatic, manual = f"factor-auto-{station.code}-{year}", f"factor-manual-{station.code}-{year}H"
        return Note(f"{lead} download {automatic}.sjis.txt (or the hourly {manual}.sjis.txt) from", url=_NICT_FILES)
    if "BoM" in networks and station.bom_number:
        year, number = _year(time_s), station.bom_number
        if station.code == _CAMDEN and not (year.isdigit() and int(year) in _CAMDEN_HOURLY_YEARS):
            text = f"Camden's ionograms from 1991 on, as files for BoM's own viewer, are in folder {_CAMDEN_FOLDER} of"
            return Note(text, url=_BOM_IONOGRAMS)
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
