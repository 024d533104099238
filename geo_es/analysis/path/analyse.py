"""The path explorer: from two places to figures and a verdict."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from typing import Any

import numpy as np

from geo_es.analysis.hop.figures import hop_figures
from geo_es.analysis.path.findings import findings
from geo_es.analysis.path.layer import Layer, check_one_source, layer_from_top, sounded_layer
from geo_es.analysis.path.nearby import passes_near_track, with_nearby_ionosondes
from geo_es.analysis.path.odds import path_odds, why_no_odds
from geo_es.analysis.path.readings import with_readings
from geo_es.analysis.path.result import PathResult, Reflection
from geo_es.analysis.path.wording import is_future, path_notes, path_verdict
from geo_es.analysis.soundings.conclusions import CONCLUSIONS, NEARLY_SHARE, check_trace, conclude
from geo_es.analysis.soundings.series import Soundings
from geo_es.analysis.views.archives import download_advice
from geo_es.analysis.views.network import Network, catalogue
from geo_es.analysis.views.reflections import path_between
from geo_es.arrays import or_nan
from geo_es.earth.geodesic import forward
from geo_es.earth.paths import Paths
from geo_es.errors import InputError
from geo_es.messages import Code, Note
from geo_es.model import limits, plane
from geo_es.model.mode import MODES
from geo_es.places import Place, find_place, point_at
from geo_es.radio.times import UNDATED, Moment, iso_utc, moment_text
from geo_es.readers.values.times import parse_utc
from geo_es.readers.values.typed import optional_frequency_mhz
from geo_es.records.doubts import doubt_names, doubts_named, path_doubts
from geo_es.wording import printable

_LONGEST_LABEL = 40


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
    doubts: Sequence[str] = (),
    call_a: str | None = None,
    call_b: str | None = None,
    report: str | None = None,
    trace: str | None = None,
    shown_soundings: Soundings | None = None,
) -> PathResult:
    """Work out a path: where it reflects, which ionosondes see that, and what foEs means for it.

    foEs comes from at most one of `foes_mhz`, `ftes_mhz` and `soundings`.

    Args:
        a: One end: anything that `find_place` takes.
        b: The other end.
        height_km: The height of the Es layer, in km. A sounding's measured height takes its place.
        foes_mhz: The layer's critical frequency, in MHz.
        ftes_mhz: The top frequency of the Es trace, in MHz.
        gyro_mhz: The gyrofrequency for `ftes_mhz`, in MHz; by default the nearest ionosonde's.
        freq_mhz: The operating frequency, in MHz.
        hops: The number of hops; by default the fewest.
        chord_km: The distance between the two facets of a chordal hop, in km; 0 gives the upper bound.
        time_utc: The time of the contact, UTC unless it names a zone. It also decides which ionosondes were running.
        soundings: Readings from `read_soundings` or `fetch_soundings`; they need `time_utc`.
        max_gap_min: The longest time between the contact and a sounding, in minutes.
        doubts: Doubts that the contact's record raises, such as "meteor", as `check_log` names them.
        call_a: The call of the station at `a`. The calls and the report label the path, and change no figure.
        call_b: The call of the station at `b`.
        report: The signal report, such as "-12" or "559".
        trace: "flat" or "spread": how the Es trace looks on the ionogram. It bears only on the conclusion.
        shown_soundings: Readings to list beside `foes_mhz` or `ftes_mhz`. The path is not judged by them.
    """
    a, b = find_place(a), find_place(b)
    paths = path_between(a, b)
    distance_km = float(paths.distance_km[0])
    height_km, chord_km = limits.HEIGHT.check(height_km), limits.CHORD.check(chord_km)
    foes_mhz, ftes_mhz = limits.FOES.optional(foes_mhz), limits.FTES.optional(ftes_mhz)
    gyro_mhz, freq_mhz = limits.GYRO.optional(gyro_mhz), optional_frequency_mhz(freq_mhz)
    max_gap_min, trace = limits.MAX_GAP.check(max_gap_min), check_trace(trace)
    least_hops = _least_hops(hops, distance_km, height_km)
    check_one_source(foes_mhz, ftes_mhz, gyro_mhz, soundings)
    moment = UNDATED if time_utc is None else parse_utc(time_utc)

    shown = shown_soundings if soundings is None else soundings
    network = catalogue() if shown is None else shown.network
    if soundings is None:
        layer = Layer(height_km, foes_mhz)
    else:
        layer = sounded_layer(paths, time_utc, freq_mhz, soundings, height_km, max_gap_min, least_hops)
    points = layer.reflections(paths, least_hops)
    reflections = with_nearby_ionosondes(paths, points, network, moment.time_s, layer.matches)
    reflections = [replace(point, sounding=layer.by_hop.get(number)) for number, point in enumerate(reflections, 1)]
    if shown and moment.has_clock:
        reflections = with_readings(reflections, paths, points, shown, moment.time_s, max_gap_min)
    if ftes_mhz is not None:
        layer = layer_from_top(height_km, ftes_mhz, gyro_mhz, reflections, network)

    hop_km = distance_km / len(points)
    hop = hop_figures(hop_km, layer.height_km, layer.foes_mhz, freq_mhz, chord_km, layer.bound, len(points))
    doubts = _doubts(paths, freq_mhz, moment, layer, doubts)
    needed_mhz = hop.required_foes_mhz
    no_odds = why_no_odds(needed_mhz, points) if needed_mhz else ""
    notes = layer.notes + path_notes(a, b, reflections, distance_km, layer.height_km)
    if is_future(moment.time_s):
        notes.append(Note(f"{moment_text(*moment)} is in the future. If this is a contact, check its date.", "--time"))
    elif not (layer.deciding or np.isnan(moment.time_s)):
        notes += _where_to_get_readings(reflections, network, moment.time_s)
    notes += [Note(no_odds, code=Code.NO_ODDS)] if no_odds else []
    notes += [] if shown is None else shown.notes
    path = PathResult(
        **vars(replace(hop, distance_km=distance_km, notes=hop.notes + notes)),
        a=a,
        b=b,
        time_utc=None if np.isnan(moment.time_s) else iso_utc(*moment),
        bearing_deg=float(paths.bearing_deg[0]),
        back_bearing_deg=float(paths.back_bearing_deg[0]),
        hops=len(reflections),
        hop_km=hop.distance_km,
        midpoint=point_at(*forward(a.lat_deg, a.lon_deg, paths.bearing_deg[0], distance_km / 2)[:2]),
        reflections=reflections,
        near_track=passes_near_track(paths, hop.distance_km, layer.height_km, network, moment.time_s),
        verdict="",
        odds=path_odds(needed_mhz, points, moment) if needed_mhz and not no_odds else None,
        doubts=doubts,
        call_a=_label(call_a),
        call_b=_label(call_b),
        report=_label(report),
        trace=trace,
        fetches=[] if shown is None else [each.to_dict() for each in shown.fetches],
    )
    path = replace(path, conclusion=_conclusion(path, layer), findings=findings(path, soundings, max_gap_min))
    return replace(path, verdict=str(path_verdict(path, None)))


def analyse_lower_bound(**inputs: Any) -> PathResult:
    """Take the arguments of `analyse_path`, with a foEs or ftEs that is only a lower bound.

    It can show only that the Es was enough, so otherwise the path is worked out without it.
    """
    path = analyse_path(**inputs)
    if path.freq_mhz and path.mode != "plane":
        inputs.update(foes_mhz=None, ftes_mhz=None, gyro_mhz=None)
        return analyse_path(**inputs)
    return path


def _conclusion(path: PathResult, layer: Layer) -> str | None:
    """A typed foEs where no ionosonde could have measured it is a supposition, and explains nothing."""
    if path.is_too_short() or not (layer.deciding or path.could_be_measured()):
        return None
    is_close = or_nan(path.muf_mhz) >= NEARLY_SHARE * or_nan(path.freq_mhz)
    is_nearly_flat = layer.is_nearly_flat if layer.deciding else is_close
    return CONCLUSIONS[int(conclude(MODES.index(path.mode), is_nearly_flat, path.trace))]


def _label(text: str | None) -> str | None:
    """Return one short line of printable text."""
    return " ".join(printable(str("" if text is None else text)[:_LONGEST_LABEL]).split()) or None


def _doubts(paths: Paths, freq_mhz: float | None, moment: Moment, layer: Layer, given: Sequence[str]) -> list[str]:
    bits = path_doubts(paths, np.array([or_nan(freq_mhz)]), np.array([moment.time_s]), moment.has_clock)
    return doubt_names(int(bits[0]) | doubts_named([*given, *(layer.deciding.doubts if layer.deciding else ())]))


def _least_hops(hops: int | None, distance_km: float, height_km: float) -> int:
    if hops is None:
        return 1
    hops, fewest = limits.HOPS.whole(hops), plane.fewest_hops(distance_km, height_km)
    if hops < fewest:
        raise InputError(f"hops {hops} is too few: {distance_km:.0f} km takes at least {fewest} at {height_km:g} km")
    return hops


def _where_to_get_readings(reflections: list[Reflection], network: Network, time_s: float) -> list[str]:
    ionosondes = dict.fromkeys(point.best_witness for point in reflections if point.best_witness)
    return list(filter(None, (download_advice(network.station(code), time_s) for code in ionosondes)))
