"""Plans and openings as rows of words and rounded figures."""

from itertools import groupby

from geo_es.analysis.opening.result import FromHome, OpeningResult
from geo_es.analysis.plan.result import PlannedBeacon, PlanResult
from geo_es.analysis.plan.wording import beam_deg
from geo_es.analysis.views.verdicts import VIEW_WORDS, view_verdicts
from geo_es.drawing.tables.rows import Rows, megahertz, named_figures
from geo_es.model.bands import band_label
from geo_es.model.odds import HIGHEST_FOES_MHZ
from geo_es.model.view import VIEWS
from geo_es.radio.times import to_the_minute
from geo_es.wording import counted, how_often, month_name, one_figure


def beacon_rows(plan: PlanResult) -> Rows:
    sounded = any(beacon.share_open is not None for beacon in plan.beacons)
    return [
        {
            "Beacon": beacon.callsign,
            "MHz": beacon.freq_mhz,
            hours_heading(plan): hours_words(beacon.month_hours),
            **({} if plan.receptions is None else _heard_cells(beacon)),
            "Open" if plan.month else "Open, at best": _open_words(beacon),
            "Best": _best_words(beacon.best_month, beacon.best_hour_utc),
            "foEs needed": round(beacon.required_foes_mhz, 2),
            "View": VIEW_WORDS[int(view_verdicts(VIEWS.index(beacon.view), beacon.share_in_view))],
            "Ionosonde": beacon.ionosonde_name + (f" ({beacon.ionosonde_status})" if beacon.ionosonde_status else ""),
            "Offset km": round(beacon.offset_km, 1),
            "In view if Es is at": _heights_words(beacon.view_by_height_km),
            "Locator": locator_words(beacon),
            "Place": beacon.place,
            "km": round(beacon.distance_km),
            "Hops": beacon.hops,
            "Bearing": round(beacon.bearing_deg),
            "Elev.": round(beacon.elevation_deg, 1),
            "Status": beacon.status,
            "Listed": "undated" if beacon.age_years is None else f"{beacon.age_years:.1f} y ago",
            **({"Soundings": opening_words(beacon)} if sounded else {}),
        }
        for beacon in plan.beacons
    ]


def _heard_cells(beacon: PlannedBeacon) -> dict[str, object]:
    return {"Days heard": beacon.days_heard, "Last heard, UTC": to_the_minute(beacon.last_heard_utc)}


def _open_words(beacon: PlannedBeacon) -> str:
    if beacon.open_share is None:
        return "rare" if beacon.required_foes_mhz > HIGHEST_FOES_MHZ else "not known"
    return how_often(beacon.open_share, about="")


def _best_words(month: int | None, hour_utc: int | None) -> str:
    return f"{month_name(month)[:3]}, {hour_utc:02}:00 UTC" if month else ""


def _heights_words(view_by_height_km: dict[str, str]) -> str:
    """Say, for instance, '110 to 130 km; possibly 100 km'."""
    runs = [(view, list(heights)) for view, heights in groupby(view_by_height_km, view_by_height_km.get)]
    parts = []
    for view, lead in (("in", ""), ("possible", "possibly ")):
        for first, *more in (heights for its_view, heights in runs if its_view == view):
            parts.append(f"{lead}{first} to {more[-1]} km" if more else f"{lead}{first} km")
    return "; ".join(parts)


def opening_words(beacon: PlannedBeacon) -> str:
    flat = "a weak signal" if beacon.loss_db is None else f"{beacon.loss_db:.0f} dB of loss"
    words = {"no_data": "", "plane": "open now", "chordal": f"only if chordal, or with {flat}"}
    now = "inconclusive" if beacon.mode == "inconclusive" else words.get(beacon.mode, "closed")
    share = "" if beacon.share_open is None else f"open in {beacon.share_open:.0%} of soundings"
    return "; ".join(filter(None, (now, share)))


def watch_rows(plan: PlanResult) -> Rows:
    """These fit 79 columns."""
    return [
        {
            "Watch": pick.callsign,
            "MHz": pick.freq_mhz,
            "Beam": beam_deg(pick.bearing_deg),
            "km": round(pick.distance_km),
            "Locator": locator_words(beacon),
            hours_heading(plan): hours_words(pick.month_hours),
            "Ionosonde": ionosonde_words(beacon) or "none",
        }
        for pick, beacon in plan.picks()
    ]


def locator_words(beacon: PlannedBeacon) -> str:
    return f"{beacon.locator[:4]} (rough)" if beacon.is_rough else beacon.locator[:6]


def ionosonde_words(beacon: PlannedBeacon) -> str:
    """Name the running ionosonde that is likelier than not to see the reflection point."""
    if beacon.witnessed_share < 0.5:
        return ""
    return beacon.ionosonde_name if beacon.view == "in" else f"probably {beacon.ionosonde_name}"


def heard_summary(beacon: PlannedBeacon) -> str:
    if not beacon.days_heard:
        return "Not in what was heard"
    return f"Heard on {counted(beacon.days_heard, 'day')}, last {to_the_minute(beacon.last_heard_utc)}"


def hours_heading(plan: PlanResult) -> str:
    return f"Hours in {month_name(plan.season.month)[:3]}"


def hours_words(hours: float | None) -> str:
    if hours is None:
        return "no figure"
    if not hours:
        return "none"
    return "under 1" if hours < 0.95 else f"about {one_figure(hours):.0f}"


def site_rows(plan: PlanResult) -> Rows:
    return [
        {
            "Ideal site for": f"{site.name} ({site.ionosonde})",
            "Towns": "; ".join(site.towns),
            "Squares": " ".join(site.locators[: site.squares_with_towns]),
            "Status": site.status or "running",
            "Bearing": round(site.bearing_deg),
            "km": f"{site.nearest_km:.0f} to {site.farthest_km:.0f}",
        }
        for site in plan.ideal_sites
    ]


def opening_rows(opening: OpeningResult) -> Rows:
    cloud, (low_mhz, high_mhz), view = opening.cloud, opening.min_foes_range_mhz, opening.from_home
    figures = {
        "Cloud": f"{cloud.lat_deg:.3f}, {cloud.lon_deg:.3f} ({cloud.locator})",
        "Reported path": f"{opening.distance_km:.1f} km",
        "Least foEs": f"{opening.min_foes_mhz:.2f} MHz ({low_mhz:.2f} to {high_mhz:.2f})",
        "MUF of the longest hop": megahertz(opening.longest_hop_muf_mhz),
    }
    if view:
        figures["Bearing from home"] = f"{view.bearing_deg:.1f}°"
        figures["Target"] = view.target_locator and f"{view.target_locator}, {view.distance_km:.1f} km"
        figures["Elevation"] = view.target_locator and f"{view.elevation_deg:.2f}°"
        figures["Least MUF of your path"] = megahertz(view.muf_mhz)
    return named_figures(figures)


def ring_rows(opening: OpeningResult) -> Rows:
    return [
        {
            "Band": f"{band_label(ring.band)} ({ring.freq_mhz:g} MHz)",
            "From the cloud, km": f"{ring.inner_km:.0f} to {ring.outer_km:.0f}",
            "Skip distance km": round(2 * ring.inner_km),
        }
        for ring in opening.rings
    ]


def target_beacon_rows(view: FromHome) -> Rows:
    return [
        {
            "Beacon to try": beacon.callsign,
            "MHz": beacon.freq_mhz,
            "Locator": beacon.locator,
            "From target km": round(beacon.from_target_km),
            "The report": "proves it" if beacon.below_muf else "suggests it",
            "Status": beacon.status,
            "Listed": beacon.as_of or "undated",
        }
        for beacon in view.try_beacons
    ]
