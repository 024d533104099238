"""What a plan learnt from what was heard, as rows."""

from collections.abc import Sequence

from geo_es.analysis.plan.heard import Reception, Unlisted
from geo_es.analysis.plan.kinds import HEARD_TOO_WEAK, KindCounts
from geo_es.analysis.plan.result import PlannedBeacon, PlanResult
from geo_es.drawing.tables.planning import hours_heading, hours_words
from geo_es.drawing.tables.rows import Rows
from geo_es.radio.times import to_the_minute
from geo_es.records.doubts import is_in_tropo_reach
from geo_es.wording import BOUND_WORDS

_KIND_HEADINGS = ("Heard, Es too weak", "Heard, Es enough", "Not heard, Es enough", "Not heard, too weak", "Not judged")


def kind_rows(beacons: Sequence[KindCounts]) -> Rows:
    """The frequency is given only where one call has several."""
    is_shared = len({each.callsign for each in beacons}) < len(beacons)
    return [
        {"Beacon": each.callsign + f" {each.freq_mhz:g}" * is_shared}
        | dict(zip(_KIND_HEADINGS, each.counts.values(), strict=True))
        for each in beacons
    ]


def reading_words(reception: Reception, beacon: PlannedBeacon) -> str:
    """Return the two figures that a conclusion rests on; nothing if there is none."""
    if not (reception.conclusion and reception.required_foes_mhz):
        return ""
    foes_mhz = reception.foes_mhz
    read = "" if foes_mhz is None else f"foEs was {BOUND_WORDS[reception.foes_bound]}{foes_mhz:.1f} MHz. "
    is_near = reception.kind == HEARD_TOO_WEAK and is_in_tropo_reach(beacon.distance_km, beacon.freq_mhz)
    needs = f"A flat layer needs {reception.required_foes_mhz:.1f} MHz."
    return f"{reception.conclusion}. {read}{needs}" + " The beacon is near enough for tropo." * bool(is_near)


def heard_rows(plan: PlanResult) -> Rows:
    heard = sorted((beacon for beacon in plan.beacons if beacon.days_heard), key=lambda each: -(each.days_heard or 0))
    odds = f"{hours_heading(plan)}, by the odds"
    return [_heard_row("Heard", beacon) | {odds: hours_words(beacon.month_hours)} for beacon in heard]


def unlisted_rows(plan: PlanResult) -> Rows:
    return [_heard_row("On no list", beacon) for beacon in plan.unlisted or ()]


def _heard_row(heading: str, beacon: PlannedBeacon | Unlisted) -> dict[str, object]:
    last = to_the_minute(beacon.last_heard_utc)
    return {heading: beacon.callsign, "MHz": beacon.freq_mhz, "Days": beacon.days_heard, "Last, UTC": last}


def unlisted_template_rows(plan: PlanResult) -> Rows:
    """Return the start of a beacon list, which needs only a locator or a town for each."""
    return [
        {
            "Callsign": beacon.callsign,
            "MHz": beacon.freq_mhz,
            "Locator": beacon.locator,
            "Town": "",
            "Last heard": beacon.last_heard_utc[:10],
        }
        for beacon in plan.unlisted or ()
    ]


def worth_a_look(plan: PlanResult, listened: Sequence[Reception]) -> list[tuple[Reception, PlannedBeacon]]:
    """Return those heard though the Es was too weak, and then each beacon's last checkable reception of each day.

    `listened` has the latest first, and so has each part of the result.
    """
    beacons = {(beacon.callsign, beacon.freq_mhz): beacon for beacon in plan.beacons}
    last_of_day: dict[tuple[str, float, str], Reception] = {}
    for each in listened:
        if each.heard and each.ionosonde and each.kind != HEARD_TOO_WEAK:
            last_of_day.setdefault((each.callsign, each.freq_mhz, each.time_utc[:10]), each)
    too_weak = [each for each in listened if each.kind == HEARD_TOO_WEAK]
    return [(each, beacons[each.callsign, each.freq_mhz]) for each in (*too_weak, *last_of_day.values())]
