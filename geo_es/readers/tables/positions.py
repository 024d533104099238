"""Places in a table: a locator, or a latitude and a longitude, each perhaps split over several columns."""

import re
from itertools import product

import numpy as np

from geo_es.arrays import Array
from geo_es.distinct import by_distinct
from geo_es.earth.coordinates import format_coordinates, parse_coordinates
from geo_es.errors import InputError, quote
from geo_es.readers.batch import BadRecord, Faults
from geo_es.readers.decoding.cutting import joined, split_pair
from geo_es.readers.tables.cells import Cells
from geo_es.readers.tables.headings import part_hemisphere, plain_heading
from geo_es.readers.tables.table import Table

_ANGLES = ("lat_a", "lon_a", "lat_b", "lon_b")
_PARTS = ("minutes", "seconds", "hemisphere")
_is_unknown = re.compile(r"[-?.]+|n/a|unknown|none|null|nan", re.IGNORECASE).fullmatch
_NAMES_PART = {"lat": "lat|hemi|^ns$|^northsouth$", "lon": "lon|hemi|^ew$|^eastwest$"}
_HEMISPHERES = {"lat": ("n", "s", "north", "south"), "lon": ("e", "w", "east", "west")}


def settle_position_columns(table: Table) -> None:
    """Take the minutes, seconds and hemisphere that follow a latitude or a longitude as parts of it."""
    angles = [angle for angle in _ANGLES if angle in table.columns]
    for angle in angles:
        at = table.columns[angle] + 1
        for part in _PARTS:
            if at in table.unused_columns() and _holds_part(table, at, angle[:3], part):
                table.columns[f"{angle}_{part}"] = at
                at += 1
    # With only one position in a row, a part that its heading names can stand anywhere.
    for angle, part, at in product(angles if len(angles) == 2 else (), _PARTS, table.unused_columns()):
        is_named = re.search(_NAMES_PART[angle[:3]], plain_heading(table.column_names()[at]))
        if is_named and _holds_part(table, at, angle[:3], part):
            table.columns.setdefault(f"{angle}_{part}", at)


def places_of(table: Table, cells: Cells, end: str, faults: Faults) -> Array:
    places = by_distinct(_locator, cells[f"locator_{end}"])
    if f"lat_{end}" in table.columns:
        rows = np.flatnonzero(~places.astype(bool) & (cells[f"lat_{end}"] != b""))
        lat, lon = (_whole_angles(table, cells, f"{axis}_{end}")[rows] for axis in ("lat", "lon"))
        places[rows] = faults.parsed(_position, joined(lat, lon), "", rows)
    return places


def _holds_part(table: Table, at: int, axis: str, part: str) -> bool:
    if part == "hemisphere":
        return table.mostly(at, lambda cell: cell.lower() in _HEMISPHERES[axis])
    return bool(re.fullmatch(rf"\w*{axis}\w*{part[:3]}\w*", plain_heading(table.column_names()[at])))


def _whole_angles(table: Table, cells: Cells, angle: str) -> Array:
    angles = cells[angle]
    for part in _PARTS:
        if (name := f"{angle}_{part}") in table.columns:
            angles = joined(angles, cells[name].astype("S1") if part == "hemisphere" else cells[name], " ")
    heading = table.column_names()[table.columns[angle]] if angle in table.columns else ""
    return by_distinct(_negated, angles, "S64") if part_hemisphere(heading)[1] in ("s", "w") else angles


def _negated(angle: str) -> bytes:
    """Under a heading such as "Lon (W)", a bare number counts westwards."""
    if any(map(str.isalpha, angle)) or not angle:
        return angle.encode()
    return (angle[1:] if angle[0] in "-−" else f"-{angle.removeprefix('+')}").encode()


def _locator(cell: str) -> str:
    # Our own CSV puts an apostrophe before a southern latitude, to keep it from being a formula.
    text = cell.removeprefix("'")
    return "" if _is_unknown(text) else text


def _usual_angle(angle: str) -> str:
    """Respell the forms of transmitter lists: 35-12-43, 351243N and 35n12'43."""
    angle = re.sub(r"(?<=\d)-(?=\d)", " ", angle)
    angle = re.sub(r"^(\d{2,3})(\d\d)(\d\d) ?([NSEW])$", r"\1 \2 \3 \4", angle, flags=re.IGNORECASE)
    return re.sub(r"^(\d{1,3})([NSEW])(\d\d)'?(\d\d)?\"?$", r"\1 \3 \4 \2", angle, flags=re.IGNORECASE)


def _position(pair: str) -> str:
    lat, lon = (_usual_angle(text.removeprefix("'").strip()) for text in split_pair(pair))
    if "(" in lat + lon:
        raise BadRecord(f"{quote(f'{lat}, {lon}')} has brackets, which may mean a negative number; write a minus sign")
    try:
        return format_coordinates(*parse_coordinates(f"{lat};{lon}")[:2])
    except InputError as fault:
        raise BadRecord(str(fault)) from None
