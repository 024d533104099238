"""What a path's foEs and readings show, in plain sentences."""

from collections.abc import Sequence

from geo_es.analysis.path.result import PathResult, Reading
from geo_es.analysis.soundings.series import Soundings
from geo_es.radio.stations import FetchState
from geo_es.records.doubts import MEANINGS, Doubt
from geo_es.wording import BOUND_WORDS, some_of

_MOST_NAMES = 3


def findings(path: PathResult, soundings: Soundings | None, max_gap_min: float) -> str:
    sentences = _from_soundings(path) if path.deciding() else _without_a_match(path, soundings, max_gap_min)
    # That a flat layer nearly does it is for the conclusion to say.
    doubts = [MEANINGS[doubt] for name in path.doubts if (doubt := Doubt[name.upper()]) != Doubt.NEAR_PLANE]
    return " ".join(filter(None, [*sentences, f"But {'; and '.join(doubts)}." if doubts else ""]))


def _from_soundings(path: PathResult) -> list[str]:
    point, ionosonde = path.leading()
    used = point.sounding.ionosonde if point.sounding else ionosonde.code
    said = _readings_words([each for each in point.readings if each.ionosonde == used])
    sounded = sum(each.sounding is not None for each in path.reflections)
    return [
        f"{ionosonde.name} {said}." if said else "",
        _need(path) or (f"The path's MUF is {path.muf_mhz:.1f} MHz." if path.muf_mhz else ""),
        f"This covers only the {sounded} of {path.hops} hops that had a sounding." if sounded < path.hops else "",
    ]


def _without_a_match(path: PathResult, soundings: Soundings | None, max_gap_min: float) -> list[str]:
    readings = _of_nearest(path.readings())
    if path.foes_mhz is not None:
        foes = f"foEs {path.foes_mhz:.2f} MHz" + (" at every hop" if path.hops > 1 else "")
        lead = "With" if path.could_be_measured() else "Supposing"
        return [f"{lead} {foes}, the path's MUF is {path.muf_mhz:.1f} MHz.", _need(path), _beside(readings)]
    if soundings is None:
        return []
    if readings and readings[0].ionosonde in _seeing(path) and readings[0].view == "out" and readings[0].height_km:
        name, height_km = readings[0].name, readings[0].height_km
        why = f"But {name} measured h'Es {height_km:g} km, and at that height it sees no reflection point."
    else:
        why = _why_no_reading(path, soundings, max_gap_min)
    return [why, _beside(readings), _need(path) if readings else ""]


def _seeing(path: PathResult) -> dict[str, str]:
    return {each.code: each.name for point in path.reflections for each in point.ionosondes if each.view != "out"}


def _why_no_reading(path: PathResult, soundings: Soundings, max_gap_min: float) -> str:
    network, seeing = soundings.network, _seeing(path)
    failed = {
        network.sites[network.index[each.ionosonde]] for each in soundings.fetches if each.state == FetchState.FAILED
    }
    if names := [name for code, name in seeing.items() if network.sites[network.index[code]] in failed]:
        return f"The fetch failed, so we do not know what {some_of(list(dict.fromkeys(names)), _MOST_NAMES)} saw."
    return f"No ionosonde that sees it has a sounding within {max_gap_min:g} minutes." if seeing else ""


def _of_nearest(readings: list[Reading]) -> list[Reading]:
    """Return one ionosonde's readings at one point. One in view comes first."""
    first = min(readings, key=lambda each: (each.view == "out", each.offset_km), default=None)
    return [
        each for each in readings if first and (each.ionosonde, each.offset_km) == (first.ionosonde, first.offset_km)
    ]


def _beside(readings: list[Reading]) -> str:
    """Give readings that the path was not judged by."""
    if not readings:
        return ""
    name, said = readings[0].name, _readings_words(readings)
    if any(each.view != "out" for each in readings):
        return f"{name} {said}."
    return f"Nearby, not in view: {name}, {readings[0].offset_km:.0f} km away, {said}."


def _need(path: PathResult) -> str:
    needed_mhz = path.required_foes_mhz
    return f"On {path.freq_mhz:g} MHz a flat layer needs foEs {needed_mhz:.2f} MHz." if needed_mhz else ""


def _readings_words(readings: Sequence[Reading]) -> str:
    """Return 'read foEs 9.40 MHz at 23:03 UTC (1 min before), and saw no Es at 23:08 UTC (4 min after)'."""
    return ", and ".join(
        f"{_value(each)} at {each.time_utc[11:16]} UTC ({gap_words(each.gap_min)})" for each in readings
    )


def _value(reading: Reading) -> str:
    if reading.foes_mhz is None:
        return "saw Es with no foEs scaled" if reading.es_seen else "saw no Es"
    return f"read foEs {BOUND_WORDS[reading.foes_bound]}{reading.foes_mhz:.2f} MHz"


def gap_words(gap_min: float) -> str:
    minutes = round(abs(gap_min))
    return f"{minutes} min {'before' if gap_min < 0 else 'after'}" if minutes else "that minute"
