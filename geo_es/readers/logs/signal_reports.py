"""Signal reports: a level in dB such as -12, or readability and strength such as 559."""

import math
import re

_in_db = re.compile(r"R?([-+]?\d{1,3}(?:\.\d+)?) ?(?:DB)?", re.ASCII | re.IGNORECASE).fullmatch
_as_rst = re.compile(r"([1-5])([1-9N])[1-9NAS]?(?!\d| ?DB)", re.ASCII | re.IGNORECASE).match
says_not_heard = re.compile(
    r"\W*(?:nil|nothing|silent|inaudible|unheard|absent|qrt|off air|nichts|niets|rien|nada|niente|nulla|brak"
    r"|(?:no|not|never)\W*(?:heard|hrd|copy|copied|cpy|signals?|sigs?|trace|audible|detected|found)"
    r"|nicht geh\w+|niet gehoord|(?:non|pas) entendu\w*|non (?:ascoltat|sentit)\w|no (?:o[ií]d|escuchad)\w)\b\D*",
    re.IGNORECASE,
).fullmatch
_BELOW_ANY_DB = -2000


def db_report(text: str) -> str:
    """Return a level in dB with its sign, which tells it from an RST; nothing if it is no number."""
    found = _in_db(text.replace("\N{MINUS SIGN}", "-").replace(",", "."))
    return f"{float(found[1]) + 0:+g}" if found else ""


def report_strength(report: str) -> float:
    """Return a number that sorts reports, the best highest. A level in dB was measured, so it beats any RST."""
    if rst := _as_rst(report):
        return _BELOW_ANY_DB + 10 * int(rst[2].upper().replace("N", "9")) + int(rst[1])
    if level := db_report(report):
        return float(level)
    return _BELOW_ANY_DB if report else -math.inf


def is_report(text: str) -> bool:
    return bool(_as_rst(text) or db_report(text) or says_not_heard(text))
