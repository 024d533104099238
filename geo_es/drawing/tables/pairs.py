"""The beacons that one ionosonde can check, and from where: as rows, and as a list that fits a phone."""

from geo_es.analysis.plan.pairs import Pair
from geo_es.analysis.plan.result import PlanResult
from geo_es.analysis.plan.tuning import beam_deg
from geo_es.drawing.tables.planning import hours_words
from geo_es.drawing.tables.rows import Rows
from geo_es.drawing.tables.watch_sheet import beacon_html, path_link_html, status_warning
from geo_es.wording import about_hours, month_name


def pair_rows(pairs: list[Pair]) -> Rows:
    return [
        {
            "Beacon": pair.callsign,
            "MHz": pair.freq_mhz,
            "Hours a season": hours_words(pair.season_hours),
            "Listen in": " ".join(pair.locators),
            "Towns": "; ".join(pair.towns),
            "Beam": beam_deg(pair.bearing_deg),
            "km": round(pair.distance_km),
            "foEs needed": round(pair.required_foes_mhz, 1),
        }
        for pair in pairs
    ]


def pair_html(plan: PlanResult, pair: Pair) -> str:
    details = [
        f"Listen in {' '.join(pair.locators)}",
        "; ".join(pair.towns),
        season_words(pair),
        status_warning(pair.status),
    ]
    return beacon_html(path_link_html(plan, pair, pair.callsign), pair.freq_mhz, pair.bearing_deg, details)


def season_words(pair: Pair) -> str:
    if pair.season_hours is None or pair.best_month is None:
        return "No odds"
    return f"{about_hours(pair.season_hours).capitalize()} a season, most in {month_name(pair.best_month)}"
