"""Tidies spots as they come, drops repeats, and finds the locators that they lack. It never looks ahead."""

import re
from collections.abc import Iterable, Sequence
from typing import Generic, TypeVar

from geo_es.analysis.live.engine.watch import WhatToWatch
from geo_es.model.bands import Band
from geo_es.radio.callsigns import is_wspr_telemetry, station_call
from geo_es.radio.placeholders import usable_locator
from geo_es.radio.spot import Spot
from geo_es.records.calls.book import CallBook

_MOST_REMEMBERED = 30_000
_MOST_OWN_CALLS = 16
# Receivers stamp one FT8 period with times from a few seconds before its start.
_PERIOD_S, _STAMPED_EARLY_S = 15, 5
_LONGEST_NAME = 24
_NOT_IN_NAMES = re.compile(r"[^A-Z0-9/#+.-]")


Value = TypeVar("Value")


class _Memory(Generic[Value]):
    """Keeps at least the latest `size` entries, and at most twice that: when the newer half is full, the older goes."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._newer: dict[object, Value] = {}
        self._older: dict[object, Value] = {}

    def get(self, key: object) -> Value | None:
        return self._newer.get(key) or self._older.get(key)

    def put(self, key: object, value: Value) -> None:
        self._newer[key] = value
        if len(self._newer) >= self._size:
            self._older, self._newer = self._newer, {}


class Placer:
    def __init__(self, watching: WhatToWatch, bands: Sequence[Band], calls: CallBook | None = None) -> None:
        self._home, self._bands = watching.home.locator, bands
        self.calls = calls or CallBook(watching.beacons)
        self._seen: _Memory[bool] = _Memory(_MOST_REMEMBERED)
        self._own_calls: _Memory[bool] = _Memory(_MOST_OWN_CALLS)

    def place(self, spots: Iterable[Spot]) -> list[Spot]:
        """Return the new spots on the bands watched. Only the user's own are kept with a locator missing."""
        return [spot for spot in map(self._placed, spots) if spot]

    def _placed(self, spot: Spot) -> Spot | None:
        sender, receiver, mode = _call(spot.sender), _call(spot.receiver), _name(spot.mode)
        if not sender or sender == receiver or (mode == "WSPR" and is_wspr_telemetry(sender)):
            return None
        sent = "" if spot.looked_up else _usable(spot.sender_locator)
        receiver_locator = _usable(spot.receiver_locator)
        if not any(band.holds(spot.freq_mhz) for band in self._bands):
            self.calls.hear(sender, sent, spot.time_s, spot.freq_mhz)  # a station is in one place on every band
            return None
        if spot.is_own and receiver:
            self._own_calls.put(receiver, True)
        if spot.is_own:
            receiver_locator = self._own_locator(receiver_locator)
        else:
            receiver_locator = self._locator(receiver, receiver_locator, spot, "")
        sender_locator = self._sender_locator(sender, sent, spot, receiver_locator) or _usable(spot.sender_locator)
        if not spot.is_own and not (receiver and sender_locator and receiver_locator):
            return None
        # PSK Reporter sends the user's own decodes back, minutes later.
        if self._is_repeat(spot, sender, "" if spot.is_own or self._own_calls.get(receiver) else receiver):
            return None
        return spot._replace(
            sender=sender,
            sender_locator=sender_locator,
            receiver=receiver,
            receiver_locator=receiver_locator,
            mode=mode,
            looked_up=bool(sender_locator) and not sent,
        )

    def _sender_locator(self, call: str, sent: str, spot: Spot, receiver_locator: str) -> str:
        """A beacon on its own frequency is where the list says, whatever a spotter typed."""
        listed = "" if spot.is_own and sent else self.calls.beacon_on(call, spot.freq_mhz)
        return listed or self._locator(call, sent, spot, receiver_locator)

    def _own_locator(self, given: str) -> str:
        """Home is often the finer, but a program may be listening somewhere else."""
        return given if given and given[:4] != self._home[:4] else self._home

    def _locator(self, call: str, given: str, spot: Spot, other_end: str) -> str:
        if not given:
            return self.calls.place(call, spot.time_s, spot.freq_mhz, other_end)
        self.calls.hear(call, given, spot.time_s, spot.freq_mhz)
        return self.calls.refine(call, given, spot.time_s, spot.freq_mhz)

    def _is_repeat(self, spot: Spot, sender: str, receiver: str) -> bool:
        key = hash((sender, receiver, int(spot.freq_mhz), (spot.time_s + _STAMPED_EARLY_S) // _PERIOD_S))
        was_seen = bool(self._seen.get(key))
        self._seen.put(key, True)
        return was_seen


def _call(text: str) -> str:
    return station_call(_name(text))


def _name(text: str) -> str:
    """Keep only what a call or a mode is made of, so that nothing from the air can pass for markup."""
    return _NOT_IN_NAMES.sub("", text[:_LONGEST_NAME].upper())


def _usable(locator: str) -> str:
    return usable_locator(locator[:_LONGEST_NAME])
