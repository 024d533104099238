"""The cells of a beacon list: callsigns, frequencies and words for a beacon's status."""

import re

from geo_es.earth.locator import is_locator
from geo_es.model.bands import has_band
from geo_es.radio.callsigns import is_call
from geo_es.readers.batch import parsed_or
from geo_es.readers.values.numbers import parse_frequency_mhz

BEACON_SUFFIX = re.compile(r"/(?:B|S|BCN|BEACON)$")
# Lists mark a frequency that wanders, or that has a footnote: 50.016v, ~28.2, 28.250*.
_MARKED_FREQUENCY = re.compile(r"[~≈*]?\s*(\d[\d.,'’\s]*?)\s*([kmg]?hz)?\s*(?:v|var\.?|cw|[*+?~#±/-]+|\(.*\))?", re.I)
_FREQUENCY_SHAPE = re.compile(r"\d{2,6}[.,]\d+|\d{5,6}|\d{8,9}|\d{2,3}[.,]\d{3}[.,]\d+")
_STATUS_WORDS = {
    "off": r"\b(?:off\b|offline|dead|lost|qrt|closed|ceased|silent|inactive|inop|maint|down\b|out of|on hold|withdrawn|"
    r"decomm|dismantled|no longer|no[tn].?(?:op|act|qrv|heard|on\b|runn|work)|"
    r"au(?:ß|ss)er betrieb|nicht|hors service|fuera de servicio|fuori servizio|inaktiv|inactif|inactiv[ao])|^x$",
    "planned": r"\b(?:plan|propos)|^p$",
    "testing": r"\btest|^t$",
    "uncertain": r"\b(?:uncertain|intermit|irreg)|^\?|^u$",
    "operational": r"\b(?:op\b|operational|operating|operative|active|on\b|online|qrv|ok\b|"
    r"in betrieb|en service|aktiv|actif|activ[ao]|attiv[ao]|running|24\b|24h|h24|contin)|^o$",
}
_SPAN = r"\d+\s*(?:ms|s|secs?|seconds?|mins?|minutes?)\b\.?"
# These speak of the keying, the hours or the antenna of a beacon that is on the air.
_OTHER_OFFS = re.compile(rf"{_SPAN}\s*off\b|\boff\s*(?:for\s*)?{_SPAN}|\bon[ /-]off\b|\boff[ -](?:at night|cent)")
_OFF_IN_A_REMARK = re.compile(
    r"^\W*(?:off|closed|inactive)\b|^\W*(?:dead|down|silent)\W*$|\boff\W*$|"
    r"\b(?:qrt|offline|off.(?:the )?air|decomm|dismantled|out of service|no[tn].?(?:operat|active|qrv))"
)


def looks_like_call(text: str) -> bool:
    return bool(is_call(_first_call(text))) and not is_locator(text.split()[0].strip("(),"))


def bare_call(text: str) -> str:
    """Return a callsign without its /B, and without any mark or remark after it."""
    first = _first_call(text)
    return BEACON_SUFFIX.sub("", first if is_call(first) else text.upper())


def _first_call(text: str) -> str:
    word = re.match(r"[\s*]*([A-Z0-9/]*)", text.upper().replace("Ø", "0"))
    return word[1] if word else ""


def looks_like_frequency(text: str) -> bool:
    marked = _MARKED_FREQUENCY.fullmatch(text[:40])
    return bool(marked and _FREQUENCY_SHAPE.fullmatch(marked[1]) and not re.fullmatch(r"\d\d\.\d\d\.\d+", marked[1]))


def is_in_a_band(text: str) -> bool:
    return has_band(parsed_or(0.0, parse_frequency_mhz, bare_frequency(text)))


def bare_frequency(text: str) -> str:
    """Return a frequency without the marks that lists add."""
    number, unit = marked.groups("") if (marked := _MARKED_FREQUENCY.fullmatch(text[:40])) else (text, "")
    return re.sub(r"^(\d{2,3}\.\d{3})\.(\d\d?)$", r"\1\2", number) + unit  # as a radio shows it: 28.203.5


def status_in(text: str) -> str:
    """Read a status. The first word that says anything decides, so that a remark such as '(GPS lock lost)' does not."""
    present = _in_the_present(text)
    found = [(re.search(words, present), name) for name, words in _STATUS_WORDS.items()]
    return min(
        ((match.start(), at, name) for at, (match, name) in enumerate(found) if match), default=(0, 0, "unknown")
    )[2]


def says_off(remark: str) -> bool:
    """Outside a column of statuses, 24 may be the power and Lost Creek a town, so only plain words for off count."""
    return bool(_OFF_IN_A_REMARK.search(_in_the_present(remark)))


def _in_the_present(text: str) -> str:
    return _OTHER_OFFS.sub(" ", re.sub(r"^(?:was|formerly)\b[^,;]*[,;]?", "", text.lower().strip()[:200]))
