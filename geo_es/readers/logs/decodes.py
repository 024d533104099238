"""Lists of decodes: ALL.TXT from WSJT-X and JTDX, and ALL_WSPR.TXT.

A path runs from a message's sender to the file's owner, whose locator the file does not hold.
"""

import math
import re
from collections.abc import Iterator
from contextlib import suppress

from geo_es.errors import InputError
from geo_es.readers.decoding.source import Source
from geo_es.readers.decoding.text import numbered_lines
from geo_es.readers.logs.report import LogItem, Report, is_sent_locator
from geo_es.readers.records import BadRecord, Unusable, parse_each
from geo_es.readers.values.times import DAY_S, parse_moment

_MHZ, _REPORT = r"\d{1,6}\.\d+", r"[-+]?\d+\s+[-+]?\d+\.\d+"
_WSJTX = rf"(\d{{6}})_(\d{{4,6}})\s+({_MHZ})\s+([RT]X)\s+\S+\s+{_REPORT}\s+\d{{1,5}}(?:\s+(.*))?"
_JTDX = rf"(?:(\d{{8}})_)?(\d{{4,6}})\s+{_REPORT}\s+(\d{{1,5}})\s+[~#@$&+:`*]{{1,2}}(?:\s+(.*))?"
_WSPR = rf"(\d{{6}})\s+(\d{{4}})\s+(?:\d+\s+)?{_REPORT}\s+({_MHZ})\s+(\S+)\s+(\S+)\s.*"
_DIAL = rf"(\d{{8}}|\d{{4}}-\w{{2,3}}-\d\d)[_ ][\d:.()]+\s+({_MHZ})\s+MHZ.*"
looks_like_decodes = re.compile(rf"^[ \t]*(?:{_WSJTX}|{_JTDX}|{_WSPR}|{_DIAL})$", re.I | re.M).search
_wsjtx, _jtdx, _wspr, _dial = (re.compile(pattern).fullmatch for pattern in (_WSJTX, _JTDX, _WSPR, _DIAL))
_transmission = re.compile(r"\S+\s+(?:RE)?TRANSMITTING [^:]*:(.*)").fullmatch
_is_program_note = re.compile(r"QSO LOGGED|PARTIAL LOSS OF DATA|JTDX V\d").search
_is_call = re.compile(r"(?:[A-Z0-9]+/)?\d?[A-Z]{1,2}\d+[A-Z][A-Z0-9]*(?:/[A-Z0-9]+)?").fullmatch
_is_decoder_mark = re.compile(r"\W|[AQ]\d{1,2}").fullmatch
_LONGEST_LINE = 300


def read_decodes(source: Source) -> Iterator[LogItem]:
    """Give each decode its sender's latest locator, or the first to come if none has been sent yet."""
    survey = _Decoder()
    locators: dict[str, str] = {}
    with suppress(InputError):  # the second pass meets the same fault, and reports it
        for item in parse_each(numbered_lines(source), survey.parse):
            if isinstance(item, Report) and item.place_b:
                locators.setdefault(item.call_b, item.place_b)
    locators.pop("", None)

    for item in parse_each(numbered_lines(source), _Decoder(survey.first_owner).parse):
        if isinstance(item, Unusable):
            yield item
            continue
        known = locators.get(item.call_b, "")
        if not item.place_b or (item.call_b and known.startswith(item.place_b)):
            item = item._replace(place_b=known)
        elif item.call_b:
            locators[item.call_b] = item.place_b
        yield item


class _Decoder:
    """Reads lines in order, remembering the dial frequency, the date and the owner's call."""

    def __init__(self, owner: str = "") -> None:
        self.first_owner = self._owner = owner
        self._dial_mhz, self._date, self._latest_s = math.nan, "", math.nan

    def parse(self, number: int, line: str) -> Report | None:
        line = line[:_LONGEST_LINE].strip().upper()
        if match := _wsjtx(line):
            date, clock, dial, direction, message = match.groups("")
            if direction == "RX":
                return self._report(number, date, clock, float(dial), *_sender(message))
            self._note_owner(message)
        elif match := _jtdx(line):
            date, clock, _, message = match.groups("")
            report = self._report(number, date or self._date, clock, self._dial_mhz, *_sender(message))
            return report if date else self._past_midnight(report)
        elif match := _wspr(line):
            date, clock, freq, call, word = match.groups()
            locator = word if is_sent_locator(word) else ""
            return self._report(number, date, clock, float(freq), call.strip("<.>"), locator)
        elif match := _dial(line):
            self._date, self._dial_mhz, self._latest_s = match[1], float(match[2]), math.nan
        elif match := _transmission(line):
            self._note_owner(match[1])
        elif not _is_program_note(line):
            raise BadRecord("not a decode line")
        return None

    def _report(self, number: int, date: str, clock: str, freq_mhz: float, call: str, locator: str) -> Report:
        return Report(number, *parse_moment(date, clock), self._owner, call, "", locator, freq_mhz)

    def _past_midnight(self, report: Report) -> Report:
        """Old files give the date only on dial lines, so a clock that falls far back has passed midnight."""
        days_behind = round((self._latest_s - report.time_s) / DAY_S) if self._latest_s > report.time_s else 0
        self._latest_s = report.time_s + days_behind * DAY_S
        return report._replace(time_s=self._latest_s)

    def _note_owner(self, message: str) -> None:
        self._owner = _sender(message)[0] or self._owner
        self.first_owner = self.first_owner or self._owner


def _sender(message: str) -> tuple[str, str]:
    """Return the sender's call and locator, each empty if the message does not give it."""
    # In a DXpedition's double message the sender comes after the semicolon.
    words = message.rpartition(";")[2].split()
    while words and _is_decoder_mark(words[-1]):
        words.pop()
    if len(words) > 2 and words[0] == "CQ" and (words[1].isalpha() or words[1].isdigit()):
        del words[1]
    if len(words) < 2:
        return "", ""
    locator = words[-1] if len(words) > 2 and is_sent_locator(words[-1]) else ""
    if words[1].startswith("<") or _is_call(words[1]):
        return words[1].strip("<.>"), locator
    return "", ""
