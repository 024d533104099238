"""What the Live page leads with. The band is quiet; or stations are heard, but nothing is confirmed; or it is open."""

from geo_es.analysis.live.engine.openings import NEW_DIRECTION_DEG
from geo_es.analysis.live.engine.points import opening_mhz
from geo_es.analysis.live.engine.results import OPEN, UNLIKELY, Advice
from geo_es.analysis.live.engine.window import WINDOW_S
from geo_es.analysis.live.engine.wording import (
    alert_title,
    band_and_bearing,
    beacons_to_try,
    how_sure,
    is_everyday,
    target_text,
)
from geo_es.analysis.live.snapshot import Snapshot, age_s, ago
from geo_es.analysis.live.source_words import remedy, state_in_brief, state_in_full
from geo_es.earth.geodesic import wrap_deg
from geo_es.messages import Tone, Verdict
from geo_es.services.feeds.feed import UP, SourceStatus
from geo_es.services.feeds.follow import FollowFeed
from geo_es.wording import bearing_words, counted

HOW_LONG = (
    "After an alert, 90% of openings lasted another half hour, 63% an hour, and 45% two hours; that rests "
    "on only 49 alerts, all at one station."
)
_CHECK_THE_PROGRAM = "See that your radio program is running: its log looks the same if it is closed."
_FRESH_FOR_S = 300.0
_ALERT_STANDS_S = 600.0
_MOST_OTHERS_SAID = 4


def best_openings(snapshot: Snapshot) -> list[Advice]:
    """Return the openings worth naming, the best first. Of the clouds in one direction only the best is named."""
    fresh_first = sorted(snapshot["clouds"], key=lambda cloud: age_s(snapshot, cloud["last_utc"]) > _FRESH_FOR_S)
    openings = [advice for cloud in fresh_first for advice in (cloud["opening"], cloud["may_open"]) if advice]
    # Someone whom an alert has called to the page must find it there, even if its evidence has since aged.
    lately = [alert for alert in snapshot["alerts"] if age_s(snapshot, alert["time_utc"]) < _ALERT_STANDS_S]
    openings += [alert for alert in reversed(lately) if alert["kind"] != "beacon"]
    best: list[Advice] = []
    for advice in sorted([*snapshot["far"], *openings], key=_rank):
        if not any(_adds_nothing(advice, better) for better in best):
            best.append(advice)
    return best


def headline(snapshot: Snapshot) -> Verdict:
    """Say what to do now. A source that is not up is always mentioned, lest it pass for a quiet band."""
    sources = snapshot["sources"]
    troubled = [source for source in sources if source["state"] != UP]
    trouble = list(map(state_in_brief, troubled))
    if openings := best_openings(snapshot):
        return _opening_verdict(openings, trouble)
    if snapshot["heard"] or _count_es_clouds(snapshot):
        return Verdict("Heard, but not confirmed", Tone.UNLIKELY, _joined(*_signs(snapshot), *trouble), _try(snapshot))
    if troubled and troubled == sources:
        sentence = _joined(*map(state_in_full, troubled), "So the state of the band is not known.")
        return Verdict("No spots are coming in", Tone.NO, sentence, _joined(*dict.fromkeys(map(remedy, troubled))))
    step = _CHECK_THE_PROGRAM if any(map(_is_idle_log, sources)) else ""
    if sources and not any(source["spots"] for source in sources):
        return Verdict("Quiet so far", Tone.PLAIN, _joined("No spot has come since geo-es started.", *trouble), step)
    quiet = f"No station was heard at Es range in the last {WINDOW_S / 60:.0f} minutes."
    return Verdict("Quiet", Tone.PLAIN, _joined(quiet, *trouble), step)


def _is_idle_log(source: SourceStatus) -> bool:
    age = source["last_spot_age_s"]
    return source["source"] == FollowFeed.name and source["state"] == UP and (age is None or age > WINDOW_S)


def _opening_verdict(openings: list[Advice], trouble: list[str]) -> Verdict:
    best, *others = openings
    if is_everyday(best["band"], best["doubts"]):
        sentence = _joined(
            "No Es is confirmed: at this time and these distances, the F2 layer could do it all.", *trouble
        )
        return Verdict(alert_title(best), Tone.UNLIKELY, sentence)
    worth_trying = [advice for advice in others if not is_everyday(advice["band"], advice["doubts"])]
    also = ", ".join(map(band_and_bearing, worth_trying[:_MOST_OTHERS_SAID]))
    if best["chance"] == UNLIKELY:
        where, step = "", "Watch the cloud on the map, in case it moves or spreads."
    else:
        where, step = f"Towards {target_text(best)}.", beacons_to_try(best) or "Turn the aerial, listen and call."
    sentence = _joined(where, how_sure(best), also and f"Also try {also}.", *trouble)
    return Verdict(alert_title(best), Tone.ALERT, sentence, step)


def _rank(advice: Advice) -> tuple[bool, bool, float, bool]:
    """The highest band leads, and on it the rarer opening beyond one hop; but what is of little use comes last."""
    is_daily, is_too_close = is_everyday(advice["band"], advice["doubts"]), advice["chance"] == UNLIKELY
    return is_daily, is_too_close, -opening_mhz(advice["band"]), advice["kind"] != "far"


def _adds_nothing(advice: Advice, better: Advice) -> bool:
    is_same_way = abs(wrap_deg(advice["bearing_deg"] - better["bearing_deg"])) < NEW_DIRECTION_DEG
    is_surer = advice["chance"] == OPEN and better["chance"] != OPEN and advice["band"] != better["band"]
    return is_same_way and advice["kind"] == better["kind"] and not is_surer


def _signs(snapshot: Snapshot) -> list[str]:
    signs = []
    if heard := snapshot["heard"]:
        stations = counted(len({station["callsign"] for station in heard}), "station")
        latest = f"{heard[0]['callsign']}, {ago(age_s(snapshot, heard[0]['last_heard_utc']))}"
        signs.append(f"{stations} heard at Es range, the last {latest}. That is not yet enough to call an opening.")
    beacons = [alert for alert in snapshot["alerts"] if alert["kind"] == "beacon"]
    signs += [alert["text"] for alert in beacons[-1:] if age_s(snapshot, alert["time_utc"]) < WINDOW_S]
    if clouds := _count_es_clouds(snapshot):
        signs.append(f"{counted(clouds, 'cloud')} seen, but none known to open a band from here.")
    return signs


def _count_es_clouds(snapshot: Snapshot) -> int:
    return sum(not cloud["doubts"] for cloud in snapshot["clouds"])


def _try(snapshot: Snapshot) -> str:
    return f"Beam {bearing_words(snapshot['heard'][0]['bearing_deg'])} and listen." if snapshot["heard"] else ""


def _joined(*sentences: str) -> str:
    return " ".join(filter(None, sentences))
