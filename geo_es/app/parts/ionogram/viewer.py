"""Shows an ionogram, and turns clicks on it into a reading."""

import base64
import hashlib
from collections.abc import Callable
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import streamlit as st

from geo_es.app.parts.browser import show_refusal, store, stored
from geo_es.app.parts.ionogram.wording import ASK_FOR_END, CHECK_AXES, fault_words, reading_words
from geo_es.drawing.ionograms.plot import HEIGHT_PX, WIDTH_PX, needed_label
from geo_es.drawing.ionograms.traces import draw_traces
from geo_es.errors import InputError
from geo_es.model.ionogram import Calibration, TraceReading, oblique_echo, read_trace_end
from geo_es.readers.ionograms.marks import BadMarks, Clicks, axes_from_json, axes_to_json, marked_axes
from geo_es.readers.ionograms.picture import Picture
from geo_es.readers.ionograms.sao import ScaledIonogram

_HTML, _SCRIPT, *_STYLES = (
    Path(__file__).with_name(name).read_text(encoding="utf-8")
    for name in ("viewer.html", "viewer.js", "controls.css", "viewer.css")
)


def show_ionogram(
    ionogram: Picture | ScaledIonogram,
    key: str,
    *,
    station: str = "",
    needed_foes_mhz: float | None = None,
    gyro_mhz: float | None = None,
    on_read: Callable[[TraceReading], object] | None = None,
    height_px: int = 320,
) -> TraceReading | None:
    """Return what the user has read from this ionogram, if anything.

    `on_read` gets each new reading in a callback, where it may still set the page's inputs. A picture's axes are
    kept in the browser under `station` and its size. The words and buttons add about 80 px to `height_px`.
    """
    drawn = None if isinstance(ionogram, Picture) else draw_traces(ionogram, needed_foes_mhz)
    identity = _identity(ionogram)
    size_px = (ionogram.width_px, ionogram.height_px) if isinstance(ionogram, Picture) else (WIDTH_PX, HEIGHT_PX)
    axes_name = "ionogram-axes.{}.{}x{}".format(station, *size_px)
    all_clicks: dict[str, tuple[Clicks, Calibration | None]] = st.session_state.setdefault(f"{key}-clicks", {})
    # A drawing's scale changes with the needed foEs, and the browser's pixels are then out of date.
    shown_id = f"{identity}-{drawn.axes.frequency.ticks[-1][1]}" if drawn else identity

    def current() -> tuple[Calibration | None, Clicks]:
        clicks, clicked_on = all_clicks.get(identity, (Clicks(is_ordinary=bool(drawn)), None))
        if drawn and clicked_on:
            clicks = clicks.rescaled(clicked_on.frequency, drawn.axes.frequency)
        elif clicked_on:  # a kept case brings its own axes
            return clicked_on, clicks
        return drawn.axes if drawn else axes_from_json(stored(axes_name)), clicks

    def take_event() -> None:
        event = st.session_state[key].get("event")
        if not isinstance(event, dict) or event.get("id") != shown_id:
            return
        clicks, clicked_on = all_clicks.get(identity, (Clicks(), None))
        if "clicks" in event:
            all_clicks[identity] = Clicks.from_json(event["clicks"]), drawn.axes if drawn else clicked_on
        else:
            st.session_state[f"{key}-answer"] = {"answered": event["stamp"], "refusal": _keep(axes_name, event["axes"])}
            if "edge_px" in event["axes"] and not st.session_state[f"{key}-answer"]["refusal"]:
                all_clicks[identity] = clicks, None
        if on_read and (new := _read(*current(), gyro_mhz)[0]) and new != reading:
            on_read(new)

    axes, clicks = st.session_state.setdefault(f"{key}-marks", {})[identity] = current()
    reading, fault = _read(axes, clicks, gyro_mhz)
    marks = [{"kind": kind, "point": point} for kind, point in (("end", clicks.end), ("echo", clicks.echo)) if point]
    data: dict[str, Any] = {"svg": drawn.svg} if drawn else {}
    if isinstance(ionogram, Picture):
        data["picture_url"] = f"data:{ionogram.mime};base64,{base64.b64encode(ionogram.content).decode()}"
        if axes:
            marks += [] if reading else _tick_marks(axes)
            marks += _needed_lines(axes, needed_foes_mhz, None if clicks.is_ordinary else gyro_mhz)
    invitation = (drawn.note or ASK_FOR_END) if drawn else f"{ASK_FOR_END} {CHECK_AXES}"
    data |= st.session_state.get(f"{key}-answer", {}) | {
        "id": shown_id,
        "size_px": size_px,
        "height_px": height_px,
        "has_axes": axes is not None,
        "has_reading": reading is not None,
        "echo_is_refused": bool(reading and fault),
        "clicks": asdict(clicks),
        "marks": marks,
        "words": reading_words(reading) if reading else invitation,
        "fault": fault,
    }
    viewer = st.components.v2.component("geo_es_ionogram_viewer", html=_HTML, css="".join(_STYLES), js=_SCRIPT)
    viewer(key=key, data=data, on_event_change=take_event)
    show_refusal(axes_name, "the axes that you marked")
    return reading


def marks_on(ionogram: Picture | ScaledIonogram, key: str) -> tuple[Calibration | None, Clicks]:
    """Return the axes and the clicks with which an ionogram was last shown."""
    return st.session_state.get(f"{key}-marks", {}).get(_identity(ionogram), (None, Clicks()))


def set_marks(ionogram: Picture | ScaledIonogram, key: str, axes: Calibration | None, clicks: Clicks) -> None:
    """These axes serve this ionogram alone, and leave those that the browser keeps for its station as they are."""
    if axes:
        st.session_state.setdefault(f"{key}-clicks", {})[_identity(ionogram)] = clicks, axes


def forget_marks(key: str) -> None:
    for name in ("clicks", "marks"):
        st.session_state.pop(f"{key}-{name}", None)


def _identity(ionogram: Picture | ScaledIonogram) -> str:
    return hashlib.sha256(ionogram.content if isinstance(ionogram, Picture) else repr(ionogram).encode()).hexdigest()


def _keep(name: str, marked: dict[str, Any]) -> dict[str, str] | None:
    """Store the axes once they are whole, or return which part is refused and why."""
    try:
        if axes := marked_axes(marked):
            store(name, axes_to_json(axes))
    except BadMarks as fault:
        return {"part": fault.part, "words": fault_words(fault)}
    return None


def _read(axes: Calibration | None, clicks: Clicks, gyro_mhz: float | None) -> tuple[TraceReading | None, str]:
    """Return as much as can be read, and why the rest cannot."""
    reading = None
    try:
        if axes and clicks.end:
            reading = read_trace_end(axes, clicks.end, is_ordinary=clicks.is_ordinary, gyro_mhz=gyro_mhz)
            if clicks.echo:
                reading = replace(reading, echo=oblique_echo(axes.height.value_at(clicks.echo[1]), reading.height_km))
    except InputError as fault:
        return reading, fault_words(fault)
    return reading, ""


def _tick_marks(axes: Calibration) -> list[dict[str, Any]]:
    """Show the kept ticks, since a station may change its scale and keep its size."""
    middle_px = (axes.height.ticks[0][0] + axes.height.ticks[-1][0]) / 2
    across = [("across", (px, middle_px), mhz) for px, mhz in axes.frequency.ticks]
    up = [("up", (axes.edge_px, px), km) for px, km in axes.height.ticks]
    return [{"kind": kind, "point": point, "label": f"{value:g}"} for kind, point, value in across + up]


def _needed_lines(axes: Calibration, foes_mhz: float | None, gyro_mhz: float | None) -> list[dict[str, Any]]:
    """A trace of both waves must reach further than foEs, by half the gyrofrequency."""
    if not foes_mhz:
        return []
    # Past this share of the width, a label goes on the left. The two then stand back to back in the middle.
    lines = [("line", "foEs", foes_mhz, 0.35)]
    if gyro_mhz:
        lines.append(("line second", "ftEs", foes_mhz + gyro_mhz / 2, 0.7))
    marks = []
    for kind, name, mhz, left_from in lines:
        px, label = axes.frequency.px_of(mhz), needed_label(mhz, name)
        if not 0 <= px <= axes.edge_px:
            kind, label = f"{kind} beyond", f"{label} →" if px > 0 else f"← {label}"
        point = (min(max(px, 0), axes.edge_px), 0)
        marks.append(
            {"kind": f"{kind} left" if px > left_from * axes.edge_px else kind, "point": point, "label": label}
        )
    return marks
