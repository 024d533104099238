"""Advice in words: a few that say what is open, where to beam, and how sure that is."""

from geo_es.analysis.live.engine.points import opening_mhz
from geo_es.analysis.live.engine.results import OPEN, POSSIBLE, UNLIKELY, Advice
from geo_es.model.bands import band_label
from geo_es.model.f2 import WIDE_OPEN_TO_MHZ
from geo_es.records.doubts import LONGEST_HOP_KM
from geo_es.wording import bearing_words

_MOST_BEACONS_SAID = 3
_RIVALS = {"tep": "TEP (across the equator)", "f2": "F2", "tropo": "tropo"}


def is_everyday(band: str, doubts: list[str]) -> bool:
    """Say whether this is 10 m that may be F2, which is no rarity, and is open in many directions at once."""
    return "f2" in doubts and opening_mhz(band) <= WIDE_OPEN_TO_MHZ


def in_brief(advice: Advice) -> str:
    band = band_label(advice["band"])
    if advice["kind"] == "beacon":
        return f"Beacon heard on {band}"
    if is_everyday(advice["band"], advice["doubts"]):
        return f"{band} is open, but it may be F2"
    if advice["kind"] == "far":
        return f"{band} is open to {advice['regions'][0]}" if advice["regions"] else f"{band} is open beyond one hop"
    return {OPEN: f"{band} looks open", POSSIBLE: f"{band} may open", UNLIKELY: f"{band} Es is near"}[advice["chance"]]


def alert_title(advice: Advice) -> str:
    """Return the few words for a notification or a tab. Where the bearing is the thing to act on, they give it."""
    has_no_aim = advice["chance"] == UNLIKELY or is_everyday(advice["band"], advice["doubts"])
    return in_brief(advice) if has_no_aim else f"{in_brief(advice)}: beam {bearing_words(advice['bearing_deg'])}"


def what_to_do(advice: Advice) -> str:
    if advice["chance"] == UNLIKELY:
        where = f"{_km(advice['distance_km'] / 2)} away at {bearing_words(advice['bearing_deg'])}"
        return f"{in_brief(advice)}: watch the cloud {where}, in case it moves or spreads."
    return f"{in_brief(advice)}: {where_to_beam(advice)}. {beacons_to_try(advice)}".strip()


def beacons_to_try(advice: Advice) -> str:
    nearest = advice["beacons"][:_MOST_BEACONS_SAID]
    beacons = ", ".join(f"{beacon['callsign']} on {beacon['freq_mhz']:g}" for beacon in nearest)
    return f"Listen for {beacons} MHz." if beacons else ""


def how_sure(advice: Advice) -> str:
    """Return what must be said beside the advice; nothing if it is plain Es, proven from home."""
    band = band_label(advice["band"])
    if rivals := " or ".join(name for doubt, name in _RIVALS.items() if doubt in advice["doubts"]):
        return f"At this time and distance it may well be {rivals}, and not Es."
    if advice["kind"] == "far":
        return "That is beyond one hop, so it is probably Es with more than one cloud."
    if advice["chance"] == UNLIKELY:
        return f"Others use {band} through it, but it is probably too close to carry {band} from here."
    if advice["chance"] == POSSIBLE:
        is_below = advice["distance_km"] >= LONGEST_HOP_KM - 1
        but = "it is at or just below your horizon" if is_below else "your own hop may need a stronger one"
        return f"This is not proven: others use {band} through that cloud, but {but}."
    return ""


def where_to_beam(advice: Advice) -> str:
    return f"beam {bearing_words(advice['bearing_deg'])} for {target_text(advice)}"


def target_text(advice: Advice) -> str:
    name = f" ({advice['target_name']})" if advice["target_name"] else ""
    return f"{advice['target_locator'][:4]}{name}, {_km(advice['distance_km'])} away"


def band_and_bearing(advice: Advice) -> str:
    return f"{band_label(advice['band'])} at {bearing_words(advice['bearing_deg'])}"


def _km(distance_km: float) -> str:
    return f"{round(distance_km, -1):,.0f} km"
