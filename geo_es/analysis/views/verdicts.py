"""The four verdicts on a view that every page and command uses. They part `possible` at a share of a half."""

import numpy as np

from geo_es.arrays import Array, Numbers
from geo_es.messages import Tone
from geo_es.model.view import IN, OUT

# The best first.
VIEW_WORDS = ("In view", "Probably in view", "Probably not in view", "Not in view")
VIEW_TONES = (Tone.YES, Tone.LIKELY, Tone.UNLIKELY, Tone.NO)
IN_VIEW, PROBABLY_IN_VIEW, PROBABLY_NOT_IN_VIEW, NOT_IN_VIEW = range(len(VIEW_WORDS))


def view_verdicts(view: Numbers, share: Numbers) -> Array:
    """Return places in VIEW_WORDS, from places in VIEWS and the shares in view."""
    cases = [np.equal(view, IN), np.equal(view, OUT), np.greater_equal(share, 0.5)]
    return np.select(cases, [IN_VIEW, NOT_IN_VIEW, PROBABLY_IN_VIEW], PROBABLY_NOT_IN_VIEW)


def view_words(verdict: int, ionosonde: str) -> str:
    """Return 'In view of Camden', or plain 'Not in view'."""
    return f"{VIEW_WORDS[verdict]} of {ionosonde}" if verdict <= PROBABLY_IN_VIEW else VIEW_WORDS[verdict]
