"""Where a path's foEs and height come from: typed, worked out from ftEs, or measured by an ionosonde."""

from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Any

import numpy as np

from geo_es.analysis.path.result import MatchedSounding, Reflection
from geo_es.analysis.soundings.chance import SOURCES, sounding_doubts, weigh_chances
from geo_es.analysis.soundings.conclusions import are_nearly_flat
from geo_es.analysis.soundings.matching import Matches, contact_time_s, match_soundings
from geo_es.analysis.soundings.series import Soundings
from geo_es.analysis.views.network import Network
from geo_es.analysis.views.reflections import Reflections, find_reflections
from geo_es.arrays import known, or_nan, replaced
from geo_es.earth.paths import Paths
from geo_es.errors import InputError
from geo_es.model import limits, plane
from geo_es.model.mode import BOUND_NAMES, EXACT, MODES
from geo_es.radio.times import iso_utc
from geo_es.records.doubts import doubt_names


@dataclass(frozen=True)
class Layer:
    """The Es layer that a path is judged by. `matches` and `by_hop` have an entry for each hop that was sounded."""

    height_km: float
    foes_mhz: float | None
    bound: int = EXACT
    matches: Matches | None = None
    by_hop: dict[int, MatchedSounding] = field(default_factory=dict)
    deciding: MatchedSounding | None = None
    notes: list[str] = field(default_factory=list)
    is_nearly_flat: bool = False

    def reflections(self, paths: Paths, least_hops: int) -> Reflections:
        """Return the reflection points, each at its own measured height if it has one."""
        points = find_reflections(paths, self.height_km, least_hops)
        if not self.matches:
            return points
        sounded = self.matches.seen.point
        return replace(points, height_km=replaced(points.height_km, sounded.number - 1, sounded.height_km))


def check_one_source(
    foes_mhz: float | None, ftes_mhz: float | None, gyro_mhz: float | None, soundings: Soundings | None
) -> None:
    if sum(source is not None for source in (foes_mhz, ftes_mhz, soundings)) > 1:
        raise InputError("give only one of foEs, ftEs and soundings")
    if gyro_mhz is not None and ftes_mhz is None:
        raise InputError("a gyrofrequency is used only with ftEs")


def choose_source(
    foes: str | None, ftes: str | None, gyro: str | None, soundings: Soundings | None, time_utc: str | None
) -> tuple[dict[str, Any], str]:
    """Of all that a form may hold at once, return the arguments for `analyse_path`, and a remark on any left out.

    A typed foEs or ftEs comes first, since it may be the user's own reading of the ionogram.
    """
    typed = {"foes_mhz": foes, "ftes_mhz": ftes, "gyro_mhz": gyro if ftes else None}
    if soundings is None or not time_utc:
        return typed, ""
    if not (foes or ftes):
        return {"soundings": soundings}, ""
    remark = f"Your own {'foEs' if foes else 'ftEs'} is used. Clear its box to judge by the ionosonde's readings."
    return typed | {"shown_soundings": soundings}, remark if soundings else ""


def sounded_layer(
    paths: Paths,
    time_utc: str | datetime | None,
    freq_mhz: float | None,
    soundings: Soundings,
    height_km: float,
    max_gap_min: float,
    least_hops: int,
) -> Layer:
    """Return the layer as the deciding hop's sounding has it, or with no foEs if no hop has one."""
    times_s, freqs_mhz = np.array([contact_time_s(time_utc)]), np.array([or_nan(freq_mhz)])
    matches = match_soundings(paths, times_s, freqs_mhz, soundings, height_km, max_gap_min, least_hops)
    if not matches:
        return Layer(height_km, None)
    by_hop = _matched_soundings(matches, soundings, max_gap_min)
    deciding, _ = matches.deciding()
    height_km, sounding = float(deciding.seen.point.height_km[0]), by_hop[deciding.seen.point.number[0]]
    if sounding.height_km is None:
        note = f"The sounding gives no h'Es, so the chosen height, {height_km:g} km, is used."
    else:
        note = f"The geometry and the view are worked out at the measured h'Es, {height_km:g} km."
    bound, is_nearly_flat = int(deciding.sounding.bound[0]), are_nearly_flat(matches, soundings, max_gap_min).all()
    return Layer(height_km, sounding.foes_mhz, bound, matches, by_hop, sounding, [note], bool(is_nearly_flat))


def layer_from_top(
    height_km: float, ftes_mhz: float, gyro_mhz: float | None, reflections: list[Reflection], network: Network
) -> Layer:
    whose = "as given"
    if gyro_mhz is None:
        nearest = min((point.ionosondes[0] for point in reflections), key=lambda ionosonde: ionosonde.offset_km)
        gyro_mhz, whose = network.station(nearest.code).gyro_mhz or 0.0, f"at {nearest.name}"
    foes_mhz = round(float(plane.foes_from_top_mhz(ftes_mhz, gyro_mhz)), 6)
    if foes_mhz < limits.FOES.lowest:
        raise InputError(f"ftEs {ftes_mhz:g} MHz leaves no foEs once half the gyrofrequency is taken off")
    note = f"foEs is ftEs {ftes_mhz:g} MHz less half the gyrofrequency, {gyro_mhz:g} MHz {whose}."
    return Layer(height_km, foes_mhz, notes=[note])


def _matched_soundings(hops: Matches, soundings: Soundings, max_gap_min: float) -> dict[int, MatchedSounding]:
    sounding = hops.sounding
    chance, doubts = weigh_chances(hops, soundings, max_gap_min), sounding_doubts(hops, soundings, max_gap_min)
    return {
        number: MatchedSounding(
            ionosonde=soundings.network.codes[sounding.station[row]],
            time_utc=iso_utc(sounding.time_s[row]),
            gap_min=float(hops.gap_s[row] / 60),
            foes_mhz=known(sounding.foes_mhz[row]),
            foes_bound=BOUND_NAMES[sounding.bound[row]],
            height_km=known(sounding.height_km[row]),
            mode=MODES[hops.mode[row]],
            chance_plane=known(chance.plane[row]),
            chance_chordal=known(chance.chordal[row]),
            chance_source=SOURCES[chance.source[row]],
            doubts=doubt_names(doubts[row]),
        )
        for row, number in enumerate(hops.seen.point.number.tolist())
    }
