"""What every live source shares: a bounded queue, a state, and reconnecting."""

import math
import threading
import time
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Sequence
from typing import Any, TypedDict

from geo_es.model.bands import Band, band_label
from geo_es.radio.spot import Spot
from geo_es.radio.times import iso_utc
from geo_es.readers.batch import BadRecord

CONNECTING, WAITING, UP, SILENT, DOWN = "connecting", "waiting", "up", "silent", "down"
MOST_QUEUED_SPOTS = 20_000
FIRST_DELAY_S, LONGEST_DELAY_S = 1.0, 300.0
POLL_S = 0.25
# A server that accepts and then hangs up must not bring the delay back down.
_STEADY_AFTER_S = 60.0
_SILENT_AFTER_S = 15 * 60.0


class SourceStatus(TypedDict):
    source: str
    state: str
    detail: str
    spots: int
    dropped: int
    unreadable: int
    last_spot_utc: str | None
    last_spot_age_s: int | None


class FeedLost(Exception):
    """The message says why, for the user. The next try waits at least `wait_s`, which may be for ever."""

    def __init__(self, reason: str, wait_s: float = 0.0) -> None:
        super().__init__(reason)
        self.wait_s = wait_s


def but_only(bands: Sequence[Band]) -> str:
    """End a sentence about a radio that is tuned elsewhere."""
    return f"but geo-es watches only {' and '.join(band_label(band.name) for band in bands)}"


class Feed(ABC):
    name: str
    # Whether a source that works sends something even on a quiet band, so that its silence is a fault.
    _is_never_quiet = True

    def __init__(self) -> None:
        self._queue: deque[Spot] = deque()
        self._stopping = threading.Event()
        self._state = CONNECTING, ""
        self._spots = self._dropped = self._unreadable = 0
        self._last_spot_s: float | None = None
        self._last_sign_s = -math.inf

    @property
    def is_connecting(self) -> bool:
        return self._state[0] == CONNECTING

    @property
    def own_locator(self) -> str:
        """Return where the user's radio program says that it is, once it has said so."""
        return ""

    def start(self) -> None:
        threading.Thread(target=self._keep_listening, name=self.name, daemon=True).start()

    def stop(self) -> None:
        self._stopping.set()

    def take(self) -> list[Spot]:
        return [self._queue.popleft() for _ in range(len(self._queue))]

    def status(self, now_s: float) -> SourceStatus:
        state, detail = self._state
        if state == UP and self._is_never_quiet and now_s - self._last_sign_s > _SILENT_AFTER_S:
            state, detail = SILENT, f"{detail}, but nothing has come for over {_SILENT_AFTER_S / 60:.0f} minutes"
        last_s = self._last_spot_s
        return SourceStatus(
            source=self.name,
            state=state,
            detail=detail,
            spots=self._spots,
            dropped=self._dropped,
            unreadable=self._unreadable,
            last_spot_utc=None if last_s is None else iso_utc(last_s),
            last_spot_age_s=None if last_s is None else max(0, round(now_s - last_s)),
        )

    @abstractmethod
    def _listen(self) -> None:
        """Connect, and read until stopped. Raise OSError or FeedLost if the connection fails."""

    def _set_state(self, state: str, detail: str) -> None:
        self._last_sign_s = time.time()
        self._state = state, detail

    def _read(self, parse: Callable[..., Spot | None], *message: Any) -> None:
        self._last_sign_s = time.time()
        try:
            spot = parse(*message)
        except BadRecord:
            self._unreadable += 1
            return
        if spot is None:
            return
        self._spots += 1
        self._last_spot_s = self._last_sign_s
        if len(self._queue) < MOST_QUEUED_SPOTS:
            self._queue.append(spot._replace(source=self.name))
        else:
            self._dropped += 1

    def _keep_listening(self) -> None:
        delay_s = FIRST_DELAY_S
        while not self._stopping.is_set():
            began_s = time.monotonic()
            try:
                self._listen()
            except Exception as fault:  # whatever it is, the thread must not die with its state still "up"
                if time.monotonic() - began_s > _STEADY_AFTER_S:
                    delay_s = FIRST_DELAY_S
                reason = getattr(fault, "strerror", None) or str(fault) or type(fault).__name__
                wait_s = max(delay_s, fault.wait_s if isinstance(fault, FeedLost) else 0.0)
                if math.isinf(wait_s):
                    self._set_state(DOWN, reason)
                    return
                wait = f"{wait_s / 60:g} minutes" if wait_s > LONGEST_DELAY_S else f"{wait_s:g} s"
                self._set_state(DOWN, f"{reason}; trying again after {wait}")
                self._stopping.wait(wait_s)
                delay_s = min(2 * delay_s, LONGEST_DELAY_S)
