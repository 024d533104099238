"""A case as versioned JSON, which a write-up and the browser both hold. Anyone can edit it, so all is checked."""

import base64
import json
from dataclasses import asdict
from typing import Any, TypeVar

from geo_es.analysis.cases.case import Case, KeptIonogram
from geo_es.analysis.cases.readings import KeptReadings, KeptSeries, KeptSounding
from geo_es.analysis.soundings.conclusions import check_trace
from geo_es.analysis.soundings.outcome import FetchResult
from geo_es.analysis.views.network import catalogue
from geo_es.errors import InputError, quote
from geo_es.model import limits
from geo_es.model.limits import Quantity
from geo_es.places import Place
from geo_es.radio.stations import FetchState
from geo_es.radio.times import iso_utc
from geo_es.readers.ionograms.marks import Clicks, axes_from_json, axes_to_json
from geo_es.readers.values.times import parse_utc
from geo_es.records.doubts import doubts_named
from geo_es.wording import printable

FORMAT_VERSION = 1
ELEMENT_ID = "geo-es-case"
_DAMAGED = "the case is damaged: "
_LONGEST_TEXT = 500
_MOST_ITEMS, _MOST_SOUNDINGS = 100, 20_000
_LAT, _LON = Quantity("latitude", "degrees", -90, 90), Quantity("longitude", "degrees", -180, 180)
_HALF_SQUARE = Quantity("a square's size", "degrees", 0, 90)
_TIME = Quantity("a reading's time", "s", -3e9, 1e10)
_SCALED = Quantity("a reading", "", 0, 10_000)
_NUMBERS = {
    "freq_mhz": limits.FREQUENCY,
    "height_km": limits.HEIGHT,
    "chord_km": limits.CHORD,
    "foes_mhz": limits.FOES,
    "ftes_mhz": limits.FTES,
    "gyro_mhz": limits.GYRO,
    "max_gap_min": limits.MAX_GAP,
}
Kind = TypeVar("Kind")


class NewerFormat(InputError):
    pass


def case_to_json(case: Case) -> dict[str, Any]:
    readings, ionogram = case.readings, case.ionogram
    return {
        "version": FORMAT_VERSION,
        **vars(case),
        "a": asdict(case.a),
        "b": asdict(case.b),
        "doubts": list(case.doubts),
        "readings": {
            "series": [each._asdict() | {"soundings": list(map(list, each.soundings))} for each in readings.series],
            "credits": list(readings.credits),
            "is_made_up": readings.is_made_up,
            "fetches": [each._asdict() for each in readings.fetches],
        },
        "ionogram": ionogram
        and {
            **vars(ionogram),
            "content": base64.b64encode(ionogram.content).decode(),
            "axes": ionogram.axes and axes_to_json(ionogram.axes),
            "clicks": asdict(ionogram.clicks),
        },
    }


def case_as_html(case: Case) -> str:
    """Return the hidden element that carries a case in its write-up. JSON's own escapes keep all markup out of it."""
    text = json.dumps(case_to_json(case), allow_nan=False).translate(
        {ord(each): f"\\u{ord(each):04x}" for each in "<>&"}
    )
    return f'<pre id="{ELEMENT_ID}" hidden>{text}</pre>'


def case_from_json(kept: Any) -> Case:
    """Raise InputError, with the cause, unless this is a case. Its ionogram is checked only when that is read."""
    try:
        if (version := _of_type(int, kept["version"])) > FORMAT_VERSION:
            raise NewerFormat(f"the case has format {quote(version)}, which needs a newer geo-es")
        return _case(kept)
    except NewerFormat:
        raise
    except InputError as fault:
        cause = str(fault)
    except KeyError as fault:
        cause = f"it has no {quote(fault.args[0])}"
    except (TypeError, ValueError, AttributeError, OverflowError):
        cause = "a value is of the wrong kind"
    raise InputError(_DAMAGED + cause)


def case_and_ionogram_fault(kept: Any) -> tuple[Case, str]:
    """Check the ionogram too. A damaged one is left out, and the text says why."""
    try:
        case = case_from_json(kept)
        if case.ionogram:
            case.ionogram.read()
    except InputError as fault:
        if not isinstance(kept, dict):
            raise
        cause = str(fault).removeprefix(_DAMAGED)
        return case_from_json(kept | {"ionogram": None}), f"only the ionogram was left out: {cause}"
    return case, ""


def _case(kept: dict[str, Any]) -> Case:
    numbers: dict[str, Any] = {
        name: each.check(kept[name]) for name, each in _NUMBERS.items() if kept[name] is not None
    }
    texts: dict[str, Any] = {name: _text(kept[name]) for name in ("call_a", "call_b", "report") if kept[name]}
    doubts = tuple(map(_text, _items(kept["doubts"])))
    doubts_named(doubts)
    return Case(
        _place(kept["a"]),
        _place(kept["b"]),
        _time(kept["time_utc"]) or None,
        **numbers,
        **texts,
        heard=None if kept["heard"] is None else _of_type(bool, kept["heard"]),
        doubts=doubts,
        hops=None if kept["hops"] is None else limits.HOPS.whole(kept["hops"]),
        is_lower_bound=_of_type(bool, kept["is_lower_bound"]),
        readings=_readings(kept["readings"]),
        ionogram=None if kept["ionogram"] is None else _ionogram(kept["ionogram"]),
        trace=check_trace(None if kept["trace"] is None else _text(kept["trace"])),
        notes=_of_type(str, kept["notes"]),
    )


def _place(kept: dict[str, Any]) -> Place:
    return Place(
        _text(kept["text"]),
        _text(kept["name"]),
        _text(kept["locator"]),
        _LAT.check(kept["lat_deg"]),
        _LON.check(kept["lon_deg"]),
        _HALF_SQUARE.check(kept["half_lat_deg"]),
        _HALF_SQUARE.check(kept["half_lon_deg"]),
        _text(kept["doubt"]),
    )


def _readings(kept: dict[str, Any]) -> KeptReadings:
    fetches = (
        FetchResult(
            _text(each["ionosonde"]),
            _text(each["service"]),
            FetchState(each["state"]),
            _text(each["cause"]),
            _of_type(bool, each["has_soundings"]),
            _of_type(bool, each["es_seen"]),
        )
        for each in _items(kept["fetches"])
    )
    return KeptReadings(
        tuple(map(_series, _items(kept["series"]))),
        tuple(map(_text, _items(kept["credits"]))),
        _of_type(bool, kept["is_made_up"]),
        # Another release's station list may have had codes that ours has not.
        tuple(each for each in fetches if each.ionosonde in catalogue().index),
    )


def _sounding(kept: list[Any]) -> KeptSounding:
    time_s, *scaled, qualifier = _items(kept)
    foes_mhz, height_km, fbes_mhz = map(_SCALED.optional, scaled)
    return KeptSounding(_TIME.check(time_s), foes_mhz, height_km, fbes_mhz, _text(qualifier))


def _series(kept: dict[str, Any]) -> KeptSeries:
    soundings = tuple(map(_sounding, _items(kept["soundings"], _MOST_SOUNDINGS)))
    lat_deg, lon_deg = _LAT.check(kept["lat_deg"]), _LON.check(kept["lon_deg"])
    return KeptSeries(_text(kept["code"]), _text(kept["name"]), lat_deg, lon_deg, soundings)


def _ionogram(kept: dict[str, Any]) -> KeptIonogram:
    return KeptIonogram(
        base64.b64decode(kept["content"], validate=True),
        _text(kept["ionosonde"]),
        _time(kept["time_utc"]),
        _text(kept["credit"]),
        axes_from_json(kept["axes"]),
        Clicks.from_json(kept["clicks"]),
    )


def _time(kept: Any) -> str:
    return iso_utc(*parse_utc(_text(kept))) if kept else ""


def _text(kept: Any) -> str:
    """Return one line of printable text."""
    return printable(_of_type(str, kept)[:_LONGEST_TEXT])


def _items(kept: Any, most: int = _MOST_ITEMS) -> list[Any]:
    if len(_of_type(list, kept)) > most:
        raise InputError(f"a list in it is over the limit of {most:,} items")
    return kept


def _of_type(kind: type[Kind], kept: Any) -> Kind:
    if not isinstance(kept, kind):
        raise TypeError
    return kept
