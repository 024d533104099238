"""The Log page's time zone and date order, which are in plain sight whenever they are asked for or in use."""

import streamlit as st

from geo_es.analysis.log.result import LogResult
from geo_es.app.parts.text import plain
from geo_es.app.parts.uploads import forget_order_and_zone, order_and_zone, remembered_fault, time_inputs
from geo_es.messages import Code, as_note
from geo_es.readers.batch import NeedsAnswer
from geo_es.readers.decoding.source import Source

_QUESTIONS, _FILE_NAMES = "log-time-questions", "log-time-file-names"
_MOST_QUESTIONS = 3


def show_times_in_use(sources: list[Source]) -> bool:
    """Show the controls if they matter, and say whether they were shown. An answer goes with the last of its files."""
    names, earlier = {source.name for source in sources}, st.session_state.get(_FILE_NAMES)
    if earlier and names.isdisjoint(earlier):
        forget_order_and_zone("log")
    st.session_state[_FILE_NAMES] = names
    questions = _questions(sources)
    if not (questions or any(order_and_zone("log"))):
        return False
    for question in questions:
        st.warning(plain(question))
    time_inputs("log")
    return True


def show_questions(sources: list[Source], log: LogResult | None) -> None:
    """The controls are drawn before the logs are read, so a change in the questions draws the page again."""
    if log is None:
        fault = remembered_fault("log-read")
        asked = [as_note(fault)] if isinstance(fault, NeedsAnswer) else []
    else:
        reasons = (as_note(kind.reason) for kind in log.skipped.kinds())
        asked = [reason for reason in reasons if reason.code == Code.UNANSWERED]
    questions = [f"{question.text}." for question in asked[:_MOST_QUESTIONS]]
    if questions != _questions(sources):
        st.session_state[_QUESTIONS] = sources, questions
        st.rerun()


def _questions(sources: list[Source]) -> list[str]:
    about, questions = st.session_state.get(_QUESTIONS, ([], []))
    return questions if about == sources else []
