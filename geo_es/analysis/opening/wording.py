"""An opening's verdict."""

from geo_es.analysis.opening.result import ROUNDING_MHZ, FromHome, OpeningResult
from geo_es.messages import Note, Tone, Verdict
from geo_es.model.bands import band_label
from geo_es.model.mode import too_short_for_es
from geo_es.places import Place, point_words
from geo_es.records.doubts import is_in_tropo_reach, tropo_reach_km

_ASK_FOR_HOME = Note("Give your home to see where to beam.", "--home")


def opening_verdict(opening: OpeningResult) -> Verdict:
    """Return what the page and the command lead with."""
    view, cloud = opening.from_home, _cloud_sentence(opening)
    if warning := _too_short(opening):
        return Verdict("Too short for Es", Tone.NO, f"{warning} {cloud}", "Try a report over a longer path.")
    if is_in_tropo_reach(opening.distance_km, opening.freq_mhz):
        advice = _advice(opening.home, view, opening.freq_mhz) if opening.home and view else ""
        sentence = (
            f"At {opening.distance_km:,.0f} km on {opening.freq_mhz:g} MHz, tropo or scatter is likelier. "
            f"What follows holds only if it was Es. {cloud} {advice}"
        )
        step = f"Look for a report over {tropo_reach_km(opening.freq_mhz):,.0f} km or more."
        return Verdict("May be tropo, not Es", Tone.UNLIKELY, sentence.strip(), step)
    if not (opening.home and view):
        return Verdict(f"An Es cloud over {opening.cloud.locator}", Tone.PLAIN, cloud, _ASK_FOR_HOME)
    sentence = f"{cloud} {_advice(opening.home, view, opening.freq_mhz)}"
    band = _highest_band(view, opening.freq_mhz)
    if not band:
        words = "The cloud is out of your reach" if view.reason else "The cloud is too close to you"
        return Verdict(words, Tone.NO, sentence, "Watch for new reports: clouds move, grow and fade.")
    beacon = max((each for each in view.beacons if each.below_muf), key=lambda each: each.freq_mhz // 10, default=None)
    step = f"Turn your antenna, and listen on {band} or a lower band."
    step += f" {beacon.callsign}, on {beacon.freq_mhz:g} MHz, is a beacon that way." if beacon else ""
    return Verdict(f"Try {band}, beaming {view.bearing_deg:.0f}°", Tone.LIKELY, sentence, step)


def _too_short(opening: OpeningResult) -> str:
    if not too_short_for_es(opening.distance_km, opening.height_km, opening.freq_mhz):
        return ""
    return f"At {opening.distance_km:.0f} km this path is too short to be Es, so do not trust what follows."


def _cloud_sentence(opening: OpeningResult) -> str:
    foes_mhz, (low_mhz, high_mhz) = opening.min_foes_mhz, opening.min_foes_range_mhz
    spread = f" ({low_mhz:.1f} to {high_mhz:.1f} across the squares)" if high_mhz - low_mhz > 0.02 * foes_mhz else ""
    where = point_words(opening.cloud.locator, opening.cloud.lat_deg, opening.cloud.lon_deg)
    return (
        f"The cloud is over {where}, with a foEs of at least {foes_mhz:.1f} MHz{spread}; "
        f"the longest hop through it has a MUF of {opening.longest_hop_muf_mhz:.1f} MHz."
    )


def _advice(home: Place, view: FromHome, reported_mhz: float) -> str:
    if view.reason:
        return f"From {home.name} the cloud is out of reach: {view.reason}."
    path = f"{view.bearing_deg:.0f}° for {view.target_locator}, {view.distance_km:,.0f} km away"
    if highest := _highest_band(view, reported_mhz):
        return f"From {home.name}, beam {path}: the MUF is {view.muf_mhz:.1f} MHz, enough for {highest}."
    return f"From {home.name} the cloud is too close: the MUF at {path}, is only {view.muf_mhz:.1f} MHz."


def _highest_band(view: FromHome, reported_mhz: float) -> str:
    """Name the highest band, or else the report's own frequency, that the cloud carries from home; empty if none."""
    if view.open_bands:
        return band_label(view.open_bands[-1])
    return f"{reported_mhz:g} MHz" if (view.muf_mhz or 0) + ROUNDING_MHZ >= reported_mhz else ""
