"""Which beacons to monitor from a home."""

from datetime import UTC, date, datetime
from typing import Any

import numpy as np

from geo_es.analysis.beacon_list import BeaconList
from geo_es.analysis.places import Place, doubt_notes, find_home
from geo_es.analysis.plan.beacon_openings import modes_at, open_shares
from geo_es.analysis.plan.ideal_sites import IdealSite, find_ideal_sites
from geo_es.analysis.plan.result import PlannedBeacon, PlanResult
from geo_es.analysis.plan.watch_list import Candidate, choose_watch_list
from geo_es.analysis.soundings.series import Soundings
from geo_es.analysis.views.network import RUNNING, RUNNING_STATES, Network, catalogue, running_label, station_notes
from geo_es.analysis.views.pairs import path_figures
from geo_es.analysis.views.reflections import Paths, find_reflections
from geo_es.analysis.views.sightings import Sightings, sight_all, sight_from
from geo_es.arrays import Array, known
from geo_es.earth.area import Areas
from geo_es.earth.locator import locator_areas
from geo_es.errors import InputError
from geo_es.model import limits
from geo_es.model.bands import ALL, VHF, Band, band_label, band_names, select_band
from geo_es.model.mode import too_short_for_es
from geo_es.model.plane import fewest_hops
from geo_es.model.view import IN, OUT, VIEWS
from geo_es.readers.stations import Beacon
from geo_es.readers.values.times import parse_instant_s
from geo_es.wording import counted

_SAME_SITE_KM = 15.0
_STATUS_ORDER = ("operational", "testing", "unknown", "uncertain", "planned", "off")


def plan_beacons(
    home: str | Place,
    *,
    band: str = "6m",
    height_km: float = limits.DEFAULT_HEIGHT_KM,
    max_hops: int = 1,
    include_off: bool = False,
    watch_count: int = limits.DEFAULT_WATCH_COUNT,
    beacons: BeaconList | None = None,
    soundings: Soundings | None = None,
    time_utc: str | datetime | None = None,
) -> PlanResult:
    """List the beacons within Es range, best first, with a watch list and the ideal far-end sites.

    Args:
        home: Where you listen: anything that `find_place` takes.
        band: The band, such as "6m" or "4m", or "all".
        height_km: The height of the Es layer, in km.
        max_hops: 1, or 2 to add the beacons that are two hops away.
        include_off: Include the beacons that are listed as off.
        watch_count: How many beacons the watch list may have.
        beacons: A list from `read_beacons`; by default ours.
        soundings: Readings, to say for what share of them each beacon was open.
        time_utc: With `soundings`, a time at which to say which were open; UTC unless it names a zone.
    """
    home, height_km, beacons = find_home(home), limits.HEIGHT.check(height_km), beacons or BeaconList()
    max_hops, watch_count = limits.PLAN_HOPS.whole(max_hops), limits.WATCH_COUNT.whole(watch_count)
    wanted = VHF if select_band(band) is ALL else select_band(band)
    if time_utc is not None and soundings is None:
        raise InputError("a time is used only with soundings")
    network = soundings.network if soundings else catalogue()

    entries, paths, off_count = _in_range(home, beacons, wanted, height_km, max_hops, include_off)
    sightings = sight_all(paths, find_reflections(paths, height_km), network)
    modes, shares = _by_soundings(entries, paths, soundings, height_km, time_utc)
    planned = _planned(entries, paths, sightings.best_per_path(), network, modes, shares)
    watch_list = choose_watch_list(_candidates(planned, sightings, network), watch_count)
    best_first = sorted(planned, key=_rank)
    ideal_sites = find_ideal_sites(home, height_km, network)
    input_notes = [*home.notes, *beacons.notes, *([] if soundings is None else soundings.notes)]
    return PlanResult(
        home=home,
        band=wanted.name,
        height_km=height_km,
        verdict=_verdict(home, wanted.name, best_first, ideal_sites),
        beacons=best_first,
        watch_list=watch_list,
        ideal_sites=ideal_sites,
        skipped=list(beacons.skipped),
        notes=input_notes + _notes(entries, best_first, network, off_count),
    )


def _frequencies_mhz(entries: list[Beacon]) -> Array:
    return np.array([entry.freq_mhz for entry in entries])


def _in_range(
    home: Place, beacons: BeaconList, band: Band, height_km: float, max_hops: int, include_off: bool
) -> tuple[list[Beacon], Paths, int]:
    """Return the beacons within Es range, their paths, and how many more were left out for being off."""
    entries = [beacon for beacon in beacons.beacons if band.holds(beacon.freq_mhz)]
    paths = Paths.between(Areas.of([home.area] * len(entries)), locator_areas([entry.locator for entry in entries]))
    too_far = fewest_hops(paths.distance_km, height_km) > max_hops
    too_short = too_short_for_es(paths.distance_km, height_km, _frequencies_mhz(entries))
    in_range = np.flatnonzero(~too_far & ~too_short)
    rows = np.array([row for row in in_range if include_off or entries[row].status != "off"], dtype=int)
    return [entries[row] for row in rows], paths[rows], len(in_range) - len(rows)


def _by_soundings(
    entries: list[Beacon], paths: Paths, soundings: Soundings | None, height_km: float, time_utc: str | datetime | None
) -> tuple[list[str], Array]:
    """Return each beacon's mode at the time, and the share of the soundings in which it was open."""
    modes, shares = ["no_data"] * len(entries), np.full(len(entries), np.nan)
    if soundings:
        shares = open_shares(paths, _frequencies_mhz(entries), soundings, height_km)
        if time_utc is not None:
            modes = modes_at(paths, _frequencies_mhz(entries), soundings, height_km, parse_instant_s(time_utc))
    return modes, shares


def _candidates(planned: list[PlannedBeacon], sightings: Sightings, network: Network) -> list[Candidate]:
    """Return the beacons that exist, best first, each with the ionosonde sites that it would cover."""
    covering = zip(planned, _sites_covered(sightings, network, len(planned)), strict=True)
    return [
        Candidate(b.callsign, b.freq_mhz, b.locator, b.bearing_deg, sites, b.status, b.as_of)
        for b, sites in sorted(covering, key=lambda pair: _rank(pair[0]))
        if b.status != "planned"
    ]


def _notes(entries: list[Beacon], planned: list[PlannedBeacon], network: Network, off_count: int) -> list[str]:
    notes = [note for entry in entries for note in doubt_notes(entry.callsign, entry.doubt)]
    notes += station_notes(network.station(beacon.ionosonde) for beacon in planned if beacon.is_checkable)
    if off_count:
        notes.append(f"Left out because they are listed as off: {off_count} in range.")
    return notes


def ladder_rungs(beacons: list[PlannedBeacon]) -> list[PlannedBeacon]:
    """Thin beacons, given best first, to those that an ionosonde can check and one for each step of 12% in foEs."""
    steps: dict[int, PlannedBeacon] = {}
    for beacon in beacons:
        steps.setdefault(int(np.log(beacon.required_foes_mhz) / np.log(1.12)), beacon)
    return [b for b in beacons if b.is_checkable or b.share_open is not None or b in steps.values()]


def _planned(
    entries: list[Beacon], paths: Paths, seen: Sightings, network: Network, modes: list[str], shares: Array
) -> list[PlannedBeacon]:
    freq_mhz = _frequencies_mhz(entries)
    figures = {name: column.tolist() for name, column in path_figures(paths, seen, freq_mhz, network.codes).items()}
    by_height = {
        f"{km:g}": sight_from(paths, km, network, seen.station).best_per_path().view for km in limits.USUAL_HEIGHTS_KM
    }
    bands, today = band_names(freq_mhz).tolist(), datetime.now(UTC).date()
    planned = []
    for row, entry in enumerate(entries):
        station, running = network.stations[seen.station[row]], RUNNING_STATES[seen.running[row]]
        planned.append(
            PlannedBeacon(
                callsign=entry.callsign,
                freq_mhz=entry.freq_mhz,
                band=bands[row],
                locator=entry.locator,
                place=entry.place,
                **{name: column[row] for name, column in figures.items()},
                ionosonde_name=station.name,
                ionosonde_running=running,
                ionosonde_status=running_label(station, running),
                view_by_height_km={km: VIEWS[views[row]] for km, views in by_height.items()},
                status=entry.status,
                as_of=entry.as_of or None,
                age_years=_age_years(entry.as_of, today),
                mode=modes[row],
                share_open=known(shares[row]),
            )
        )
    return planned


def _age_years(as_of: str, today: date) -> float | None:
    """A date that gives only the year or the month counts from the start of it."""
    return round((today - date.fromisoformat(f"{as_of}-01-01"[:10])).days / 365.25, 1) if as_of else None


def _rank(beacon: PlannedBeacon) -> tuple[Any, ...]:
    firmness = sum(view == VIEWS[IN] for view in beacon.view_by_height_km.values())
    seen = beacon.view != VIEWS[OUT]
    return (
        not beacon.is_checkable,
        -VIEWS.index(beacon.view),
        beacon.hops,
        -firmness if seen else 0,
        _STATUS_ORDER.index(beacon.status),
        beacon.required_foes_mhz,
    )


def _sites_covered(sightings: Sightings, network: Network, count: int) -> list[frozenset[str]]:
    """Return for each path the running sites likelier than not to see it. Codes at one site count once."""
    same_site = network.chords_km(network.lat_deg, network.lon_deg) <= _SAME_SITE_KM
    sites: list[set[str]] = [set() for _ in range(count)]
    likely = sightings[(sightings.share >= 0.5) & (sightings.running == RUNNING)]
    for path, station in zip(likely.point.path, likely.station, strict=True):
        sites[path].add(network.stations[same_site[station].argmax()].name)
    return [frozenset(names) for names in sites]


def _verdict(home: Place, band: str, planned: list[PlannedBeacon], sites: list[IdealSite]) -> str:
    checkable = [beacon for beacon in planned if beacon.is_checkable]
    where = f"From {home.name}, {counted(len(planned), 'beacon') if planned else 'no beacons'} on {band_label(band)}"
    text = f"{where} {'is' if len(planned) == 1 else 'are'} within Es range"
    if checkable:
        best = checkable[0]
        rare = ", which is very rare" if best.required_foes_mhz > limits.HIGHEST_LIKELY_FOES_MHZ else ""
        return (
            f"{text}. For {len(checkable)} of them a running ionosonde sees, or may see, the reflection point. "
            f"Start with {best.callsign} on {best.freq_mhz:g} MHz, through {best.ionosonde_name}: "
            f"it should come in at a foEs of {best.required_foes_mhz:.1f} MHz{rare}."
        )
    text += ", and no running ionosonde sees a reflection point." if planned else "."
    if running := [site for site in sites if site.running]:
        return f"{text} A station in {running[0].locators[0]} would reflect in view of {running[0].name}."
    return f"{text} No running ionosonde is within reach of a first hop."
