"""Which two stations a sentence is about, and where each is."""

import re
from dataclasses import dataclass, replace
from typing import NamedTuple

from geo_es.earth.locator import boundary_area, tidy_locator
from geo_es.errors import InputError
from geo_es.places.station_names import station_key, stations_by_key
from geo_es.radio.callsigns import station_call
from geo_es.readers.logs.spots.comments import is_greeting
from geo_es.records.pasted.words import Kind, Word

# Each pattern is tried on the words, in small letters, between one call or locator and the next.
_HEARD = (
    r"hrd|heard|hears?|hearing|cop(?:y|ied|ies|ying)|rx|received?|decod\w+|spott?\w*"
    r"|geh[öo]e?rt|entendu|escuch\w+|ascolt\w+"
)
_WORKED = r"wr?kd|wr?kg|work\w*|logged|got|gearbeitet|gewerkt|contact[ée]\w*|trabaj\w+|collegat\w|lavorat\w"
_has_verb = re.compile(rf"\b(?:{_HEARD}|{_WORKED})\b").search
_says_heard = re.compile(rf"\b(?:{_HEARD})\b").search
_is_active = re.compile(
    rf"(?<!was )(?<!is )(?<!been )\b(?:{_HEARD}|{_WORKED}) "
    r"(?!(?:on|at|in|into|by|with|here|hr|from|via|again|loud|well|ok|for|auf|um|am|sur|en|von|par|por)\b|[^a-z])"
).search
_writer_is_subject = re.compile(rf"\b(?:{_HEARD}|{_WORKED}|tnx|thanks|tks|to|into|with|mit|con|avec)\b").search
_names_writer = re.compile(r"\b(?:i|me|we|here|hr|hier|both)\b").search
_leads_to_receiver = re.compile(
    r"\b(?:by|de|von|par|por|here|hier|hr|i|i ' ?m|i am|im|me|this is|my \w+|home|73)"
    r"(?: (?:in|at|is|qth|loc\w*|grid))*\W*$"
).search
_leads_from = re.compile(r"\b(?:from|frm|fm|aus|depuis|desde|da|dal|vanuit)\W*$").search
_leads_in = re.compile(r"\b(?:in|into|at|en|qth)\W*$").search
_leads_to_listener = re.compile(rf"(?:\b(?:{_HEARD}|loud|strong|sigs?|report) in|\binto)\W*$").search
_leads_aside = re.compile(r"\b(?:clg|calling|over|above|via|beaming|towards?|needs?|not|midpoint|cloud)\W*$").search
_leads_to_partner = re.compile(r"\b(?:wr?kg|working|qso with)\W*$").search
_joins = re.compile(r"\W*(?:(?:to|nach|es|tr|ms|tep|f2)\W*)?").fullmatch
_is_cluster_pair = re.compile("<.*>").search
_lists = re.compile(r"(?:\b(?:and|also|then|plus|or|und|et|y|e)|[&+])(?: in)?\W*$").search
_is_mutual = re.compile(r"\b(?:between|btw|zwischen|entre|tra|each other)\b").search


class Station(NamedTuple):
    call: str = ""
    place: str = ""


@dataclass(frozen=True)
class _Mention:
    """A call or a locator, with the words since the last one and up to the next."""

    text: str
    is_call: bool
    before: str
    after: str = ""


def find_stations(words: list[Word], home_locator: str) -> tuple[Station, Station]:
    """Return the receiver and the other station. Raise InputError if the words allow another path too."""
    mentions = _without_repeats(_without_asides(_mentions(words)))
    calls, places = [each for each in mentions if each.is_call], [each for each in mentions if not each.is_call]
    if len(calls) > 2 or len(places) > 2:
        raise _unclear(calls if len(calls) > 2 else places)
    if not mentions:
        return Station(), Station()
    groups = _grouped(mentions, calls, places, home_locator[:4].upper())
    if len(groups) == 1:
        (only,) = groups
        is_receiver = _is_writer(only, home_locator) or any(_is_active(each.after) for each in only)
        return (_station(only), Station()) if is_receiver else (Station(), _station(only))
    first, second = groups
    _check_they_are_two_ends(first, second, home_locator)
    a, b = (second, first) if _second_receives(first, second, home_locator) else (first, second)
    return _station(a), _station(b)


def names_a_contact(words: list[Word]) -> bool:
    return any(_has_verb(word.text.lower()) for word in words)


def _unclear(mentions: list[_Mention]) -> InputError:
    names = ", ".join(each.text for each in mentions[:6])
    return InputError(f"the report names {names}, and which are the two ends is not clear; give just those two places")


def _mentions(words: list[Word]) -> list[_Mention]:
    found: list[tuple[str, bool]] = []
    between = [""]
    for kind, text, gap in words:
        between[-1] += f"{gap} " if gap else ""
        is_placed = _leads_in(between[-1]) or gap.endswith((">", "("))
        if kind == Kind.CALL or (kind == Kind.LOCATOR and (is_placed or not is_greeting(text.upper()))):
            if found and between[-1] == "/ " and boundary_area(f"{found[-1][0]},{text}"):
                found[-1], between[-1] = (f"{found[-1][0]},{text.upper()}", False), ""
                continue
            found.append((text.upper(), kind == Kind.CALL))
            between.append("")
        else:
            between[-1] += f"{text.lower() if kind == Kind.OTHER or text == '73' else f'#{kind}'} "
    return [_Mention(*each, between[at], between[at + 1]) for at, each in enumerate(found)]


def _without_asides(mentions: list[_Mention]) -> list[_Mention]:
    """Drop whom a station was calling, with that one's locator, and where a cloud or a beam was."""
    kept: list[_Mention] = []
    was_heard = drops_locator = False
    for each in mentions:
        is_aside = kept and (_leads_aside(each.before) or (was_heard and _leads_to_partner(each.before)))
        is_its_locator = drops_locator and not each.is_call and re.fullmatch(r"\W*(?:in\W*)?", each.before)
        was_heard = was_heard or bool(_says_heard(each.before))
        drops_locator = bool(is_aside and each.is_call)
        if is_aside:
            kept[-1] = replace(kept[-1], after="")
        elif not is_its_locator:
            kept.append(each)
    return kept


def _without_repeats(mentions: list[_Mention]) -> list[_Mention]:
    """A station that is named again counts once, with its finest locator."""
    kept: list[_Mention] = []
    for each in mentions:
        for at, earlier in enumerate(kept):
            short, long = sorted((earlier.text, each.text), key=len)
            if each.is_call == earlier.is_call and (short == long or (not each.is_call and long.startswith(short))):
                kept[at] = replace(earlier, text=long)
                break
        else:
            kept.append(each)
    return kept


def _grouped(
    mentions: list[_Mention], calls: list[_Mention], places: list[_Mention], home_square: str
) -> list[list[_Mention]]:
    """Give each call its locator, and return the stations in the order in which they are named."""
    owned: dict[_Mention, _Mention] = {}
    for call in calls:
        if site := next((place for place in places if place.text[:4] in _listed_squares(call.text)), None):
            owned[call] = site
    free_calls = [call for call in calls if not _listed_squares(call.text) and call not in owned]
    free = [place for place in places if place not in owned.values()]
    are_joined = len(free) == 2 and mentions.index(free[1]) == mentions.index(free[0]) + 1 and _joins(free[1].before)
    if len(free_calls) == len(free) == 2:
        is_nested = mentions[:2] == calls and not are_joined  # as in "A worked B in IM76 from IO91"
        owned |= zip(free_calls, free[::-1] if is_nested else free, strict=True)
    elif are_joined and free_calls and _is_cluster_pair(free[1].before):
        # The spotter's locator comes first by habit.
        is_first = free[1].text[:4] == home_square or _is_writer(free_calls[:1], "") or _is_active(free_calls[0].after)
        owned[free_calls[0]] = free[0 if is_first else 1]
    else:
        for call in free_calls:
            if place := _own_locator(
                call, mentions, [each for each in free if each not in owned.values()], home_square
            ):
                owned[call] = place
    groups = [[call, *([owned[call]] if call in owned else [])] for call in calls]
    loose = [place for place in places if place not in owned.values()]
    if (
        len(groups) == 2
        and len(loose) == 1
        and len(unplaced := [call for call in free_calls if call not in owned]) == 1
    ):
        groups[calls.index(unplaced[0])].append(loose.pop())
    groups += [[place] for place in loose]
    if len(groups) > 2:
        raise _unclear(mentions)
    ordered = [sorted(group, key=mentions.index) for group in groups]
    return sorted(ordered, key=lambda group: mentions.index(group[0]))


def _own_locator(call: _Mention, mentions: list[_Mention], free: list[_Mention], home_square: str) -> _Mention | None:
    """It is the one that follows the call, unless the words between say otherwise; or else the one just before."""
    at, is_only_call = mentions.index(call), sum(each.is_call for each in mentions) == 1
    following = next((each for each in mentions[at + 1 : at + 2] if each in free), None)
    preceding = next((each for each in mentions[max(at - 1, 0) : at] if each in free), None)
    if following:
        lead = following.before
        is_elsewhere = bool(_is_active(lead)) or bool(_leads_to_receiver(lead) and not lead.endswith(("de ", "im ")))
        if _leads_to_listener(lead) and not re.search(rf"\b(?:{_WORKED})\b", call.before):
            is_elsewhere = True
        if is_only_call and not _is_writer([call], "") and not _is_active(following.after):
            is_elsewhere = is_elsewhere or bool(following.text[:4] == home_square and (lead or len(free) == 1))
            if _leads_from(lead) and not is_elsewhere and len(free) == 1 and _has_verb(call.before):
                raise InputError(
                    f"{following.text} could be the place of {call.text} or the writer's; give both places"
                )
            is_elsewhere = is_elsewhere or bool(_leads_from(lead) and preceding and not _has_verb(call.before))
        if not is_elsewhere:
            return following
    is_beside = preceding and re.fullmatch(r"\W*(?:(?:with|de|by|station|stn)\W*)?", call.before)
    return preceding if is_beside and preceding and not _leads_from(preceding.before) else None


def _listed_squares(call: str) -> set[str]:
    rows = stations_by_key().get(station_key(station_call(call)), [])
    return {row["locator"][:4].upper() for row in rows if row["kind"] == "beacon" and row["code"] == station_call(call)}


def _is_writer(group: list[_Mention], home_locator: str) -> bool:
    """Say whether the words make a station the writer's own, or the one that received."""
    if any(_listed_squares(each.text) for each in group if each.is_call):
        return False
    first, is_bare_locator = group[0], len(group) == 1 and not group[0].is_call
    is_home = any(each.text[:4] == home_locator[:4].upper() for each in group)
    is_from = is_bare_locator and (_leads_from(first.before) or _leads_to_listener(first.before))
    return bool(_leads_to_receiver(first.before) or is_from or (is_home and is_bare_locator))


def _check_they_are_two_ends(first: list[_Mention], second: list[_Mention], home_locator: str) -> None:
    """Two stations may both be ones that the writer worked, and then there is no path between them."""
    both, link = [*first, *second], second[0].before
    if _is_writer(first, home_locator) or _is_writer(second, home_locator):
        return
    all_words = "".join(each.before + each.after for each in both)
    places = [each for each in both if not each.is_call]
    is_pair = len(places) == 2 and re.search(r"[<>→↔-]|\bto\b", places[1].before) and _joins(places[1].before)
    is_heard_in = len(second) == 1 and not second[0].is_call and _leads_in(link) and not _lists(link)
    if (
        is_pair
        or is_heard_in
        or _is_mutual(all_words)
        or (_is_active(link) and not _writer_is_subject(first[0].before))
    ):
        return
    is_stray = len(second) == 1 and not second[0].is_call and any(each.is_call for each in first)
    has_writer = _writer_is_subject(first[0].before) or _names_writer(all_words) or _has_verb(both[-1].after)
    may_be_greeting = second[0].text[2:] in ("73", "88")
    if _lists(link) or has_writer or (is_stray and (may_be_greeting or len(first) == 1 or not _joins(link))):
        raise _unclear(both)


def _second_receives(first: list[_Mention], second: list[_Mention], home_locator: str) -> bool:
    if _is_writer(first, home_locator) != _is_writer(second, home_locator):
        return _is_writer(second, home_locator) and not any(_is_active(each.after) for each in first)
    if any(_is_active(each.after) for each in first):
        return False
    is_bare_locator = len(second) == 1 and not second[0].is_call
    return bool(_leads_to_listener(second[0].before) or (is_bare_locator and any(each.is_call for each in first)))


def _station(group: list[_Mention]) -> Station:
    place = next((each.text for each in group if not each.is_call), "")
    return Station(
        next((each.text for each in group if each.is_call), ""),
        place if "," in place or not place else tidy_locator(place),
    )
