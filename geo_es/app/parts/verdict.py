"""The verdict that leads a page."""

from collections.abc import Iterable
from html import escape

import streamlit as st

from geo_es.messages import Tone, Verdict, as_note

_SIGNS = {Tone.YES: "✓", Tone.LIKELY: "✓", Tone.UNLIKELY: "?", Tone.NO: "✕", Tone.PLAIN: "i", Tone.ALERT: "!"}
# frame.js does the copying.
_COPY_LINK = '<button type="button" class="copy-link">Copy link</button>'


def show_verdict(verdict: Verdict, *, copy_link: bool = False, details: Iterable[str] = ()) -> None:
    """Show a verdict with its links, and any details folded. One with no words is shown as a sentence, with no sign."""
    parts = []
    if verdict.words:
        sign = f'<span class="sign" aria-hidden="true">{_SIGNS[verdict.tone]}</span>'
        parts.append(f'<p class="words">{sign}<b>{_safe(verdict.words)}</b></p>')
    if verdict.sentence:
        parts.append(f"<p>{_safe(verdict.sentence)}</p>")
    steps = [f"<span><b>Next:</b> {_safe(verdict.next_step)}</span>"] if verdict.next_step else []
    steps += [f'<a href="{escape(url)}" target="_blank">{_safe(label)}</a>' for label, url in verdict.links]
    steps += [_COPY_LINK] if copy_link else []
    if items := "".join(f"<li>{_safe(line)}</li>" for line in details):
        steps.append(f"<details><summary>Details</summary><ul>{items}</ul></details>")
    if steps:
        parts.append(f'<div class="steps">{" ".join(steps)}</div>')
    st.html(f'<div class="verdict {verdict.tone}" role="status">{"".join(parts)}</div>')


def _safe(text: str) -> str:
    return escape(as_note(text).text)
