"""Which names stand for one station."""

import re
from functools import lru_cache

from geo_es.earth.locator import LOCATOR_PATTERN

# Where a name is a programme's, however much it looks like a call. OIRT's band, below, shares 70 MHz with amateurs.
BROADCAST_MHZ = (76.0, 108.0)

# An amateur call, or one of 11 m such as 26AT001.
is_call = re.compile(
    r"(?:[A-Z0-9]+/)?(?:\d?[A-Z]{1,2}\d+[A-Z][A-Z0-9]*|\d{1,3}[A-Z]{1,3}\d{1,4})(?:/[A-Z0-9]+){0,2}"
).fullmatch
_is_balloon_telemetry = re.compile(r"[01Q][0-9A-Z]\d[A-Z]{3}").fullmatch
# East Asian keyboards type ASCII's characters in a wide form.
FROM_FULL_WIDTH = {code + 0xFEE0: code for code in range(ord("!"), ord("~") + 1)}
_SLASHED_ZEROS = str.maketrans(dict.fromkeys("Øø∅⌀", "0"))
_WORD = re.compile(r"[\w∅⌀]+")
_is_code = re.compile(r"\d?[A-Z]{1,2}\d+[A-Z0-9]*", re.IGNORECASE).fullmatch
_with_locator = re.compile(rf"(\S+?)(?: ?[(\[@]| |, ?) ?({LOCATOR_PATTERN}) ?[)\]]?", re.IGNORECASE).fullmatch
_ENDING = re.compile(r"/(?:B|BCN|QRP)$|(?:-\d+)?(?:-#)?$")
is_portable = re.compile(r"/(?:P|M|R|MM|AM|A)(?:/|$)").search
is_rover = re.compile(r"/(?:M|R|MM|AM)(?:/|$)").search
_names_nobody = re.compile(
    r"[\W_]*(?:(?:UN-?ID\w*|UNKN?(?:OWN)?|UNBEKANNT|INCONNUE?|NO ?ID|N[O0] ?CALL)\b.*|N/?A|NIL|NONE|NULL|SWL|X+)?[\W_]*"
).fullmatch


@lru_cache(maxsize=2**16)
def station_call(call: str) -> str:
    """Return a call without the endings that do not move a station: a beacon's /B, /QRP, and a skimmer's -2-#."""
    call = call.upper().strip("<> ")
    bare = _ENDING.sub("", call, count=1)
    # A listener's name such as SWL-12 is no call, and its number is a part of it.
    return bare if any(map(str.isdigit, bare)) else call


def station_key(name: str, freq_mhz: float) -> str:
    """Return what a station's evidence is filed under, or nothing for "unid", `<...>` and the like.

    A call is one station on every band. Any other name, such as a broadcast network's, is one only on one frequency.
    """
    call, is_a_call = _named_station(name)
    if not call or (is_a_call and not BROADCAST_MHZ[0] <= freq_mhz <= BROADCAST_MHZ[1]):
        return call
    return f"{call} on {freq_mhz:.1f}"


def amateur_call(name: str) -> str:
    """Return the station's call if the name is one, and else nothing."""
    call, is_a_call = _named_station(name)
    return call if is_a_call else ""


def home_call(name: str) -> str:
    """Return a call without any prefix or ending, as G0XXX for EA8/G0XXX/P. Another name is left whole."""
    call, is_a_call = _named_station(name)
    if not is_a_call or "/" not in call:
        return call
    return max(call.split("/"), key=lambda part: (bool(is_call(part)), len(part)))


def _named_station(name: str) -> tuple[str, bool]:
    if name.isalnum() and is_call(name) and name != "N0CALL":  # nearly all are, and need no more thought
        return name, True
    call = station_call(name[:100])
    return ("", False) if _names_nobody(call) else (call, bool(is_call(call)))


def is_wspr_telemetry(call: str) -> bool:
    """Balloons send readings in WSPR's fields, under prefixes that no country has."""
    return bool(_is_balloon_telemetry(call.upper()))


def plain_zeros(text: str) -> str:
    """Read the slashed zeros in calls and locators as zeros. A name such as NRK Østfold is left as it is."""
    if text.isascii():
        return text
    return _WORD.sub(_with_plain_zeros, text.replace("0\N{COMBINING LONG SOLIDUS OVERLAY}", "0"))


def _with_plain_zeros(word: re.Match[str]) -> str:
    plain = word[0].translate(_SLASHED_ZEROS)
    is_name = word[0].istitle() and word[0].isalpha()  # such as Bodø or Røros
    return plain if _is_code(plain[:100]) and not is_name else word[0]


def split_call(text: str) -> tuple[str, str]:
    """Part a call from a locator beside it, as in 'Q1AAA (IO91wm)'. Any other text is all call."""
    found = _with_locator(text)
    return (found[1], found[2]) if found and is_call(found[1].upper().split("-")[0]) else (text, "")
