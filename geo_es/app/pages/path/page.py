"""The Path page."""

from functools import partial
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from geo_es.analysis.path.analyse import analyse_path
from geo_es.analysis.path.layer import choose_source
from geo_es.analysis.path.other_layer import OtherLayer, other_layer
from geo_es.analysis.path.result import PathResult
from geo_es.analysis.path.wording import path_verdict
from geo_es.app.pages.path.example import CASE_STUDY, LABELS, example_caption, own_value, try_values
from geo_es.app.pages.path.inputs import ENDS, contact_inputs, layer_inputs, place_end, take_pasted_contact
from geo_es.app.pages.path.sections import choose_sections, show_sections
from geo_es.app.parts.frequency import offer_band
from geo_es.app.parts.link import HEIGHT, TEXT, Link, publish_link
from geo_es.app.parts.map_view import show_map
from geo_es.app.parts.pasting import check_ends, show_understood
from geo_es.app.parts.show import Layout, answer_or_fault, page_layout, show_notes
from geo_es.app.parts.soundings_panel import current_max_gap_min, current_soundings
from geo_es.app.parts.uploads import remembered
from geo_es.app.parts.widgets import height_slider
from geo_es.drawing.maps.path_scene import path_scene
from geo_es.drawing.maps.scene import Scene, Shape
from geo_es.drawing.tables.key_figures import key_figures_html
from geo_es.errors import InputError
from geo_es.messages import Code, Verdict, as_note
from geo_es.places import Place, find_place

PARAMETERS = {"a": TEXT, "b": TEXT, "height": HEIGHT} | dict.fromkeys(
    ("freq", "foes", "ftes", "gyro", "hops", "chord", "time", "doubts", *LABELS), TEXT
)


def show() -> None:
    link = Link("path", PARAMETERS, CASE_STUDY)
    take_pasted_contact(link)
    layout = page_layout(link)
    with layout.question:
        contact_inputs(link)
    with layout.inputs:
        beside_map = st.container()
        layer_inputs(link)
    with layout.answer:
        show_understood(link)
        offer_band(link)
    path = _path_or_none(link)
    scene = _scene(path)
    with layout.map:
        show_map(scene, "path-map", on_end=partial(place_end, link))
    _height_and_answer(link, layout, beside_map, choose_sections() if path else [], scene)


@st.fragment
def _height_and_answer(
    link: Link, layout: Layout, beside_map: DeltaGenerator, sections: list[str], drawn: Scene | None
) -> None:
    """The height slider redraws only this. The browser has resized the rings already, so the map can mostly stay."""
    path = answer_or_fault(layout, lambda: _analyse(link), lambda path: _advice(path)[0], copy_link=True)
    if _shapes_of(_scene(path)) != _shapes_of(drawn):
        st.rerun()
    publish_link()
    if path and (other := _advice(path)[1]):
        layout.verdict.button(f"Try {other.label}", on_click=_try, args=(link, other), key="try")
    if remarks := [remark for remark in (_source(link)[1], example_caption(link)) if remark]:
        layout.verdict.caption(" ".join(remarks))
    with beside_map:
        st.html(key_figures_html(path) if path else "<dl></dl>")
        height_slider(link, on_change=partial(_height_moved, link))
    if path:
        show_sections(path, sections)
        show_notes(note for note in path.notes if as_note(note).code != Code.NO_ODDS)  # its section says that


def _advice(path: PathResult) -> tuple[Verdict, OtherLayer | None]:
    def work_out() -> tuple[Verdict, OtherLayer | None]:
        other = other_layer(path)
        return path_verdict(path, other), other

    return remembered("path-advice", path, work_out)


def _try(link: Link, other: OtherLayer) -> None:
    try_values(link, height=other.height_km, hops=str(other.hops or ""))
    st.rerun()


def _scene(path: PathResult | None) -> Scene | None:
    return remembered("path-scene", path, lambda: path_scene(path) if path else None)


def _shapes_of(scene: Scene | None) -> list[Shape]:
    return scene.shapes_at_any_height() if scene else []


def _height_moved(link: Link) -> None:
    own_value("height")
    link.note_change()
    # The browser redraws the page for each burst of messages, and a fragment sends some as it starts. With the slow
    # work done and remembered before that, there is mostly just one.
    if path := _path_or_none(link):
        _scene(path)
        _advice(path)


def _source(link: Link) -> tuple[dict[str, Any], str]:
    foes, ftes, gyro, time_utc = map(link.given, ("foes", "ftes", "gyro", "time"))
    return choose_source(foes, ftes, gyro, current_soundings(), time_utc)


def _analyse(link: Link) -> PathResult:
    check_ends(link, ENDS)
    inputs = {
        "a": _place(link, "a"),
        "b": _place(link, "b"),
        "height_km": link["height"],
        "freq_mhz": link.given("freq"),
        "hops": link.given("hops"),
        "chord_km": link.given("chord") or 0,
        "time_utc": link.given("time"),
        "doubts": link["doubts"].split(),
        "max_gap_min": current_max_gap_min(),
        **{name: link.given(name) for name in LABELS},
        **_source(link)[0],
    }
    return remembered("path", inputs, lambda: analyse_path(**inputs))


def _place(link: Link, end: str) -> Place:
    return remembered(f"path-{end}", link[end], lambda: find_place(link[end]))


def _path_or_none(link: Link) -> PathResult | None:
    try:
        return _analyse(link)
    except InputError:
        return None  # answer_or_fault shows it
