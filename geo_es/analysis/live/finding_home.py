"""Where the user is, when they do not say: by their radio program, or else as they said last time."""

import time
from collections.abc import Callable, Sequence
from pathlib import Path

from geo_es.errors import InputError
from geo_es.places import Place, find_home
from geo_es.radio.placeholders import usable_locator
from geo_es.services.feeds.feed import Feed
from geo_es.services.feeds.wsjtx import WsjtxFeed
from geo_es.services.journal.history import journal_history

# A running program sends its status with each period that it decodes.
_STATUS_WITHIN_S = 17.0
_POLL_S = 0.05


def find_own_home(
    feeds: Sequence[Feed],
    set_locator: str,
    journal: Path,
    is_stopping: Callable[[], bool],
    on_waiting: Callable[[], None],
) -> tuple[Place, str] | None:
    """Return the home, with a note on where it came from; or None if the user stops the wait for it.

    `set_locator` is the one in the program's settings, if any. With neither that nor one from last time, this
    waits as long as it takes. The feeds must have been started.
    """
    last, began_s = _last_home(journal), time.monotonic()
    can_still_say = any(isinstance(feed, WsjtxFeed) for feed in feeds)
    if can_still_say and not set_locator:
        on_waiting()
    while not (said := set_locator or _said(feeds)) and can_still_say and not is_stopping():
        if last and time.monotonic() - began_s > _STATUS_WITHIN_S:
            break
        time.sleep(_POLL_S)
    last_is_finer = len(last) > len(said) and last.upper().startswith(said.upper())
    if said and not last_is_finer:
        return find_home(said), f"Your home, {said}, is from your radio program. --home gives another."
    if last:
        return find_home(last), f"Your home, {last}, is the one used last time. --home gives another."
    if is_stopping():
        return None
    raise InputError(
        "your home is not known. Put your locator in your radio program's settings, and start geo-es again. "
        "Or give it, as in --home IO91wm"
    )


def _said(feeds: Sequence[Feed]) -> str:
    return next(filter(None, (usable_locator(feed.own_locator) for feed in feeds)), "")


def _last_home(journal: Path) -> str:
    if not journal.is_file() or not journal.stat().st_size:
        return ""
    with journal_history(journal) as history:
        return history.last_home()
