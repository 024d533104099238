"""Signal reports as people write them: -12 dB, 559, 5/9 or S7."""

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


def report_in(text: str) -> str:
    """Return the first report that the writer gives, or nothing. One in decibels has a sign and no unit."""
    for found in _reports(text):
        if not _is_theirs(text[: found.start()]):
            report = found[0].upper().replace("−", "-").removeprefix("R")
            decibels = re.fullmatch(r"([-+]\d+)(?: ?DB)?|(\d+) ?DB", report)
            return f"{int(decibels[1] or decibels[2]):+03}" if decibels else re.sub(r"[X/]| ?DB", "", report)
    return ""
