"""The Log page's account of how each file was read, where a table's columns are corrected."""

from itertools import chain, islice
from typing import NamedTuple

import streamlit as st

from geo_es.analysis.log.result import LogResult
from geo_es.app.parts.show import show_table
from geo_es.app.parts.text import plain
from geo_es.app.parts.uploads import remembered
from geo_es.drawing.tables.files import first_rows, format_sentence, unused_sentence
from geo_es.errors import InputError
from geo_es.readers.decoding.source import Source, unpack
from geo_es.readers.logs import guessed_table, is_program_file
from geo_es.readers.logs.tables.columns import FIELD_LABELS

_CORRECTIONS = "log-corrections"
_MOST_FILES_OFFERED = 200
_NO_COLUMN = -1
_SELECT_WIDTH_PX = 170  # two fit across a phone


class _Correction(NamedTuple):
    """The visitor's choice of a column for one field of one file. It lasts as long as the upload does."""

    upload: Source
    file: str
    field: str
    column: str


class _Guess(NamedTuple):
    upload: Source
    headings: list[str]
    columns: dict[str, int]


def corrected_columns(sources: list[Source]) -> dict[str, dict[str, str]]:
    """Return the visitor's choices by file, as `check_log` takes them. Of two for one column, the later wins."""
    kept = [each for each in st.session_state.get(_CORRECTIONS, []) if each.upload in sources]
    st.session_state[_CORRECTIONS] = kept
    by_file: dict[str, dict[str, str]] = {}
    for each in kept:
        by_file.setdefault(each.file, {})[each.field] = each.column
    return by_file


def show_files(sources: list[Source], log: LogResult | None) -> None:
    """With no log, the reading has failed, and the columns may be why."""
    readings = {reading.file: reading for reading in log.readings} if log is not None else {}
    names = list(readings) or remembered(
        "log-file-names", sources, lambda: [file.name for file in chain(*map(unpack, sources))]
    )
    offered = list(
        islice((name for name in names if len(names) == 1 or not is_program_file(name)), _MOST_FILES_OFFERED)
    )
    if not offered:
        return
    section = st.container(key="log-files-read")
    section.subheader("How each file was read", anchor=False)
    name = section.selectbox("File", offered, key="log-file-shown") if len(offered) > 1 else offered[0]
    choices = corrected_columns(sources).get(name, {})
    guess = remembered("log-guess", (sources, name, choices), lambda: _guess(sources, name, choices))
    with section:
        if not (guess or readings):
            st.markdown(plain(f"{name} has no columns to correct."))
        if name in readings:
            file = readings[name].to_dict()
            st.markdown(plain(f"{format_sentence(file)} {'Its first rows, as understood:' * bool(file['first_rows'])}"))
            show_table(first_rows(file), None)
        if guess:
            st.markdown(plain(f"The columns of {name}. If one is wrong, choose another."))
            _column_selects(name, guess)
        if name in readings and (unused := unused_sentence(file)):
            st.caption(plain(unused))
        if choices:
            st.button("Undo my choices", on_click=_undo, args=(name,), type="tertiary", icon=":material/undo:")


def _column_selects(file: str, guess: _Guess) -> None:
    headings = guess.headings
    # Few logs give positions, so their fields are offered only where they are in use or may be needed.
    wants_positions = "locator_b" not in guess.columns
    with st.container(horizontal=True):
        for field, label in FIELD_LABELS.items():
            at = guess.columns.get(field, _NO_COLUMN)
            if field.startswith(("lat", "lon")) and at == _NO_COLUMN and not wants_positions:
                continue
            # A new key for each new state, since one choice may take a column from another field.
            key = f"log-column-{field}-{hash((file, *headings, at))}"
            st.selectbox(
                label,
                range(_NO_COLUMN, len(headings)),
                at + 1,
                lambda at: headings[at] if at != _NO_COLUMN else "(none)",
                key,
                on_change=_correct,
                args=(key, file, field, guess),
                width=_SELECT_WIDTH_PX,
            )


def _correct(key: str, file: str, field: str, guess: _Guess) -> None:
    at, headings = st.session_state.pop(key), [heading.casefold() for heading in guess.headings]
    column = "" if at == _NO_COLUMN else guess.headings[at] if headings.count(headings[at]) == 1 else str(at + 1)
    others = [each for each in st.session_state[_CORRECTIONS] if (each.file, each.field) != (file, field)]
    st.session_state[_CORRECTIONS] = [*others, _Correction(guess.upload, file, field, column)]


def _undo(file: str) -> None:
    st.session_state[_CORRECTIONS] = [each for each in st.session_state[_CORRECTIONS] if each.file != file]


def _guess(sources: list[Source], name: str, choices: dict[str, str]) -> _Guess | None:
    for upload in sources:
        for file in unpack(upload) if name.startswith(upload.name) else ():
            if file.name == name:
                try:
                    table = guessed_table(file, choices)
                except InputError:
                    return None  # reading the logs reports it
                return _Guess(upload, table.column_names(), table.columns) if table else None
    return None
