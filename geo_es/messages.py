"""What we tell the user, as data: notes, and the verdict that a page or a command leads with."""

from dataclasses import dataclass
from enum import StrEnum, auto
from typing import Self


class Code(StrEnum):
    """The kinds of note that some code must recognise. No code looks at a note's words."""

    OUT_OF_BAND = auto()
    NO_HOME = auto()
    NO_RECEIVER = auto()
    NO_LOCATOR = auto()
    NOT_HEARD = auto()
    DATE_ORDER = auto()
    UNANSWERED = auto()
    NO_ODDS = auto()
    CREDIT = auto()
    MADE_UP = auto()


class Note(str):
    """A message, with the option that would mend its cause and the address that it points to.

    As a string it is what a command prints and JSON holds, and names the option as a flag. The page shows `text`.
    """

    text: str
    option: str
    code: Code | None
    url: str

    def __new__(cls, text: str, option: str = "", code: Code | None = None, url: str = "") -> Self:
        stop = "." if text.endswith(".") else ""
        with_flag = f"{text.removesuffix('.')} ({option}){stop}" if option else text
        note = super().__new__(cls, f"{with_flag} {url}" if url else with_flag)
        note.text, note.option, note.code, note.url = text, option, code, url
        return note


def as_note(message: object) -> Note:
    """Take a note, a plain sentence, or an exception that carries either."""
    if isinstance(message, Exception) and len(message.args) == 1:
        message = message.args[0]
    return message if isinstance(message, Note) else Note(str(message))


def join_notes(*parts: str, between: str = " ") -> Note:
    """Join the parts that are not empty, keeping each flag out of the page's text."""
    notes = [as_note(part) for part in parts if part]
    whole = Note(between.join(notes), code=next((note.code for note in notes if note.code), None))
    whole.text, whole.url = between.join(note.text for note in notes), notes[-1].url if notes else ""
    return whole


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

    def __str__(self) -> str:
        """Return the verdict as JSON has it: what the screen leads with, less the next step."""
        return " ".join(filter(None, (f"{self.words}.", self.sentence)))
