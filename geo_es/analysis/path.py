"""The path explorer: from two places to figures and a verdict."""

from dataclasses import replace
from datetime import datetime

import numpy as np

from geo_es.analysis.hop import hop_figures
from geo_es.analysis.matching import Matches, match_soundings
from geo_es.analysis.network import Network, catalogue, station_notes, years_of
from geo_es.analysis.path_result import MatchedSounding, PathResult, Point, Reflection
from geo_es.analysis.path_wording import mode_sentence, path_notes, view_sentence
from geo_es.analysis.places import Place, find_place
from geo_es.analysis.reflections import Paths, find_reflections
from geo_es.analysis.soundings import Soundings
from geo_es.analysis.witnesses import passes_near_track, witnessed
from geo_es.arrays import known, or_nan
from geo_es.earth.area import Areas
from geo_es.earth.geodesic import ANTIPODAL_KM, forward
from geo_es.earth.locator import locator_at
from geo_es.errors import InputError, quote
from geo_es.model import limits, plane
from geo_es.model.mode import BOUND_NAMES, EXACT, MODES
from geo_es.readers.times import UNDATED, iso_utc, parse_instant_s, parse_utc


def analyse_path(
    a: str | Place,
    b: str | Place,
    *,
    height_km: float = limits.DEFAULT_HEIGHT_KM,
    foes_mhz: float | None = None,
    ftes_mhz: float | None = None,
    gyro_mhz: float | None = None,
    freq_mhz: float | None = None,
    hops: int | None = None,
    chord_km: float = 0.0,
    time_utc: str | datetime | None = None,
    soundings: Soundings | None = None,
    max_gap_min: float = limits.DEFAULT_MAX_GAP_MIN,
) -> PathResult:
    """Work out a path. Its foEs comes from `foes_mhz`, from `ftes_mhz`, or from `soundings` at `time_utc`."""
    a, b = find_place(a), find_place(b)
    paths = path_between(a, b)
    distance_km = float(paths.distance_km[0])
    height_km, chord_km = limits.HEIGHT.check(height_km), limits.CHORD.check(chord_km)
    foes_mhz, ftes_mhz = limits.FOES.optional(foes_mhz), limits.FTES.optional(ftes_mhz)
    gyro_mhz, freq_mhz = limits.GYRO.optional(gyro_mhz), limits.FREQUENCY.optional(freq_mhz)
    max_gap_min = limits.MAX_GAP.check(max_gap_min)
    least_hops = _least_hops(hops, distance_km, height_km)
    if sum(source is not None for source in (foes_mhz, ftes_mhz, soundings)) > 1:
        raise InputError("give only one of foEs, ftEs and soundings")
    if gyro_mhz is not None and ftes_mhz is None:
        raise InputError("a gyrofrequency is used only with ftEs")
    time_s, has_clock = UNDATED if time_utc is None else parse_utc(time_utc)

    network, matches, bound, notes = catalogue(), None, EXACT, []
    if soundings is not None:
        times_s, freqs_mhz = np.array([contact_time_s(time_utc)]), np.array([or_nan(freq_mhz)])
        network = soundings.network
        matches = match_soundings(paths, times_s, freqs_mhz, soundings, height_km, max_gap_min, least_hops)
    points = find_reflections(paths, height_km, least_hops)
    deciding = matches.deciding()[0] if matches else None
    if matches and deciding:
        height_km = float(deciding.seen.point.height_km[0])
        foes_mhz, bound = known(deciding.sounding.foes_mhz[0]), int(deciding.sounding.bound[0])
        points = find_reflections(paths, height_km, least_hops)
        points.height_km[matches.seen.point.number - 1] = matches.seen.point.height_km
    reflections = witnessed(paths, points, network, time_s, matches)
    if ftes_mhz is not None:
        foes_mhz, note = _foes_from_top(ftes_mhz, gyro_mhz, reflections, network)
        notes.append(note)

    hop_km = distance_km / len(points)
    hop = hop_figures(hop_km, height_km, foes_mhz, freq_mhz, chord_km, bound)
    sentences = [view_sentence(reflections)]
    if matches and deciding:
        for row, number in enumerate(matches.seen.point.number):
            reflections[number - 1] = replace(reflections[number - 1], sounding=_matched(matches, row, network))
        sounder = network.stations[deciding.seen.station[0]].name
        sentences.append(mode_sentence(hop, _matched(deciding, 0, network), sounder))
        if len(matches) < len(points):
            sentences.append(f"This covers only the {len(matches)} of {len(points)} hops that had a sounding.")
        if np.isnan(deciding.sounding.height_km[0]):
            notes.append(f"The sounding gives no h'Es, so the chosen height, {height_km:g} km, is used.")
        else:
            notes.append(f"The geometry and the view are worked out at the measured h'Es, {height_km:g} km.")
    else:
        if soundings is not None:
            sentences.append(_why_unmatched(reflections, soundings, time_s, max_gap_min))
        sentences.append(mode_sentence(hop))

    middle = forward(a.lat_deg, a.lon_deg, paths.bearing_deg[0], distance_km / 2)
    middle_lat_deg, middle_lon_deg = float(middle.lat_deg), float(middle.lon_deg)
    notes = hop.notes + notes + path_notes(a, b, distance_km, height_km) + _doubts(reflections, network)
    notes += soundings.notes if soundings is not None else []
    return PathResult(
        **vars(replace(hop, distance_km=distance_km, notes=notes)),
        a=a,
        b=b,
        time_utc=None if time_utc is None else iso_utc(time_s)[: None if has_clock else 10],
        bearing_deg=float(paths.bearing_deg[0]),
        back_bearing_deg=float(paths.back_bearing_deg[0]),
        hops=len(points),
        hop_km=hop_km,
        midpoint=Point(middle_lat_deg, middle_lon_deg, locator_at(middle_lat_deg, middle_lon_deg)),
        reflections=reflections,
        near_track=passes_near_track(paths, hop_km, height_km, network, int(years_of(np.array(time_s)))),
        verdict=" ".join(filter(None, sentences)),
    )


def path_between(a: Place, b: Place) -> Paths:
    """Return the one path between two places, or say why there is none."""
    paths = Paths.between(Areas.of([a.area]), Areas.of([b.area]))
    ends = f"{quote(a.text)} and {quote(b.text)}"
    if paths.distance_km[0] < limits.DISTANCE.lowest:
        raise InputError(f"{ends} are the same place; a path needs two different ends")
    if paths.distance_km[0] > ANTIPODAL_KM:
        raise InputError(f"{ends} are antipodal, so no one shortest route joins them")
    return paths


def contact_time_s(time_utc: str | datetime | None) -> float:
    if time_utc is None:
        raise InputError("soundings need the time of the contact (--time)")
    return parse_instant_s(time_utc)


def _why_unmatched(reflections: list[Reflection], soundings: Soundings, time_s: float, max_gap_min: float) -> str:
    for witness in (w for point in reflections for w in point.ionosondes if w.view != "out"):
        table = soundings.table[soundings.rows_of(soundings.network.index[witness.code])]
        gaps_min = np.abs(table.time_s - time_s) / 60
        if len(table) and gaps_min.min() <= max_gap_min:
            height_km = table.height_km[gaps_min.argmin()]
            return f"But {witness.name} measured h'Es {height_km:g} km, and at that height it sees no reflection point."
    return f"No ionosonde that sees it has a sounding within {max_gap_min:g} minutes."


def _least_hops(hops: int | None, distance_km: float, height_km: float) -> int:
    if hops is None:
        return 1
    hops, fewest = limits.HOPS.whole(hops), plane.fewest_hops(distance_km, height_km)
    if hops < fewest:
        raise InputError(f"hops {hops} is too few: {distance_km:.0f} km takes at least {fewest} at {height_km:g} km")
    return hops


def _foes_from_top(
    ftes_mhz: float, gyro_mhz: float | None, reflections: list[Reflection], network: Network
) -> tuple[float, str]:
    whose = "as given"
    if gyro_mhz is None:
        nearest = min((point.ionosondes[0] for point in reflections), key=lambda witness: witness.offset_km)
        gyro_mhz, whose = network.stations[network.index[nearest.code]].gyro_mhz or 0.0, f"at {nearest.name}"
    foes_mhz = round(plane.foes_from_top_mhz(ftes_mhz, gyro_mhz), 6)
    if foes_mhz < limits.FOES.lowest:
        raise InputError(f"ftEs {ftes_mhz:g} MHz leaves no foEs once half the gyrofrequency is taken off")
    return foes_mhz, f"foEs is ftEs {ftes_mhz:g} MHz less half the gyrofrequency, {gyro_mhz:g} MHz {whose}."


def _matched(matches: Matches, row: int, network: Network) -> MatchedSounding:
    sounding = matches.sounding
    return MatchedSounding(
        ionosonde=network.codes[sounding.station[row]],
        time_utc=iso_utc(sounding.time_s[row]),
        gap_min=float(matches.gap_s[row] / 60),
        foes_mhz=known(sounding.foes_mhz[row]),
        foes_bound=BOUND_NAMES[sounding.bound[row]],
        height_km=known(sounding.height_km[row]),
        mode=MODES[matches.mode[row]],
    )


def _doubts(reflections: list[Reflection], network: Network) -> list[str]:
    """Note the ionosondes that are near enough for a doubt to change a verdict."""
    witnesses = (witness for point in reflections for witness in point.ionosondes)
    near = (w for w in witnesses if w.view != "out" or w.margin_km > -w.view_radius_km)
    return station_notes(network.stations[network.index[witness.code]] for witness in near)
