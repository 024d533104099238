"""Maidenhead locators of 4 to 12 characters."""

import re
from collections.abc import Sequence
from math import prod

import numpy as np

from geo_es.arrays import Array, Numbers
from geo_es.distinct import DictionaryColumn, distinct_rows
from geo_es.earth.area import Area, Areas
from geo_es.earth.geodesic import wrap_deg
from geo_es.errors import InputError, quote

# For each pair of characters: its first symbol, and how many symbols it has.
_PAIRS = (("A", 18), ("0", 10), ("a", 24), ("0", 10), ("a", 24), ("0", 10))
_LONGEST = 2 * len(_PAIRS)

LOCATOR_PATTERN = r"[A-R]{2}[0-9]{2}(?:[A-X]{2}(?:[0-9]{2}(?:[A-X]{2}(?:[0-9]{2})?)?)?)?"
is_locator = re.compile(LOCATOR_PATTERN, re.IGNORECASE | re.ASCII).fullmatch


def locator_areas(locators: Sequence[str] | Array) -> Areas:
    """Return each locator's square, or NaN for what is not a locator.

    The texts are viewed as a grid of character codes. Each pair of characters is one more digit of the square's
    column and row, in that pair's base; a locator that has ended takes base 1, which changes nothing.
    """
    # One spare character, so that a text too long to be a locator is still too long once cut.
    texts = np.asarray(locators, dtype=f"U{_LONGEST + 1}", order="C")
    length = np.strings.str_len(texts)
    codes = texts.view(np.uint32).reshape(len(texts), _LONGEST + 1)
    valid = (length >= 4) & (length % 2 == 0)
    cell = np.zeros((2, len(texts)))
    cells = np.ones(len(texts))
    for pair, (first, count) in enumerate(_PAIRS[: length.max(initial=0) // 2]):
        present = length > 2 * pair
        symbols = codes[:, 2 * pair : 2 * pair + 2].T.copy()
        # Symbols below the first wrap round to huge values, so one comparison checks the range.
        value = symbols - ord("0") if first == "0" else (symbols | 0x20) - ord("a")
        valid &= ~present | ((value[0] < count) & (value[1] < count))
        base = np.where(present, count, 1)
        cell = cell * base + value * present
        cells *= base
    half_lat_deg = np.where(valid, 90 / cells, np.nan)
    east, north = 2 * cell + 1
    return Areas(north * half_lat_deg - 90, east * 2 * half_lat_deg - 180, half_lat_deg, 2 * half_lat_deg)


def locator_area(locator: str) -> Area:
    if not is_locator(locator):
        raise InputError(f"{quote(locator)} is not a locator: {locator_fault(locator)}")
    return locator_areas([locator]).area(0)


def locator_fault(text: str) -> str:
    """Say why a text is not a locator."""
    if not 4 <= len(text) <= _LONGEST or len(text) % 2:
        return f"a locator has 4, 6, 8, 10 or 12 characters, not {len(text)}"
    for place, symbol in enumerate(text):
        first, count = _PAIRS[place // 2]
        allowed = [chr(ord(first.upper()) + step) for step in range(count)]
        if not symbol.isascii() or symbol.upper() not in allowed:
            return f"character {place + 1} must be {allowed[0]} to {allowed[-1]}"
    return ""


def boundary_area(text: str) -> Area | None:
    """Return the edge or corner shared by two or four locators, such as 'EN34,EN35'; else None."""
    names = {name.strip().upper() for name in text.split(",")}
    if len(names) not in (2, 4) or len(set(map(len, names))) != 1 or not all(map(is_locator, names)):
        return None
    squares = locator_areas(sorted(names))
    first = squares.area(0)
    east_deg = wrap_deg(squares.lon_deg - first.lon_deg)
    rows = 1 + round(np.ptp(squares.lat_deg) / (2 * first.half_lat_deg))
    columns = 1 + round(np.ptp(east_deg) / (2 * first.half_lon_deg))
    if rows * columns != len(names) or max(rows, columns) > 2:
        return None
    return Area(
        float(squares.lat_deg.mean()),
        float(wrap_deg(first.lon_deg + east_deg.mean())),
        first.half_lat_deg if rows == 1 else 0.0,
        first.half_lon_deg if columns == 1 else 0.0,
    )


def locators_at(lat_deg: Numbers, lon_deg: Numbers, length: int = 6) -> Array:
    """Return the locators that hold these points. The north pole is in the top row, and 180° is -180°."""
    pairs = _PAIRS[: length // 2]
    cells = prod(count for _, count in pairs)
    # The nudge keeps a point on a boundary from dropping into the square below through rounding.
    east = np.floor((np.atleast_1d(lon_deg) + 180) / 360 * cells + 1e-8).astype(np.int64) % cells
    north = np.floor((np.atleast_1d(lat_deg) + 90) / 180 * cells + 1e-8).astype(np.int64).clip(0, cells - 1)
    codes = np.empty((len(east), length), dtype=np.uint32)
    for pair, (first, count) in enumerate(pairs):
        cells //= count
        codes[:, 2 * pair] = ord(first) + east // cells % count
        codes[:, 2 * pair + 1] = ord(first) + north // cells % count
    return codes.view(f"U{length}").ravel()


def locator_at(lat_deg: float, lon_deg: float, length: int = 6) -> str:
    return str(locators_at(lat_deg, lon_deg, length)[0])


def tidy_locator(locator: str) -> str:
    """Return the usual spelling, as in IO91wm."""
    return locator[:2].upper() + locator[2:].lower()


def area_locators(areas: Areas) -> DictionaryColumn:
    """Return each square's own locator, and six characters for a point or an edge. NaN gives a blank."""
    example, which = distinct_rows(*vars(areas).values())
    areas = areas[example]
    longest = locators_at(np.nan_to_num(areas.lat_deg), np.nan_to_num(areas.lon_deg), 12)
    is_square = (areas.half_lat_deg > 0) & (areas.half_lon_deg > 0)
    length = np.where(is_square, 12 - 2 * np.searchsorted([2e-5, 2e-4, 5e-3, 0.1], areas.half_lat_deg), 6)
    length[np.isnan(areas.lat_deg)] = 0
    codes = longest.view(np.uint32).reshape(-1, 12) * (np.arange(12) < length[:, None])
    return DictionaryColumn(codes.view("U12").ravel().astype(object), which)
