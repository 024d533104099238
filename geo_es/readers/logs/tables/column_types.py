"""What a column holds, going by its cells. A heading can only hint at a field, or speak against one."""

import re
import unicodedata
from collections.abc import Callable
from typing import NamedTuple

from geo_es.earth.locator import is_locator
from geo_es.radio.callsigns import is_call, plain_zeros, split_call
from geo_es.radio.modes import names_a_mode
from geo_es.readers.batch import parsed_or
from geo_es.readers.tables.headings import TIME_SPELLINGS
from geo_es.readers.tables.table import Table
from geo_es.readers.values.dates import date_readings
from geo_es.readers.values.numbers import band_frequency_mhz, parse_frequency_mhz
from geo_es.readers.values.times import date_part

# Amateur bands from 160 m to 70 cm, with 11 m, television's Band I and both FM bands.
_BANDS_MHZ = (
    *((1.8, 2), (3.5, 4), (5.25, 5.45), (7, 7.3), (10.1, 10.15), (14, 14.35), (18.06, 18.17), (21, 21.45)),
    *((24.89, 24.99), (26.9, 29.7), (40, 41), (45, 108), (144, 148), (222, 225), (420, 450)),
)
_BARE_BANDS = frozenset(
    map(str, (160, 80, 60, 40, 30, 20, 17, 15, 12, 11, 10, 8, 6, 4, 2, 28, 50, 70, 144, 432, 7, 14, 18, 21, 24))
)
_SHARE_THAT_FITS, _SHARE_IF_HINTED = 0.75, 0.3
_is_blank = re.compile(r"""[-?."'〃]*|n/a""", re.IGNORECASE).fullmatch
# With one of these in its heading a column is no field of a contact, whatever its cells look like.
_is_never_used = re.compile(
    r"\bmid|mitte|medio|centre|center|refle|mult|muf|foes|margin|offset|drift|durat|dauer|ionosonde|qsl|manager|node"
).search
# These columns hold numbers or codes that could pass for a band, a frequency, a time or a propagation mode.
_is_something_else = re.compile(
    r"\b(?:km|mi|miles|db\w*|w|kw|az\w*|alt\w*|ant\w*|lat\w*|lon\w*|lng|rs|rst\w*|nr|no|id|pts|cq|itu|pi|dt|pol|sent)\b"
    r"|dist|qrb|qtf|bearing|height|elev|pwr|power|watt|erp|snr|report\b|serial|zone|point|speed|wpm|temp\b"
    r"|\bcont(?:inent)?\b|country|\bland\b|pays|state|dxcc|prefix|pfx|lang"
).search
_HINTS = {
    "band": r"\bb[a]?nd|\bbd\b|pasmo|wave|диап|波段|バンド",
    "freq": r"\bfr[eq]|hz|qrg|dial|частот|周波数|频率",
    "propagation": r"prop|^mode$|ausbr|прох|伝搬",
    "time": rf"\b(?:{'|'.join(sorted(TIME_SPELLINGS))}|cas|klo)\b|время|時刻|時間|时间",
}


class ColumnType(NamedTuple):
    """`kind` is a field, or "locator" or "call" for either end's. An uncertain type is reported, not used."""

    kind: str
    is_sure: bool
    is_hinted: bool


def column_type(table: Table, at: int) -> ColumnType | None:
    """Return what a column seems to hold, or None if it is nothing that a contact needs."""
    cells = [_plain(cell) for cell in table.column_values(at) if not _is_blank(cell)]
    heading = heading_words(table, at)
    if not cells:
        return None
    is_denied = bool(_is_never_used(heading))
    hinted = {kind for kind, hint in _HINTS.items() if re.search(hint, heading)}

    def holds(kind: str, fits: Callable[[str], object]) -> bool:
        least_share = _SHARE_IF_HINTED if kind in hinted else _SHARE_THAT_FITS
        return sum(bool(fits(cell)) for cell in cells) >= least_share * len(cells)

    def typed(kind: str, speaks_for_itself: bool = True) -> ColumnType:
        return ColumnType(kind, not is_denied and (speaks_for_itself or kind in hinted), kind in hinted)

    if 2 * sum(bool(is_locator(cell)) for cell in cells) > len(cells):
        return typed("locator")
    if holds("call", lambda cell: is_call(split_call(cell)[0].upper()) and not _is_clock(cell) and not _is_band(cell)):
        return typed("call")
    if is_denied or (_is_something_else(heading) and not hinted):
        return None
    distinct = {cell.upper() for cell in cells}
    if holds("date", _is_date):
        return typed("date")
    if holds("time", _is_clock) or ("time" in hinted and holds("time", _is_bare_clock)):
        return typed("time")
    if holds("band", _is_band):
        return typed("band", len(distinct) > 1 or not distinct <= _BARE_BANDS or distinct <= {"6", "50", "144"})
    if holds("freq", _is_number if "freq" in hinted else _is_frequency):
        return typed("freq")
    if all(map(_is_bare_clock, cells)) and any(len(cell) > 3 for cell in cells):
        # So are a year and many a distance, but only a time is written with a leading zero or beside its date.
        follows_date = table.columns.get("date") == at - 1
        found = typed("time", follows_date or any(re.match(r"0\d|.*[Zz]", cell) for cell in cells))
        return found if found.is_sure else None
    if holds("propagation", names_a_mode):
        # One code of two letters could as well be a country's or a continent's.
        return typed("propagation", len(distinct) > 1 or len(min(distinct)) > 2 or distinct == {"ES"})
    return (
        ColumnType("propagation", False, False) if any(len(cell) > 4 and names_a_mode(cell) for cell in cells) else None
    )


def _plain(cell: str) -> str:
    """pandas writes a column of whole numbers as 6.0 once it has a gap."""
    return re.sub(r"^(\d{1,4})\.0$", r"\1", plain_zeros(unicodedata.normalize("NFKC", cell[:80])))


def heading_words(table: Table, at: int) -> str:
    """Return a heading in small letters, without accents, and with one space between its words."""
    heading = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", table.header[at][:80]) if at < len(table.header) else ""
    unaccented = "".join(
        unicodedata.normalize("NFD", letter)[0] if letter < "\u0250" else letter for letter in heading.casefold()
    )
    return re.sub(r"[\W_]+", " ", unaccented)


def _is_date(cell: str) -> bool:
    if re.fullmatch(r"1\d{9}(?:\d{3}|\.\d+)?", cell):
        return True  # seconds since 1970
    day = date_part(cell)
    is_spelt_out = not day.isdecimal() or day.startswith(("19", "20")) * len(day) == len("YYYYMMDD")
    return is_spelt_out and not _is_frequency(cell) and bool(date_readings(day))


_is_clock = re.compile(r"\d\d?[:h]\d\d.*", re.IGNORECASE).fullmatch
_is_bare_clock = re.compile(r"(?:[01]?\d|2[0-3])\.?[0-5]\d(?:\.?[0-5]\d)?[Zz]?").fullmatch
_is_number = re.compile(r"\d[\d.,]* ?(?:[kmg]?hz)?", re.IGNORECASE).fullmatch


def _is_band(cell: str) -> bool:
    if cell in _BARE_BANDS or cell.upper() in ("70CM", "23CM"):
        return True
    return bool(re.match(r"\d{1,3} ?[^\d\s.,]", cell)) and _is_in_a_band(parsed_or(0.0, band_frequency_mhz, cell))


def _is_frequency(cell: str) -> bool:
    """A whole number under 7,000 is likelier a distance, a bearing or a report."""
    is_small = cell.isdecimal() and int(cell) < 7000
    return bool(_is_number(cell)) and not is_small and _is_in_a_band(parsed_or(0.0, parse_frequency_mhz, cell))


def _is_in_a_band(freq_mhz: float) -> bool:
    return any(low_mhz <= freq_mhz <= high_mhz for low_mhz, high_mhz in _BANDS_MHZ)
