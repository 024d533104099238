"""The Beacons page's part for what was heard."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from html import escape

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from geo_es.analysis.cases.for_plan import listened_with_cases
from geo_es.analysis.plan.heard import Reception
from geo_es.analysis.plan.judging import days_lacking
from geo_es.analysis.plan.kinds import count_kinds, kinds_verdict
from geo_es.analysis.plan.receptions import Receptions, read_receptions
from geo_es.analysis.plan.result import PlannedBeacon, PlanResult
from geo_es.analysis.plan.wording import heard_words
from geo_es.analysis.soundings.fetching import Fetch
from geo_es.app.pages.plan.presses import may_have_cases
from geo_es.app.parts.beacons_panel import own_beacons
from geo_es.app.parts.casebook import book
from geo_es.app.parts.casebook.fetching import offer_readings
from geo_es.app.parts.show import download, faults_shown, show_chart, show_notes, show_table
from geo_es.app.parts.soundings_panel import fetch_button
from geo_es.app.parts.text import plain
from geo_es.app.parts.uploads import file_input, kept_files, order_and_zone, remembered, time_inputs
from geo_es.app.parts.verdict import show_verdict
from geo_es.drawing.charts.heard import heard_chart
from geo_es.drawing.exports.spreadsheet import rows_csv
from geo_es.drawing.tables.heard import (
    heard_rows,
    kind_rows,
    reading_words,
    unlisted_rows,
    unlisted_template_rows,
    worth_a_look,
)
from geo_es.drawing.tables.watch_sheet import path_link_html
from geo_es.errors import InputError
from geo_es.messages import join_notes
from geo_es.places import find_home
from geo_es.radio.times import to_the_minute
from geo_es.readers.tables.schema import TableOptions

OWN_CALL = "heard-call"
_MOST_REASONS = 10
_MOST_RECEPTIONS = 8
_NO_RATE = "You chose when to listen, and a beacon may be off the air, so these counts prove no rate."
_ALL = "All beacons"


def current_receptions(home: str) -> Receptions | None:
    """Return what the visitor has heard. It shows no input, so it can come before them."""
    with suppress(InputError):  # heard_input shows it, beside the file
        return _uploaded(home)
    return None


def heard_input(home: str) -> None:
    kinds = "The journal of geo-es live, a skimmer's log, an RBN archive, or your own table of dates and calls."
    st.caption(kinds)
    if file_input("heard", "Files of what you heard", "Each beacon then shows on how many days it was heard."):
        purpose = "Tells your own skimmer from the others in an RBN archive."
        st.text_input("Your call", help=purpose, key=OWN_CALL, persist_state="session")
        time_inputs("heard")
    with faults_shown():
        if receptions := _uploaded(home):
            show_notes(receptions.skipped.summary(_MOST_REASONS))


def _uploaded(home: str) -> Receptions | None:
    files, (order, zone) = kept_files("heard"), order_and_zone("heard")
    call, beacons = st.session_state.get(OWN_CALL) or "", own_beacons()

    def read() -> Receptions:
        return read_receptions(files, find_home(home), call, beacons, TableOptions.checked(order, zone, None, ()))

    return remembered("heard", (files, order, zone, home, call, beacons), read) if files else None


def show_heard(plan: PlanResult) -> Callable[[], None] | None:
    """Return what shows the buttons that fetch. Call that last, since a fetch holds up the rest of the page."""
    listing = book.listed() if may_have_cases() and not plan.through else book.Listing()
    listened = remembered("listened", (plan, listing.rows), lambda: listened_with_cases(plan, listing.rows.values()))
    if not listened and plan.receptions is None:
        return None
    st.subheader("What was heard", anchor=False)
    kinds = count_kinds(listened)
    if kinds:
        show_verdict(kinds_verdict(kinds))
    buttons = st.container()
    if listened:
        links, counts = st.columns(2, gap="large")
        with links:
            _worth_a_look(plan, listened)
        with counts.container(key="heard-kinds"):
            show_table(kind_rows(kinds), None)
            st.caption(_NO_RATE)
    if plan.receptions is not None:
        _from_files(plan, plan.receptions)
    return partial(_offer_fetches, buttons, plan, listing)


def _offer_fetches(slot: DeltaGenerator, plan: PlanResult, listing: book.Listing) -> None:
    with slot:
        offer_readings(listing)
        if wanted := remembered("heard-lacking", plan, lambda: days_lacking(plan)):
            fetch_button(lambda: Fetch(wanted, controls=False), "Get the readings for your files")


def _worth_a_look(plan: PlanResult, listened: list[Reception]) -> None:
    pairs = worth_a_look(plan, listened)
    items = "".join(_reception_html(plan, *pair) for pair in pairs[:_MOST_RECEPTIONS])
    if items:
        st.html(f'<ul class="receptions">{items}</ul>')
    if len(pairs) > _MOST_RECEPTIONS:
        st.caption(f"These are {_MOST_RECEPTIONS} of {len(pairs):,}. The CSV has every report.")
    download(
        "CSV",
        lambda: rows_csv([vars(each) | {"doubts": " ".join(each.doubts)} for each in listened]),
        "heard.csv",
        type="tertiary",
    )


def _from_files(plan: PlanResult, receptions: list[Reception]) -> None:
    st.markdown(plain(heard_words(plan)))
    st.caption(plain(join_notes(*plan.heard_notes)))
    tables, by_day = st.columns(2, gap="large")
    with tables:
        show_table(heard_rows(plan), None)
        if plan.unlisted:
            show_table(unlisted_rows(plan), None)
            st.caption("To add these, download them, fill in each locator or town, and add the file as your own list.")
            download("Beacons on no list", partial(rows_csv, unlisted_template_rows(plan)), "unlisted-beacons.csv")
    if receptions:
        with by_day:
            chosen = st.selectbox("Beacon", [_ALL, *sorted({reception.callsign for reception in receptions})])
            if chart := heard_chart([reception for reception in receptions if chosen in (_ALL, reception.callsign)]):
                show_chart(chart)


def _reception_html(plan: PlanResult, reception: Reception, beacon: PlannedBeacon) -> str:
    label = f"{reception.callsign}, {to_the_minute(reception.time_utc)}"
    ionosonde = escape(reception.ionosonde_name or "")
    if reception.ionogram_url:
        ionosonde = f'<a href="{escape(reception.ionogram_url)}" target="_blank">Ionograms from {ionosonde}</a>'
    path, reading = (
        path_link_html(plan, beacon, label, reception.time_utc, reception.heard_at),
        reading_words(reception, beacon),
    )
    return f"<li>{path} · {ionosonde}{reading and f'<br><small>{escape(reading)}</small>'}</li>"
