"""The propagation modes that logs and spots name."""

import re
from functools import lru_cache

METEOR_SCATTER, TROPO, TEP = "meteor scatter", "tropo", "trans-equatorial"

# Each mode's codes, ADIF's first, and then how its longer names begin.
_MODES = {
    "aircraft scatter": ("AS ACS", "AIRCR|AIRPL|AEROPL|PLANE"),
    "auroral E": ("AUE", "AURORAL? ?E\\b"),
    "aurora": ("AUR AU", "AUROR"),
    "backscatter": ("BS", "BACK ?SC"),
    "EME": ("EME", "MOON|EARTH MOON"),
    "F2": ("F2", "F LAYER"),
    "field-aligned irregularities": ("FAI", "FIELD ALIGNED"),
    "ground wave": ("GWAVE GW", "GROUND ?WAVE"),
    "internet link": ("INTERNET ECH IRL IRLP", "ECHOLINK"),
    "ionoscatter": ("ION IONO", "IONO ?SC"),
    "line of sight": ("LOS", "LINE OF SIGHT"),
    METEOR_SCATTER: ("MS", "METEOR"),
    "rain scatter": ("RS RAIN", "RAIN ?SC"),
    "repeater": ("RPT", "REPEATER"),
    "satellite": ("SAT", "SATEL"),
    TEP: ("TEP", "TRANS ?EQ"),
    TROPO: ("TR TRS TRD TRO", "TROP|DUCT"),
}
_BY_CODE = {code: name for name, (codes, _) in _MODES.items() for code in codes.split()}
_BY_NAME = [(re.compile(rf"\b(?:{starts})").search, name) for name, (_, starts) in _MODES.items()]
_IN_ENGLISH = {"ТРОП": "TROPO", "МЕТЕОР": "METEOR", "АВРОР": "AURORA", "СПОРАД": "ES", "ダクト": "DUCT", "Eスポ": "ES"}  # noqa: RUF001
_in_other_scripts = re.compile("|".join(_IN_ENGLISH)).sub
_names_es = re.compile(r"\b(?:\dX?)?(?:ES|SP ?E|SPORAD.*|E SKIP)\b").search
# In free text the other codes are everyday words, such as "as", "sat" and "RS".
_CODES_IN_COMMENTS = ("AUR", "EME", "FAI", "MS", "TEP", "TR", "F2", "ACS")
is_meteor_mode = re.compile(r"\b(?:MSK ?144|MSKMS|FSK ?441|FSK ?315|JTMS|JT6M|ISCAT|HSCW)", re.IGNORECASE).search
# Digital voice and linked FM, which reach distant stations through gateways. FreeDV goes by radio, and is not here.
is_internet_mode = re.compile(
    r"(?<![A-Z])(?:D\W?STAR|DMR|C4FM|YSF|FUSION|WIRES|NXDN|DPMR|TETRA|P\W?25|APCO|M17|ECHO\W?LINK|ALL\W?STAR|IRLP)"
    r"|^\W*(?:DIGI(?:TAL)?[\W_]?VOICE|DV|DN)\W*$",
    re.IGNORECASE,
).search
_is_made_for_scatter = re.compile(r"Q65|QRA", re.IGNORECASE).match
_is_slow_mode = re.compile(r"JT65|JT4", re.IGNORECASE).match


def is_scatter_mode(mode: str, is_above_6m: bool) -> bool:
    """Say whether a mode points to moonbounce or scatter. Up to 6 m, JT65 was for years the usual mode for Es."""
    return bool(_is_made_for_scatter(mode) or (is_above_6m and _is_slow_mode(mode)))


def _words(text: str) -> list[str]:
    return re.findall("[A-Z0-9]+", _in_other_scripts(lambda name: f" {_IN_ENGLISH[name[0]]} ", text[:200].upper()))


def is_propagation_code(word: str) -> bool:
    return word in _BY_CODE or word == "ES"


def names_a_mode(text: str) -> bool:
    """Say whether a text is just the name of a propagation mode, Es among them."""
    words = _words(text)
    return 0 < len(words) <= 3 and bool(_names_es(" ".join(words)) or other_mode(text))


@lru_cache(maxsize=4096)
def other_mode(text: str, *, in_comment: bool = False) -> str:
    """Return the mode that a text names, unless it allows Es too."""
    words = _words(text)
    plain = "TROPO" if words == ["T"] and not in_comment else " ".join(words)  # as in a listener's log
    if _names_es(plain):
        return ""
    by_name = (name for is_named, name in _BY_NAME if is_named(plain))
    by_code = (_BY_CODE.get(word) for word in words if not in_comment or word in _CODES_IN_COMMENTS)
    return next(by_name, "") or next(filter(None, by_code), "")
