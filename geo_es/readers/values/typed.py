"""Frequencies and bands as people type them: in every spelling that a file may use."""

import unicodedata

from geo_es.errors import InputError, quote
from geo_es.model.bands import ALL, BANDS, VHF, Band
from geo_es.model.limits import FREQUENCY
from geo_es.readers.batch import parsed_or
from geo_es.readers.values.numbers import band_frequency_mhz, parse_frequency_mhz

_BAND_CHOICES = {**BANDS, VHF.name: VHF, ALL.name: ALL}


def typed_frequency_mhz(value: float | str) -> float:
    """A number is in MHz. Text may be in kHz or Hz, or may name a band: "6" is 6 MHz, and "6m" is 50 MHz."""
    if not isinstance(value, str):
        return FREQUENCY.check(value)
    text = unicodedata.normalize("NFKC", value).strip()
    for read in (parse_frequency_mhz, band_frequency_mhz):
        try:
            return FREQUENCY.check(read(text))
        except InputError:
            continue
    return FREQUENCY.check(value)


def band_meant(text: str) -> Band | None:
    """Return the band whose wavelength a bare number is: who types 6 is likelier to mean 6 m than 6 MHz."""
    return BANDS.get(f"{text.strip()}m")


def optional_frequency_mhz(value: float | str | None) -> float | None:
    return None if value is None else typed_frequency_mhz(value)


def select_band(name: str) -> Band:
    """Take a band by its name, its wavelength, or a frequency in it."""
    text = unicodedata.normalize("NFKC", str(name)).replace(" ", "").lower()
    if text in _BAND_CHOICES:
        return _BAND_CHOICES[text]
    freq_mhz = parsed_or(0.0, band_frequency_mhz, text)
    is_wavelength = text[-1:].isalpha() and not text.endswith("hz")
    for band in BANDS.values():
        if freq_mhz == band.low_mhz or (band.holds(freq_mhz) and not is_wavelength):
            return band
    raise InputError(f"unknown band {quote(name)}; choose from {', '.join(_BAND_CHOICES)}")
