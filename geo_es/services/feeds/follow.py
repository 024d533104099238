"""Follows ALL.TXT as it grows, is emptied or replaced, or gives way to a file with a date in its name."""

import math
import os
import re
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import IO

from geo_es.errors import InputError, reason_for
from geo_es.model.bands import VHF, Band
from geo_es.radio.callsigns import is_call
from geo_es.radio.spot import Spot
from geo_es.readers.batch import BadRecord
from geo_es.readers.logs.decodes.lines import DecodeLines, first_month
from geo_es.readers.logs.record import as_spot
from geo_es.services.feeds.feed import DOWN, POLL_S, SILENT, UP, WAITING, Feed, but_only

# JTDX names the dial only when it changes, so the end of what is already there is read for that.
_LOOK_BACK_BYTES = (2**20, 2**24)
_LONGEST_LINE_BYTES = 1000
_MARK_BYTES = 128
# WSJT-X logs audio that is played back too, under the time of its recording.
_LIVE_WITHIN_S = 15 * 60
_DATE_IN_NAME = re.compile(r"[-_]?\d{4}(?:[-_]?\d\d)?[-_]?")
# JTDX's marks for low confidence. Its lines start with a longer date than WSJT-X's do.
_is_doubted_by_jtdx = re.compile(r"\d{8}_.*\s[*^]\s*").fullmatch
_may_set_state = re.compile(rb"MHz|Transmitting|UTC Date| Tx ", re.IGNORECASE).search


class FollowFeed(Feed):
    name = "follow"
    _is_never_quiet = False

    def __init__(self, path: Path, bands: Sequence[Band] = (VHF,), *, must_exist: bool = True) -> None:
        super().__init__()
        self._bands, self._heard_mhz = bands, math.nan
        self._path, self._offset, self._mark = path, 0, b""
        try:
            series = _series(path)
            # How far each of the other files has been read, should the program turn to one of them.
            self._places = {each: (status.st_size, b"") for each, status in series.items()}
            self._path = _written_last(series) or path
            self._lines = DecodeLines(month=first_month(self._path.name, ""))
            if series or must_exist:
                with self._path.open("rb") as file:
                    self._skip_the_past(file)
        except OSError as fault:
            raise InputError(f"cannot follow {path}: {reason_for(fault)}") from None
        self._set_state(*self._reading_state(bool(series)))

    @property
    def own_locator(self) -> str:
        return self._lines.own_locator

    def _listen(self) -> None:
        """Looking at a file troubles nobody, so a fault brings no growing delay."""
        while not self._stopping.is_set():
            try:
                state = self._reading_state(self._catch_up())
            except OSError as fault:
                state = DOWN, f"cannot read {self._path.name}: {reason_for(fault)}"
            if state != self._state:
                self._set_state(*state)
            self._stopping.wait(POLL_S)

    def _catch_up(self) -> bool:
        """Read what is new, and say whether there is a file."""
        series = _series(self._path)
        if self._path in series:
            self._read_new_lines()
        else:
            self._offset, self._mark = 0, b""
        latest = _written_last(series)
        if latest and latest != self._path:
            self._places[self._path] = self._offset, self._mark
            self._path, (self._offset, self._mark) = latest, self._places.get(latest, (0, b""))
        return bool(series)

    def _reading_state(self, has_file: bool) -> tuple[str, str]:
        if not has_file:
            return WAITING, f"there is no {self._path.name} now; it will be read as soon as it is written"
        if self._heard_mhz > 0 and not any(band.holds(self._heard_mhz) for band in self._bands):
            return SILENT, f"the last decode was on {int(self._heard_mhz)} MHz, {but_only(self._bands)}"
        return UP, f"reading {self._path.name}"

    def _skip_the_past(self, file: IO[bytes]) -> None:
        """Learn the dial and the owner, looking further back until the dial is known."""
        size_bytes = file.seek(0, os.SEEK_END)
        for look_back_bytes in _LOOK_BACK_BYTES:
            self._offset, self._mark = file.seek(max(0, size_bytes - look_back_bytes)), b""
            for line in filter(_may_set_state, self._whole_lines(file)):
                with suppress(BadRecord):
                    self._lines.parse(0, line.decode(errors="replace"))
            if not math.isnan(self._lines.dial_mhz):
                return

    def _read_new_lines(self) -> None:
        # Opened afresh each time: Windows would not let the program delete a file that we held.
        with self._path.open("rb") as file:
            has_shrunk = file.seek(0, os.SEEK_END) < self._offset
            file.seek(self._offset - len(self._mark))
            if has_shrunk or file.read(len(self._mark)) != self._mark:
                self._offset, self._mark = file.seek(0), b""
            for line in self._whole_lines(file):
                self._read(self._parse, line.decode("utf-8-sig", errors="replace"))

    def _whole_lines(self, file: IO[bytes]) -> Iterator[bytes]:
        """The end of the last line is kept as a mark, by which to know that the file is still the same one."""
        while True:
            line = file.readline(_LONGEST_LINE_BYTES)
            if not line.endswith(b"\n") and len(line) < _LONGEST_LINE_BYTES:
                return
            self._offset, self._mark = file.tell(), (self._mark + line)[-_MARK_BYTES:]
            yield line

    def _parse(self, line: str) -> Spot | None:
        try:
            record = self._lines.parse(0, line)
        except BadRecord:
            return None  # free text and doubtful decodes are everyday, and no fault of the source
        if record is None or not is_call(record.call_b) or _is_doubted_by_jtdx(line):
            return None
        if not abs(time.time() - record.time_s) <= _LIVE_WITHIN_S:
            return None
        self._heard_mhz = record.freq_mhz
        return as_spot(record)


def _series(path: Path) -> dict[Path, os.stat_result]:
    """Return the files whose names differ from this one's only by a date, as 2026-12-ALL.TXT does from ALL.TXT."""
    series = {}
    for name in os.listdir(path.parent):
        if _undated(name) == _undated(path.name):
            with suppress(FileNotFoundError):
                series[path.parent / name] = (path.parent / name).stat()
    return series


def _undated(name: str) -> str:
    return _DATE_IN_NAME.sub("", name, count=1).upper()


def _written_last(series: dict[Path, os.stat_result]) -> Path | None:
    return max(series, key=lambda path: (series[path].st_mtime_ns, path.name), default=None)
