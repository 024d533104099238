"""CSV that a spreadsheet shows as it is: no cell of text can start a formula."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from geo_es.analysis.plan.result import HEARD_FIELDS, PlannedBeacon, PlanResult
from geo_es.analysis.plan.watch_list import WatchEntry
from geo_es.analysis.plan.wording import clock_spans

_FORMULA_STARTS = ("=", "+", "-", "@")
DECIMALS = 6
CHIRP_WARNING = "Take care with the CHIRP file: in most radios, these memories can transmit on a beacon's frequency."
_CHIRP_HEADER = (
    "Location,Name,Frequency,Duplex,Offset,Tone,rToneFreq,cToneFreq,DtcsCode,DtcsPolarity,Mode,TStep,Skip,Comment"
)


def csv_lines(rows: Iterable[Iterable[Any]]) -> str:
    text = io.StringIO()
    csv.writer(text).writerows(map(safe_cell, row) for row in rows)
    return text.getvalue()


def rows_csv(rows: Sequence[Mapping[str, Any]], header: Iterable[str] = ()) -> str:
    return csv_lines([rows[0] if rows else header, *(row.values() for row in rows)])


def beacons_csv(plan: PlanResult) -> str:
    names = _plan_columns(plan, PlannedBeacon)
    rows = [{name: getattr(beacon, name) for name in names} for beacon in plan.beacons]
    for row in rows:
        row.update({f"view_at_{km}_km": view for km, view in row.pop("view_by_height_km").items()})
        # These go last, so that a program that counts columns still finds the others.
        row.update({name: row.pop(name) for name in names[names.index("loss_db") :]})
    return rows_csv(rows, names)


def watch_list_csv(plan: PlanResult) -> str:
    names = _plan_columns(plan, WatchEntry)
    rows = [vars(entry) | {"listen_hours_utc": clock_spans(entry.listen_hours_utc)} for entry in plan.watch_list]
    return csv_lines([names, *([row[name] for name in names] for row in rows)])


def _plan_columns(plan: PlanResult, kind: type) -> list[str]:
    left_out = ("share_by_hour", "month_share_by_hour", *(HEARD_FIELDS if plan.receptions is None else ()))
    return [name for name in kind.__annotations__ if name not in left_out]


def chirp_csv(plan: PlanResult) -> str:
    """Return the watch list as CHIRP memories: CW, with duplex "off". CHIRP needs the unused tone columns."""
    settings = ("off", "0.000000", "", "88.5", "88.5", "023", "NN", "CW", "5.00", "")  # from Duplex to Skip
    rows = (
        (at, e.callsign, f"{e.freq_mhz:.6f}", *settings, f"{e.locator} bearing {e.bearing_deg:.0f}")
        for at, e in enumerate(plan.watch_list, 1)
    )
    return csv_lines([_CHIRP_HEADER.split(","), *rows])


def safe_cell(value: Any) -> Any:
    if isinstance(value, str):
        starts_formula = value.lstrip().startswith(_FORMULA_STARTS) or value.startswith(("\t", "\r"))
        return f"'{value}" if starts_formula else value
    return round(value, DECIMALS) if isinstance(value, float) else value
