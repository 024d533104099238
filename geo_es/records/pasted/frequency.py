"""The frequency or band that a sentence names."""

import math
import re

from geo_es.errors import quote
from geo_es.model.bands import has_band
from geo_es.readers.batch import BadRecord, parsed_or
from geo_es.readers.values.numbers import band_frequency_mhz, band_span_mhz, parse_frequency_mhz
from geo_es.records.pasted.when import is_clock
from geo_es.records.pasted.words import Kind, Word, is_bare_band

_BANDS_IN_WORDS = {"six": "6m", "magic band": "6m", "two": "2m", "four": "4m", "ten": "10m"}
# Further apart than a dial and a signal, or two channels of one band, they are two reports.
_SAME_WITHIN = 0.02


def find_frequency(words: list[Word]) -> tuple[float, bool]:
    """Return MHz, or NaN, and whether only a band is named. Raise BadRecord if there are two that differ."""
    exact: dict[str, float] = {}
    bands: dict[str, str] = {}
    for at, (kind, text, _) in enumerate(words):
        if kind == Kind.FREQUENCY:
            exact[text] = parse_frequency_mhz(re.sub("mc|мгц", "mhz", text.lower()))
        elif kind == Kind.BAND or is_bare_band(words, at):
            bands[text] = _BANDS_IN_WORDS.get(text.lower(), text)
        elif kind == Kind.NUMBER and not is_clock(words, at) and (mhz := _bare_frequency_mhz(text)):
            exact[text] = mhz
    values = [*exact.values(), *map(band_frequency_mhz, bands.values())]
    if not values:
        return math.nan, False
    spans = [band_span_mhz(band) for band in bands.values()]
    is_outside = any(not low <= values[0] <= high for low, high in spans)
    if is_outside or any(abs(mhz - values[0]) > _SAME_WITHIN * mhz for mhz in exact.values()):
        raise BadRecord(f"the report has more than one band: {' and '.join(map(quote, [*exact, *bands][:3]))}")
    return next((mhz for mhz in exact.values() if mhz % 1), values[0]), not exact


def _bare_frequency_mhz(text: str) -> float:
    """A number with no unit must lie in a band that Es carries, or be written as a dial shows it."""
    if text.isdecimal() and len(text) < 5:
        return 0
    mhz = parsed_or(0.0, parse_frequency_mhz, text)
    is_dial = re.fullmatch(r"\d{1,4}\.\d{3,6}|\d{4,7}\.\d", text) and mhz > 1.8
    return mhz if has_band(mhz) or is_dial else 0
