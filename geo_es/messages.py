"""What a page or a command leads with: a few words, one sentence, and the one thing to do next."""

from dataclasses import dataclass
from enum import StrEnum


class Tone(StrEnum):
    """The kind of news. Each has a colour and a sign of its own on the page."""

    YES = "yes"
    LIKELY = "likely"
    UNLIKELY = "unlikely"
    NO = "no"
    PLAIN = "plain"
    ALERT = "alert"


@dataclass(frozen=True)
class Verdict:
    """`words` has no full stop. `links` are pairs of a label and an address; only our own addresses belong there."""

    words: str
    tone: Tone = Tone.PLAIN
    sentence: str = ""
    next_step: str = ""
    links: tuple[tuple[str, str], ...] = ()
