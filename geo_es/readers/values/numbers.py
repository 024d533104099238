"""Numbers and frequencies as files spell them."""

import math
import re
from functools import lru_cache

from geo_es.errors import quote
from geo_es.model.bands import BANDS
from geo_es.readers.batch import BadRecord

# With no unit given, a frequency this large is taken to be in kHz.
KHZ_FROM = 1500
PER_MHZ = {"hz": 1e6, "khz": 1e3, "mhz": 1.0, "ghz": 1e-3, "g": 1e-3}
_WITH_UNIT = re.compile(r"(.*[\d.])\s*([kmg]?hz|g)")
_WAVELENGTH = re.compile(
    r"(\d{1,4}(?:[.,]\d+)?)[ -]?(m|cm|mm|mtrs?|mts|m[eè]t(?:er|re|ro)s?|metri|м|米)\.?(?:[ -]?band)?"
)
_SPACERS = re.compile(r"[\s'’]")
_METRES_UNSAID = ("160", "80", "60", "40", "30", "20", "17", "15", "12", "11", "10", "8", "6", "5", "4", "2")
# Wavelength alone would put 12 m at 25 MHz, inside the range that is kept.
_HF_BANDS_MHZ = {160: 1.8, 80: 3.5, 60: 5.3, 40: 7.0, 30: 10.1, 20: 14.0, 17: 18.068, 15: 21.0, 12: 24.89}
# How far outside its band a frequency may be and still be believed: 11 m is often logged as 10 m.
_BAND_SLACK, _UNLISTED_BAND_SLACK = 0.05, 0.3
_LIGHT_M_MHZ = 299.792458


def parse_number(text: str, what: str) -> float:
    """Read a finite number, with a decimal point or comma and any grouping of thousands."""
    try:
        number = float(text)
    except ValueError:
        digits = _SPACERS.sub("", text).replace("−", "-")
        mark = max(".,", key=digits.rfind)
        grouping = ".," if digits.count(mark) > 1 else ".,".replace(mark, "")
        try:
            number = float(re.sub(rf"[{grouping}](?=\d{{3}}(?!\d))", "", digits).replace(",", "."))
        except ValueError:
            number = math.nan
    if not math.isfinite(number) or "_" in text:
        raise BadRecord(f"{what} {quote(text)} is not a number")
    return number


def parse_frequency_mhz(text: str, unit: str = "") -> float:
    """Read a frequency in the unit that it names, else in `unit`, else in the one that its size implies."""
    match = _WITH_UNIT.fullmatch(text.lower()) if text[-1:].isalpha() else None
    if match:
        text, unit = match.groups()
    number = parse_number(text, "frequency")
    if number < 0:
        raise BadRecord(f"frequency {quote(text)} is negative")
    if unit == "khz" and re.fullmatch(r"\d{2,3}[.,]\d{3}", text):
        return number  # 50,313 kHz: the mark groups thousands
    return number / PER_MHZ[unit or ("hz" if number >= 1e6 else "khz" if number >= KHZ_FROM else "mhz")]


@lru_cache(maxsize=256)
def band_frequency_mhz(text: str) -> float:
    """Return a frequency that stands for a band written as '6m', '50', '145 MHz' or '1,3 GHz'."""
    name = text.strip().lower()
    if name.removesuffix(".0") in _METRES_UNSAID:
        name += "m"
    if wavelength := _WAVELENGTH.fullmatch(name):
        number, unit = wavelength[1].replace(",", "."), wavelength[2]
        metres = float(number) * {"cm": 0.01, "mm": 0.001}.get(unit, 1)
        if band := BANDS.get(f"{metres:g}m"):
            return float(band.low_mhz)
        if metres:
            return _HF_BANDS_MHZ.get(round(metres)) or float(f"{_LIGHT_M_MHZ / metres:.3g}")
    if band := BANDS.get(name):
        return float(band.low_mhz)
    try:
        return parse_frequency_mhz(name)
    except BadRecord:
        raise BadRecord(f"band {quote(text)} is not known") from None


@lru_cache(maxsize=256)
def band_span_mhz(text: str) -> tuple[float, float]:
    """Return the least and greatest frequency that can be taken for a band's."""
    mhz = band_frequency_mhz(text)
    for band in BANDS.values():
        if band.low_mhz == mhz:
            return (1 - _BAND_SLACK) * band.low_mhz, (1 + _BAND_SLACK) * band.high_mhz
    slack = 3 * _BAND_SLACK if mhz < 25 else _UNLISTED_BAND_SLACK
    return (1 - slack) * mhz, min((1 + slack) * mhz, 25 if mhz < 25 else math.inf)


def frequency_in_band(freq_mhz: float, band: str) -> tuple[float, bool]:
    """Settle a frequency against its band, and say whether the band had to overrule it.

    The band shows when a frequency is in kHz or Hz. Behind a transverter the frequency is only the radio's dial.
    """
    low_mhz, high_mhz = band_span_mhz(band)
    for mhz in (freq_mhz, freq_mhz / 1e3, freq_mhz / 1e6, freq_mhz * 1e3):
        if low_mhz <= mhz <= high_mhz:
            return mhz, False
    return band_frequency_mhz(band), freq_mhz > 0
