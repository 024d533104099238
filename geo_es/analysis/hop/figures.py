"""The figures of one hop."""

from dataclasses import asdict, dataclass, field
from typing import Any

from geo_es.arrays import known, or_nan
from geo_es.errors import InputError
from geo_es.model import chordal, limits, plane
from geo_es.model.bands import MARKER_MHZ
from geo_es.model.loss import reflection_loss_db
from geo_es.model.mode import EXACT, MODES, UNEXPLAINED, judge_mode, too_short_for_es
from geo_es.model.refraction import bent_hop_km
from geo_es.readers.values.typed import optional_frequency_mhz


@dataclass(frozen=True)
class HopResult:
    """One hop, as `analyse_hop` returns it. None stands for what the inputs do not settle.

    Attributes:
        distance_km: The ground length, in km.
        height_km: The height of the Es layer, in km.
        elevation_deg: The ray's elevation at the ground, in degrees.
        incidence_deg: The angle between the ray and the vertical at the layer, in degrees.
        m_factor: MUF / foEs for a plane layer.
        freq_mhz: The operating frequency, in MHz.
        foes_mhz: The layer's critical frequency, in MHz.
        muf_mhz: The highest frequency that a plane layer carries over this hop, in MHz.
        longest_hop_muf_mhz: The MUF of the longest hop through the same cloud, in MHz.
        required_foes_mhz: The foEs that a plane layer needs at `freq_mhz`, in MHz.
        required_foes_by_band_mhz: The same for each band, in MHz.
        chord_km: The distance between the two facets of a chordal hop, in km.
        chordal_m_factor: MUF / foEs for a chordal hop, by our own geometry.
        chordal_muf_mhz: The MUF of a chordal hop, in MHz.
        chordal_tilt_deg: The tilt that each facet needs, in degrees.
        fewest_reflections: The fewest reflections in the layer that could carry `freq_mhz`.
        mode: "plane", "chordal", "unexplained", "no_es", "inconclusive" or "no_data".
        margin_mhz: How far the MUF is above the frequency, in MHz.
        notes: What could mislead.
        loss_db: The loss at the reflection by ITU-R P.534, in dB; only for one hop at 1 to 8 times foEs.
        needs_refraction: Whether the hop is longer than a straight ray reaches, and so leans on the air's bending.
    """

    distance_km: float
    height_km: float
    elevation_deg: float
    incidence_deg: float
    m_factor: float
    freq_mhz: float | None
    foes_mhz: float | None
    muf_mhz: float | None
    longest_hop_muf_mhz: float | None
    required_foes_mhz: float | None
    required_foes_by_band_mhz: dict[str, float]
    chord_km: float
    chordal_m_factor: float
    chordal_muf_mhz: float | None
    chordal_tilt_deg: float
    fewest_reflections: int | None
    mode: str
    margin_mhz: float | None
    notes: list[str]
    loss_db: float | None = field(default=None, kw_only=True)
    needs_refraction: bool = field(default=False, kw_only=True)

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)


def analyse_hop(
    *,
    distance_km: float | None = None,
    elevation_deg: float | None = None,
    height_km: float = limits.DEFAULT_HEIGHT_KM,
    foes_mhz: float | None = None,
    freq_mhz: float | None = None,
    chord_km: float = 0.0,
) -> HopResult:
    """Work out one hop from its ground length or from its elevation.

    Args:
        distance_km: The ground length of the hop, in km. Give this or `elevation_deg`.
        elevation_deg: The ray's elevation at the ground, in degrees.
        height_km: The height of the Es layer, in km.
        foes_mhz: The layer's critical frequency, in MHz.
        freq_mhz: The operating frequency, in MHz.
        chord_km: The distance between the two facets of a chordal hop, in km; 0 gives the upper bound.
    """
    height_km = limits.HEIGHT.check(height_km)
    if elevation_deg is not None and distance_km is None:
        distance_km = max(0.0, float(plane.hop_distance_km(limits.ELEVATION.check(elevation_deg), height_km)))
    elif distance_km is not None and elevation_deg is None:
        distance_km = limits.DISTANCE.check(distance_km)
        longest_km = bent_hop_km(height_km)
        if distance_km > longest_km:
            raise InputError(
                f"distance {distance_km:g} km is beyond the longest hop at {height_km:g} km, {longest_km:.1f} km"
            )
    else:
        raise InputError("give either a distance or an elevation")
    foes_mhz, freq_mhz = limits.FOES.optional(foes_mhz), optional_frequency_mhz(freq_mhz)
    return hop_figures(distance_km, height_km, foes_mhz, freq_mhz, limits.CHORD.check(chord_km))


def hop_figures(
    hop_km: float,
    height_km: float,
    foes_mhz: float | None,
    freq_mhz: float | None,
    chord_km: float,
    bound: int = EXACT,
    hops: int = 1,
) -> HopResult:
    if chord_km and chord_km >= hop_km:
        raise InputError(f"chord {chord_km:g} km must be shorter than the hop, {hop_km:.1f} km")
    foes, freq = or_nan(foes_mhz), or_nan(freq_mhz)
    elevation_deg = float(plane.elevation_deg(hop_km, height_km))
    m_factor = float(plane.m_factor(elevation_deg, height_km))
    chordal_m_factor = float(chordal.chordal_m_factor(hop_km, height_km, chord_km))
    reflections = known(chordal.fewest_reflections(hop_km, height_km, foes, freq))
    mode = int(judge_mode(freq, foes * m_factor, foes * chordal_m_factor, bound))
    if reflections and mode == UNEXPLAINED:
        reflections = max(3, reflections)  # a long chord can rule out two where the bound alone does not
    return HopResult(
        distance_km=hop_km,
        height_km=height_km,
        elevation_deg=elevation_deg,
        incidence_deg=float(plane.incidence_deg(elevation_deg, height_km)),
        m_factor=m_factor,
        freq_mhz=freq_mhz,
        foes_mhz=foes_mhz,
        muf_mhz=known(foes * m_factor),
        longest_hop_muf_mhz=known(plane.longest_hop_muf_mhz(foes, height_km)),
        required_foes_mhz=known(freq / m_factor),
        required_foes_by_band_mhz={band: mhz / m_factor for band, mhz in MARKER_MHZ.items()},
        chord_km=chord_km,
        chordal_m_factor=chordal_m_factor,
        chordal_muf_mhz=known(foes * chordal_m_factor),
        chordal_tilt_deg=float(chordal.facet_tilt_deg(hop_km, height_km, chord_km)),
        fewest_reflections=int(reflections) if reflections else None,
        mode=MODES[mode],
        margin_mhz=known(foes * m_factor - freq),
        loss_db=known(reflection_loss_db(hop_km, freq, foes, hops)),
        needs_refraction=bool(plane.needs_refraction(hop_km, height_km)),
        notes=_notes(hop_km, height_km, elevation_deg, freq, freq / m_factor),
    )


def _notes(hop_km: float, height_km: float, elevation_deg: float, freq_mhz: float, needed_mhz: float) -> list[str]:
    notes = []
    if plane.needs_refraction(hop_km, height_km):
        notes.append(
            f"A straight ray reaches only {plane.longest_hop_km(height_km):,.0f} km at this height, so this hop leans "
            "on refraction: the air bends the signal. It needs a low, clear horizon at both ends."
        )
    elif elevation_deg < 1:
        notes.append(
            f"The elevation is only {elevation_deg:.2f}°: hills, the antenna pattern and the weather matter here."
        )
    if needed_mhz > limits.HIGHEST_LIKELY_FOES_MHZ:
        notes.append(
            f"A flat Es layer would need a foEs of {needed_mhz:.1f} MHz. Above "
            f"{limits.HIGHEST_LIKELY_FOES_MHZ:g} MHz is very rare, and past the top of an ionosonde's sweep."
        )
    if too_short_for_es(hop_km, height_km, freq_mhz):
        notes.append(f"A hop of {hop_km:.0f} km is too short to be Es: ground wave or tropo is likelier.")
    return notes
