"""A plan's verdict, in plain sentences."""

from geo_es.analysis.plan.result import PlanResult
from geo_es.model.bands import band_label
from geo_es.model.odds import HIGHEST_FOES_MHZ
from geo_es.wording import about_hours, counted, month_name


def plan_verdict(plan: PlanResult) -> str:
    return " ".join(filter(None, (_start_with(plan), _in_range(plan))))


def _start_with(plan: PlanResult) -> str:
    if not plan.watch_list:
        return ""
    pick = plan.watch_list[0]
    beacon = next(b for b in plan.beacons if (b.callsign, b.freq_mhz) == (pick.callsign, pick.freq_mhz))
    through = f", through {beacon.ionosonde_name}" if beacon.witnessed_share >= 0.5 else ""
    lead = f"Start with {pick.callsign} on {pick.freq_mhz:g} MHz{through}:"
    needs = f"a foEs of {beacon.required_foes_mhz:.1f} MHz"
    month = plan.month or pick.best_month
    if pick.open_hours is None or month is None:
        return f"{lead} it needs {needs}{', which is rare' if beacon.required_foes_mhz > HIGHEST_FOES_MHZ else ''}."
    hours = about_hours(pick.open_hours) + (" at most" if beacon.hops > 1 else "")
    return (
        f"{lead} it should be open for {hours} in {month_name(month)}, most often near {pick.best_hour_utc:02}:00 UTC."
    )


def _in_range(plan: PlanResult) -> str:
    count, checkable = len(plan.beacons), sum(beacon.is_checkable for beacon in plan.beacons)
    beacons = f"{counted(count, 'beacon') if count else 'no beacons'} on {band_label(plan.band)}"
    text = f"From {plan.home.name}, {beacons} {'is' if count == 1 else 'are'} within Es range"
    if checkable:
        return f"{text}; a running ionosonde sees, or may see, the reflection point of {checkable}."
    text += ", and no running ionosonde sees a reflection point." if count else "."
    running = [site for site in plan.ideal_sites if site.running]
    if running:
        return f"{text} A station in {running[0].locators[0]} would reflect in view of {running[0].name}."
    return f"{text} No running ionosonde is within reach of a first hop."
