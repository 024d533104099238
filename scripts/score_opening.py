"""How good is the advice of `geo-es opening`? python -m scripts.score_opening FILE...

The files are an evening's logs or spots, from several stations. Each contact at Es range is taken as a report, and
each other station that was on the air as the home. The advice is scored by what that home logged next, beside the
baseline of beaming at the reported station. docs/opening.md has the method.
"""

import sys
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from geo_es import analyse_opening
from geo_es.analysis.live.log_spots import read_spots
from geo_es.analysis.live.what_to_watch import what_to_watch
from geo_es.analysis.opening.result import FromHome
from geo_es.analysis.opening.target import TARGET_RADIUS_KM
from geo_es.earth.geodesic import inverse, wrap_deg
from geo_es.earth.locator import locator_area
from geo_es.model.bands import VHF, band_name
from geo_es.progress import no_progress
from geo_es.radio.spot import Spot
from geo_es.readers.decoding.source import as_sources
from geo_es.readers.tables.schema import TableOptions
from geo_es.records.beacons.listed import BeaconList
from geo_es.records.doubts import LONGEST_HOP_KM, NOT_ES, mode_doubt, tropo_reach_km
from scripts.score_advice import NOWHERE, WITHIN_DEG, WITHIN_S

ON_AIR_WITHIN_S, STALE_BY_S = 1800.0, 3600.0


class Aim(NamedTuple):
    locator: str
    bearing_deg: float


class Trial(NamedTuple):
    """One report for one home. `worked` are the home's next contacts at Es range, on the reported band."""

    report: Spot
    view: FromHome
    worked: list[Spot]


@cache
def course(start: str, end: str) -> tuple[float, float]:
    """Return the distance in km, and the bearing."""
    distance_km, bearing_deg, _ = inverse(*locator_area(start)[:2], *locator_area(end)[:2])
    return float(distance_km), float(bearing_deg)


@cache
def advice(a: str, b: str, freq_mhz: float, home: str) -> FromHome | None:
    return analyse_opening(a, b, freq_mhz, home=home, beacons=BeaconList(())).from_home


def is_es(spot: Spot) -> bool:
    if mode_doubt(spot.mode, spot.propagation, spot.freq_mhz > 54) & NOT_ES:
        return False
    return bool(tropo_reach_km(spot.freq_mhz) <= course(spot.receiver_locator, spot.sender_locator)[0] < LONGEST_HOP_KM)


def trials(spots: Sequence[Spot], delay_s: float = 0.0) -> Iterator[Trial]:
    """The advice is followed `delay_s` after the report, by each home that had logged something shortly before."""
    logs = defaultdict(list)
    for spot in spots:
        logs[spot.receiver, band_name(spot.freq_mhz)].append(spot)
    reports = [spot for spot in spots if spot.sender_locator and is_es(spot)]
    is_report = set(reports).__contains__
    for (call, band), log in logs.items():
        times_s = [spot.time_s for spot in log]
        for report in reports:
            if band_name(report.freq_mhz) != band or call in (report.sender, report.receiver):
                continue
            edges_s = report.time_s + delay_s + np.array([-ON_AIR_WITHIN_S, 0, WITHIN_S])
            before, now, after = np.searchsorted(times_s, edges_s, side="right").tolist()
            home = log[now - 1].receiver_locator
            if before < now and (view := advice(report.receiver_locator, report.sender_locator, report.freq_mhz, home)):
                yield Trial(report, view, list(filter(is_report, log[now:after])))


def is_advised(trial: Trial) -> bool:
    return trial.view.try_band == band_name(trial.report.freq_mhz)


def target(trial: Trial) -> Aim:
    return Aim(trial.view.target_locator or "", trial.view.bearing_deg)


def station(trial: Trial) -> Aim:
    reported = trial.view.reported_station
    assert reported is not None
    return Aim(reported.locator, reported.bearing_deg)


def hits(aim: Aim, worked: Sequence[Spot]) -> tuple[bool, bool]:
    """Say whether any contact lay in the area, and whether any lay in the beam."""
    bearings_deg = (course(spot.receiver_locator, spot.sender_locator)[1] for spot in worked)
    return (
        any(course(aim.locator, spot.sender_locator)[0] <= TARGET_RADIUS_KM for spot in worked),
        any(abs(wrap_deg(bearing_deg - aim.bearing_deg)) <= WITHIN_DEG for bearing_deg in bearings_deg),
    )


def share(outcomes: Sequence[bool]) -> str:
    return f"{np.mean(outcomes):.0%} of {len(outcomes):,}" if outcomes else "no cases"


def score_lines(spots: Sequence[Spot]) -> Iterator[str]:
    fresh = list(trials(spots))
    advised, stale = list(filter(is_advised, fresh)), list(filter(is_advised, trials(spots, STALE_BY_S)))
    yield f"{len({trial.report for trial in fresh}):,} reports make {len(fresh):,} pairs of a report and a home."
    yield f"\n| the reported band was | the home worked Es on it within {WITHIN_S / 60:g} minutes |\n|---|--:|"
    for name, group in {
        "advised, and proved": [trial for trial in advised if trial.view.try_band_proven],
        "advised, and only suggested": [trial for trial in advised if not trial.view.try_band_proven],
        "not advised": [trial for trial in fresh if not is_advised(trial)],
    }.items():
        yield f"| {name} | {share([bool(trial.worked) for trial in group])} |"
    yield f"\n| aiming at | a contact within {TARGET_RADIUS_KM:g} km | within {WITHIN_DEG:g}° |\n|---|--:|--:|"
    for name, aim, group in (
        ("our target", target, advised),
        ("the reported station", station, advised),
        ("our target, an hour late", target, stale),
    ):
        outcomes = [hits(aim(trial), trial.worked) for trial in group]
        yield f"| {name} | {share([near for near, _ in outcomes])} | {share([beamed for _, beamed in outcomes])} |"


def main(files: list[str]) -> None:
    spots, _ = read_spots(as_sources(files), what_to_watch(NOWHERE), [VHF], TableOptions(), {}, no_progress)
    print("\n".join(score_lines(spots)))


if __name__ == "__main__":
    main(sys.argv[1:]) if sys.argv[1:] else sys.exit(__doc__)
