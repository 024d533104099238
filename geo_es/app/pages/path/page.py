"""The Path page."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from geo_es.analysis.cases.text import not_heard_verdict
from geo_es.analysis.path.ionogram import evidence_station
from geo_es.analysis.path.other_layer import OtherLayer, other_layer
from geo_es.analysis.path.result import PathResult
from geo_es.analysis.path.wording import conclusion_details, is_future, path_verdict
from geo_es.analysis.soundings.conclusions import TRACES
from geo_es.app.pages.path.evidence import Evidence, ask_trace, contact_s, current_evidence, turns_on_trace
from geo_es.app.pages.path.evidence_button import evidence_button, fetch_next
from geo_es.app.pages.path.example import CASE_STUDY, LABELS, example_caption, is_case_study, own_value, try_values
from geo_es.app.pages.path.inputs import contact_inputs, layer_inputs, place_end, take_pasted_contact
from geo_es.app.pages.path.keeping import follow_contact, show_keeping, show_opened_notes
from geo_es.app.pages.path.opened import is_not_heard, opened_remark, path_max_gap_min
from geo_es.app.pages.path.sections import choose_sections, show_sections
from geo_es.app.pages.path.typed import analyse, foes_source, typed_bound
from geo_es.app.parts.frequency import offer_band
from geo_es.app.parts.ionogram.figure import show_figure
from geo_es.app.parts.link import HEIGHT, TEXT, Link, Parameter, publish_link
from geo_es.app.parts.map_view import show_map
from geo_es.app.parts.pasting import show_understood
from geo_es.app.parts.show import Layout, answer_or_fault, page_layout, show_notes
from geo_es.app.parts.text import plain
from geo_es.app.parts.uploads import remembered
from geo_es.app.parts.widgets import height_slider
from geo_es.drawing.ionograms.sketches import case_study_sketch
from geo_es.drawing.maps.path_scene import path_scene
from geo_es.drawing.maps.scene import Scene
from geo_es.drawing.tables.key_figures import key_figures_html
from geo_es.errors import InputError, quote
from geo_es.messages import Code, Verdict, as_note, join_notes


def _parse_trace(text: str) -> str:
    if text not in (*TRACES, ""):
        raise InputError(f"a trace is flat or spread, not {quote(text)}")
    return text


PARAMETERS = {"a": TEXT, "b": TEXT, "height": HEIGHT, "trace": Parameter("", _parse_trace)} | dict.fromkeys(
    ("freq", "foes", "ftes", "gyro", "hops", "chord", "time", "doubts", *LABELS), TEXT
)
_KEEPING_WIDTH_PX = 440
_SKETCH_CAPTION = "An ionogram plots echoes by height and frequency. The Es trace ends at ftEs, just past foEs."


class _Slots(NamedTuple):
    """Where the height's fragment draws, besides the layout."""

    beside_map: DeltaGenerator
    beside_verdict: DeltaGenerator


def show() -> None:
    link = Link("path", PARAMETERS, CASE_STUDY)
    take_pasted_contact(link)
    evidence = current_evidence(link)
    follow_contact(evidence)
    layout = page_layout(link)
    with layout.question:
        contact_inputs(link)
    with layout.inputs:
        beside_map = st.container()
        layer_inputs(link)
    with layout.answer:
        show_understood(link)
        offer_band(link)
    with layout.verdict.container(horizontal=True, key="path-lead"):
        layout, actions = layout._replace(verdict=st.container()), st.container(key="path-actions", gap="xxsmall")
    path = _path_or_none(link)
    scene = _scene(path)
    with layout.map.container(horizontal=True, key="path-pictures"):
        map_slot = st.container()
        # Made before the map, so that the map is drawn once, at its final width.
        has_panel = bool(path and evidence.is_open)
        panel = st.container(key="path-ionogram", gap="xsmall") if has_panel else None
        if path and not has_panel and is_case_study(link):
            show_figure(case_study_sketch(_needed_on_sketch(link, path)), "path-sketch", _SKETCH_CAPTION)
    with map_slot:
        show_map(scene, "path-map", on_end=partial(place_end, link))
    progress = keeping = None
    trying = actions
    if path:
        with actions:
            progress = evidence_button(link, path, evidence)
            trying = st.empty()
            if turns_on_trace(path) and not has_panel:
                ask_trace(link)
            with st.container(horizontal=True, horizontal_alignment="distribute", gap="xxsmall"):
                _panel_switch(path, evidence)
                keeping = st.popover("Keep this case", type="tertiary", key="path-keep", on_change="rerun")
    drawn = _drawn_outside(link, path, evidence)
    _height_and_answer(link, layout, _Slots(beside_map, trying), choose_sections() if path else [], drawn)
    if path and panel:
        from geo_es.app.pages.path.ionogram_panel import show_panel  # the first map need not wait for it

        with panel:
            show_panel(link, path, evidence)
    if keeping and keeping.open:
        with keeping.container(width=_KEEPING_WIDTH_PX):
            show_keeping(link, evidence)
    with layout.map:
        show_opened_notes()
    if path and progress:
        with progress:
            fetch_next(link, path, evidence)


def _panel_switch(path: PathResult, evidence: Evidence) -> None:
    label, icon = ("Show the ionogram", "image") if evidence.has_picture(path) else ("Use your own ionogram", "upload")
    if evidence.is_open:
        label, icon = "Hide the ionogram" if evidence.has_picture(path) else "Close", "close"
    switch = partial(setattr, evidence, "is_open", not evidence.is_open)
    st.button(label, icon=f":material/{icon}:", on_click=switch, type="tertiary")


@st.fragment
def _height_and_answer(link: Link, layout: Layout, slots: _Slots, sections: list[str], drawn: object) -> None:
    """The height slider redraws only this. The browser has resized the rings already, so the map can mostly stay."""
    evidence = current_evidence(link)
    path = answer_or_fault(
        layout, lambda: analyse(link), partial(_verdict, link, evidence), copy_link=True, details_of=_details
    )
    if _drawn_outside(link, path, evidence) != drawn:
        st.rerun()
    publish_link()
    if path and (other := _advice(path)[1]):
        slots.beside_verdict.button(f"Try {other.label}", on_click=_try, args=(link, other), width="stretch")
    if remarks := f"{_bound_remark(link, path) or foes_source(link)[1]} {example_caption(link)}".strip():
        layout.verdict.caption(remarks)
    if remark := opened_remark():
        layout.verdict.caption(plain(remark))
    with slots.beside_map:
        st.html(key_figures_html(path) if path else "<dl></dl>")
        height_slider(link, on_change=partial(_height_moved, link))
    if path:
        show_sections(path, sections)
        show_notes(note for note in path.notes if as_note(note).code != Code.NO_ODDS)  # its section says that


def _needed_on_sketch(link: Link, path: PathResult) -> float | None:
    """The sketch shows a layer at the article's height, so what another height needs has no place on it."""
    return path.required_foes_mhz if is_case_study(link) and path.height_km == CASE_STUDY["height"] else None


def _drawn_outside(link: Link, path: PathResult | None, evidence: Evidence) -> object:
    """Return what the page outside the fragment shows of a path. If the height changes this, all is redrawn."""
    station = evidence_station(path) if path else None
    on_ionogram = (path.required_foes_mhz, path.reflections) if path and evidence.is_open else None
    scene, on_sketch = _scene(path), _needed_on_sketch(link, path) if path else None
    shapes = scene and scene.shapes_at_any_height()
    return shapes, station and station.code, on_ionogram, on_sketch, turns_on_trace(path)


def _verdict(link: Link, evidence: Evidence, path: PathResult) -> Verdict:
    """With an ionogram on the page, the next step is no longer to go and find one."""
    verdict, other = _advice(path)
    if is_not_heard():
        verdict, other = not_heard_verdict(path, foes_source(link)[0].get("soundings"), path_max_gap_min()), None
    has_picture = evidence.is_open and evidence.has_picture(path)
    if path.is_too_short() or not (has_picture or _could_fetch_hint(path, evidence)):
        return verdict
    if not has_picture:
        step = "Get the readings from nearby, as a hint."
    elif not path.could_be_measured():
        step = "Look at the ionogram, as a hint only."
    elif turns_on_trace(path) and not path.trace:
        step = "Say under the ionogram whether its Es trace is flat or spread."
    elif path.conclusion and (evidence.read or path.trace):
        step = "Press Keep this case, to keep it or to write it up."
    else:
        step = f"{'Check' if path.conclusion else 'Read'} foEs on the ionogram."
    return replace(verdict, next_step=join_notes(step, other.sentence if other else ""))


def _could_fetch_hint(path: PathResult, evidence: Evidence) -> bool:
    """Say whether a path that no ionosonde sees has one nearby, which has not been asked yet."""
    time_s, station = contact_s(path), evidence_station(path)
    if time_s is None or is_future(time_s) or not station or evidence.is_open or path.readings():
        return False
    return path.leading()[1].view == "out" and station.is_counted_on(time_s) and bool(station.network)


def _details(path: PathResult) -> list[str]:
    """All but the first are about what else may have carried a signal."""
    return conclusion_details(path)[: 1 if is_not_heard() else None]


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


def _height_moved(link: Link) -> None:
    own_value("height")
    link.note_change()
    # The browser redraws the page for each burst of messages, and a fragment sends some as it starts. With the slow
    # work done and remembered before that, there is mostly just one.
    if path := _path_or_none(link):
        _scene(path)
        _advice(path)


def _bound_remark(link: Link, path: PathResult | None) -> str:
    if not (path and (bound := typed_bound(link))):
        return ""
    if path.foes_mhz is None:
        return f"An {bound} is only a lower bound. It may or may not have been enough, so it proves nothing."
    return f"An {bound} is a lower bound, so the MUF is one too."


def _path_or_none(link: Link) -> PathResult | None:
    try:
        return analyse(link)
    except InputError:
        return None  # answer_or_fault shows it
