"""Prints a listener's events off its thread. Selecting text in a Windows console blocks output, as a full pipe does."""

import sys
import threading
import time
from collections.abc import Callable
from queue import SimpleQueue

from geo_es.analysis.live.listener import Event, source_event
from geo_es.services.feeds.feed import UP

# Spots give way first, so that there is room for alerts.
MOST_WAITING_SPOTS, _MOST_WAITING_EVENTS = 20_000, 30_000


class Printer:
    def __init__(self, show: Callable[[Event], None]) -> None:
        self._show = show
        self._waiting: SimpleQueue[Event | None] = SimpleQueue()
        self._left_out = 0
        self._fault: Exception | None = None
        self._thread = threading.Thread(target=self._keep_printing, name="output", daemon=True)
        self._thread.start()

    def add(self, events: list[Event]) -> None:
        """Never wait. A fault that printing has met, such as a closed pipe, is raised here."""
        self._raise_any_fault()
        if self._waiting.empty():
            self._tell_of_those_left_out()
        waiting = self._waiting.qsize()
        for event in events:
            if waiting < (MOST_WAITING_SPOTS if event["event"] == "spot" else _MOST_WAITING_EVENTS):
                self._waiting.put(event)
                waiting += 1
            else:
                self._left_out += 1

    def finish(self) -> None:
        """Wait until everything is printed."""
        self._tell_of_those_left_out()
        self._waiting.put(None)
        while self._thread.is_alive():
            self._thread.join(0.1)  # on Windows, Ctrl-C does not interrupt a wait
        self._raise_any_fault()

    def _tell_of_those_left_out(self) -> None:
        if self._left_out:
            detail = f"the output was blocked, so {self._left_out:,} events were not printed"
            self._waiting.put(source_event(time.time(), "output", UP, detail))
            self._left_out = 0

    def _raise_any_fault(self) -> None:
        fault, self._fault = self._fault, None
        if fault:
            raise fault

    def _keep_printing(self) -> None:
        try:
            while (event := self._waiting.get()) is not None:
                self._show(event)
                if self._waiting.empty():
                    sys.stdout.flush()
            sys.stdout.flush()
        except Exception as fault:
            self._fault = fault
