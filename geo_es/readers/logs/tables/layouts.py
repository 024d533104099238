"""Programs' tables that have no header."""

import re

from geo_es.earth.locator import is_locator
from geo_es.radio.modes import is_propagation_code
from geo_es.readers.tables.schema import Layout
from geo_es.readers.values.dates import year_in_full

_WSJTX_PROPAGATION = 13
_FM_OWN_POSITION, _FM_NAME = slice(4, 6), 11
_is_degrees = re.compile(r"[-−]?\d{1,3}[.,]\d+").fullmatch
_is_clock = re.compile(r"\d\d?:\d\d").match


def _with_propagation_in_place(cells: list[str]) -> list[str]:
    """WSJT-X does not quote a comma in a comment. The mode is the last cell or, since 2.7, the fourth from last."""
    if len(cells) <= _WSJTX_PROPAGATION + 1:
        return cells
    ends = [cells[-4], cells[-1]] if len(cells) >= _WSJTX_PROPAGATION + 4 else [cells[-1]]
    return [*cells[:_WSJTX_PROPAGATION], next((cell for cell in ends if is_propagation_code(cell.upper())), "")]


def _with_hamlog_time(cells: list[str]) -> list[str]:
    """Its dates have the year first, and its times end in J for Japan's time, or U or Z for UTC."""
    if len(cells) < 3:
        return cells
    date = re.sub(r"^\d\d(?=/)", lambda year: year_in_full(year[0]), cells[1])
    clock = re.sub("U$", "Z", re.sub("J$", " JST", cells[2].upper()))
    return [cells[0], date, clock, *cells[3:]]


def _fm_scan_cells(cells: list[str]) -> list[str]:
    """Pick out what the FM-DX webserver's scanner logs, in the layout of FMLIST's URDS files.

    A row may start with a group number. Lists of any length lie between the programme's RDS name and what the
    database says of its transmitter: name, town, country, power, polarisation, distance, bearing and position.
    """
    if "freq" not in cells[1:3]:
        return cells[:1]
    time, _, freq, *rest = [*cells[cells.index("freq") - 1 :], *[""] * (_FM_NAME + 2)]
    pairs = range(len(rest) - 2, _FM_NAME + 7, -1)
    site = next((at for at in pairs if all(map(_is_degrees, rest[at : at + 2])) and rest[at - 1].isdecimal()), None)
    station = [rest[_FM_NAME], "", ""] if site is None else [rest[site - 7], *rest[site : site + 2]]
    own = rest[_FM_OWN_POSITION]
    return [time, freq, *(own if any(angle.strip("0.") for angle in own) else ("", "")), *station]


WSPR_ARCHIVE = Layout(
    lambda cells: (
        len(cells) >= 12 and all(re.fullmatch(r"\d[\d.,+eE\s]*", cell) for cell in cells[:2]) and is_locator(cells[3])
    ),
    {"time": 1, "call_a": 2, "locator_a": 3, "snr": 4, "freq": 5, "call_b": 6, "locator_b": 7},
    "mhz",
    name="WSPR archive",
)
WSPR_LIVE = Layout(
    lambda cells: len(cells) >= 18 and cells[0].isdecimal() and is_locator(cells[6]) and is_locator(cells[10]),
    {"time": 1, "call_a": 3, "locator_a": 6, "call_b": 7, "locator_b": 10, "freq": 14, "snr": 16},
    "hz",
    name="wspr.live",
)
_WSJTX_LOG = Layout(
    lambda cells: len(cells) >= 8 and _is_clock(cells[1]) and _is_clock(cells[3]),
    {
        "date": 0,
        "time": 1,
        "time_off": 3,
        "call_b": 4,
        "locator_b": 5,
        "freq": 6,
        "mode": 7,
        "report": 8,
        "propagation": _WSJTX_PROPAGATION,
    },
    "mhz",
    _with_propagation_in_place,
    name="wsjtx.log",
)
_OLD_WSJTX_LOG = Layout(
    lambda cells: (
        len(cells) >= 8
        and re.match(r"\d{4}-\w", cells[0])
        and _is_clock(cells[1])
        and re.fullmatch(r"\d+[.,]\d+", cells[4])
        and (not cells[3] or is_locator(cells[3]))
    ),
    {"date": 0, "time": 1, "call_b": 2, "locator_b": 3, "freq": 4, "mode": 5, "report": 6},
    "mhz",
    name="wsjtx.log",
)
_HAMLOG = Layout(
    lambda cells: len(cells) >= 9 and re.fullmatch(r"\d\d?:\d\d[JUZ]", cells[2], re.IGNORECASE),
    {"call_b": 0, "date": 1, "time": 2, "report": 3, "freq": 5, "mode": 6, "locator_b": 8},
    "",
    _with_hamlog_time,
    name="HAMLOG",
)
_FM_SCAN = Layout(
    lambda cells: len(cells) >= 12 and "freq" in cells[1:3] and cells[cells.index("freq") + 1].isdecimal(),
    {"time": 0, "freq": 1, "lat_a": 2, "lon_a": 3, "call_b": 4, "lat_b": 5, "lon_b": 6},
    "hz",
    _fm_scan_cells,
    name="FM scanner log",
)
LAYOUTS = (_FM_SCAN, WSPR_LIVE, WSPR_ARCHIVE, _WSJTX_LOG, _HAMLOG, _OLD_WSJTX_LOG)
