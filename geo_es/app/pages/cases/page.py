"""The Cases page."""

import streamlit as st

from geo_es.analysis.cases.rows import CaseRow
from geo_es.analysis.cases.wording import NO_RATE, cases_sentence
from geo_es.app.pages.cases.case_list import choose_case
from geo_es.app.pages.cases.chosen import offer_undo, show_chosen
from geo_es.app.parts.casebook import book
from geo_es.app.parts.casebook.fetching import offer_readings
from geo_es.app.parts.casebook.outcome import show_outcome
from geo_es.app.parts.link import Link, Parameter
from geo_es.app.parts.show import show_chart, show_table
from geo_es.app.parts.text import plain
from geo_es.app.parts.uploads import page_source, remembered
from geo_es.app.parts.verdict import show_verdict
from geo_es.drawing.charts.cases import cases_chart
from geo_es.drawing.tables.cases import count_rows
from geo_es.messages import Verdict
from geo_es.wording import counted

PARAMETERS: dict[str, Parameter] = {}
_NO_CASES = Verdict(
    "No cases yet",
    sentence="A case is one contact with its readings, its ionogram and your notes. This browser keeps them for you.",
    next_step="Check a contact on the Path page, and press Keep this case. Or tick rows on the Log page.",
)
_TAKING, _SAVING, _UPLOADS = "cases-taking", "cases-saving", "cases-uploads"


def show() -> None:
    Link("cases", PARAMETERS, {})  # the next page must know that it is arrived at
    listing = book.listed()
    rows = list(listing.rows.values())
    # Each part keeps its place, so that the list keeps its search and its scroll as the others come and go.
    lead, readings, table, undo, chosen, results, files = (st.container() for _ in range(7))
    with lead:
        _lead(listing, rows)
    if listing.is_done and (rows or listing.damaged):
        with table:
            case_id = choose_case(listing)
        with chosen:
            show_chosen(str(case_id), listing)
    with undo:
        offer_undo()
    if listing.is_done or listing.count:
        with files:
            _files(has_cases=bool(listing.count))
    if listing.is_done and any(row.heard is not False for row in rows):
        with results:
            _results(rows)
    with readings:
        offer_readings(listing)


def _lead(listing: book.Listing, rows: list[CaseRow]) -> None:
    if listing.fault:
        st.error(plain(f"Your cases cannot be listed. {listing.fault}"))
    elif not listing.is_done:
        again = f"Working out your cases for this version of geo-es: {len(rows):,} of {listing.count:,}."
        st.caption(again if listing.count else "Reading your cases from this browser.")
    elif listing.count:
        unread = f" {len(listing.damaged):,} cannot be read: see the end of the list." * bool(listing.damaged)
        show_verdict(Verdict(counted(listing.count, "case"), sentence=cases_sentence(rows) + unread))
    else:
        show_verdict(_NO_CASES)


def _results(rows: list[CaseRow]) -> None:
    st.subheader("Measured against needed foEs", anchor=False)
    plot, counts = st.columns([3, 2], gap="medium")
    with counts:
        show_table(count_rows(rows), None)
        st.caption(NO_RATE)
    with plot:
        if drawn := remembered("cases-chart", rows, lambda: cases_chart(rows)):
            show_chart(drawn[0])
            st.caption(drawn[1])
        else:
            st.caption("The chart needs a contact with a reading. Open a case, get its readings, and keep it again.")


def _files(*, has_cases: bool) -> None:
    st.subheader("Save and restore" if has_cases else "Cases from a file", anchor=False)
    if has_cases:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button("Save the casebook", icon=":material/download:", on_click=_save)
            st.caption("Your cases are only in this browser, at this address. Clearing its site data removes them.")
        if (saving := st.session_state.get(_SAVING)) and saving.fault:
            st.error(plain(f"Not saved. {saving.fault}"))
    key = f"cases-uploader-{st.session_state.get(_UPLOADS, 0)}"
    label = "Add write-ups or a saved casebook. None of your cases is overwritten."
    st.file_uploader(label, accept_multiple_files=True, key=key, on_change=_take_in, args=(key,))
    show_outcome(st.session_state.get(_TAKING))


def _save() -> None:
    st.session_state[_SAVING] = book.save_as_file()


def _take_in(key: str) -> None:
    if files := [page_source(file.name, file.getvalue()) for file in st.session_state[key]]:
        st.session_state[_UPLOADS] = st.session_state.get(_UPLOADS, 0) + 1  # only a new key empties an uploader
        st.session_state[_TAKING] = book.take_in(files)
