"""A case's ionogram, with the foEs that the path needs and the points that the author marked."""

import base64
from contextlib import suppress

from geo_es.analysis.cases.case import Case, KeptIonogram
from geo_es.analysis.path.findings import gap_words
from geo_es.analysis.path.ionogram import may_see
from geo_es.analysis.path.result import PathResult
from geo_es.analysis.path.wording import when_words
from geo_es.analysis.views.network import catalogue
from geo_es.drawing.ionograms.plot import HEIGHT_PX, WIDTH_PX, needed_label
from geo_es.drawing.ionograms.traces import draw_traces
from geo_es.drawing.styles import BLUE, PURPLE, Style
from geo_es.drawing.svg import LETTER_PX, Drawing, stroke, symbol, text, xy
from geo_es.errors import InputError
from geo_es.model.ionogram import Calibration, oblique_echo
from geo_es.radio.times import iso_utc
from geo_es.readers.ionograms.marks import Clicks
from geo_es.readers.ionograms.picture import Picture
from geo_es.readers.values.times import parse_utc

_NEEDED = Style("", BLUE, "line", 1.6, dash=True)
_CLICK = Style("", PURPLE, "hollow", 13)


def marked_ionogram(case: Case, kept: KeptIonogram, path: PathResult) -> tuple[Drawing, str]:
    """Return the drawing and its caption. Raise InputError if the ionogram is damaged."""
    ionogram, needed_mhz = kept.read(), path.required_foes_mhz
    code, time_utc, axes, clicks = kept.ionosonde, kept.time_utc, kept.axes, kept.clicks if kept.axes else Clicks()
    if isinstance(ionogram, Picture):
        scale = WIDTH_PX / ionogram.width_px
        height_px = max(1, round(ionogram.height_px * scale))
        address = f"data:{ionogram.mime};base64,{base64.b64encode(ionogram.content).decode()}"
        body = f'<image width="{WIDTH_PX}" height="{height_px}" href="{address}"/>'
        remark = "" if axes else "Its axes were not marked, so nothing is drawn on it."
        if axes and needed_mhz:
            line, remark = _needed_line(axes, needed_mhz, scale, height_px)
            body, remark = body + line, remark + ("" if clicks.is_ordinary else _both_waves(case, code, needed_mhz))
    else:
        drawn, scale, height_px = draw_traces(ionogram, needed_mhz), 1.0, HEIGHT_PX
        clicks = clicks.rescaled(axes.frequency, drawn.axes.frequency) if axes else clicks
        code, time_utc, axes = code or ionogram.reading.site.code, iso_utc(ionogram.reading.time_s), drawn.axes
        body = f'<g text-anchor="start">{drawn.svg}</g>'
        remark = f"It is drawn from an SAO record, which holds scaled traces and no raw echoes. {drawn.note}".strip()
    body += "".join(symbol(_CLICK, complex(*point) * scale) for point in (clicks.end, clicks.echo) if point)
    sentences = [
        _whose(path, code, time_utc, case.max_gap_min),
        remark,
        _click_words(axes, clicks) if axes else "",
        f"The author judged the trace to be {case.trace}." if case.trace else "",
    ]
    return Drawing(WIDTH_PX, height_px, body), " ".join(filter(None, sentences))


def _needed_line(axes: Calibration, foes_mhz: float, scale: float, height_px: int) -> tuple[str, str]:
    """Return the markup, and what the caption says of it."""
    x_px = axes.frequency.px_of(foes_mhz)
    if not 0 <= x_px <= axes.edge_px:
        return "", f"The foEs that a flat layer needs, {foes_mhz:.1f} MHz, lies outside the sweep."
    words = needed_label(foes_mhz)
    width_px, top = LETTER_PX * len(words), complex(x_px, axes.height.ticks[0][0]) * scale
    left = top - 8j + (-width_px - 3 if top.real > WIDTH_PX / 2 else 3)
    label = stroke(f"M{xy(left)}h{width_px:g}v16h{-width_px:g}z", Style("", "#fff", "area", 0, 0.85))
    label += text(words, left + width_px / 2 + 8j)
    line = stroke(f"M{top.real:.1f} 0v{height_px}", _NEEDED)
    return line + label, "The dashed line is the foEs that a flat layer needs."


def _both_waves(case: Case, code: str, foes_mhz: float) -> str:
    gyro_mhz = case.gyro_mhz or (catalogue().station(code).gyro_mhz if code in catalogue().index else None)
    reach = f"{foes_mhz + gyro_mhz / 2:.1f} MHz" if gyro_mhz else "half the gyrofrequency further"
    return f" The top of a trace of both waves, ftEs, must reach {reach}."


def _whose(path: PathResult, code: str, time_utc: str, max_gap_min: float) -> str:
    if not (code and time_utc):
        return "The author's own ionogram. geo-es cannot check its station or its time."
    is_listed = code in catalogue().index
    words = f"The ionogram of {catalogue().station(code).name if is_listed else code}, {when_words(time_utc)}"
    if "T" not in (path.time_utc or ""):
        words += ". The report has no time of day to compare that with."
    else:
        gap_min = (parse_utc(time_utc).time_s - path.time_s()) / 60
        words += f" ({gap_words(gap_min)})." if abs(gap_min) <= max_gap_min else ": too far in time to be evidence."
    if may_see(path, code):
        return words
    return f"{words} That ionosonde {'does not' if is_listed else 'is not known to'} see the path's Es: a hint at most."


def _click_words(axes: Calibration, clicks: Clicks) -> str:
    if not clicks.end:
        return ""
    mhz, km = axes.frequency.value_at(min(clicks.end[0], axes.edge_px)), axes.height.value_at(clicks.end[1])
    name = "foEs" if clicks.is_ordinary else "ftEs"
    words = f"A circle marks where the author put the end of the Es trace: {name} {mhz:.1f} MHz at {km:.0f} km."
    with suppress(InputError):
        if clicks.echo and km > 0:
            echo = oblique_echo(axes.height.value_at(clicks.echo[1]), km)
            kind = "probably a multiple" if echo.multiple else f"{echo.angle_deg:.0f}° from overhead, if it is Es"
            words += f" The higher circle is an echo at {echo.range_km:.0f} km, {kind}."
    return words
