"""What the latest readings open, in plain words."""

from collections.abc import Sequence
from datetime import UTC, datetime

from geo_es.analysis.plan.now import OLDEST_READING_MIN, BeaconNow, BeaconState, IonosondeNow, IonosondeState, Now
from geo_es.analysis.plan.result import PlanResult
from geo_es.analysis.plan.tuning import beam_deg, dial_mhz
from geo_es.messages import Note, Tone, Verdict
from geo_es.radio.times import to_the_minute
from geo_es.wording import BOUND_WORDS, counted, some_of

_MOST_NAMES = 3
BEACON_WORDS = {
    BeaconState.OPEN: "Should be open",
    BeaconState.MAY_BE_OPEN: "May be open",
    BeaconState.CLOSED: "Not opened by the reading",
}


def now_verdict(plan: PlanResult, now: Now) -> Verdict:
    is_today = now.time_utc[:10] == str(datetime.now(UTC).date())
    when = f"{to_the_minute(now.time_utc)[11 if is_today else 0 :]} UTC"
    should = [beacon for beacon in now.open if beacon.state == BeaconState.OPEN]
    if not now.open:
        words, tone, sentence, next_step = _none_open(plan, now)
        return Verdict(f"{when}: {words}", tone, f"{sentence} {_gaps(plan, now)}".strip(), next_step)
    named = should or now.open
    readings = list(dict.fromkeys(_reading_words(beacon) for beacon in named[:_MOST_NAMES]))
    if should:
        words, more = f"{_calls(should)} should be open", len(now.open) - len(should)
        doubt = f"{more} more may be open, by readings that are only nearby." if more else ""
    else:
        words, doubt = f"{_calls(named)} may be open", "That is nearby, and not surely in view, so it is only a hint."
    first = plan.beacon_of(named[0])
    next_step = f"Listen for {first.callsign} on {dial_mhz(first.freq_mhz)} MHz: beam {beam_deg(first.bearing_deg)}°."
    sentence = " ".join(filter(None, (f"{'; '.join(readings)}.", doubt, _gaps(plan, now))))
    return Verdict(f"{when}: {words}", Tone.YES if should else Tone.UNLIKELY, sentence, next_step if is_today else "")


def beacon_now_words(beacon: BeaconNow) -> str:
    """Return, say, 'Should be open: Dourbes read foEs 9.4 MHz, 12 min old'."""
    away = f", {beacon.offset_km:.0f} km from the midpoint" if beacon.state == BeaconState.MAY_BE_OPEN else ""
    return f"{BEACON_WORDS[beacon.state]}: {_reading_words(beacon)}{away}"


def ionosonde_now_words(ionosonde: IonosondeNow) -> str:
    if ionosonde.age_min is None:
        return "the fetch failed" if ionosonde.state == IonosondeState.FAILED else "no data for that time"
    if ionosonde.state == IonosondeState.TOO_OLD:
        return f"last reading {_age(ionosonde.age_min)}, so not used"
    if ionosonde.state == IonosondeState.NO_ES:
        return f"no Es, {_age(ionosonde.age_min)}"
    if ionosonde.foes_mhz is None:
        return f"Es with no foEs scaled, {_age(ionosonde.age_min)}"
    return f"foEs {BOUND_WORDS[ionosonde.foes_bound]}{ionosonde.foes_mhz:.1f} MHz, {_age(ionosonde.age_min)}"


def _none_open(plan: PlanResult, now: Now) -> tuple[str, Tone, str, str]:
    measured = [each for each in now.ionosondes if each.state in (IonosondeState.ES, IonosondeState.NO_ES)]
    if not now.ionosondes:
        none = "We have none from within 400 km of the beacons' midpoints, so we do not know what is open."
        return "there is no reading near these paths", Tone.UNLIKELY, none, ""
    if not measured:
        has_failed = any(each.state == IonosondeState.FAILED for each in now.ionosondes)
        words = "we could not get the readings" if has_failed else "there is no current reading"
        next_step = "Try again later." if plan.fetches else Note("Fetch the readings for that time.", "--now")
        return words, Tone.UNLIKELY, "We do not know what is open.", next_step
    best = measured[0]
    strongest = f"The strongest Es is at {best.name}: {ionosonde_now_words(best)}."
    if best.state == IonosondeState.NO_ES:
        oldest = _age(max(each.age_min or 0 for each in measured))
        strongest = f"{_listed([each.name for each in measured])} saw no Es, in readings up to {oldest}."
    unseen = len(plan.beacons) - len(now.closed)
    rest = (
        f" No reading is in view for {counted(unseen, 'beacon')}, which could be open all the same." if unseen else ""
    )
    return "the readings open no beacon", Tone.NO, strongest + rest, ""


def _gaps(plan: PlanResult, now: Now) -> str:
    """Say which ionosondes gave no reading, and why. None of them is known to be quiet."""
    causes = "; ".join(dict.fromkeys(each.cause for each in plan.fetches if each.cause))
    sentences = {
        IonosondeState.FAILED: ("The fetch failed for", f" ({causes})"),
        IonosondeState.TOO_OLD: (f"The last reading is over {OLDEST_READING_MIN:g} minutes old at", ""),
        IonosondeState.NO_DATA: ("There is no data for that time from", ""),
    }
    names = {state: [each.name for each in now.ionosondes if each.state == state] for state in sentences}
    return " ".join(
        f"{start} {_listed(names[state])}{end}." for state, (start, end) in sentences.items() if names[state]
    )


def _reading_words(beacon: BeaconNow) -> str:
    read = "saw no Es" if beacon.foes_mhz is None else f"read foEs {beacon.foes_mhz:.1f} MHz"
    return f"{beacon.ionosonde_name} {read}, {_age(beacon.age_min)}"


def _age(minutes: float) -> str:
    return f"{minutes:.0f} min old" if minutes < 120 else f"{minutes / 60:.0f} hours old"


def _calls(beacons: Sequence[BeaconNow]) -> str:
    return _listed(list(dict.fromkeys(beacon.callsign for beacon in beacons)))


def _listed(names: Sequence[str]) -> str:
    return some_of(names, _MOST_NAMES)
