"""When a sentence says that a contact was made."""

import re
from datetime import UTC, date, datetime, tzinfo
from typing import NamedTuple

from geo_es.errors import quote
from geo_es.radio.times import DAY_S, UNDATED, Moment
from geo_es.readers.batch import BadRecord
from geo_es.readers.values.clocks import Clock, parse_clock
from geo_es.readers.values.days_in_words import relative_day, written_day
from geo_es.readers.values.times import midnight_s
from geo_es.readers.values.zones import find_zone, seconds_ahead
from geo_es.records.pasted.words import Kind, Word, is_bare_band, texts_of, word_before

_CLOCKS_DIFFER_BY_S = 300
_AT = ("at", "um", "à", "a", "las", "alle", "ore", "om", "às", "kl", "around", "about", "time", "utc", "gmt")
_DAYS = (Kind.DATE, Kind.RELATIVE_DAY)
_is_bare_clock = re.compile(r"(?:[01]\d|2[0-3])[0-5]\d(?:[0-5]\d)?|(?:[01]?\d|2[0-3])\.[0-5]\d").fullmatch
_is_year = re.compile(r"19[6-9]\d|20[0-3]\d").fullmatch
_may_be_a_day = re.compile(
    r"(?:0?[1-9]|[12]\d|3[01])(?:\.(?:0?[1-9]|1[0-2]))?|20[0-2]\d|[0-2]\d[01]\d[0-3]\d"
).fullmatch
# "hier" is yesterday in French, and here in German and Dutch.
_FRENCH = {"à", "soir", "matin", "avec", "entendu", "contacté", "depuis", "sur", "en", "ai", "le", "vers", "reçu"}
_LATE_IN_THE_DAY = {"afternoon", "evening", "tonight", "night"}


class When(NamedTuple):
    """`assumed` names what the text left to us: some of "date", "year" and "UTC"."""

    moment: Moment = UNDATED
    assumed: tuple[str, ...] = ()


def find_when(words: list[Word], now_s: float) -> When:
    """Raise BadRecord if the time has two readings. A bare time of day is the last time that the clock showed it."""
    if not _FRENCH & {word.text.lower() for word in words}:
        words = [word for word in words if word.text.lower() != "hier"]
    clock = _clock(words)
    zone = (clock and clock.zone) or UTC
    day, assumed = _day(words, datetime.fromtimestamp(now_s, zone).date(), clock)
    if clock and not day and (numbers := _possible_days(words)):
        raise BadRecord(f"{quote(numbers[0])} could be a part of the date")
    if not clock:
        if day:
            return When(Moment(midnight_s(day.isoformat()), False), assumed)
        ago = texts_of(words, Kind.AGO)
        return When(Moment(now_s - _seconds_ago(ago[0].lower()), True), ("time",)) if ago else When()
    assumed += () if clock.zone else ("UTC",)
    if day:
        shown_s = midnight_s(day.isoformat()) + clock.seconds
    else:
        latest_s = now_s + _CLOCKS_DIFFER_BY_S + _ahead_s(zone, now_s)
        shown_s, assumed = round(latest_s - (latest_s - clock.seconds) % DAY_S), ("date", *assumed)
    return When(Moment(shown_s - seconds_ahead(zone, shown_s), True), assumed)


def _possible_days(words: list[Word]) -> list[str]:
    """Return the numbers that may be a date in a form or a language that we do not read."""
    unread = (word.text for at, word in enumerate(words) if word.kind == Kind.NUMBER and not is_clock(words, at))
    bands = {word.text for at, word in enumerate(words) if is_bare_band(words, at)}
    return [text for text in unread if _may_be_a_day(text) and text not in bands]


def _ahead_s(zone: tzinfo, now_s: float) -> float:
    offset = datetime.fromtimestamp(now_s, zone).utcoffset()
    return offset.total_seconds() if offset else 0


def is_clock(words: list[Word], at: int) -> bool:
    """A plain number is a time of day after "at", beside a day, as the only one, or in front of a decode's report."""
    word, following = words[at], [each.kind for each in words[at + 1 : at + 3]]
    if word.kind != Kind.NUMBER or not _is_bare_clock(word.text):
        return word.kind == Kind.CLOCK
    if following == [Kind.REPORT, Kind.NUMBER] and re.fullmatch(r"\d\.\d", words[at + 2].text):
        return True
    is_only_one = sum(each.kind == Kind.CLOCK or bool(_is_bare_clock(each.text)) for each in words) == 1
    if is_only_one and len(word.text) == 4 and word.text.isdecimal() and not _is_year(word.text):
        return True
    is_beside_day = any(each.kind in _DAYS for each in words[max(at - 1, 0) : at + 2])
    return len(word.text) < 6 and (is_beside_day or word_before(words, at) in _AT or word.gap.endswith("@"))


def _clock(words: list[Word]) -> Clock | None:
    texts = [word.text for at, word in enumerate(words) if is_clock(words, at)]
    if not texts:
        return None
    zones, clocks, faults = texts_of(words, Kind.ZONE), [], []
    for text in texts:
        if re.search(r"(?:utc|gmt) (?:[-−] ?|\+)\d$", text, re.IGNORECASE):
            raise BadRecord(f"{quote(text)} could end in a zone or in a signal report")
        try:
            clocks.append(_zoned_clock(text.replace("時", ":").removesuffix("分"), zones))
        except BadRecord as fault:
            faults.append(fault)
    # One time may be given twice, as in "16:32 local (1432z)".
    if faults and not (clocks and all(each.zone and each.seconds == clocks[0].seconds for each in clocks)):
        raise faults[0]
    if len({(each.seconds - seconds_ahead(each.zone or UTC, 0)) % DAY_S // 60 for each in clocks}) > 1:
        raise BadRecord(f"the report has more than one time: {' and '.join(map(quote, texts[:3]))}")
    clock = clocks[0]
    is_late = any(_LATE_IN_THE_DAY & set(word.text.lower().split()) for word in words)
    if is_late and clock.seconds < DAY_S / 2 and not re.search(r"z|ut|gmt", texts[0], re.IGNORECASE):
        raise BadRecord(f"{quote(texts[0])} could be before or after noon")
    return clock


def _zoned_clock(text: str, zones: list[str]) -> Clock:
    """A zone that stands apart from the time applies to it. "14 UTC" is an hour, though a table's 14 is 00:14."""
    try:
        clock = parse_clock(
            re.sub(r"^\d\d?(?=[ a-z])(?!h\d)", r"\g<0>:00", text.lower()), beside_date="t" in text[:1].lower()
        )
    except BadRecord:
        raise BadRecord(f"{quote(text)} is not a time of day in a zone that we know") from None
    if clock.zone or not zones:
        return clock
    found = {find_zone(zone) for zone in zones}
    if None in found or len(found) > 1:
        raise BadRecord(f"{quote(f'{text} {zones[0]}')} does not say which time zone")
    return clock._replace(zone=found.pop())


def _day(words: list[Word], today: date, clock: Clock | None) -> tuple[date | None, tuple[str, ...]]:
    """A date that is written out beats a weekday or "today" beside it."""
    dates, vague = texts_of(words, Kind.DATE), texts_of(words, Kind.VAGUE_DAY)
    written = [written_day(text, today) for text in dates]
    has_year = any(has_year for _, has_year in written)
    if vague and not has_year and (clock or dates):
        raise BadRecord(f"{quote(vague[0])} does not say which day")
    texts = dates or texts_of(words, Kind.RELATIVE_DAY)
    days = {day for day, _ in written} or {relative_day(text, today) for text in texts}
    if len(days) > 1:
        raise BadRecord(f"the report has more than one day: {' and '.join(map(quote, texts[:3]))}")
    if clock and clock.seconds < DAY_S / 2 and "last night" in map(str.lower, texts):
        raise BadRecord("'last night' could be yesterday or today")
    if not days:
        return None, ()
    return days.pop(), () if has_year else ("year",) if dates else ("date",)


def _seconds_ago(text: str) -> float:
    if text.endswith("now"):
        return 0
    number = re.match(r"\d+", text)
    count = int(number[0]) if number else 0.5 if text.startswith("half") else 1
    return count * (60 if "m" in text else 3600)
