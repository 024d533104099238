"""The Opening page."""

from functools import partial

import streamlit as st

from geo_es.analysis.opening.analyse import analyse_opening
from geo_es.analysis.opening.result import OpeningResult
from geo_es.analysis.opening.target import TARGET_RADIUS_KM
from geo_es.analysis.opening.wording import opening_verdict
from geo_es.app.parts.beacons_panel import beacons_input
from geo_es.app.parts.frequency import offer_band, take_beacon_frequency
from geo_es.app.parts.home import home_input
from geo_es.app.parts.link import HEIGHT, TEXT, Link
from geo_es.app.parts.map_view import show_beam_view, show_map
from geo_es.app.parts.pasting import PASTE_HINT, check_ends, show_understood, take_pasted
from geo_es.app.parts.show import answer_or_fault, map_footer, page_layout, show_table
from geo_es.app.parts.widgets import height_slider, place_input
from geo_es.drawing.maps.beam.marks import opening_beam_view
from geo_es.drawing.maps.opening_scene import opening_scene
from geo_es.drawing.tables.planning import opening_rows, ring_rows, target_beacon_rows

PARAMETERS = {"a": TEXT, "b": TEXT, "freq": TEXT, "home": TEXT, "height": HEIGHT}
_EXAMPLE = {"a": "JO43hv", "b": "IM98", "freq": "98"}
_ENDS = {"a": "Reported from", "b": "Reported to"}


def show() -> None:
    link = Link("opening", PARAMETERS, _EXAMPLE)
    take_pasted(link)
    layout = page_layout(link)
    with layout.question:
        for end, label in _ENDS.items():
            place_input(link, end, label, partial(take_beacon_frequency, link, end, _EXAMPLE["freq"]), PASTE_HINT)
        st.text_input("Frequency, MHz", **link.widget("freq"))
        home_input(link)
    with layout.answer:
        show_understood(link, has_time=False)
        offer_band(link)
    with layout.inputs:
        height_slider(link)
        beacons = beacons_input()

    def work_out() -> OpeningResult:
        check_ends(link, _ENDS)
        home, height_km = link.given("home"), link["height"]
        return analyse_opening(link["a"], link["b"], link["freq"], home=home, height_km=height_km, beacons=beacons)

    opening = answer_or_fault(layout, work_out, opening_verdict, copy_link=True)
    if all(link[name] == value for name, value in _EXAMPLE.items()):
        layout.answer.caption("This report is a made-up example. Type a path that someone reported, or paste a spot.")
    with layout.map:
        show_map(opening_scene(opening) if opening else None, "opening-map", offers_home=True)
    if opening:
        _details(opening)
        map_footer(opening, "geo-es-opening")


def _details(opening: OpeningResult) -> None:
    left, right = st.columns(2, gap="large")
    figures, rings = left, right
    if beam_view := opening_beam_view(opening):
        figures = right
        with left:
            st.subheader("Where to beam", anchor=False)
            show_beam_view(beam_view)
    with figures:
        st.subheader("Figures", anchor=False)
        show_table(opening_rows(opening), "opening")
    with rings:
        st.subheader(
            "Bands that the report proves",
            anchor=False,
            help="From inside a band's ring, you can work the point opposite you across the cloud. "
            "The cloud may be stronger than one report shows, and then each ring starts nearer to it.",
        )
        show_table(ring_rows(opening), "rings")
    view = opening.from_home
    if view and view.try_band:
        st.subheader("Beacons to try", anchor=False)
        if not view.try_beacons:
            st.caption(f"None that is worth trying is listed within {TARGET_RADIUS_KM:.0f} km of the target.")
        show_table(target_beacon_rows(view), "target-beacons")
