"""Passes a listener's events on: to the terminal, as words or JSON, and to the notifier."""

import json
import time
from pathlib import Path
from typing import cast

from geo_es.analysis.live.engine.results import Alert
from geo_es.analysis.live.engine.wording import alert_title
from geo_es.analysis.live.listener import Event, source_event
from geo_es.analysis.live.snapshot import ago
from geo_es.analysis.live.source_words import remedy, source_name, state_in_full
from geo_es.cli.live.printer import Printer
from geo_es.cli.output import say
from geo_es.model.bands import band_label
from geo_es.services.feeds.feed import DOWN, UP, SourceStatus
from geo_es.services.notifying import Notifier
from geo_es.wording import counted

# Someone who relies on notifications must learn of a dead source, but not of every restart.
NOTIFY_DOWN_AFTER_S = 600.0


class Reporter:
    def __init__(self, as_json: bool, notifier: Notifier | None) -> None:
        self._printer, self._notifier = Printer(_print_json if as_json else _print_words), notifier
        self._down_since_s: dict[str, float] = {}
        self._known_down: set[str] = set()

    def report(self, events: list[Event]) -> None:
        for event in events:
            if event["event"] == "alert":
                self.notify(alert_title(cast(Alert, event)), event["text"])
            elif event["event"] == "source" and event["spots"] is not None:
                self._notify_if_long_down(event)
        faults = self._notifier.take_faults() if self._notifier else []
        self._printer.add([*events, *(source_event(time.time(), "notify", DOWN, fault) for fault in faults)])

    def notify(self, title: str, body: str) -> None:
        if self._notifier:
            self._notifier.send(title, body)

    def finish(self) -> None:
        if self._notifier:
            self._notifier.finish()
        self._printer.finish()

    def _notify_if_long_down(self, event: Event) -> None:
        name = event["source"]
        if event["state"] == UP:
            self._down_since_s.pop(name, None)
            self._known_down.discard(name)
        elif event["state"] == DOWN and name not in self._known_down:
            since_s = self._down_since_s.setdefault(name, time.monotonic())
            if time.monotonic() - since_s >= NOTIFY_DOWN_AFTER_S:
                self._known_down.add(name)
                self.notify(f"geo-es: {source_name(name)} is down", f"No spots can come from it: {event['detail']}.")


def _print_json(event: Event) -> None:
    print(json.dumps(event))


def _print_words(event: Event) -> None:
    for line in _lines(event):
        say(line)


def _lines(event: Event) -> list[str]:
    clock = event["time_utc"][11:19]
    if event["event"] == "ready":
        bands = ", ".join(map(band_label, event["bands"]))
        lines = [
            f"Watching {bands} from {event['home']['name']}. Times are UTC. Ctrl-C stops it.",
            f"The journal is {event['journal']}, and is kept within {event['journal_limit_mb']:g} MB.",
            *event["notes"],
        ]
        if folders := dict.fromkeys(str(Path(file).parent) for file in event["call_files"]):
            lines.append(f"Learning where calls are from the logs in {' and '.join(folders)}.")
        return [*lines, f"The Live page is at {event['page_url']}"] if event["page_url"] else lines
    if event["event"] == "alert":
        return [f"{clock}  ALERT  {event['text']}"]
    if event["event"] == "source":
        status = cast(SourceStatus, event)
        return [f"{clock}  {state_in_full(status)}{_counts(event)} {remedy(status)}".rstrip()]
    return []


def _counts(event: Event) -> str:
    if event["spots"] is None:
        return ""
    if not event["spots"]:
        return " No spot yet."
    dropped = f" {event['dropped']:,} came too fast, and were dropped." if event["dropped"] else ""
    return f" {counted(event['spots'], 'spot')}, the last {ago(event['last_spot_age_s'])}.{dropped}"
