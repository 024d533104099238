"""Spots from datagrams. A decode names no band, date or receiver, so each program's latest status is kept."""

import math
from typing import NamedTuple

from geo_es.radio.callsigns import is_call
from geo_es.radio.spot import Spot
from geo_es.radio.times import nearest_time_s
from geo_es.readers.logs.decodes.lines import mode_of
from geo_es.readers.logs.decodes.messages import locator_in, parse_message
from geo_es.readers.logs.spots.datagrams import Close, Decode, Status, WsprDecode, parse_datagram

MSHV = "MSHV"
_MSHV_S_CALL, _MSHV_S_LOCATOR = "LZ2HV", "KN23SF"
_MOST_PROGRAMS = 64
_BAND_CHANGE_MHZ = 1.0
# How long after a period's start its decodes may still come.
_DECODED_WITHIN_S = {"FT4": 12.0, "FT8": 20.0}
_SLOW_MODES_DECODED_WITHIN_S = 130.0


class _Program(NamedTuple):
    status: Status = Status(0.0, "", "", "")
    changed_band_s: float = -math.inf
    heard_s: float = -math.inf


class DatagramSpots:
    def __init__(self) -> None:
        self._programs: dict[tuple[str, str, int], _Program] = {}

    def dials_mhz(self, since_s: float) -> list[tuple[str, float]]:
        """Return each program that has been heard since then and has not closed, with its dial, or else 0."""
        return [(key[0], each.status.dial_mhz) for key, each in self._programs.items() if each.heard_s >= since_s]

    def own_locator(self) -> str:
        """Return the locator that is set in the program heard last, or nothing."""
        latest_first = reversed(self._programs.copy().values())  # a copy, since another thread may be adding one
        return next(filter(None, (each.status.own_locator for each in latest_first)), "")

    def parse(self, content: bytes, host: str, port: int, now_s: float) -> Spot | None:
        """Return None for a datagram that is no spot, and raise BadRecord for one that cannot be read."""
        name, message = parse_datagram(content)
        program = self._programs.pop((name, host, port), None)
        if isinstance(message, Close):
            return None
        if isinstance(message, Status):
            if name.startswith(MSHV):
                call, locator = without_mshv_s_author(message.own_call, message.own_locator)
                message = message._replace(own_call=call, own_locator=locator)
            program = _with_status(program or _Program(), message, now_s)
        program = program or self._namesake(name, host)
        self._programs[name, host, port] = program._replace(heard_s=now_s)
        if len(self._programs) > _MOST_PROGRAMS:
            del self._programs[next(iter(self._programs))]
        if isinstance(message, Decode | WsprDecode) and message.is_live:
            spot = _spot(message, program.status, now_s)
            if spot and not _spans_band_change(spot, program):
                return spot
        return None

    def _namesake(self, name: str, host: str) -> _Program:
        """A program that forwards datagrams may send each from a new port."""
        latest_first = reversed(self._programs.items())
        return next((program for key, program in latest_first if key[:2] == (name, host)), _Program())


def without_mshv_s_author(call: str, locator: str) -> tuple[str, str]:
    """MSHV comes with its author's call and locator, and a listener may leave either. A neighbour keeps the locator."""
    call = "" if call.upper() == _MSHV_S_CALL else call
    return call, "" if locator.upper() == _MSHV_S_LOCATOR and not call.upper().startswith("LZ") else locator


def _with_status(program: _Program, status: Status, now_s: float) -> _Program:
    dial_mhz = program.status.dial_mhz
    has_moved = dial_mhz > 0 and abs(status.dial_mhz - dial_mhz) > _BAND_CHANGE_MHZ
    return _Program(status, now_s if has_moved else program.changed_band_s)


def _spot(decode: Decode | WsprDecode, status: Status, now_s: float) -> Spot | None:
    if isinstance(decode, WsprDecode):
        sender, locator = decode.call.upper().strip("<.> "), locator_in(decode.locator.upper().strip())
        freq_mhz, mode = decode.freq_mhz, "WSPR"
    else:
        sender, locator, fault = parse_message(decode.text.upper())
        if fault or decode.low_confidence or not status.dial_mhz:
            return None
        freq_mhz, mode = round(status.dial_mhz + decode.audio_hz / 1e6, 6), mode_of(decode.symbol, status.mode)
    if not is_call(sender):
        return None
    time_s = nearest_time_s(decode.time_of_day_s, now_s)
    return Spot(
        time_s, sender, locator, status.own_call, status.own_locator, freq_mhz, mode, decode.snr_db, is_own=True
    )


def _spans_band_change(spot: Spot, program: _Program) -> bool:
    """The period that was under way holds the old band's signals, but bears the new band's dial."""
    within_s = _DECODED_WITHIN_S.get(spot.mode, _SLOW_MODES_DECODED_WITHIN_S)
    return 0 < program.changed_band_s - spot.time_s < within_s
