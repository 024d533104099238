"""Gathers all that is known of each beacon into its row of the plan."""

from datetime import date

from geo_es.analysis.plan.beacons.odds import BeaconOdds
from geo_es.analysis.plan.heard import Heard
from geo_es.analysis.plan.publishing import publishing_label
from geo_es.analysis.plan.result import PlannedBeacon
from geo_es.analysis.views.checks import ViewChecks, check_views_from
from geo_es.analysis.views.network import RUNNING, Network
from geo_es.arrays import Array
from geo_es.earth.paths import Paths
from geo_es.model import limits
from geo_es.model.bands import band_name
from geo_es.model.view import VIEWS
from geo_es.radio.stations import Beacon


def planned_beacons(
    entries: list[Beacon],
    paths: Paths,
    seen: ViewChecks,
    network: Network,
    figures: dict[str, Array],
    odds: list[BeaconOdds],
    heard: Heard | None,
    today: date,
) -> list[PlannedBeacon]:
    """`seen` is as `publishers_first` leaves it."""
    columns = {name: column.tolist() for name, column in figures.items()}
    by_height = {
        f"{km:g}": check_views_from(paths, km, network, seen.station).best_per_path().view
        for km in limits.USUAL_HEIGHTS_KM
    }
    planned = []
    for row, entry in enumerate(entries):
        station, publishes = network.stations[seen.station[row]], bool(seen.running[row] == RUNNING)
        planned.append(
            PlannedBeacon(
                callsign=entry.callsign,
                freq_mhz=entry.freq_mhz,
                band=band_name(entry.freq_mhz),
                locator=entry.locator,
                place=entry.place,
                **{name: column[row] for name, column in columns.items()},
                ionosonde_name=station.name,
                ionosonde_running=publishes or station.ran_in(None),
                ionosonde_status=publishing_label(station, publishes),
                view_by_height_km={km: VIEWS[views[row]] for km, views in by_height.items()},
                status=entry.status,
                as_of=entry.as_of or None,
                age_years=_age_years(entry.as_of, today),
                open_share=odds[row].open_share,
                best_month=odds[row].best_month,
                best_hour_utc=odds[row].best_hour_utc,
                is_rough=entry.is_rough,
                month_hours=odds[row].month_hours,
                days_heard=heard.days(entry[:2]) if heard else None,
                last_heard_utc=heard.last_utc(entry[:2]) if heard else None,
                ionosonde_publishes=publishes,
            )
        )
    return planned


def _age_years(as_of: str, today: date) -> float | None:
    """A date that gives only the year or the month counts from the start of it."""
    return round((today - date.fromisoformat(f"{as_of}-01-01"[:10])).days / 365.25, 1) if as_of else None
