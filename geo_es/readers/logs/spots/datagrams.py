"""The UDP messages of WSJT-X, JTDX and MSHV, as Network/NetworkMessage.hpp in WSJT-X lays them out.

Fields are only ever appended, so a message may stop early or run on.
"""

import struct
from typing import Any, NamedTuple

from geo_es.readers.batch import BadRecord

_MAGIC = 0xADBCCBDA
_STATUS, _DECODE, _CLOSE, _WSPR_DECODE = 1, 2, 6, 10
_NULL_LENGTH = 0xFFFFFFFF
_DAY_MS = 86_400_000
_LONGEST_TEXT = 120


class Status(NamedTuple):
    dial_mhz: float
    mode: str
    own_call: str
    own_locator: str


class Decode(NamedTuple):
    """`is_live` is false for a repeat, and for audio played back from a file."""

    is_live: bool
    time_of_day_s: float
    snr_db: int
    audio_hz: int
    symbol: str
    text: str
    low_confidence: bool


class WsprDecode(NamedTuple):
    is_live: bool
    time_of_day_s: float
    snr_db: int
    freq_mhz: float
    call: str
    locator: str


class Close(NamedTuple):
    pass


class Datagram(NamedTuple):
    """`message` is None for the kinds that show only that the program is running."""

    program: str
    message: Status | Decode | WsprDecode | Close | None


class _Fields:
    def __init__(self, content: bytes) -> None:
        self._content, self._at = content, 0

    @property
    def has_more(self) -> bool:
        return self._at < len(self._content)

    def numbers(self, layout: str) -> tuple[Any, ...]:
        return struct.unpack(f">{layout}", self._take(struct.calcsize(f">{layout}")))

    def text(self) -> str:
        (length,) = self.numbers("I")
        return "" if length == _NULL_LENGTH else self._take(length)[:_LONGEST_TEXT].decode(errors="replace")

    def later_flag(self) -> bool:
        """Read a flag that older programs do not send."""
        return self.has_more and self.numbers("?")[0]

    def _take(self, count: int) -> bytes:
        if self._at + count > len(self._content):
            raise BadRecord("the datagram ends early")
        self._at += count
        return self._content[self._at - count : self._at]


def parse_datagram(content: bytes) -> Datagram:
    fields = _Fields(content)
    magic, _schema, kind = fields.numbers("III")
    if magic != _MAGIC:
        raise BadRecord("not a datagram of WSJT-X's kind")
    program = fields.text()
    if kind == _STATUS:
        return Datagram(program, _status(fields))
    if kind == _DECODE:
        return Datagram(program, _decode(fields))
    if kind == _WSPR_DECODE:
        return Datagram(program, _wspr_decode(fields))
    return Datagram(program, Close() if kind == _CLOSE else None)


def _status(fields: _Fields) -> Status:
    (dial_hz,), mode = fields.numbers("Q"), fields.text()
    try:
        _dx_call, _report, _tx_mode = fields.text(), fields.text(), fields.text()
        fields.numbers("???II")  # whether it is sending or decoding, and the audio offsets
        own_call, own_locator = fields.text(), fields.text()
    except BadRecord:
        own_call = own_locator = ""
    return Status(dial_hz / 1e6, mode, own_call, own_locator)


def _decode(fields: _Fields) -> Decode:
    is_new, time_ms, snr_db, _delay_s, audio_hz = fields.numbers("?IidI")
    symbol, text = fields.text(), fields.text()
    low_confidence, off_air = fields.later_flag(), fields.later_flag()
    return Decode(is_new and not off_air, _time_of_day_s(time_ms), snr_db, audio_hz, symbol, text, low_confidence)


def _wspr_decode(fields: _Fields) -> WsprDecode:
    is_new, time_ms, snr_db, _delay_s, freq_hz, _drift_hz = fields.numbers("?IidQi")
    call, locator = fields.text(), fields.text()
    fields.numbers("i")  # the power
    off_air = fields.later_flag()
    return WsprDecode(is_new and not off_air, _time_of_day_s(time_ms), snr_db, freq_hz / 1e6, call, locator)


def _time_of_day_s(time_ms: int) -> float:
    if time_ms >= _DAY_MS:
        raise BadRecord("the decode has no time of day")
    return time_ms / 1000
