"""What a table's heading or title says of its time zone."""

import re
import unicodedata

from geo_es.readers.tables.headings import TIME_SPELLINGS, is_utc, plain_heading, read_heading
from geo_es.readers.values.zones import IANA_PATTERN, OFFSET_PATTERN, UNCLEAR_WORDS, ZONE_WORDS, find_zone

_LONGEST_TITLE = 2000
_TIME_WORD = r"\b(?:times?|zone|timezone|tz|clocks?|hours|\w*zeit(?:en)?|heures?|horas?)\b"
_LINKING_WORDS = r"(?:[\s:=(\[]|\b(?:are|is|in|all|given|shown|kept|sind|en)\b){1,12}"
_SPEAKS_OF_TIME = re.compile(_TIME_WORD)
_ZONE_OR_WORD = re.compile(rf"{OFFSET_PATTERN}|{IANA_PATTERN}|\b[a-z]+\b")
_STATED = re.compile(rf"(?<!local ){_TIME_WORD}{_LINKING_WORDS}({_ZONE_OR_WORD.pattern})")
_STATED_BARE_OFFSET = re.compile(rf"({_TIME_WORD}{_LINKING_WORDS})(?=[-+−]\d)")
_NO_CLAIM = re.compile(rf"\b(?:not|nicht) (?:in )?(?:{_ZONE_OR_WORD.pattern})|\best\.? \d{{4}}\b")
_HOURS_APART = re.compile(r"(\d\d?(?:\.5)?) ?h(?:ours?|rs?)? (ahead of|behind) (?:utc?|gmt)\b")
_MERIDIAN = re.compile(r"\b(\d{2,3}(?:\.5)?) ?°? ?([ew]) (?:mean|meridian|standard) time")
_NAMES = {
    "japan(?:ese)? standard time|japan time|日本時間|日本標準時": "jst",
    "korean? standard time": "kst",
    "moscow (?:standard )?time|\\bмск\\b": "utc+3",  # noqa: RUF001
    "china standard time|beijing time|北京时间": "utc+8",
    "greenwich mean time|(?:coordinated )?universal time": "utc",
    "british summer time": "bst",
    "central european summer time": "cest",
    "central european (?:standard )?time": "cet",
    "australian eastern standard time": "aest",
    "australian eastern daylight time": "aedt",
    "ortszeit": "local",
}
# These say that the times are not UTC, but each fits more than one offset.
_REGION = r"eastern|central|mountain|pacific|western|[ecmp]t"
_LOCAL_IN_HEADING = re.compile(rf"\b(?:{_REGION}|loc|lo[ck]aa?l\w*|standard|daylight|summer)\b|местн\w*|現地|当地")
_LOCAL_IN_TITLE = re.compile(
    rf"\b(?:(?:{_REGION}) (?:\w+ )?|\w+ (?:standard|daylight|summer) )time\b|\b(?:heure|ora) locale\b|\blokale \w+"
    rf"|(?:(?<=times are )|(?<=times in )|(?<=times ))(?:{_REGION})\b"
)
_EVERYDAY_WORDS = ("est", "west", "wet")
# Even in capitals, these are as likely to be a word or a mode.
_ONLY_IF_STATED = ("west", "wet", "msk")
_SAYS_NOTHING_OF_ZONE = re.compile(
    r"[ymdhstfz]+|iso|unix|epoch|dec|decimal|frac|start|end|on|off|of|in|qso|heard|first|last|rx|tx|spot|log|am|pm"
)


def zone_in_heading(heading: str) -> str:
    """Return the words by which the heading of a time or a date names its zone, clearly or not."""
    # A heading in a language that we do not know may still name a zone, as in "Ora (CEST)".
    in_capitals = [word.lower() for word in re.findall(r"(?<![A-Za-z])[A-Z]{2,4}(?![A-Za-z])", heading)]
    text = heading[:80].casefold()
    spelt_out, local = _with_names_shortened(text), _LOCAL_IN_HEADING.search(text)
    by_name = _zones_in(spelt_out) if spelt_out != text else []
    claims = [read_heading(heading)[1], *(word for word in in_capitals if word in ZONE_WORDS), *by_name]
    return next(filter(None, claims), local[0] if local else "")


def zone_in_title(title: str) -> str:
    """Return the words by which a title names the zone, clearly or not."""
    title = unicodedata.normalize("NFKC", title[:_LONGEST_TITLE])
    said = _NO_CLAIM.sub(" ", title.casefold())
    text = _STATED_BARE_OFFSET.sub(r"\1utc", _with_names_shortened(said))
    if not _SPEAKS_OF_TIME.search(said) and text == said and not re.search(OFFSET_PATTERN, text):
        # With no word for time, only a capitalised abbreviation counts, and not one that ends a time stamp.
        found = [word.lower() for word in re.findall(r"(?<![\d:] )\b[A-Z]{3,4}\b", title)]
        return next((word for word in found if find_zone(word) and word not in _ONLY_IF_STATED and word in said), "")
    local = _LOCAL_IN_TITLE.search(text)
    stated = [word for word in _STATED.findall(text) if word not in _EVERYDAY_WORDS or word.upper() in title]
    if zone := next(filter(find_zone, stated), ""):
        return zone
    # "ist" and "est" are everyday words, so a short one counts only in capitals.
    named = [
        word
        for word in _zones_in(text)
        if word not in _ONLY_IF_STATED
        and (len(word) > 4 or word.upper() in title or word in ("utc", "jst") or word not in said)
    ]
    clear = [word for word in named if word not in UNCLEAR_WORDS and not is_utc(word)]
    unclear = [word for word in named if word in UNCLEAR_WORDS] + ([local[0]] if local else [])
    if clear and not unclear and any(map(is_utc, named)):
        return f"{clear[0]} and utc"  # as in "converted from JST to UTC"
    return next(iter(sorted(clear, key=str.isalpha) + unclear + named), "")


def may_hide_zone(heading: str) -> bool:
    """Say whether the heading of a time has words that we do not know, any of which could name a zone."""
    if plain_heading(heading) in TIME_SPELLINGS:
        return False
    words = re.findall(r"[^\W\d_]+", heading.casefold())
    return not all(word in TIME_SPELLINGS or _SAYS_NOTHING_OF_ZONE.fullmatch(word) for word in words)


def speaks_of_times(title: str) -> bool:
    return bool(re.search(r"\btimes\b|\btime ?zone\b", title[:_LONGEST_TITLE], re.IGNORECASE))


def _zones_in(text: str) -> list[str]:
    return [word for word in _ZONE_OR_WORD.findall(text) if word in UNCLEAR_WORDS or find_zone(word)]


def _with_names_shortened(text: str) -> str:
    text = _HOURS_APART.sub(lambda apart: f"utc{'-' if apart[2] == 'behind' else '+'}{apart[1]}", text)
    text = _MERIDIAN.sub(lambda lon: f"utc{'-' if lon[2] == 'w' else '+'}{float(lon[1]) / 15:g}", text)
    for names, short in _NAMES.items():
        text = re.sub(names, f" {short} ", text)
    return text
