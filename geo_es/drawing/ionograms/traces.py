"""An SAO record's traces, with its scaled values marked."""

import math
from dataclasses import dataclass, replace
from datetime import UTC, datetime

from geo_es.drawing.ionograms.plot import Plot
from geo_es.drawing.styles import GREEN, GREY, RED
from geo_es.model import limits
from geo_es.model.ionogram import Calibration
from geo_es.readers.ionograms.sao import ScaledIonogram

# The F traces are cut off here, to leave room for Es.
_TOP_KM = 450
# Room on the right for the label of h'Es.
_SPARE = 1.3


@dataclass(frozen=True)
class DrawnIonogram:
    """`note` says what the record lacks, if anything."""

    svg: str
    axes: Calibration
    note: str


def draw_traces(ionogram: ScaledIonogram, needed_foes_mhz: float | None = None) -> DrawnIonogram:
    reading, es = ionogram.reading, ionogram.es_trace
    shown_mhz = [mhz for trace in ionogram.traces for mhz, _ in trace.points]
    shown_mhz += [reading.foes_mhz, reading.fbes_mhz, min(needed_foes_mhz or 0, limits.HIGHEST_LIKELY_FOES_MHZ)]
    plot = Plot(math.ceil(_SPARE * max(4, *(mhz for mhz in shown_mhz if mhz <= limits.FOES.highest))), _TOP_KM)
    for trace in ionogram.traces:
        if trace is not es:
            plot.trace(trace.points, GREY if trace.is_ordinary else GREEN)
    es_km = reading.height_km if reading.height_km < _TOP_KM else limits.DEFAULT_HEIGHT_KM
    if es:
        plot.trace(((mhz, es_km if math.isnan(km) else km) for mhz, km in es.points), RED, 3.5, "es")
    bound = {"D": "≥ ", "E": "≤ "}.get(reading.qualifier, "")
    marked = []
    for name, mhz, right_px, up_px in (
        (f"foEs {bound}", reading.foes_mhz, 25, 44),
        ("fbEs ", reading.fbes_mhz, -25, 24),
    ):
        if mhz <= plot.top_mhz:
            marked.append(f"{name}{mhz:.2f}")
            plot.label((mhz, es_km), marked[-1], right_px, -up_px)
    if reading.height_km < _TOP_KM:
        marked.append(f"h'Es {es_km:.0f}")
        plot.level(es_km, marked[-1])
    plot.needed(needed_foes_mhz)
    time = datetime.fromtimestamp(reading.time_s, UTC)
    title = f"{(reading.site.name or reading.site.code)[:24]} {time:%Y-%m-%d %H:%M} UTC, scaled traces".strip()
    note, axes = _what_is_missing(ionogram), plot.axes
    if reading.qualifier == "D" and reading.foes_mhz <= plot.top_mhz:
        axes = replace(axes, edge_px=axes.frequency.px_of(reading.foes_mhz))
    return DrawnIonogram(plot.svg(title, f"{', '.join(marked)} {note}".strip()), axes, note)


def _what_is_missing(ionogram: ScaledIonogram) -> str:
    if es := ionogram.es_trace:
        has_heights = any(math.isfinite(km) for _, km in es.points)
        where = "h'Es" if math.isfinite(ionogram.reading.height_km) else "the usual height"
        return "" if has_heights else f"This record's Es trace has no heights, so it is drawn at {where}."
    if math.isnan(ionogram.reading.foes_mhz):
        return "This record has no Es trace, and no foEs."
    return "This record gives foEs, but has no Es trace."
