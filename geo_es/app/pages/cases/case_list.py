"""The list of cases. It is a plain table, which a screen reader can read and which loads sooner than Streamlit's."""

from pathlib import Path

import streamlit as st

from geo_es.app.parts.casebook.book import Listing
from geo_es.drawing.tables.cases import case_cells
from geo_es.drawing.tables.rows import text_columns

_SCRIPT, _STYLE = (Path(__file__).with_suffix(suffix).read_text(encoding="utf-8") for suffix in (".js", ".css"))
_HTML = """<input type="search" placeholder="Find a call, date or word" aria-label="Find a case" hidden>
<div class="list"><table aria-label="Your cases"><thead></thead><tbody></tbody></table></div>"""
_KEY, CHOSEN = "cases-list", "cases-chosen"
_SEARCH_FROM = 9
_STYLES = {"Time, UTC": "time", "Conclusion": "conclusion", "foEs MHz": "number"}


def choose_case(listing: Listing) -> str | None:
    """Show the cases, the latest first, and return the id of the chosen one. At first that is the latest."""
    rows = sorted(listing.rows.items(), key=lambda pair: pair[1].time_utc or "", reverse=True)
    cells = {
        case_id: case_cells(row) | {"Ionogram": "yes" * row.has_ionogram, "Notes": row.notes} for case_id, row in rows
    }
    blank = dict.fromkeys(next(iter(cells.values()), ()))
    cells |= {case_id: blank | {"Path": "Cannot be read"} for case_id in listing.damaged}
    chosen = st.session_state.get(CHOSEN)
    chosen = st.session_state[CHOSEN] = chosen if chosen in list(cells) else next(iter(cells), None)
    columns = [column for column in text_columns(list(cells.values())) if any(column.cells)]
    data = {
        "headings": [column.heading for column in columns],
        "styles": [_STYLES.get(column.heading, "number" * column.is_numeric) for column in columns],
        "rows": list(zip(cells, *(column.cells for column in columns), strict=True)),
        "chosen": chosen,
        "has_search": len(cells) >= _SEARCH_FROM,
    }
    table = st.components.v2.component("geo_es_case_list", html=_HTML, css=_STYLE, js=_SCRIPT)
    table(key=_KEY, data=data, on_chosen_change=_take_choice)
    return chosen


def _take_choice() -> None:
    st.session_state[CHOSEN] = st.session_state[_KEY].get("chosen")
