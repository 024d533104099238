"""Cuts a sentence into words, and says what kind each is."""

import re
import unicodedata
from enum import StrEnum, auto
from typing import NamedTuple

from geo_es.earth.locator import LOCATOR_PATTERN
from geo_es.radio.callsigns import is_call, plain_zeros
from geo_es.readers.values.days_in_words import DATE_PATTERN, RELATIVE_DAY_PATTERN, VAGUE_DAY_PATTERN
from geo_es.readers.values.reports import REPORT_PATTERN
from geo_es.readers.values.zones import IANA_PATTERN, UNCLEAR_WORDS, ZONE_WORDS


class Kind(StrEnum):
    DATE = auto()
    AGO = auto()
    RELATIVE_DAY = auto()
    VAGUE_DAY = auto()
    CLOCK = auto()
    ZONE = auto()
    FREQUENCY = auto()
    BAND = auto()
    REPORT = auto()
    NUMBER = auto()
    LOCATOR = auto()
    CALL = auto()
    IGNORED = auto()
    OTHER = auto()


class Word(NamedTuple):
    """`gap` is the punctuation before it."""

    kind: Kind
    text: str
    gap: str


_ON = ("on", "auf", "sur", "en", "op", "sui", "na", "band")
_BARE_BANDS = ("2", "4", "6", "10", "28", "50", "70")
# These zones are everyday words too, and count only in capitals.
_ALSO_WORDS = ("west", "wet", "ist", "est")
_OFFSET = r"(?:utc|gmt)(?:[-+−]| [-+−](?=\d\d?:[03]0)| [-+−] ?(?=\d\b(?![./-]\d| ?(?:db|m)\b)))\d\d?(?:[:.]?\d\d?)?"
_ZONE_NAMES = "|".join(word for word in ZONE_WORDS if word not in (*_ALSO_WORDS, *UNCLEAR_WORDS, "z"))
_ZONE = rf"(?:{_OFFSET}|{IANA_PATTERN}|{_ZONE_NAMES})(?![a-z])"
# After a time, a short word in capitals that ends in T is a zone, whether or not we know it.
_NO_ZONES = "AT|IT|RST|[QG]RT|RPR?T|[BO]UT|[GN]OT|JUST|LAST|SENT|SPOT|ANT|SAT|OCT|SEPT|FT"
_LIKE_A_ZONE = rf"(?-i:(?!(?:{_NO_ZONES})\b)[A-Z]{{1,3}}T|L)|z|est|lt|[ac]st|eastern|central|pacific|mountain"
_ZONE_AFTER_CLOCK = rf"(?:{_ZONE}|[-+]\d\d:?[03]0(?![\dz])|(?:{_LIKE_A_ZONE})(?![a-z\d]))"
_UNCLEAR_ZONE = (
    r"(?:local(?:e|time)?|lokal\w*|ortszeit|hora \w+|ora \w+|heure \w+|мск|местн\w+"
    r"|(?!(?:first|1st|long|same|this|that|the|next|last|good|of|in|at|a|utc|gmt|date) )[a-z]{2,} time(?!\W*\d))(?!\w)"
)
_HOUR, _HALF = r"(?:2[0-4]|[01]?\d)", r" ?[ap]\.?m\b\.?"
_DIGITS = rf"{_HOUR}[.]?[0-5]\d(?:[0-5]\d)?"
_TIME_OF_DAY = rf"{_HOUR}[:h][0-5]\d(?::[0-5]\d(?:\.\d+)?)?(?!\d)"
_UNIT = r" ?(?:h|hrs?|uhr)\b"
_UNTIL = rf"(?:z?(?: ?(?:[-–]|to|bis|until) ?{_TIME_OF_DAY}|(?:[-–]| to | bis | until ){_DIGITS}(?!\.?\d)))?"
_CLOCK = (
    rf"t?(?:{_TIME_OF_DAY}|\d\d?[:h]\d\d(?!\d)"
    rf"|(?:{_DIGITS}|{_HOUR})(?={_UNTIL}(?:{_HALF}|{_UNIT}| ?{_ZONE_AFTER_CLOCK})))"
    rf"(?:(?<!\d{{4}}-\d\dT\d\d:\d\d:\d\d){_UNTIL})(?:{_HALF}|{_UNIT})?"
    rf"(?: ?\(?{_ZONE_AFTER_CLOCK})?|{_HOUR}時[0-5]?\d分"
)
_PATTERNS = {
    # Addresses, modes, radios and quantities, some of which have the shape of a call or a frequency.
    Kind.IGNORED: r"https?://\S+|(?:(?:ft|ic|ts|ftdx)-?\d{3,}\w*|(?:jt|q|js|fst|msk|fsk)(?:65|144|441|[49])[a-e]?"
    r"(?:-\d+[a-e]?)?|js8call|jt6m|\dx ?es|\d+(?:[.,]\d+)? ?(?:km|mi|miles|k?w|watts?|el\w*|deg\w*|wpm|ft(?! ?[48]))"
    r"|(?:dipole|yagi|ant\w*|beam|loop) (?:at|@) ?\d+ ?m|(?:qrb|dist\w*|df|nr)\W*\d+"
    r"|\d+ ?m (?:high|up|agl|asl|mast|tower|long|boom))(?!\w)",
    Kind.AGO: r"(?:(?:\d{1,3}|an?|half an) ?(?:m|min\w*|h|hrs?|hours?) ago|(?:just|right) now|now)(?!\w)",
    Kind.FREQUENCY: r"\d+(?:[.,]\d+|(?<=\d\d) \d{3}(?= ?khz)){0,2} ?(?:[kmg]hz|mc|мгц)(?![a-z])",
    Kind.REPORT: rf"(?!(?<=\b(?:on|am|le|el|il) )\d/){REPORT_PATTERN}(?!\w| ?(?:z|utc)\b)",
    Kind.DATE: DATE_PATTERN,
    Kind.CLOCK: _CLOCK,
    Kind.BAND: r"(?:\d{1,3}(?:\.\d\d)?[ -]?(?:c?m|mtrs?|mts|m[eè]t(?:er|re|ro)s?|metri|м)|magic band"
    r"|(?<=\bon )(?:six|two|four|ten))(?!\w)",
    Kind.RELATIVE_DAY: RELATIVE_DAY_PATTERN,
    Kind.VAGUE_DAY: VAGUE_DAY_PATTERN,
    Kind.ZONE: f"{_ZONE}|{_UNCLEAR_ZONE}",
    Kind.NUMBER: r"\d+(?:[.,]\d+){0,2}(?![a-z\d])",
    Kind.LOCATOR: rf"{LOCATOR_PATTERN}(?![a-z\d])",
    Kind.OTHER: rf"[a-z\d]+(?:/(?!{LOCATOR_PATTERN}\b)[a-z\d]+)*(?:-\d\d?(?=-#|:))?(?:-#)?(?![à-ž])|[^\W\d_]+",
}
# Chinese and Japanese have no spaces between words.
_BETWEEN_SCRIPTS = re.compile(r"(?<=[^\W\d_a-zA-ZÀ-ӿ])(?<![年月時])(?=[a-zA-Z\d])|(?=[昨今][日天])(?<!一)")
_TURKISH_I = {0x130: "I", 0x131: "i"}  # which match i, but have another lower case
_words = re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _PATTERNS.items()), re.IGNORECASE).finditer


def split_words(text: str) -> list[Word]:
    text = " ".join(
        _BETWEEN_SCRIPTS.sub(" ", plain_zeros(unicodedata.normalize("NFKC", text).translate(_TURKISH_I))).split()
    )
    words, end = [], 0
    for found in _words(text):
        kind = Kind(found.lastgroup or Kind.OTHER)
        if kind == Kind.OTHER and is_call(found[0].upper().split("-")[0]):
            kind = Kind.CALL
        words.append(Word(kind, found[0], text[end : found.start()].strip()))
        end = found.end()
    return words


def texts_of(words: list[Word], kind: Kind) -> list[str]:
    return [word.text for word in words if word.kind == kind]


def is_bare_band(words: list[Word], at: int) -> bool:
    """As in "on 6"."""
    return words[at].text == "144" or (words[at].text in _BARE_BANDS and word_before(words, at) in _ON)


def word_before(words: list[Word], at: int) -> str:
    return words[at - 1].text.lower() if at else ""
