"""Which field a table's heading means, and the unit, hemisphere or time zone that it names."""

import re
import unicodedata
from collections.abc import Mapping
from functools import cache, lru_cache

from geo_es.readers.values.zones import IANA_PATTERN, OFFSET_PATTERN, UNCLEAR_WORDS, ZONE_WORDS, find_zone

# For each field, the headings that mean it, best first.
TIME_HEADINGS = {
    "date": "date qsodate datum fecha data yyyymmdd",
    "time": "time timeon qsotime timestamp datetime zeit uhrzeit hora heure ora orario tijd czas "
    "starttime start flowstartseconds hhmm hhmmss",
    "year": "year yr yyyy yy jahr",
    "month": "month mon mo monat",
    "day": "day dd dy tag dayofmonth",
    "day_of_year": "doy dayofyear ddd",
    "hour": "hour hours hr hh stunde decimalhour decimalhours",
    "minute": "minute minutes min mi mn",
    "second": "second seconds sec ss",
    "zone": "timezone tz utcoffset zone",
}
TIME_SPELLINGS = frozenset(" ".join(TIME_HEADINGS.values()).split())
_UNIT = re.compile(r"(?:in)?([kmg]?hz|km|utc|gmt|deg)$")
# As in "foEs (0.1 MHz)", "QRG, 100 Hz" and "foEs x10".
_SCALE = re.compile(
    r"(?<=\w\w)[\W_]+?(?:in )?(?:1/10|tenths(?: of(?: an?)?)?|[x×*]? ?(?P<factor>0[.,]0?1|100?))\s?(?=[kmg]?hz)"
    r"|(?<=\w\w)[\W_]*[x×*] ?(?P<times>100?)\b"
)
_SPELT_OUT_ZONE = re.compile(f"{OFFSET_PATTERN}|{IANA_PATTERN}")
_BARE_OFFSET = re.compile(r"(.+?)[\s(\[]+([-+−]\d\d?(?:[:.]?\d\d?)?) ?h?[)\]]?\s*")
_WITH_HEMISPHERE = re.compile(
    r"(\w*?lat(?:itude)?)(?:deg|degrees)?(north|south|n|s)|(\w*?lon(?:g|gitude)?)(?:deg|degrees)?(east|west|e|w)"
)
_PLURAL = re.compile(r".*(?:lat|latitude|degree)s\s*", re.IGNORECASE)
_BRACKETS = re.compile(r"[(\[].*")
# By themselves these are as likely to be something else.
_NOT_ALONE = ("west", "wet", "est", "z", "orts", "lst", "ast", "ist")


def plain_heading(heading: str) -> str:
    return re.sub(r"[\W_]", "", heading[:80].casefold())


@lru_cache(maxsize=4096)
def read_heading(heading: str) -> tuple[str, str]:
    """Return a heading's bare spelling and, for one of a date or time, the words that name its zone."""
    text = unicodedata.normalize("NFKC", heading[:80]).casefold()
    spelt_out = _SPELT_OUT_ZONE.search(text)
    if spelt_out:
        rest = plain_heading(_BRACKETS.sub("", text.replace(spelt_out[0], "")))
        return read_heading(rest)[0] or "time", spelt_out[0]
    offset = _BARE_OFFSET.fullmatch(text)
    if offset and plain_heading(offset[1]) in TIME_SPELLINGS:
        return plain_heading(offset[1]), f"utc{offset[2]}"
    for plain in (plain_heading(text), plain_heading(_BRACKETS.sub("", text))):
        spelling, zone = _part_zone(plain)
        if spelling in TIME_SPELLINGS:
            in_brackets = [
                word for word in re.findall(r"[a-z]+", "".join(_BRACKETS.findall(text))) if word in ZONE_WORDS
            ]
            return spelling, zone or "".join(in_brackets[-1:])
    plain = plain_heading(_SCALE.sub(" ", text))
    return part_hemisphere(heading)[0] or _UNIT.sub("", plain) or plain, ""


@lru_cache(maxsize=256)
def frequency_unit(heading: str) -> tuple[str, float]:
    """Return the unit that a heading names, if any, and how many of it make 1 in the cells below."""
    text = unicodedata.normalize("NFKC", heading[:80]).casefold()
    unit, scale = re.search("[kmg]?hz", text), _SCALE.search(text)
    if not scale:
        return unit[0] if unit else "", 1.0
    factor = 1 / int(scale["times"] or 10) if not scale["factor"] else float(scale["factor"].replace(",", "."))
    return unit[0] if unit else "mhz", factor


def part_hemisphere(heading: str) -> tuple[str, str]:
    """Return "lon" and "w" for a heading such as "Lon (°W)", and two blanks for one that names no hemisphere."""
    is_plural = _PLURAL.fullmatch(heading[:80]) and not re.search("[a-z]S$", heading)
    found = None if is_plural else _WITH_HEMISPHERE.fullmatch(plain_heading(heading))
    return (found[1] or found[3], (found[2] or found[4])[0]) if found else ("", "")


def is_utc(zone_words: str) -> bool:
    return str(find_zone(zone_words)) == "UTC"


def match_headings(cells: list[str], headings: Mapping[str, str]) -> dict[str, int]:
    """Return the column of each field. Of several for a time, one that says that it is UTC wins."""
    read = [read_heading(cell) for cell in cells]
    places: dict[str, list[int]] = {}
    for at, (spelling, _) in enumerate(read):
        if spelling == "mm":
            spelling = "minute" if at and read[at - 1][0] in TIME_HEADINGS["hour"].split() else "month"
        places.setdefault(spelling, []).append(at)
    columns = {}
    for name, spellings in headings.items():
        ranks = _ranks(spellings)
        if present := ranks.keys() & places.keys():
            found = [at for spelling in sorted(present, key=ranks.__getitem__) for at in places[spelling]]
            columns[name] = min(found, key=lambda at: (not is_utc(read[at][1]), read[at][1] in UNCLEAR_WORDS))
    return columns


@cache
def _ranks(spellings: str) -> dict[str, int]:
    return {spelling: rank for rank, spelling in enumerate(dict.fromkeys(spellings.split()))}


def _part_zone(plain: str) -> tuple[str, str]:
    if plain in TIME_SPELLINGS:
        return plain, ""
    if plain in ZONE_WORDS and plain not in _NOT_ALONE:
        return "time", plain
    for word in filter(plain.__contains__, ZONE_WORDS):
        for rest in (plain.removeprefix(word), plain.removesuffix(word), plain.removesuffix(f"in{word}")):
            if rest in TIME_SPELLINGS:
                return rest, word
    return plain, ""
