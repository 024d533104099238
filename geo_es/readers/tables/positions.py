"""Places in a table: a locator, or a latitude and a longitude, each perhaps split over several columns."""

import re
from collections.abc import Callable, Mapping
from functools import reduce
from itertools import product

import numpy as np

from geo_es.arrays import Array
from geo_es.distinct import DictionaryColumn
from geo_es.earth.coordinates import format_coordinates, parse_coordinates
from geo_es.errors import InputError, quote
from geo_es.readers.batch import BadRecord, Faults
from geo_es.readers.decoding.cutting import joined, split_joined
from geo_es.readers.tables.cells import Cells
from geo_es.readers.tables.headings import part_hemisphere, plain_heading
from geo_es.readers.tables.table import Table

_ANGLES = ("lat", "lon", "lat_a", "lon_a", "lat_b", "lon_b")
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


def position_notes(table: Table) -> list[str]:
    """Where only some numbers under "Lon (W)" have a minus sign, those might have meant east."""
    notes = []
    for name in (name for name in _ANGLES if name in table.columns):
        side = {"s": "south", "w": "west"}.get(part_hemisphere(table.heading(name))[1])
        if side and len({cell[0] in "-−" for cell in table.column_values(table.columns[name])}) > 1:
            notes.append(
                f"{table.source.name}: all under {quote(table.heading(name))} is {side}, with a minus sign or not."
            )
    return notes


def position_of(table: Table, fields: Mapping[str, str], end: str = "") -> str:
    """Return a row's position as 'lat,lon', or nothing. `end` is "_a" or "_b" where a row has two."""
    lat, lon = (_whole_angle(table, fields, f"{axis}{end}") for axis in ("lat", "lon"))
    if not lat:
        return ""
    if "(" in lat + lon:
        raise BadRecord(f"{quote(f'{lat}, {lon}')} has brackets, which may mean a negative number; write a minus sign")
    try:
        return format_coordinates(*parse_coordinates(f"{lat};{lon}")[:2])
    except InputError as fault:
        raise BadRecord(str(fault)) from None


def position_cells(table: Table, cells: Cells, end: str = "") -> tuple[Array, Callable[[str], str]]:
    """Return one column of all that gives each row's position, and `position_of` for a cell of it."""
    names = [name for name in table.columns if name.startswith((f"lat{end}", f"lon{end}"))]
    column = reduce(joined, (cells[name] for name in names or [f"lat{end}"]))
    return column, lambda text: position_of(table, dict(zip(names, split_joined(text, len(names)), strict=True)), end)


def places_of(table: Table, cells: Cells, end: str, faults: Faults) -> DictionaryColumn:
    """Return each row's locator, or else its position."""
    places = DictionaryColumn.of(cells[f"locator{end}"]).mapped(_locator)
    if f"lat{end}" not in table.columns:
        return places
    rows, (column, parse) = np.flatnonzero(~places.is_given), position_cells(table, cells, end)
    return places.with_rows(rows, DictionaryColumn.of(faults.parsed(parse, column[rows], "", rows)))


def _whole_angle(table: Table, fields: Mapping[str, str], name: str) -> str:
    """Under a heading such as "Lon (W)" a number is west, with or without a minus sign, unless it says otherwise."""
    degrees, minutes, seconds, side = (fields.get(name + part, "") for part in ("", *(f"_{part}" for part in _PARTS)))
    angle = _usual_angle(" ".join(filter(None, (degrees.removeprefix("'"), minutes, seconds, side[:1]))))
    is_negative = angle and part_hemisphere(table.heading(name))[1] in ("s", "w") and not any(map(str.isalpha, angle))
    return f"-{angle.lstrip('+-−')}" if is_negative else angle


def _holds_part(table: Table, at: int, axis: str, part: str) -> bool:
    if part == "hemisphere":
        return table.mostly(at, lambda cell: cell.lower() in _HEMISPHERES[axis])
    return bool(re.fullmatch(rf"\w*{axis}\w*{part[:3]}\w*", plain_heading(table.column_names()[at])))


def _locator(cell: str) -> str:
    # Our own CSV puts an apostrophe before a southern latitude, to keep it from being a formula.
    text = cell.removeprefix("'")
    return "" if _is_unknown(text) else text


def _usual_angle(angle: str) -> str:
    """Respell the forms of transmitter lists: 35-12-43, 351243N and 35n12'43."""
    angle = re.sub(r"(?<=\d)-(?=\d)", " ", angle)
    angle = re.sub(r"^(\d{2,3})(\d\d)(\d\d) ?([NSEW])$", r"\1 \2 \3 \4", angle, flags=re.IGNORECASE)
    return re.sub(r"^(\d{1,3})([NSEW])(\d\d)'?(\d\d)?\"?$", r"\1 \3 \4 \2", angle, flags=re.IGNORECASE)
