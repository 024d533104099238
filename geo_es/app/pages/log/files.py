"""The Log page's account of how each file was read, where a table's columns are corrected."""

from itertools import chain, islice
from typing import NamedTuple

import streamlit as st

from geo_es.analysis.log.result import LogResult
from geo_es.app.pages.log.times import show_questions
from geo_es.app.parts.show import show_table
from geo_es.app.parts.text import plain
from geo_es.app.parts.uploads import remembered
from geo_es.drawing.tables.files import first_rows, format_sentence, unused_sentence
from geo_es.errors import InputError
from geo_es.readers.decoding.source import Source, unpack
from geo_es.readers.logs import guessed_table, is_program_file
from geo_es.readers.logs.tables.columns import FIELD_LABELS
from geo_es.readers.logs.tables.reader import open_log_tables
from geo_es.readers.tables.schema import TableOptions

_CORRECTIONS = "log-corrections"
_MOST_FILES_OFFERED = 200
_NO_COLUMN = -1
_SELECT_WIDTH_PX = 170  # two fit across a phone


class _Correction(NamedTuple):
    """The visitor's choice of a column for one field of one table. It lasts as long as the upload does."""

    upload: Source
    table: str
    field: str
    column: str


class _Guess(NamedTuple):
    upload: Source
    table: str
    label: str
    headings: list[str]
    columns: dict[str, int]


def corrected_columns(sources: list[Source]) -> dict[str, dict[str, str]]:
    """Return the visitor's choices by table, as `check_log` takes them. Of two for one column, the later wins."""
    kept = [each for each in st.session_state.get(_CORRECTIONS, []) if each.upload in sources]
    st.session_state[_CORRECTIONS] = kept
    by_table: dict[str, dict[str, str]] = {}
    for each in kept:
        by_table.setdefault(each.table, {})[each.field] = each.column
    return by_table


def show_files(sources: list[Source], log: LogResult | None) -> None:
    """With no log, the reading has failed, and the columns may be why."""
    show_questions(sources, log)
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
    choices = corrected_columns(sources)
    guesses = remembered("log-guess", (sources, name, choices), lambda: _guesses(sources, name, choices))
    with section:
        if not (guesses or readings):
            st.markdown(plain(f"{name} has no columns to correct."))
        if name in readings:
            file = readings[name].to_dict()
            st.markdown(plain(f"{format_sentence(file)} {'Its first rows, as understood:' * bool(file['first_rows'])}"))
            show_table(first_rows(file), None)
        guess = _chosen_table(name, guesses)
        if guess:
            whose = name if len(guesses) == 1 else f"{guess.label}, and of any with the same headings"
            st.markdown(plain(f"The columns of {whose}. If one is wrong, choose another."))
            _column_selects(guess)
        if name in readings and (unused := unused_sentence(file)):
            st.caption(plain(unused))
        if guess and guess.table in choices:
            st.button("Undo my choices", on_click=_undo, args=(guess.table,), type="tertiary", icon=":material/undo:")


def _chosen_table(file: str, guesses: list[_Guess]) -> _Guess | None:
    if len(guesses) < 2:
        return next(iter(guesses), None)
    by_label = {guess.label: guess for guess in guesses}
    return by_label[st.selectbox("Sheet or table", list(by_label), key=f"log-table-shown-{hash(file)}")]


def _column_selects(guess: _Guess) -> None:
    headings = guess.headings
    # Few logs give positions, so their fields are offered only where they are in use or may be needed.
    wants_positions = "locator_b" not in guess.columns
    with st.container(horizontal=True):
        for field, label in FIELD_LABELS.items():
            at = guess.columns.get(field, _NO_COLUMN)
            if field.startswith(("lat", "lon")) and at == _NO_COLUMN and not wants_positions:
                continue
            # A new key for each new state, since one choice may take a column from another field.
            key = f"log-column-{field}-{hash((guess.table, *headings, at))}"
            st.selectbox(
                label,
                range(_NO_COLUMN, len(headings)),
                at + 1,
                lambda at: headings[at] if at != _NO_COLUMN else "(none)",
                key,
                on_change=_correct,
                args=(key, field, guess),
                width=_SELECT_WIDTH_PX,
            )


def _correct(key: str, field: str, guess: _Guess) -> None:
    at, headings = st.session_state.pop(key), [heading.casefold() for heading in guess.headings]
    column = "" if at == _NO_COLUMN else guess.headings[at] if headings.count(headings[at]) == 1 else str(at + 1)
    others = [each for each in st.session_state[_CORRECTIONS] if (each.table, each.field) != (guess.table, field)]
    st.session_state[_CORRECTIONS] = [*others, _Correction(guess.upload, guess.table, field, column)]


def _undo(table: str) -> None:
    st.session_state[_CORRECTIONS] = [each for each in st.session_state[_CORRECTIONS] if each.table != table]


def _guesses(sources: list[Source], name: str, choices: dict[str, dict[str, str]]) -> list[_Guess]:
    for upload in sources:
        for file in unpack(upload) if name.startswith(upload.name) else ():
            if file.name == name:
                try:
                    return _guesses_in(upload, file, choices)
                except InputError:
                    return []  # reading the logs reports it
    return []


def _guesses_in(upload: Source, file: Source, choices: dict[str, dict[str, str]]) -> list[_Guess]:
    """Return one for each kind of table in a file, as corrected. The likeliest to hold the contacts comes first."""
    likeliest = guessed_table(file)
    if not likeliest:
        return []
    guesses: dict[str, _Guess] = {}
    for number, table in enumerate(open_log_tables(likeliest.source, TableOptions(file_columns=choices)), 1):
        if not table.layout:
            label = table.sheet or f"table {number}"
            guesses.setdefault(table.key, _Guess(upload, table.key, label, table.column_names(), table.columns))
    return sorted(guesses.values(), key=lambda guess: guess.table != likeliest.key)
