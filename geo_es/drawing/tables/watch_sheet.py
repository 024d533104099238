"""The watch list as HTML: as picks that fit a phone, and as a sheet to print for the shack."""

from datetime import tzinfo
from html import escape
from urllib.parse import urlencode

from geo_es.analysis.plan.now_wording import beacon_now_words
from geo_es.analysis.plan.pairs import Pair
from geo_es.analysis.plan.paths import path_query
from geo_es.analysis.plan.result import PlannedBeacon, PlanResult
from geo_es.analysis.plan.tuning import beam_deg, dial_mhz
from geo_es.analysis.plan.wording import clock_spans, hours_ahead, listen_words, month_verdict, shared_frequency_words
from geo_es.drawing.tables.planning import heard_summary, ionosonde_words, locator_words, watch_rows
from geo_es.drawing.tables.rows import html_table
from geo_es.model.bands import band_label
from geo_es.model.odds import ODDS_CHECKED
from geo_es.wording import about_hours, month_name

_STATUS_WARNINGS = {"operational": "", "testing": "On test", "off": "Listed as off"}


def shack_sheet_html(plan: PlanResult, zone: tzinfo | None) -> str:
    verdict, ahead_h = month_verdict(plan, zone), hours_ahead(zone, plan.season.month)
    rows = watch_rows(plan)
    for row, pick in zip(rows, plan.watch_list, strict=True):
        row["Your time"] = clock_spans(pick.listen_hours_utc, ahead_h) if ahead_h else ""
    title = f"Beacons on {band_label(plan.band)} from {plan.home.name}, {month_name(plan.season.month)}"
    return (
        f'<section class="shack-sheet"><h2>{escape(title)}</h2><p>{escape(f"{verdict.words}. {verdict.sentence}")}</p>'
        f"{html_table(rows)}<p>{escape(shared_frequency_words(plan))} {ODDS_CHECKED}</p></section>"
    )


def path_link_html(
    plan: PlanResult, beacon: PlannedBeacon | Pair, label: str, time_utc: str = "", start: str = ""
) -> str:
    query = urlencode(path_query(plan, beacon, time_utc, start))
    return f'<a href="./?{escape(query)}" target="_blank" title="Open this path">{escape(label)}</a>'


def pick_html(plan: PlanResult, beacon: PlannedBeacon) -> str:
    """Any beacon of the plan will do. With readings, it has what they say in place of its odds."""
    pick = next((pick for pick, its_beacon in plan.picks() if its_beacon is beacon), None)
    reading = plan.now and plan.now.find(beacon.callsign, beacon.freq_mhz)
    details = [f"{beacon.distance_km:,.0f} km", locator_words(beacon), beacon.place]
    if not reading:
        ionosonde, odds = ionosonde_words(beacon), "No odds"
        if beacon.month_hours is not None:
            odds = f"{about_hours(beacon.month_hours).capitalize()} in {month_name(plan.season.month)}"
        hours = f", best at {listen_words(pick.listen_hours_utc)}" if pick and pick.listen_hours_utc else ""
        details += [odds + hours, ionosonde and f"Ionosonde: {ionosonde}"]
    details += [
        heard_summary(beacon) if beacon.days_heard else "",
        status_warning(beacon.status),
        f"It {pick.warning}" if pick and pick.warning else "",
    ]
    link = path_link_html(plan, beacon, beacon.callsign, plan.now.time_utc if plan.now else "")
    lead, why = beacon_now_words(reading) if reading else "", f"Why: {pick.reason}" if pick else ""
    return beacon_html(link, beacon.freq_mhz, beacon.bearing_deg, details, lead, why)


def beacon_html(
    link_html: str, freq_mhz: float, bearing_deg: float, details: list[str], lead: str = "", tooltip: str = ""
) -> str:
    return (
        f'<div class="pick" title="{escape(tooltip)}"><p>{link_html}<b>{dial_mhz(freq_mhz)} MHz</b>'
        f"<span>beam {beam_deg(bearing_deg)}°</span></p>{lead and f'<div>{escape(lead)}</div>'}"
        f"<small>{escape(' · '.join(filter(None, details)))}</small></div>"
    )


def status_warning(status: str) -> str:
    return _STATUS_WARNINGS.get(status, "Status not sure")
