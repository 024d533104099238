"""The watch list as HTML: as a list that fits a phone, and as a sheet to print for the shack."""

from datetime import tzinfo
from html import escape
from urllib.parse import urlencode

from geo_es.analysis.plan.paths import path_query
from geo_es.analysis.plan.result import PlannedBeacon, PlanResult
from geo_es.analysis.plan.watch_list import WatchEntry
from geo_es.analysis.plan.wording import (
    beam_deg,
    clock_spans,
    dial_mhz,
    hours_ahead,
    plan_verdict,
    shared_frequency_words,
)
from geo_es.drawing.tables.planning import heard_summary, ionosonde_words, locator_words, watch_rows
from geo_es.drawing.tables.rows import html_table
from geo_es.model.bands import band_label
from geo_es.model.odds import ODDS_CHECKED
from geo_es.wording import about_hours, month_name

_STATUS_WARNINGS = {"operational": "", "testing": "On test", "off": "Listed as off"}


def watch_list_html(plan: PlanResult) -> str:
    items = "".join(_pick_html(plan, pick, beacon) for pick, beacon in plan.picks())
    return f'<ol class="picks">{items}</ol>'


def shack_sheet_html(plan: PlanResult, zone: tzinfo | None) -> str:
    verdict, ahead_h = plan_verdict(plan, zone), hours_ahead(zone, plan.season.month)
    rows = watch_rows(plan)
    for row, pick in zip(rows, plan.watch_list, strict=True):
        row["Listen, UTC"] = clock_spans(pick.listen_hours_utc)
        row["Your time"] = clock_spans(pick.listen_hours_utc, ahead_h) if ahead_h else ""
    title = f"Beacons on {band_label(plan.band)} from {plan.home.name}, {month_name(plan.season.month)}"
    return (
        f'<section class="shack-sheet"><h2>{escape(title)}</h2><p>{escape(f"{verdict.words}. {verdict.sentence}")}</p>'
        f"{html_table(rows)}<p>{escape(shared_frequency_words(plan))} {ODDS_CHECKED}</p></section>"
    )


def path_link_html(plan: PlanResult, beacon: PlannedBeacon, label: str, time_utc: str = "") -> str:
    query = urlencode(path_query(plan, beacon, time_utc))
    return f'<a href="./?{escape(query)}" target="_blank" title="Open this path">{escape(label)}</a>'


def _pick_html(plan: PlanResult, pick: WatchEntry, beacon: PlannedBeacon) -> str:
    odds = "No odds"
    if pick.month_hours is not None:
        odds = f"{about_hours(pick.month_hours).capitalize()} in {month_name(plan.season.month)}"
    ionosonde = ionosonde_words(beacon)
    details = [
        f"{pick.distance_km:,.0f} km",
        locator_words(beacon),
        pick.place,
        odds,
        ionosonde and f"Ionosonde: {ionosonde}",
        heard_summary(beacon) if pick.days_heard else "",
        _STATUS_WARNINGS.get(pick.status, "Status not sure"),
        pick.warning and f"It {pick.warning}",
    ]
    return (
        f'<li title="{escape(f"Why: {pick.reason}")}"><p>{path_link_html(plan, beacon, pick.callsign)}'
        f"<b>{dial_mhz(pick.freq_mhz)} MHz</b><span>beam {beam_deg(pick.bearing_deg)}°</span></p>"
        f"<small>{escape(' · '.join(filter(None, details)))}</small></li>"
    )
