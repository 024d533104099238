"""Time zones as people name them: an offset, an abbreviation or an IANA name."""

import re
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from functools import cache

from geo_es.errors import InputError, quote
from geo_es.readers.batch import BadRecord

_HOURS_AHEAD = {
    **{"jst": 9, "kst": 9, "hkt": 8, "sgt": 8, "msk": 3, "sast": 2, "brt": -3, "nzst": 12, "nzdt": 13},
    **{"wib": 7, "ict": 7, "wita": 8, "pht": 8, "myt": 8},
    **{"wet": 0, "west": 1, "bst": 1, "cet": 1, "cest": 2, "mez": 1, "mesz": 2, "eet": 2, "eest": 3},
    **{"awst": 8, "acst": 9.5, "acdt": 10.5, "aest": 10, "aedt": 11},
    **{"adt": -3, "est": -5, "edt": -4, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7},
    **{"akst": -9, "akdt": -8, "hst": -10},
}
_UTC_WORDS = ("utc", "gmt", "zulu", "ut", "z")
# These say that a time is not UTC, but not what it is: CST is in both China and America, for one.
UNCLEAR_WORDS = ("localtime", "local", "lokal", "orts", "lt", "lst", "lmt", "cst", "ist", "ast")
ZONE_WORDS = (*_UTC_WORDS, *_HOURS_AHEAD, *UNCLEAR_WORDS)
OFFSET_PATTERN = r"(?:utc|gmt|ut)\s?[-+−]\s?\d\d?(?:[:.]?\d\d?)?"
IANA_PATTERN = r"(?:africa|america|antarctica|arctic|asia|atlantic|australia|europe|indian|pacific|us)/[\w/-]+"

_OFFSET = re.compile(r"(?:utc?|gmt|z)?\s*([-+])\s*(\d\d?)(?::?([0-5]\d)|([.,](?:5|75|0)0?))?\s*h?")
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


def find_zone(text: str) -> tzinfo | None:
    """Return the one zone that a text names, if it does."""
    name = text.strip(" ()[]").lower().replace("−", "-")
    if name in _UTC_WORDS:
        return UTC
    if name in _HOURS_AHEAD:
        return timezone(timedelta(hours=_HOURS_AHEAD[name]), name.upper())
    if offset := _OFFSET.fullmatch(name):
        hours = float(offset[2] + (offset[4] or "").replace(",", ".")) + int(offset[3] or 0) / 60
        signed_hours = -hours if offset[1] == "-" else hours
        return timezone(timedelta(hours=signed_hours)) if -12 <= signed_hours <= 14 else None
    if "/" in name and name in _iana_names():
        from zoneinfo import ZoneInfo

        return ZoneInfo(_iana_names()[name])
    return None


def parse_zone(text: str | None) -> tzinfo | None:
    """Read a zone that a user gives. A bare number is hours ahead of UTC."""
    if text is None or not str(text).strip():
        return None
    name = str(text).strip()
    zone = find_zone(f"+{name}" if name[0].isdigit() else name)
    if zone is None:
        raise InputError(
            f"{quote(name)} is not one time zone; give an offset such as +09:00, or a name such as Asia/Tokyo"
        )
    return zone


def seconds_ahead(zone: tzinfo, local_s: float) -> float:
    """Return how far a zone's clocks were ahead of UTC when they showed a time, given as seconds since 1970."""
    shown = (_EPOCH + timedelta(seconds=local_s)).replace(tzinfo=zone)
    ahead = shown.utcoffset() or timedelta()
    if ahead != shown.replace(fold=1).utcoffset():
        raise BadRecord(f"the clocks of {zone} changed on {shown:%Y-%m-%d}, so this time came twice or not at all")
    return ahead.total_seconds()


@cache
def _iana_names() -> dict[str, str]:
    from zoneinfo import available_timezones

    return {name.lower(): name for name in available_timezones()}
