"""What a plan learnt from what was heard, as rows."""

from geo_es.analysis.plan.heard import Reception, Unlisted
from geo_es.analysis.plan.result import PlannedBeacon, PlanResult
from geo_es.drawing.tables.planning import hours_heading, hours_words
from geo_es.drawing.tables.rows import Rows
from geo_es.radio.times import to_the_minute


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


def checkable_receptions(plan: PlanResult) -> list[tuple[Reception, PlannedBeacon]]:
    """Return each beacon's last reception of each day that an ionosonde may have seen, the latest first."""
    beacons = {(beacon.callsign, beacon.freq_mhz): beacon for beacon in plan.beacons}
    last_of_day: dict[tuple[str, float, str], Reception] = {}
    for reception in plan.receptions or ():
        if reception.ionosonde:
            last_of_day.setdefault((reception.callsign, reception.freq_mhz, reception.time_utc[:10]), reception)
    return [(reception, beacons[reception.callsign, reception.freq_mhz]) for reception in last_of_day.values()]
