"""GIRO's pictures of ionograms. One request lists a day's, and another gets a picture. A failure is a ServiceFault."""

import json
from datetime import date, timedelta
from typing import NamedTuple
from urllib.parse import urlencode

from geo_es.messages import Code, Note
from geo_es.radio.times import iso_utc
from geo_es.readers.values.times import parse_instant_s
from geo_es.services.cache import NO_DATA_KEPT_S
from geo_es.services.giro.client import first_unsettled_day, giro_service
from geo_es.services.web import ServiceFault, Waiting, just_wait

MAX_PICTURE_BYTES = 5 * 2**20
_MAX_LIST_BYTES = 2 * 2**20
IONOGRAM_CREDIT = Note(
    "Ionogram from GIRO (Reinisch and Galkin 2011, doi:10.5047/eps.2011.03.001), licence CC BY-NC-SA 4.0: "
    "non-commercial use, with credit to the station's provider.",
    code=Code.CREDIT,
)
# How a PNG, a JPEG and a GIF start and end.
_PICTURE_MARKS = {b"\x89PNG\r\n\x1a\n": b"IEND\xaeB`\x82", b"\xff\xd8\xff": b"\xff\xd9", b"GIF8": b"\x00;"}


class ListedIonogram(NamedTuple):
    code: str
    time_s: float
    measurement_id: int


def list_ionograms(
    code: str, time_s: float, within_s: float = 3600, while_waiting: Waiting = just_wait
) -> list[ListedIonogram]:
    """Return an ionosonde's ionograms around a time, earliest first. An empty list means that GIRO has none."""
    first, last = _day_of(time_s - within_s), _day_of(time_s + within_s)
    days = [first + timedelta(step) for step in range((last - first).days + 1)]
    cache, names = giro_service().cache, {day: f"v2_{code}_{day}.json" for day in days}
    by_day: dict[date, list[ListedIonogram]] = {}
    for day in days:
        entry = cache.get(names[day])
        if entry and ((rows := json.loads(entry.content)) or entry.age_s <= NO_DATA_KEPT_S):
            by_day[day] = [ListedIonogram(*row) for row in rows]
    if missing := [day for day in days if day not in by_day]:
        fresh = ask_for_list(code, missing[0], missing[-1], while_waiting)
        by_day |= {day: [each for each in fresh if _day_of(each.time_s) == day] for day in missing}
        cache.put({names[day]: json.dumps(by_day[day]).encode() for day in missing if day < first_unsettled_day()})
    return sorted(each for listed in by_day.values() for each in listed if abs(each.time_s - time_s) <= within_s)


def fetch_picture(ionogram: ListedIonogram, while_waiting: Waiting = just_wait) -> bytes:
    """Return a whole PNG, JPEG or GIF file, to be shown with IONOGRAM_CREDIT."""
    cache, name = giro_service().cache, f"v2_{ionogram.code}_{ionogram.time_s:.0f}_{ionogram.measurement_id}.picture"
    if entry := cache.get(name):
        return entry.content
    picture = ask_for_picture(ionogram, while_waiting)
    cache.put({name: picture})
    return picture


def ask_for_list(code: str, first: date, last: date, while_waiting: Waiting) -> list[ListedIonogram]:
    # The day named in "to" is left out.
    query = {"ursiCode": code, "from": f"{first:%Y.%m.%d}", "to": f"{last + timedelta(1):%Y.%m.%d}"}
    reply = _get("ionolist", query, _MAX_LIST_BYTES, while_waiting)
    try:
        rows = json.loads(reply.decode("latin-1"))["IonogramList"] or []
        return list({ListedIonogram(code, parse_instant_s(row["T"]), int(row["mid"])) for row in rows})
    except (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError):
        raise ServiceFault("GIRO's reply is not a list of ionograms") from None


def ask_for_picture(ionogram: ListedIonogram, while_waiting: Waiting) -> bytes:
    # With a Z after the time, GIRO sends no bytes.
    time = f"{iso_utc(ionogram.time_s).removesuffix('Z')}.{round(ionogram.time_s * 1000) % 1000:03}"
    query = {"ursiCode": ionogram.code, "mid": str(ionogram.measurement_id), "time": time}
    picture = _get("ionoimage", query, MAX_PICTURE_BYTES, while_waiting)
    end = next((end for start, end in _PICTURE_MARKS.items() if picture.startswith(start)), None)
    if end is None:
        raise ServiceFault("GIRO's reply is not a picture")
    if end not in picture[-64:]:
        raise giro_service().cut_short()
    return picture


def _get(page: str, query: dict[str, str], max_bytes: int, while_waiting: Waiting) -> bytes:
    giro = giro_service()
    return giro.get(f"{giro.host}/ionoweb/{page}?{urlencode(query, safe=':')}", max_bytes, while_waiting)


def _day_of(time_s: float) -> date:
    return date.fromisoformat(iso_utc(time_s, has_clock=False))
