"""Signal reports as people write them: -12 dB, 559, 5/9 or S7."""

import math
import re

_NO_MORE = r"(?![\w/%°]|[.,:-]\d| ?(?:km|mi|miles|w|watts?|wpm|deg\w*|[km]?hz|min\w*|hours?|el|m)\b)"
REPORT_PATTERN = (
    r"(?<![\w.:+-])(?:(?:[-+−]|r[-+])?[0-5]?\d ?db\b|r?[-+−][0-4]?\d(?:(?=/[-+])|"
    rf"{_NO_MORE})|(?<!/)(?:(?:5[1-9]9?|[34][1-9]9|4[1-9]|5nn|[3-5][x/][1-9]|s[1-9])(?:\+(?:\d0)?(?: ?db)?)?)"
    rf"(?:(?=/[3-5]\d)|{_NO_MORE}))"
)
_reports = re.compile(REPORT_PATTERN, re.IGNORECASE).finditer
# The other station's report of us is not how we heard it.
_is_theirs = re.compile(r"\b(?:rcvd|rcv|got|gave me|my (?:rst|report|rprt))\W*$", re.IGNORECASE).search
_in_db = re.compile(r"R?([-+]?\d{1,3}(?:\.\d+)?) ?(?:DB)?", re.ASCII | re.IGNORECASE).fullmatch
_as_rst = re.compile(r"([1-5])([1-9N])[1-9NAS]?(?!\d| ?DB)", re.ASCII | re.IGNORECASE).match
says_not_heard = re.compile(
    r"\W*(?:nil|nothing|silent|inaudible|unheard|absent|qrt|off air|nichts|niets|rien|nada|niente|nulla|brak"
    r"|(?:no|not|never)\W*(?:heard|hrd|copy|copied|cpy|signals?|sigs?|trace|audible|detected|found)"
    r"|nicht geh\w+|niet gehoord|(?:non|pas) entendu\w*|non (?:ascoltat|sentit)\w|no (?:o[ií]d|escuchad)\w)\b\D*",
    re.IGNORECASE,
).fullmatch
_BELOW_ANY_DB = -2000


def report_in(text: str) -> str:
    """Return the first report that the writer gives, or nothing. One in decibels has a sign and no unit."""
    for found in _reports(text):
        if not _is_theirs(text[: found.start()]):
            report = found[0].upper().replace("−", "-").removeprefix("R")
            decibels = re.fullmatch(r"([-+]\d+)(?: ?DB)?|(\d+) ?DB", report)
            return f"{int(decibels[1] or decibels[2]):+03}" if decibels else re.sub(r"[X/]| ?DB", "", report)
    return ""


def db_report(text: str) -> str:
    """Return a level in dB with its sign, which tells it from an RST; nothing if it is no number."""
    found = _in_db(text.replace("\N{MINUS SIGN}", "-").replace(",", "."))
    return f"{float(found[1]) + 0:+g}" if found else ""


def level_db(report: str) -> int | None:
    """Return the SNR that a record's report gives, which is one that has a sign."""
    level = db_report(report) if report.startswith(("+", "-")) else ""
    return round(float(level)) if level else None


def report_strength(report: str) -> float:
    """Return a number that sorts reports, the best highest. A level in dB was measured, so it beats any RST."""
    if rst := _as_rst(report):
        return _BELOW_ANY_DB + 10 * int(rst[2].upper().replace("N", "9")) + int(rst[1])
    if level := db_report(report):
        return float(level)
    return _BELOW_ANY_DB if report else -math.inf


def is_report(text: str) -> bool:
    return bool(_as_rst(text) or db_report(text) or says_not_heard(text))
