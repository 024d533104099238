"""Joins the sources, the engine and the journal. What is reported is in the journal, unless that is said to be held."""

import math
from collections import deque
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

from geo_es.analysis.live.call_memory import CallMemory
from geo_es.analysis.live.engine.openings import Opening
from geo_es.analysis.live.engine.past_alerts import PastAlerts
from geo_es.analysis.live.engine.results import Alert, CloudSummary, with_later_keys
from geo_es.analysis.live.engine.watch import Watch, WhatToWatch
from geo_es.analysis.live.engine.window import WINDOW_S
from geo_es.analysis.live.history import OpeningSampler
from geo_es.analysis.live.placing import Placer
from geo_es.analysis.live.readings import Readings
from geo_es.analysis.live.snapshot import MOST_ALERTS, Snapshot, take_snapshot
from geo_es.analysis.live.unplaced import Unplaced
from geo_es.model.bands import Band, band_name
from geo_es.radio.spot import Spot
from geo_es.radio.times import iso_utc
from geo_es.services.feeds.feed import DOWN, UP, WAITING, Feed, SourceStatus
from geo_es.services.journal.writer import Journal
from geo_es.services.snapshot_file import write_snapshot

SNAPSHOT_EVERY_S = 5.0
_CLOUDS_IN_STEP = 3
# Each source is reported this often even if nothing has changed, with the age of its last spot.
STATUS_EVERY_S = 600.0
_DROPS_REPORTED_EVERY_S = 5.0
_MOST_SPOTS_RESTORED = 5000
_HELD = "another program has it open. Alerts go on, and what is heard waits in memory until that program lets go"

Event = dict[str, Any]


class Listener:
    def __init__(
        self,
        watching: WhatToWatch,
        bands: Sequence[Band],
        feeds: Sequence[Feed],
        journal: Journal,
        now_s: float,
        readings: Readings | None = None,
    ) -> None:
        self._feeds, self._journal, self._readings = feeds, journal, readings
        self._placer = Placer(watching, bands)
        self._watch = Watch(watching, PastAlerts.from_dict(journal.past_alerts()))
        self._past_alerts = self._watch.past_alerts.to_dict()
        self._alerts: deque[Alert] = deque(map(with_later_keys, journal.latest_alerts(MOST_ALERTS)), MOST_ALERTS)
        # Placing the older ones too brings back any calls that a kill left unsaved.
        latest = self._placer.place(journal.latest_spots(0, _MOST_SPOTS_RESTORED))
        self._restored = [spot for spot in latest if spot.time_s > now_s - WINDOW_S]
        self.calls = CallMemory(self._placer.calls, journal, now_s)
        self._unplaced, self._sampler = Unplaced(), OpeningSampler()
        self._reported: dict[str, tuple[SourceStatus, float]] = {}
        self._snapshot_s, self._last_fetch = -math.inf, ""
        self._undescribed: Iterator[CloudSummary] | None = None
        self._described: list[CloudSummary] = []
        self._far: list[Opening] = []
        self._was_held = False

    def step(self, now_s: float) -> list[Event]:
        """Work through what has come since the last step, and return what there is to report."""
        sources = self._source_events(now_s)
        has_learnt = self.calls.learn_some()
        spots = self._placer.place(spot for feed in self._feeds for spot in feed.take())
        heard, self._restored = list(self._unplaced.with_earlier(self._restored + spots)), []
        heard += self._unplaced.placed_by(self._placer.calls, now_s) if has_learnt else []
        raised = self._watch.take(self._watch.locate(heard), now_s)
        own, past_alerts = [spot for spot in spots if spot.is_own], self._watch.past_alerts.to_dict()
        own += [spot for spot in heard if spot.is_own and spot.looked_up]  # some may have been kept with no locator
        active_openings = self._sampler.pick(self._watch.pop_active_openings())
        if own or raised or active_openings or past_alerts != self._past_alerts:
            self._journal.record(own, raised, past_alerts, active_openings)
            self._past_alerts = past_alerts
        self._journal.catch_up()
        if not (has_learnt or raised or self._journal.is_held):
            self.calls.save_some(now_s)
        alerts = [each.alert for each in raised]
        self._alerts.extend(alerts)
        if alerts or sources:
            self._snapshot_s = -math.inf
        sources += self._journal_events(now_s)
        return [*sources, *map(_spot_event, spots), *({"event": "alert", **alert} for alert in alerts)]

    def show(self, now_s: float) -> None:
        """Work on the page's snapshot, if one is due: a few clouds at a time, so that no alert waits for it."""
        if self._undescribed is None:
            if abs(now_s - self._snapshot_s) < SNAPSHOT_EVERY_S:
                return
            clouds, self._far = self._watch.conditions_at(now_s)
            self._undescribed, self._described = map(self._watch.adviser.summary, clouds), []
        some = list(islice(self._undescribed, _CLOUDS_IN_STEP))
        self._described += some
        if len(some) < _CLOUDS_IN_STEP:
            self._undescribed, self._snapshot_s = None, now_s
            self._publish(take_snapshot(self._watch, now_s, self._described, self._far, self._alerts), now_s)

    def _publish(self, snapshot: Snapshot, now_s: float) -> None:
        snapshot["sources"] = [feed.status(now_s) for feed in self._feeds]
        if self._readings:
            self._readings.want([cloud["ionosonde"] for cloud in snapshot["clouds"] if cloud["ionosonde"]], now_s)
            snapshot["readings"] = self._readings.current(now_s)
            snapshot["last_fetch"] = self._last_fetch
        write_snapshot(self._journal.path, snapshot)

    def _source_events(self, now_s: float) -> list[Event]:
        statuses = [status for status in (feed.status(now_s) for feed in self._feeds) if self._is_due(status, now_s)]
        self._reported |= {status["source"]: (status, now_s) for status in statuses}
        news = self._readings.take_news() if self._readings else []
        if news:
            self._last_fetch = news[-1][1]
        return [
            *(source_event(now_s, **status) for status in statuses),
            *(source_event(now_s, "giro", UP if answered else DOWN, detail) for answered, detail in news),
        ]

    def _journal_events(self, now_s: float) -> list[Event]:
        if self._journal.is_held == self._was_held:
            return []
        self._was_held = self._journal.is_held
        if self._was_held:
            return [source_event(now_s, "journal", WAITING, _HELD)]
        lost = f", but {self._journal.lost_writes:,} writes did not fit in memory" if self._journal.lost_writes else ""
        return [source_event(now_s, "journal", UP, f"the journal is being written again{lost}")]

    def _is_due(self, status: SourceStatus, now_s: float) -> bool:
        if status["source"] not in self._reported:
            return True
        before, reported_s = self._reported[status["source"]]
        if (status["state"], status["detail"]) != (before["state"], before["detail"]):
            return True
        has_dropped = status["dropped"] > before["dropped"]
        return abs(now_s - reported_s) >= (_DROPS_REPORTED_EVERY_S if has_dropped else STATUS_EVERY_S)


def source_event(now_s: float, source: str, state: str, detail: str, **figures: Any) -> Event:
    blank = dict.fromkeys(SourceStatus.__annotations__)
    named = {"source": source, "state": state, "detail": detail}
    return {"event": "source", "time_utc": iso_utc(now_s)} | blank | named | figures


def _spot_event(spot: Spot) -> Event:
    return {
        "event": "spot",
        "time_utc": iso_utc(spot.time_s),
        "source": spot.source,
        "band": band_name(spot.freq_mhz),
        "freq_mhz": spot.freq_mhz,
        "mode": spot.mode or None,
        "sender": spot.sender,
        "sender_locator": spot.sender_locator or None,
        "receiver": spot.receiver or None,
        "receiver_locator": spot.receiver_locator,
        "snr_db": spot.snr_db,
        "is_own": spot.is_own,
    }
