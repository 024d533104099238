"""An opening's verdict."""

from geo_es.analysis.opening.result import FromHome, OpeningResult
from geo_es.analysis.opening.target import TARGET_RADIUS_KM
from geo_es.messages import Note, Tone, Verdict
from geo_es.model.bands import BANDS, MARKER_MHZ, band_label, band_name
from geo_es.places import Place, point_words
from geo_es.records.doubts import is_in_tropo_reach, tropo_reach_km
from geo_es.wording import bearing_words

_ASK_FOR_HOME = Note("Give your home to see where to beam.", "--home")


def opening_verdict(opening: OpeningResult) -> Verdict:
    """Return what the page and the command lead with."""
    view, cloud = opening.from_home, _cloud_sentence(opening)
    if opening.is_too_short:
        warning = f"At {opening.distance_km:.0f} km this path is too short to be Es, so do not trust what follows."
        return Verdict("Too short for Es", Tone.NO, f"{warning} {cloud}", "Try a report over a longer path.")
    sentence = f"{_advice(opening.home, view, opening.freq_mhz)} {cloud}" if opening.home and view else cloud
    if is_in_tropo_reach(opening.distance_km, opening.freq_mhz):
        doubt = (
            f"At {opening.distance_km:,.0f} km on {opening.freq_mhz:g} MHz, tropo or scatter is likelier. "
            "What follows holds only if it was Es."
        )
        step = f"Look for a report over {tropo_reach_km(opening.freq_mhz):,.0f} km or more."
        return Verdict("May be tropo, not Es", Tone.UNLIKELY, f"{doubt} {sentence}", step)
    if not view:
        return Verdict(f"An Es cloud over {opening.cloud.locator}", Tone.PLAIN, cloud, _ASK_FOR_HOME)
    if not view.try_band:
        words = "The cloud is out of your reach" if view.reason else "The cloud is too close to you"
        return Verdict(words, Tone.NO, sentence, "Watch for new reports: clouds move, grow and fade.")
    band = band_words(view.try_band, opening.freq_mhz)
    return Verdict(f"Try {band}, beaming {bearing_words(view.bearing_deg)}", Tone.LIKELY, sentence, _next_step(view))


def band_words(band: str, reported_mhz: float) -> str:
    """A report that is on no band is known by its frequency."""
    return band_label(band) if band in BANDS else f"{reported_mhz:g} MHz"


def area_words(view: FromHome) -> str:
    """Return 'JN45ab and 250 km around it (Milan, Turin, Genoa)'."""
    towns = f" ({', '.join(view.target_towns)})" if view.target_towns else ""
    return f"{view.target_locator} and {TARGET_RADIUS_KM:.0f} km around it{towns}"


def _cloud_sentence(opening: OpeningResult) -> str:
    foes_mhz, (low_mhz, high_mhz) = opening.min_foes_mhz, opening.min_foes_range_mhz
    spread = f" ({low_mhz:.1f} to {high_mhz:.1f} across the squares)" if high_mhz - low_mhz > 0.02 * foes_mhz else ""
    where = point_words(opening.cloud.locator, opening.cloud.lat_deg, opening.cloud.lon_deg)
    cloud = f"The cloud is over {where}, with a foEs of at least {foes_mhz:.1f} MHz"
    if opening.from_home and opening.from_home.try_band:  # the advice matters more, and the figures have the rest
        return f"{cloud}."
    return f"{cloud}{spread}; the longest hop through it has a MUF of {opening.longest_hop_muf_mhz:.1f} MHz."


def _advice(home: Place, view: FromHome, reported_mhz: float) -> str:
    if view.reason:
        return f"From {home.name} the cloud is out of reach: {view.reason}."
    if not view.try_band:
        return (
            f"From {home.name} the cloud is too close: your hop through it is {view.distance_km:,.0f} km, "
            f"and the report proves a MUF of only {view.muf_mhz:.1f} MHz for it."
        )
    where = f"From {home.name}, beam {bearing_words(view.bearing_deg)} for {area_words(view)}"
    if station := view.reported_station:
        where += f", or {bearing_words(station.bearing_deg)} for {station.name}, the reported station"
    return f"{where}. {_how_sure(view, view.try_band, reported_mhz)}"


def _how_sure(view: FromHome, band: str, reported_mhz: float) -> str:
    words, hop = band_words(band, reported_mhz), f"your hop of {view.distance_km:,.0f} km"
    if not view.try_band_proven:
        return (
            f"The report only suggests {words}: it shows a MUF of at least {view.muf_mhz:.1f} MHz for {hop}, "
            "and the real MUF may be higher."
        )
    proof = f"The report proves {words}: the MUF is at least {view.muf_mhz:.1f} MHz for {hop}"
    if band != (reported := band_name(reported_mhz)):
        return f"{proof}, which is too short for Es on {band_words(reported, reported_mhz)}."
    higher = [each for each in view.open_bands if each != band and MARKER_MHZ[each] > reported_mhz]
    return f"{proof}, enough for {band_label(higher[-1])} too." if higher else f"{proof}."


def _next_step(view: FromHome) -> str:
    step = "Turn your antenna, and listen."
    for beacon in view.try_beacons[:1]:
        step += f" {beacon.callsign}, on {beacon.freq_mhz:g} MHz, is a beacon in the area."
    return step
