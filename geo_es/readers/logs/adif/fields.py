"""Turns the fields of an ADIF record, from ADI or ADX, into a Record."""

import math
import re
from collections.abc import Mapping
from functools import lru_cache

from geo_es.earth.area import Area
from geo_es.earth.coordinates import format_coordinates
from geo_es.earth.geodesic import wrap_deg
from geo_es.earth.locator import boundary_area, locator_area
from geo_es.radio.placeholders import is_placeholder, is_sent_locator
from geo_es.readers.batch import BadRecord, parsed_or
from geo_es.readers.logs.record import Record, contact_duration_s
from geo_es.readers.values.numbers import KHZ_FROM, frequency_in_band, parse_frequency_mhz
from geo_es.readers.values.reports import db_report
from geo_es.readers.values.times import parse_moment

_THEIR_PLACE = ("GRIDSQUARE", "GRIDSQUARE_EXT", "VUCC_GRIDS", "LAT", "LON")
_OWN_PLACE = tuple(f"MY_{name}" for name in _THEIR_PLACE)
_THEIR_EXCHANGE, _OWN_EXCHANGE = ("SRX_STRING", "EXCH_RECV", "EXCH_RCVD", "SRX"), ("STX_STRING", "EXCH_SENT", "STX")
PLAIN_FIELDS = frozenset(
    (
        "CALL",
        "STATION_CALLSIGN",
        "OPERATOR",
        "QSO_DATE",
        "TIME_ON",
        "QSO_DATE_OFF",
        "TIME_OFF",
        "RST_SENT",
        "FREQ",
        "BAND",
        "PROP_MODE",
        "MODE",
        "SUBMODE",
        "GRIDSQUARE",
        "MY_GRIDSQUARE",
    )
)
USED_FIELDS = PLAIN_FIELDS.union(
    _THEIR_PLACE,
    _OWN_PLACE,
    _THEIR_EXCHANGE,
    _OWN_EXCHANGE,
    ["SAT_NAME", "FREQ_RX", "BAND_RX", "ANT_PATH", "QSO_COMPLETE", "SWL", "APP_PSKREP_SNR"],
)
PLACEHOLDER = "JJ00aa"

_ANGLE = re.compile(r"([NSEW]) ?(\d{1,3}) (\d\d?(?:[.,]\d+)?)|-?\d{1,3}\.\d+")
# Loggers round LAT and LON to a thousandth of a minute, or to a few decimals of a degree.
_ROUNDING_DEG = 0.001
_CROSSBAND = 1.1


def adif_record(number: int, fields: Mapping[str, str]) -> Record:
    get, exchanged = fields.get, ""
    if PLAIN_FIELDS.issuperset(fields):
        own, theirs = get("MY_GRIDSQUARE", ""), get("GRIDSQUARE", "")
    else:
        own, theirs = (_best_place(*[get(name, "") for name in names]) for names in (_OWN_PLACE, _THEIR_PLACE))
        exchanged = _locator_exchanged(theirs, fields, _THEIR_EXCHANGE)
        own, theirs = _locator_exchanged(own, fields, _OWN_EXCHANGE) or own, exchanged or theirs
    is_listeners = get("SWL", "").upper() in ("Y", "1")
    if get("ANT_PATH", "").upper() == "L":
        raise BadRecord("the contact was by the long path")
    # PSK Reporter marks every listener's report NIL, meaning only that no contact followed.
    if get("QSO_COMPLETE", "").upper() == "NIL" and not is_listeners:
        raise BadRecord("the record says that nothing was heard (NIL)")
    freq_mhz, band_won = frequency_mhz(get("FREQ", ""), get("BAND", ""))
    # The higher side of a crossband contact is the one that tests the layer.
    received_mhz, _ = parsed_or((math.nan, False), frequency_mhz, get("FREQ_RX", ""), get("BAND_RX", ""))
    freq_mhz = received_mhz if received_mhz > _CROSSBAND * freq_mhz else freq_mhz
    date_on, date_off = get("QSO_DATE", ""), get("QSO_DATE_OFF", "")
    start = parse_moment(date_on or date_off, get("TIME_ON", ""))
    end = parsed_or(start, parse_moment, date_off or date_on, get("TIME_OFF", ""))
    return Record(
        number,
        *(end if end.has_clock and not start.has_clock else start),
        get("STATION_CALLSIGN") or get("OPERATOR", ""),
        get("CALL", ""),
        own,
        theirs,
        freq_mhz,
        get("PROP_MODE") or ("SAT" if get("SAT_NAME") else ""),
        get("SUBMODE") or get("MODE", ""),
        band_won=band_won,
        exchanged=bool(exchanged),
        report=get("RST_SENT") or db_report(get("APP_PSKREP_SNR", "")),
        duration_s=float(contact_duration_s(start.time_s, end.time_s)) if start.has_clock and end.has_clock else 0.0,
        operator=get("OPERATOR", ""),
        heard=is_listeners,
    )


def _locator_exchanged(place: str, fields: Mapping[str, str], names: tuple[str, ...]) -> str:
    """Return the locator in a contest's exchange, such as "59 001 KM18", if the record has no other."""
    if place and not is_placeholder(place):
        return ""
    words = (word for name in names if name in fields for word in re.findall(r"[A-Za-z]\w+", fields[name]))
    return next(filter(is_sent_locator, words), "")


def frequency_mhz(freq: str, band: str) -> tuple[float, bool]:
    """Return the frequency, and whether BAND had to overrule FREQ. Some loggers write kHz or Hz."""
    if not band:
        freq_mhz = parse_frequency_mhz(freq, "mhz") if freq else math.nan
    else:
        freq_mhz = parsed_or(math.nan, parse_frequency_mhz, freq, "mhz")
        try:
            return frequency_in_band(freq_mhz, band)
        except BadRecord:
            if not freq_mhz > 0:
                raise
    return (parse_frequency_mhz(freq) if freq_mhz >= KHZ_FROM else freq_mhz), False


@lru_cache(maxsize=4096)
def _best_place(locator: str, extension: str, vucc: str, lat: str, lon: str) -> str:
    """Return whichever of the fields says most about where the station was."""
    place = locator + extension if len(locator) == 8 and is_sent_locator(locator + extension) else locator
    has_square = is_sent_locator(place)
    edge = boundary_area(vucc) if vucc and (not has_square or len(place) <= len(vucc.split(",")[0])) else None
    if edge:
        place = vucc.replace(" ", "")
    elif not place:
        place = vucc
    lat_deg, lon_deg = _angle_deg(lat), _angle_deg(lon)
    if not (abs(lat_deg) <= 90 and abs(lon_deg) <= 180):
        return place
    if lat_deg == lon_deg == 0:
        # Loggers write 0, 0 for a position that they do not know, and some then make a locator from it.
        return PLACEHOLDER if place[:4].upper() in ("IJ90", "II99", "JI09") else place
    if edge or (has_square and not _narrows(locator_area(place), lat_deg, lon_deg)):
        return place
    return format_coordinates(lat_deg, lon_deg)


def _narrows(square: Area, lat_deg: float, lon_deg: float) -> bool:
    """Say whether a point lies in a square, and is more than its centre or corner worked out again."""
    north_deg, east_deg = abs(lat_deg - square.lat_deg), abs(wrap_deg(lon_deg - square.lon_deg))
    to_edge_deg = (square.half_lat_deg - north_deg, square.half_lon_deg - east_deg)
    return min(to_edge_deg) >= 0 and min(max(north_deg, east_deg), max(to_edge_deg)) > _ROUNDING_DEG


def _angle_deg(text: str) -> float:
    match = _ANGLE.fullmatch(text.upper())
    if not match:
        return math.nan
    if not match[1]:
        return float(text)
    return (int(match[2]) + float(match[3].replace(",", ".")) / 60) * (-1 if match[1] in "SW" else 1)
