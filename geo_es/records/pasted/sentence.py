"""A report in a chat's or a forum's words, as a record."""

import math
import re
from contextlib import suppress

from geo_es.earth.geodesic import inverse
from geo_es.earth.locator import LOCATOR_PATTERN
from geo_es.errors import InputError
from geo_es.places import Place, find_place
from geo_es.places.lands import find_land
from geo_es.places.written import town_meant
from geo_es.radio.times import UNDATED
from geo_es.readers.logs.record import LOGGED, SPOTTED, Record
from geo_es.readers.logs.spots.comments import read_comment
from geo_es.readers.values.reports import report_in
from geo_es.records.pasted.stations import find_stations, names_a_contact
from geo_es.records.pasted.words import Kind, Word, split_words

_named_places = re.compile(r"\b(?i:from|in|aus|depuis|desde) ([A-Z][^\W\dA-Z]{2,}(?: [A-Z][^\W\dA-Z]+)?)").findall
_has_mistyped_place = re.compile(rf"\bfrom (?!{LOCATOR_PATTERN}\b)[a-z]{{2}}\d\d?[a-z\d]?\b", re.IGNORECASE).search
_NEAR_HOME_KM, _NEAR_OTHER_END_KM = 100, 700
_OF_A_REPORT = {Kind.FREQUENCY, Kind.BAND, Kind.CLOCK, Kind.DATE, Kind.RELATIVE_DAY, Kind.REPORT, Kind.NUMBER}


def sentence_record(text: str, home: Place | None) -> tuple[Record, list[Word]] | None:
    """Return a record with no time or frequency yet, and the words; None if the text is likelier a mistyped place."""
    words = split_words(text)
    count = sum(word.kind in (Kind.CALL, Kind.LOCATOR) for word in words)
    if not count or (count == 1 and not names_a_contact(words) and not any(w.kind in _OF_A_REPORT for w in words)):
        return None
    a, b = find_stations(words, home.locator if home else "")
    comment = read_comment(text)
    # The home stands only for a writer who gives no call, and no town elsewhere.
    origin = SPOTTED if a.call or _names_a_third_place(text, b.place or b.call, home) else LOGGED
    report = report_in(" ".join(word.text for word in words if word.kind in (Kind.REPORT, Kind.OTHER)))
    ends = a.call, b.call, a.place, b.place
    return Record(1, *UNDATED, *ends, math.nan, comment.propagation, comment.mode, origin, report=report), words


def _names_a_third_place(text: str, other_end: str, home: Place | None) -> bool:
    if _has_mistyped_place(text):
        return True
    with suppress(InputError):
        for name in _named_places(text):
            land = find_land(name)
            if town := land.main_town if land else town_meant(name):
                ends = [(find_place(other_end), _NEAR_OTHER_END_KM), *([(home, _NEAR_HOME_KM)] if home else [])]
                if all(inverse(town.lat_deg, town.lon_deg, end.lat_deg, end.lon_deg)[0] > km for end, km in ends):
                    return True
    return False
