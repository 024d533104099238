"""What the comment of a DX spot says: the path, as in JO43HV<ES>KP32EQ, and how the signal came."""

import re
from typing import NamedTuple

from geo_es.earth.locator import LOCATOR_PATTERN, boundary_area
from geo_es.radio.modes import is_meteor_mode, is_propagation_code, other_mode

PAIR_PATTERN = rf"\b({LOCATOR_PATTERN}) ?(?:[<(\[] ?([\w?/ -]{{0,12}}?) ?[>)\]]|<?-*>|<-?) ?({LOCATOR_PATTERN})\b"
_pair = re.compile(PAIR_PATTERN, re.ASCII).search
# One locator, or two on whose edge the station is.
_places = re.compile(rf"\b({LOCATOR_PATTERN})(?:[/,]({LOCATOR_PATTERN}))?\b", re.ASCII).finditer
is_greeting = re.compile(r"(?:RR|G[ALMNE]|HI|FB|DE|BR|GD)(?:73|88)").fullmatch
_leads_to_third_station = re.compile(r"\b(?:WR?KG|WR?KD|WORK\w*|CLG|CALLING|HRG|HEARING|NEEDS?|QSO WITH)\W*$").search
_leads_to_spotter = re.compile(r"(?:(?:\d|DB|\b(?:HRD|HEARD|HERE|HR|LOUD|STRONG|SIGS?)) +IN|\bINTO)\W*$").search
_LONGEST = 500


class Comment(NamedTuple):
    """`here` is the spotter's place and `there` the spotted station's; either may be empty."""

    here: str
    there: str
    propagation: str
    mode: str


class _Mention(NamedTuple):
    place: str
    before: str  # the text since the last place


def read_comment(text: str, own_square: str = "", their_square: str = "") -> Comment:
    """The two squares are those that a node has registered for the spotter and the spotted. The comment beats them."""
    text = text[:_LONGEST].upper()
    if pair := _pair(text):
        here, between, there = pair.groups("")
    else:
        here, between, there = _loose_path(_mentions(text), own_square, their_square)
    # The spotter's locator comes first only by habit; the registered squares settle it.
    as_written = _in_square(here, own_square) + _in_square(there, their_square)
    if here and there and _in_square(there, own_square) + _in_square(here, their_square) > as_written:
        here, there = there, here
    meteor_mode = is_meteor_mode(text)
    named = between if other_mode(between) or between == "ES" else other_mode(text, in_comment=True)
    return Comment(here or own_square, there or their_square, named, meteor_mode[0] if meteor_mode else "")


def _mentions(text: str) -> list[_Mention]:
    """Return the places that may be an end of the path."""
    mentions, end = [], 0
    for found in _places(text):
        (first, second), before, end = found.groups(), text[end : found.start()], found.end()
        if is_greeting(first) or _leads_to_third_station(before):
            continue
        if second and boundary_area(f"{first},{second}"):
            mentions.append(_Mention(f"{first},{second}", before))
        else:
            mentions += [_Mention(first, before), *([_Mention(second, "-")] if second else [])]
    return mentions


def _loose_path(mentions: list[_Mention], own_square: str, their_square: str) -> tuple[str, str, str]:
    """Return the spotter's place, the word between, and the other's, from a comment with no <> to join them."""
    if len(mentions) > 1 and not _in_square(mentions[0].place, mentions[1].place):
        first, second = mentions[:2]
        between = second.before.strip(" -/:=>")
        are_joined = second.before.strip() in ("-", "TO") or is_propagation_code(between)
        if are_joined or _in_square(second.place, their_square) or not (own_square or _leads_to_spotter(second.before)):
            return first.place, between if is_propagation_code(between) else "", second.place
    heres: list[str] = []
    theres: list[str] = []
    for place, before in mentions:
        is_here = _in_square(place, own_square) if own_square else _leads_to_spotter(before)
        (heres if is_here and not _in_square(place, their_square) else theres).append(place)
    finest = max((place for place in theres if _in_square(place, theres[0])), key=len, default="")
    return max(heres, key=len, default=""), "", finest


def _in_square(place: str, square: str) -> bool:
    return bool(square) and place[:4] == square[:4]
