"""Says what came of keeping cases."""

import streamlit as st

from geo_es.app.parts.casebook.book import Keeping
from geo_es.app.parts.show import show_notes
from geo_es.app.parts.text import plain
from geo_es.wording import counted

_MOST_REASONS = 5


def show_outcome(job: Keeping | None) -> None:
    """Show this beside the button. It says "kept" only of what the browser has stored."""
    if job is None:
        return
    counts = ((job.added, "Kept {} in this browser."), (job.updated, "Updated {}."), (job.same, "You had {} already."))
    words = " ".join(sentence.format(counted(count, "case")) for count, sentence in counts if count)
    if not job.is_done:
        st.caption(f"{words} Storing...")
    elif job.fault:
        st.error(plain(f"{words} The rest were not stored. {job.fault}" if words else f"Not stored. {job.fault}"))
    elif words:
        st.success(words)
    if job.is_done and (words or not job.fault or len(job.skipped) > 1):
        show_notes(job.skipped.summary(_MOST_REASONS))
