"""Current readings from the ionosondes that see a cloud, fetched one at a time and off the listener's thread."""

import math
import queue
import threading
from collections.abc import Iterable
from typing import Any

from geo_es.analysis.soundings.fetching import fetch_for_period, run_for_period
from geo_es.analysis.views.network import catalogue
from geo_es.errors import InputError
from geo_es.radio.times import iso_utc
from geo_es.readers.values.times import parse_instant_s

# Most ionosondes sound no more often than this.
ASK_EVERY_S = 15 * 60.0
CURRENT_FOR_S = 60 * 60.0


class Readings:
    def __init__(self) -> None:
        self._latest: dict[str, dict[str, Any]] = {}
        self._asked_s: dict[str, float] = {}
        self._news: queue.SimpleQueue[tuple[bool, str]] = queue.SimpleQueue()
        self._fetching: threading.Thread | None = None

    def want(self, codes: Iterable[str], now_s: float) -> None:
        """Start to fetch for the one that has waited longest, unless a fetch is under way."""
        in_giro = [code for code in codes if "GIRO" in catalogue().station(code).network]
        due = [code for code in in_giro if abs(now_s - self._asked_s.get(code, -math.inf)) >= ASK_EVERY_S]
        if due and not (self._fetching and self._fetching.is_alive()):
            code = min(due, key=lambda code: self._asked_s.get(code, -math.inf))
            self._asked_s[code] = now_s
            self._fetching = threading.Thread(target=self._fetch, args=(code, now_s), name="giro", daemon=True)
            self._fetching.start()

    def current(self, now_s: float) -> dict[str, dict[str, Any]]:
        latest, since_s = self._latest.copy(), now_s - CURRENT_FOR_S
        return {code: reading for code, reading in latest.items() if parse_instant_s(reading["time_utc"]) > since_s}

    def take_news(self) -> list[tuple[bool, str]]:
        """Return, for each fetch that has ended, whether GIRO answered, and what came of it."""
        return [self._news.get() for _ in range(self._news.qsize())]

    def _fetch(self, code: str, now_s: float) -> None:
        name = catalogue().station(code).name
        try:
            # The others give only a whole year's file, which is too much to ask for again and again.
            period = fetch_for_period(code, iso_utc(now_s - CURRENT_FOR_S), iso_utc(now_s), giro_only=True)
            soundings = run_for_period(*period).soundings
        except InputError as fault:
            self._news.put((False, f"no reading from {name}: {fault}"))
            return
        if soundings:
            self._latest[code] = soundings[-1].to_dict()
            self._news.put((True, f"{name} measured {reading_text(self._latest[code])}"))
        else:
            self._news.put((True, f"GIRO has no reading from {name} in the last hour"))


def reading_text(reading: dict[str, Any]) -> str:
    measured = "no foEs" if reading["foes_mhz"] is None else f"foEs {reading['foes_mhz']:.1f} MHz"
    return f"{measured} at {reading['time_utc'][11:16]} UTC"
