"""Latitude and longitude as people type them."""

import re

from geo_es.earth.area import Area
from geo_es.errors import InputError, quote

_SAME_MEANING = str.maketrans(
    {"−": "-", "–": "-", "º": "°", "\u02da": "°", "′": "'", "’": "'", "″": '"', "”": '"', "(": " ", ")": " "}
)
_NUMBER = r"(?:\d+(?:[.,]\d*)?|\.\d+)"
_ANGLE = re.compile(
    rf"(?P<before>[NSEW])?\s?(?P<sign>[-+])?(?P<degrees>{_NUMBER})"
    rf"(?:(?:\s?[°D:]\s?|\s)(?P<minutes>{_NUMBER})"
    rf"(?:(?:\s?[':]\s?|\s)(?P<seconds>{_NUMBER})\s?(?:\"|'')?|\s?')?|\s?°)?"
    r"\s?(?P<after>[NSEW])?"
)
_LOOKS_LIKE = re.compile(r"(?=.*\d)[-+\d\s.,;/:°'\"NSEWD]+")
_LONGEST = 80


def looks_like_coordinates(text: str) -> bool:
    return len(text) <= _LONGEST and bool(_LOOKS_LIKE.fullmatch(_plain(text)))


def parse_coordinates(text: str) -> Area:
    """Read a latitude and a longitude. Latitude comes first unless N, S, E or W says otherwise."""
    plain = _plain(text)
    # Try every cut into two angles, and accept the text only if all that work agree.
    cuts = [cut for cut in range(1, min(len(plain), _LONGEST)) if _may_cut(plain, cut)]
    pairs = (_read_pair(plain[:cut], plain[cut:].lstrip(" ,;/")) for cut in cuts)
    readings = {pair for pair in pairs if pair}
    if not readings:
        raise InputError(
            f"{quote(text)} is not a latitude and longitude; try -34.30,149.94 or 34°18'S 149°56'E "
            "(minutes and seconds stay under 60)"
        )
    on_earth = [(lat, lon) for lat, lon in readings if abs(lat) <= 90 and -180 <= lon <= 360]
    if not on_earth:
        lat_deg, lon_deg = min(readings)
        if abs(lat_deg) > 90:
            raise InputError(f"{quote(text)}: latitude {lat_deg:g} is outside -90 to 90")
        raise InputError(f"{quote(text)}: longitude {lon_deg:g} is outside -180 to 360")
    if len(on_earth) > 1:
        raise InputError(f"{quote(text)} can be read in two ways; put ';' between latitude and longitude")
    lat_deg, lon_deg = on_earth[0]
    return Area(lat_deg, lon_deg - 360 if lon_deg > 180 else lon_deg)


def format_coordinates(lat_deg: float, lon_deg: float) -> str:
    return f"{lat_deg:.5f},{lon_deg:.5f}"


def _plain(text: str) -> str:
    return " ".join(text.translate(_SAME_MEANING).upper().split())


def _may_cut(plain: str, cut: int) -> bool:
    before, after = plain[cut - 1], plain[cut]
    if after == "," and before.isdigit() and plain[cut + 1 : cut + 2].isdigit():
        # Between digits a comma is a decimal mark if anything else parts the two angles.
        return not re.search(r"[\s;/]|,\D", plain) or "." in plain
    return after in " ,;/" or before in "NSEW" or after in "NSEW"


def _read_pair(first_text: str, second_text: str) -> tuple[float, float] | None:
    first, second = _read_angle(first_text), _read_angle(second_text)
    if not first or not second:
        return None
    (first_deg, first_side, first_parts), (second_deg, second_side, second_parts) = first, second
    if bool(first_side) != bool(second_side):
        return None
    if not first_side:
        # With no letter or mark to show where one angle ends, both must be written alike.
        marked = re.search("[°D:]", first_text + second_text)
        return (first_deg, second_deg) if marked or first_parts == second_parts else None
    if (first_side in "NS") == (second_side in "NS"):
        return None
    return (first_deg, second_deg) if first_side in "NS" else (second_deg, first_deg)


def _read_angle(text: str) -> tuple[float, str, int] | None:
    """Return the angle, its hemisphere letter and the count of its parts."""
    match = _ANGLE.fullmatch(text.strip())
    if not match or (match["before"] and match["after"]):
        return None
    written = [part for part in match.group("degrees", "minutes", "seconds") if part]
    parts = [float(part.replace(",", ".")) for part in written]
    side = match["before"] or match["after"] or ""
    if not all(part.isdigit() for part in written[:-1]) or any(part >= 60 for part in parts[1:]):
        return None
    if match["sign"] == "-" and side in ("N", "E"):
        return None
    angle_deg = sum(part / 60**power for power, part in enumerate(parts))
    return (-angle_deg if match["sign"] == "-" or side in ("S", "W") else angle_deg), side, len(parts)
