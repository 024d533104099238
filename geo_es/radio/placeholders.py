"""The positions that loggers write when they do not know one."""

import re
from functools import lru_cache

import numpy as np

from geo_es.arrays import Array
from geo_es.distinct import DictionaryColumn
from geo_es.earth.locator import is_locator, tidy_locator

# Made from a latitude and longitude of 0, 0, or of a pole.
_is_placeholder = re.compile(
    r"(?:JJ00|[A-R]A\d0|[A-R]R\d9)\w*|(?:IJ90XA|II99XX|JI09AX)\w*|-?0(?:\.0*)?, ?-?0(?:\.0*)?|-?90(?:\.0*)?,.*",
    re.IGNORECASE,
).fullmatch
_LATITUDES_WITH_NO_PLACEHOLDER = list(b"bcdefghklmnopq")


def is_placeholder(place: str) -> bool:
    return bool(_is_placeholder(place))


@lru_cache(maxsize=2**14)
def usable_locator(place: str) -> str:
    """Return a locator in its usual spelling, or nothing for a placeholder, RR73 or any other text."""
    return tidy_locator(place) if is_sent_locator(place) and not is_placeholder(place) else ""


def are_lacking(places: DictionaryColumn) -> Array:
    """Say which places tell nothing: blanks, placeholders and RR73.

    A locator among them lies at a pole or the equator, which its second letter shows, so few need a closer look.
    """
    texts = places.values
    second = texts.astype("U2").view(np.uint32)[1::2] | 0x20
    lacking = ~np.isin(second, _LATITUDES_WITH_NO_PLACEHOLDER)
    for at in np.flatnonzero(lacking).tolist():
        lacking[at] = not texts[at] or texts[at].upper() == "RR73" or is_placeholder(texts[at])
    return lacking[places.codes]


def is_sent_locator(word: str) -> bool:
    """RR73 has the shape of a locator, but on the air it is a sign-off."""
    return bool(is_locator(word)) and word.upper() != "RR73"
