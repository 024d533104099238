"""Which beacons to monitor from a home."""

from dataclasses import replace
from datetime import UTC, datetime
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from geo_es.analysis.plan.beacons.odds import beacon_odds
from geo_es.analysis.plan.beacons.openings import open_shares
from geo_es.analysis.plan.beacons.planned import planned_beacons
from geo_es.analysis.plan.heard import Heard, Reception
from geo_es.analysis.plan.ideal_sites import find_ideal_sites
from geo_es.analysis.plan.judging import judged
from geo_es.analysis.plan.latest import fetch_latest, latest_needed, with_latest
from geo_es.analysis.plan.list_gap import find_list_gap
from geo_es.analysis.plan.now import ReadingsAt
from geo_es.analysis.plan.pairs import Through, find_pairs, local_ionosonde
from geo_es.analysis.plan.publishing import find_publishing, publishers_first
from geo_es.analysis.plan.receptions import Receptions, read_receptions
from geo_es.analysis.plan.result import PlannedBeacon, PlanResult
from geo_es.analysis.plan.season import find_season
from geo_es.analysis.plan.watch_list import (
    LEAST_USEFUL_HOURS,
    Candidate,
    checkable_hours,
    choose_watch_list,
    first_pick,
)
from geo_es.analysis.plan.wording import verdict_text
from geo_es.analysis.soundings.loading import find_ionosonde
from geo_es.analysis.soundings.series import Soundings
from geo_es.analysis.views.checks import ViewChecks, check_views
from geo_es.analysis.views.network import RUNNING, Network, catalogue, station_notes
from geo_es.analysis.views.pairs import path_figures
from geo_es.analysis.views.reflections import find_reflections
from geo_es.arrays import or_none
from geo_es.earth.area import Areas
from geo_es.earth.locator import locator_areas
from geo_es.earth.paths import Paths
from geo_es.errors import InputError
from geo_es.messages import Note
from geo_es.model import limits
from geo_es.model.bands import ALL, VHF, Band
from geo_es.model.mode import too_short_for_es
from geo_es.model.odds import HIGHEST_FOES_MHZ, ODDS_CHECKED
from geo_es.model.plane import elevation_deg, fewest_hops, needs_refraction
from geo_es.places import Place, doubt_notes, find_home, find_place
from geo_es.progress import Progress, no_progress
from geo_es.radio.stations import STATUSES, Beacon
from geo_es.readers.decoding.source import Files
from geo_es.readers.values.times import parse_instant_s
from geo_es.readers.values.typed import select_band
from geo_es.records.beacons.listed import BeaconList
from geo_es.records.doubts import is_in_tropo_reach
from geo_es.wording import some_of

_MOST_NAMED = 8


class _Question(NamedTuple):
    """The arguments of `plan_beacons`, checked."""

    band: Band
    height_km: float
    max_hops: int
    include_off: bool
    watch_count: int
    beacons: BeaconList
    month: int | None
    horizon_deg: float

    def listed_on_band(self) -> list[Beacon]:
        """Return the beacons that may be listened for, at any distance."""
        return [b for b in self.beacons.beacons if self.band.holds(b.freq_mhz) and b.status not in self.unwatched]

    @property
    def unwatched(self) -> tuple[str, ...]:
        return ("planned",) if self.include_off else ("planned", "off")


def plan_beacons(
    home: str | Place | None = None,
    *,
    band: str = "6m",
    height_km: float = limits.DEFAULT_HEIGHT_KM,
    max_hops: int = 1,
    include_off: bool = False,
    watch_count: int = limits.DEFAULT_WATCH_COUNT,
    beacons: BeaconList | None = None,
    soundings: Soundings | None = None,
    time_utc: str | datetime | None = None,
    month: int | None = None,
    horizon_deg: float = 0.0,
    heard: Files | Receptions | None = None,
    call: str | None = None,
    now: bool = False,
    through: str | None = None,
    progress: Progress = no_progress,
) -> PlanResult:
    """List the beacons within Es range, best first, with a watch list and the ideal far-end sites.

    Args:
        home: Where you listen: anything that `find_place` takes. It may be left out with `through`.
        band: The band, such as "6m" or "4m", or "all".
        height_km: The height of the Es layer, in km.
        max_hops: 1, or 2 to add the beacons that are two hops away.
        include_off: Include the beacons that are listed as off.
        watch_count: How many beacons the watch list may have.
        beacons: A list from `read_beacons`; by default ours.
        soundings: Readings, to say for what share of them each beacon was open, and to judge what was `heard`.
        time_utc: With `soundings` or `now`, a time at which to say which were open; UTC unless it names a zone.
        month: The month to plan for, 1 to 12; by default each beacon's best, with this month's worth beside it.
        horizon_deg: The lowest elevation that you can work, in degrees. Beacons that arrive lower are left out.
        heard: Files of what was heard: a journal, a skimmer's log, an RBN archive or a listener's table.
        call: Your own call, which tells your receiver from the others in `heard`.
        now: Fetch the latest readings, or those of `time_utc`, and say which beacons they open.
        through: An ionosonde's code or name, to say from where each beacon's path reflects in its view.
        progress: Called during a fetch with the count done, the total or None, and the name of what is counted.
    """
    question = _Question(
        VHF if select_band(band) is ALL else select_band(band),
        limits.HEIGHT.check(height_km),
        limits.PLAN_HOPS.whole(max_hops),
        include_off,
        limits.WATCH_COUNT.whole(watch_count),
        beacons or BeaconList(),
        None if month is None else limits.MONTH.whole(month),
        limits.HORIZON.check(horizon_deg),
    )
    if through is not None and (now or time_utc is not None):
        raise InputError("ask which beacons are open, or what an ionosonde sees, but not both at once")
    if time_utc is not None and soundings is None and not now:
        raise InputError(Note("a time is used only with soundings, or with a fetch of them", "--now"))
    time_s, plan = None if time_utc is None else parse_instant_s(time_utc), None
    if home is not None:
        home = find_home(home)
        if heard is not None and not isinstance(heard, Receptions):
            heard = read_receptions(heard, home, call or "", question.beacons)
        plan_by = partial(_from_home, question, home, heard, call or "")
        if now:
            stages = latest_needed(plan_by(soundings, None), time_s)
            soundings = with_latest(soundings, [fetch_latest(stage).run(progress) for stage in stages])
            time_s = _now().timestamp() if time_s is None else time_s
        plan = plan_by(soundings, time_s)
    if through is not None:
        plan = _through(question, through, soundings, plan)
    if plan is None:
        raise InputError("give your home, or an ionosonde to plan through")
    return replace(plan, verdict=verdict_text(plan))


def _through(question: _Question, ionosonde: str, soundings: Soundings | None, plan: PlanResult | None) -> PlanResult:
    """Add an ionosonde's pairs to a home's plan, or else to an empty one."""
    network, beacons = soundings.network if soundings else catalogue(), question.beacons
    station = find_ionosonde(ionosonde)
    at = network.index[station.code]
    pairs = find_pairs(network, at, question.listed_on_band(), question.height_km, question.horizon_deg)
    plan = plan or PlanResult(
        home=find_place(station.code),
        band=question.band.name,
        height_km=question.height_km,
        verdict="",
        beacons=[],
        watch_list=[],
        ideal_sites=[],
        skipped=list(beacons.skipped),
        notes=[*beacons.notes, ODDS_CHECKED],
        month=question.month,
        horizon_deg=question.horizon_deg,
    )
    through = Through.of(station, find_publishing(network, soundings)[at])
    return replace(plan, through=through, pairs=pairs, notes=[*dict.fromkeys(plan.notes + station_notes([station]))])


def _from_home(
    question: _Question,
    home: Place,
    receptions: Receptions | None,
    call: str,
    soundings: Soundings | None,
    time_s: float | None,
) -> PlanResult:
    wanted, height_km, max_hops, include_off, watch_count, beacons, month, horizon_deg = question
    network, today = soundings.network if soundings else catalogue(), _now()
    publishes = find_publishing(network, soundings)
    season = find_season(home, wanted.name, month or today.month, height_km)
    was_heard = None if receptions is None else Heard(receptions, beacons, home, wanted, call)
    beacons, revived_notes = was_heard.brought_up_to_date(beacons, today.timestamp()) if was_heard else (beacons, [])

    entries, paths = _in_range(home, beacons, wanted, height_km, max_hops)
    list_gap = find_list_gap(home, wanted, beacons, entries)
    # A beacon that is off is still shown if it was once heard, though it gets no place on the watch list.
    is_wanted = [include_off or e.status != "off" or bool(was_heard and was_heard.days(e[:2])) for e in entries]
    entries, paths, below_horizon, left_out_notes = _usable(entries, paths, height_km, horizon_deg, is_wanted)
    points = find_reflections(paths, height_km)
    checks = publishers_first(check_views(paths, points, network), publishes)
    best_seen, freq_mhz = checks.best_per_path(), np.array([entry.freq_mhz for entry in entries])
    figures = path_figures(paths, best_seen, freq_mhz, network.codes)
    figures["needs_refraction"] = needs_refraction(paths.distance_km / figures["hops"], height_km)
    odds = beacon_odds(figures["required_foes_mhz"], points, month, season.month)
    shares = open_shares(paths, freq_mhz, soundings, height_km) if soundings else np.full(len(paths), np.nan)
    readings = ReadingsAt(soundings, time_s, entries, paths, points, height_km)
    figures |= {"share_open": or_none(shares), **readings.figures()}
    planned = planned_beacons(entries, paths, best_seen, network, figures, odds, was_heard, today.date())
    every = map(Candidate, planned, _sites_covered(checks, network, len(planned)), odds)
    candidates = [each for each in every if each.beacon.status not in question.unwatched]
    watch_list = choose_watch_list(sorted(candidates, key=lambda each: _rank(each.beacon)), watch_count)
    best_first = sorted(planned, key=_rank)
    if (first := first_pick(watch_list)) and first.listen_hours_utc:
        season = replace(season, listen_hours_utc=first.listen_hours_utc)
    hours, local = checkable_hours(candidates), None
    if hours < LEAST_USEFUL_HOURS:
        local = local_ionosonde(home, network, publishes, question.listed_on_band(), height_km)
    input_notes = [*home.notes, *beacons.notes, *([] if soundings is None else soundings.notes)]
    plan = PlanResult(
        home=home,
        band=wanted.name,
        height_km=height_km,
        verdict="",
        beacons=best_first,
        watch_list=watch_list,
        ideal_sites=find_ideal_sites(home, height_km, network, publishes, horizon_deg),
        skipped=list(beacons.skipped),
        notes=input_notes + _notes(entries, best_first, network) + left_out_notes,
        month=month,
        horizon_deg=horizon_deg,
        season=season,
        list_gap=list_gap,
        below_horizon=below_horizon,
        checkable_hours=hours,
        local_ionosonde=local,
        now=readings.now([(each.callsign, each.freq_mhz) for each in watch_list], question.unwatched),
        fetches=() if soundings is None else tuple(soundings.fetches),
    )
    if receptions and was_heard:
        heard_notes = was_heard.notes((beacon.callsign, beacon.freq_mhz) for beacon in planned) + revived_notes
        listened = judged(plan, _receptions(was_heard, best_first, network), soundings)
        plan = replace(
            plan,
            unlisted=was_heard.unlisted(),
            receptions=[each for each in listened if each.heard],
            not_heard=[each for each in listened if not each.heard],
            skipped=[*plan.skipped, *receptions.skipped],
            notes=heard_notes + plan.notes,
            heard_notes=tuple(heard_notes),
        )
    return plan


def _now() -> datetime:
    return datetime.now(UTC)


def _receptions(heard: Heard, planned: list[PlannedBeacon], network: Network) -> list[Reception]:
    found = []
    for beacon in planned:
        ionosonde = None if beacon.view == "out" else network.station(beacon.ionosonde)
        found += heard.receptions((beacon.callsign, beacon.freq_mhz), ionosonde, beacon.ionosonde_publishes)
    return sorted(found, key=lambda reception: reception.time_utc, reverse=True)


def _in_range(
    home: Place, beacons: BeaconList, band: Band, height_km: float, max_hops: int
) -> tuple[list[Beacon], Paths]:
    entries = [beacon for beacon in beacons.beacons if band.holds(beacon.freq_mhz)]
    paths = Paths.between(Areas.of([home.area] * len(entries)), locator_areas([entry.locator for entry in entries]))
    too_far = fewest_hops(paths.distance_km, height_km) > max_hops
    too_short = too_short_for_es(paths.distance_km, height_km, np.array([entry.freq_mhz for entry in entries]))
    rows = np.flatnonzero(~too_far & ~too_short)
    return [entries[row] for row in rows], paths[rows]


def _usable(
    entries: list[Beacon], paths: Paths, height_km: float, horizon_deg: float, is_wanted: list[bool]
) -> tuple[list[Beacon], Paths, int, list[str]]:
    """Leave out the beacons that are off or below the horizon. Count the latter, and give a note for each kind."""
    off = ~np.array(is_wanted, dtype=bool)
    hop_km = paths.distance_km / fewest_hops(paths.distance_km, height_km)
    hidden = ~off & (elevation_deg(hop_km, height_km) < horizon_deg)
    reasons = {"are listed as off": off, f"arrive below your horizon of {horizon_deg:g}°": hidden}
    notes = [f"Left out because they {why}: {which.sum()} in range." for why, which in reasons.items() if which.any()]
    rows = np.flatnonzero(~off & ~hidden)
    return [entries[row] for row in rows], paths[rows], int(hidden.sum()), notes


def _notes(entries: list[Beacon], planned: list[PlannedBeacon], network: Network) -> list[str]:
    notes = [ODDS_CHECKED] if any(beacon.open_share is not None for beacon in planned) else []
    if any(beacon.open_share is None for beacon in planned):
        notes.append(
            f"No odds are given for a beacon that needs a foEs above {HIGHEST_FOES_MHZ:g} MHz, which is rare, "
            "or that reflects in an auroral zone."
        )
    if any(beacon.hops > 1 for beacon in planned):
        notes.append("The odds of a two-hop beacon are those of its weaker hop, an upper bound.")
    if near := [beacon.callsign for beacon in planned if is_in_tropo_reach(beacon.distance_km, beacon.freq_mhz)]:
        named = some_of(list(dict.fromkeys(near)), _MOST_NAMED)
        notes.append(f"Near enough to be heard by tropo or scatter, which is no sign of Es: {named}.")
    notes += [note for entry in entries for note in doubt_notes(entry.callsign, entry.doubt)]
    return notes + station_notes(network.station(beacon.ionosonde) for beacon in planned if beacon.is_checkable)


def ladder_rungs(beacons: list[PlannedBeacon]) -> list[PlannedBeacon]:
    """Thin beacons, given best first, to those that an ionosonde can check and one for each step of 12% in foEs."""
    steps: dict[int, PlannedBeacon] = {}
    for beacon in beacons:
        steps.setdefault(int(np.log(beacon.required_foes_mhz) / np.log(1.12)), beacon)
    return [b for b in beacons if b.is_checkable or b.share_open is not None or b in steps.values()]


def _rank(beacon: PlannedBeacon) -> tuple[Any, ...]:
    """First those that an ionosonde can check, by how often it would; then the rest, by how often they open."""
    share = (beacon.open_share or 0.0) * beacon.on_air_share
    return (
        not beacon.is_checkable,
        beacon.hops,
        -share * beacon.witnessed_share,
        -share,
        beacon.required_foes_mhz,
        STATUSES.index(beacon.status),
    )


def _sites_covered(checks: ViewChecks, network: Network, count: int) -> list[frozenset[str]]:
    """Return for each path the publishing sites likelier than not to see it."""
    sites: list[set[str]] = [set() for _ in range(count)]
    likely = checks[(checks.share >= 0.5) & (checks.running == RUNNING)]
    for path, station in zip(likely.point.path, likely.station, strict=True):
        sites[path].add(network.stations[station].name)
    return [frozenset(names) for names in sites]
