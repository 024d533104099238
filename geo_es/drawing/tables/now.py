"""The beacons that the latest readings open, and those readings, as rows."""

from geo_es.analysis.plan.now import BeaconState, Now
from geo_es.analysis.plan.now_wording import ionosonde_now_words
from geo_es.analysis.plan.result import PlanResult
from geo_es.analysis.plan.tuning import beam_deg
from geo_es.drawing.tables.rows import Rows


def open_rows(plan: PlanResult, now: Now) -> Rows:
    """These fit 79 columns."""
    return [
        {
            "Beacon": beacon.callsign,
            "MHz": beacon.freq_mhz,
            "Beam": beam_deg(plan.beacon_of(beacon).bearing_deg),
            "Open": "should be" if beacon.state == BeaconState.OPEN else "may be",
            "Ionosonde": beacon.ionosonde_name,
            "foEs": beacon.foes_mhz,
            "Age, min": round(beacon.age_min),
        }
        for beacon in now.open
    ]


def reading_rows(now: Now) -> Rows:
    return [{"Ionosonde": each.name, "Last reading": ionosonde_now_words(each)} for each in now.ionosondes]
