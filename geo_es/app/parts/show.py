"""The pieces that every page shows in the same way."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from time import monotonic
from typing import Any, NamedTuple, TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from geo_es.app.parts.link import Link
from geo_es.app.parts.text import plain
from geo_es.app.parts.verdict import show_verdict
from geo_es.drawing.exports.excel import for_excel
from geo_es.drawing.exports.map_file import Result, map_text
from geo_es.drawing.exports.spreadsheet import rows_csv
from geo_es.drawing.maps.scene import Scene
from geo_es.drawing.tables.rows import Column, Rows, html_table, text_columns
from geo_es.errors import InputError
from geo_es.messages import Verdict, as_note
from geo_es.progress import Progress
from geo_es.readers.batch import NeedsAnswer

_MOST_STILL_ROWS = 20
_PROGRESS_EVERY_S = 0.3
_MAP_FORMATS = {
    ".html": ("HTML map", "text/html"),
    ".geojson": ("GeoJSON", "application/geo+json"),
    ".kml": ("KML", "application/vnd.google-earth.kml+xml"),
}


Answer = TypeVar("Answer", bound=Result)


class Layout(NamedTuple):
    """The verdict has a slot of its own: if what comes and goes above it moved it, it would show twice for a time."""

    question: DeltaGenerator
    verdict: DeltaGenerator
    answer: DeltaGenerator
    map: DeltaGenerator
    inputs: DeltaGenerator


def page_layout(link: Link, *, inputs_first: bool = False) -> Layout:
    """A row for the few inputs that ask the question, then the answer, then the map with the other inputs beside it.

    With `inputs_first`, the Tab key and a phone reach those inputs before the map.
    """
    question = st.container(horizontal=True, vertical_alignment="bottom", key="question")
    verdict, answer = st.container(), st.container()
    with answer:
        for fault in link.faults:
            show_error(fault)
    if inputs_first:
        inputs, map_column = st.container(key="inputs-first").columns([2, 5], gap="medium")
    else:
        map_column, inputs = st.columns([5, 2], gap="medium")
    return Layout(question, verdict, answer, map_column, inputs)


def answer_or_fault(
    layout: Layout,
    work_out: Callable[[], Answer],
    verdict_of: Callable[[Answer], Verdict],
    *,
    copy_link: bool = False,
    details_of: Callable[[Answer], Iterable[str]] = lambda _: (),
) -> Answer | None:
    """Lead the page with the result's verdict, or with what is wrong."""
    try:
        with layout.answer:
            result = work_out()
    except InputError as fault:
        with layout.verdict:
            show_error(fault)
        return None
    with layout.verdict:
        show_verdict(verdict_of(result), copy_link=copy_link, details=details_of(result))
    return result


def folded(title: str, key: str, show_content: Callable[[], object]) -> None:
    """A closed panel. What is in it is made and sent only while it is open, so that the map need not wait for it."""
    with st.expander(title, key=key, on_change="rerun") as panel:
        if panel.open:
            show_content()


def show_error(fault: InputError) -> None:
    first_word, space, rest = as_note(fault).text.partition(" ")
    is_a_word = first_word.isalpha() and first_word.islower()  # and not a file's name, or foEs
    where = ", in the panel beside the file" if isinstance(fault, NeedsAnswer) else ""
    st.error(plain((first_word.capitalize() if is_a_word else first_word) + space + rest + where))


@contextmanager
def faults_shown() -> Iterator[None]:
    """End the block at a fault in the input, and show the fault there."""
    try:
        yield
    except InputError as fault:
        show_error(fault)


def show_notes(notes: Iterable[object]) -> None:
    """Only a note's own address becomes a link; any other may have come from a file."""
    if lines := [f"- {plain(note)} {note.url and f'<{note.url}>'}".rstrip() for note in map(as_note, notes)]:
        st.markdown("\n".join(lines))


def download(
    label: str, make: Callable[[], str], file_name: str, mime: str = "text/csv", *, excel: bool = True, **style: Any
) -> None:
    """The file is made only when it is asked for. A CSV is marked for Excel, unless it is for another program."""

    def content() -> bytes:
        text = for_excel(make()) if excel and mime == "text/csv" else make()
        return text.encode(errors="replace")

    st.download_button(
        label, content, file_name, mime, file_name, on_click="ignore", icon=":material/download:", **style
    )


def map_downloads(
    result: Result | Scene, stem: str, suffixes: Iterable[str] = _MAP_FORMATS, *, by_mode: bool = False
) -> None:
    for suffix in suffixes:
        label, mime = _MAP_FORMATS[suffix]
        download(label, partial(map_text, result, suffix, by_mode=by_mode), stem + suffix, mime)


def map_footer(result: Result, stem: str) -> None:
    """This comes after the inputs, so that on a phone the height slider is close to the map."""
    with st.container(horizontal=True):
        map_downloads(result, stem)
    show_notes(result.notes)


def show_table(rows: Rows, stem: str | None) -> None:
    """Show rows as plain text, with a download unless `stem` is None. A long table scrolls and sorts."""
    if not rows:
        return
    with st.container(gap="xxsmall"):
        if len(rows) <= _MOST_STILL_ROWS:
            st.html(f'<div class="figures" tabindex="0">{html_table(rows)}</div>')
        else:
            styles = {column.heading: _column_style(column) for column in text_columns(rows)}
            st.dataframe(rows, hide_index=True, height=420, placeholder="", column_config=styles)
        if stem:
            download("CSV", partial(rows_csv, rows), f"{stem}.csv", type="tertiary")


def _column_style(column: Column) -> Any:
    """Streamlit sizes a column from a few of its rows, which can cut the others short."""
    if column.is_numeric:
        return st.column_config.NumberColumn(format=f"%.{max(len(c.partition('.')[2]) for c in column.cells)}f")
    return st.column_config.TextColumn(width=min(400, 24 + 7 * max(map(len, [column.heading, *column.cells]))))


def show_chart(chart: Any) -> None:
    # Checking against Vega-Lite's schema takes longer than all the rest of a redrawing; the tests do it.
    st.vega_lite_chart(chart.to_dict(validate=False), width="stretch")


@contextmanager
def page_progress() -> Iterator[Progress]:
    slot, shown_s = st.empty(), monotonic()

    def show(done: int, total: int | None, what: str) -> None:
        nonlocal shown_s
        if total:
            slot.progress(done / total, f"{done:,} of {total:,} {what}")
        elif monotonic() - shown_s > _PROGRESS_EVERY_S:
            slot.info(f"Reading: {done:,} {what} so far", icon="spinner")
            shown_s = monotonic()

    try:
        yield show
    finally:
        slot.empty()
