"""Spots from other people: a message of PSK Reporter's MQTT feed, and a line from a DX cluster."""

import json
import re
from typing import Any

from geo_es.radio.spot import Spot
from geo_es.radio.times import nearest_time_s
from geo_es.readers.batch import BadRecord
from geo_es.readers.logs.record import as_spot
from geo_es.readers.logs.spots.cluster import parse_spot, spot_clock_s

_LONGEST_MESSAGE_BYTES = 2000
_LATEST_TIME_S = 2**33
_HIGHEST_HZ = 10**12
_LARGEST_SNR_DB = 200
_named_mode = re.compile(r"\b(?:FT8|FT4|Q65|JT65|CW|SSB|RTTY)(?!\d)", re.ASCII).search


def parse_pskreporter_message(payload: bytes) -> Spot:
    try:
        message = json.loads(payload[:_LONGEST_MESSAGE_BYTES])
    except (ValueError, RecursionError):
        message = None
    if not isinstance(message, dict):
        raise BadRecord("not a JSON object")
    # `t_tx` is the start of the transmission, where `t` is by each receiver's own habit.
    time_s = _number(message.get("t_tx"), 1, _LATEST_TIME_S) or _number(message.get("t"), 1, _LATEST_TIME_S)
    freq_hz = _number(message.get("f"), 1, _HIGHEST_HZ)
    sender, receiver = (_text(message.get(key)).replace(".", "/") for key in ("sc", "rc"))
    if not (time_s and freq_hz and sender and receiver):
        raise BadRecord("the time, the frequency or a call is missing")
    snr_db = _number(message.get("rp"), -_LARGEST_SNR_DB, _LARGEST_SNR_DB)
    return Spot(
        time_s,
        sender,
        _text(message.get("sl")),
        receiver,
        _text(message.get("rl")),
        freq_hz / 1e6,
        _text(message.get("md")),
        None if snr_db is None else round(snr_db),
    )


def parse_cluster_line(line: str, now_s: float) -> Spot | None:
    """Return None for greetings, announcements and listings of old spots."""
    line = line.strip(" \t\a\r\n").upper()
    if not line.startswith(("DX DE ", "CC11^")):
        return None
    record = parse_spot(0, line)
    if record is None or not (record.call_a and record.call_b and record.freq_mhz > 0):
        raise BadRecord("the frequency or a call is missing")
    clock_s = spot_clock_s(line)
    time_s = now_s if clock_s is None else nearest_time_s(clock_s, now_s)
    named = _named_mode(line)
    mode = record.mode or (named[0] if named else "")
    return as_spot(record._replace(time_s=time_s, mode=mode))


def _number(value: Any, lowest: float, highest: float) -> float | None:
    return float(value) if type(value) in (int, float) and lowest <= value <= highest else None


def _text(value: Any) -> str:
    return value if isinstance(value, str) else ""
