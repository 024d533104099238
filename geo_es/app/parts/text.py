"""Text on its way to the page."""

import re

from geo_es.messages import as_note

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit finds links and :emoji: after Markdown's escapes are gone, so an invisible joiner breaks them up.
_AUTOMATIC = re.compile(r"(?<=www)(?=\.)|(?<=:)(?=[/a-z+_-])|(?<=@)", re.IGNORECASE)


def plain(text: object) -> str:
    """Return text that Markdown shows as it is. A note is given without its flag."""
    return _PUNCTUATION.sub(r"\\\g<0>", _AUTOMATIC.sub("\u2060", " ".join(as_note(text).text.split())))
