"""The lines of ALL.TXT from WSJT-X, JTDX, MSHV and JS8Call, and of ALL_WSPR.TXT, one at a time.

A path runs from a message's sender to the file's owner. Only the owner's own transmissions say where that is.
"""

import math
import re
from collections.abc import Callable

from geo_es.model.bands import ALL, Band
from geo_es.radio.callsigns import is_call
from geo_es.radio.times import DAY_S
from geo_es.readers.batch import BadRecord
from geo_es.readers.decoding.text import without_terminal_codes
from geo_es.readers.logs.decodes.messages import FREE_TEXT, LOW_CONFIDENCE, Message, locator_in, parse_message
from geo_es.readers.logs.record import DECODED, SENT, Record, out_of_band_reason
from geo_es.readers.values.numbers import parse_frequency_mhz
from geo_es.readers.values.reports import db_report
from geo_es.readers.values.times import parse_moment

OWN_TRANSMISSION = "your own transmission"
MHZ_PATTERN = r"\d{1,6}\.\d+"
MODE_SYMBOLS = "~#@$&+:`*"
LONGEST_LINE = 120

# A negative number may fill its field, and so touch the one before.
_GAP = r"(?:\s+|(?=-))"
_REPORT, _SYMBOL = rf"([-+]?\d+){_GAP}[-+]?\d+\.\d+", rf"([{MODE_SYMBOLS}]{{1,2}})"
_WSJTX = rf"(\S{{6}})_(\S{{4,6}})\s+({MHZ_PATTERN})\s+([RT]X)\s+(\S+)\s+(\S+)\s+\S+\s+\S+(?:\s+(.*))?"
_JTDX = rf"(\S{{8}})_(\S{{4,6}})\s+(\S+)\s+\S+\s+\S+\s+{_SYMBOL}(?:\s+(.*))?"
_UNDATED = rf"(\d{{4,6}}){_GAP}{_REPORT}\s+\d{{1,5}}\s+{_SYMBOL}(?:\s+(.*))?"
_WSPR = rf"(\d{{6}})\s+(\d{{4}})\s+(?:\d+\s+)?{_REPORT}\s+({MHZ_PATTERN})\s+(\S+)\s+(\S+)\s.*"
_JS8_ALL, _JS8_DIRECTED = rf"{_REPORT}\s+\d+\s+[A-Z]\s+\S+\s+\d\s+", rf"({MHZ_PATTERN})\t\d+\t([-+]?\d+)\t"
_JS8 = rf"(\d{{4}}-\d\d-\d\d) ([\d:.]+){_GAP}(?:{_JS8_ALL}|{_JS8_DIRECTED})(.*)"
# As ka9q-radio and other skimmers write: the frequency is the signal's own, in Hz or MHz, or else its audio tone.
_DATED = rf"(\d{{4}}[-/]\d\d[-/]\d\d)[ T]([\d:.]+)Z?{_GAP}{_REPORT}\s+([\d,.]+)\s+{_SYMBOL}(?:\s+(.*))?"
_MSHV = r"(?:(\d\d)\|)?([RT]X) +(\d+(?:\.\d+)?) +([^|]*)\|(.*)"
_MSHV_DATE = r"UTC DATE: (\d{4}) (\d\d) (\d\d)"
_STAMP = r"(\d{6}|\d{8}|\d{4}-\w{2,3}-\d\d)[_ ]([\d:]+)[\d.()]*"
_DIAL = rf"{_STAMP}\s+({MHZ_PATTERN})\s+MHZ\s*(\S*).*"
_SENDING = rf"(?:{_STAMP}|\d{{4,6}})\s+(?:JTDX \S+\s+)?(?:RE)?TRANSMITTING ({MHZ_PATTERN})?[^:]*:(.*)"
_SIGNS = (rf"\d{{6}}_\d{{4,6}}\s+{MHZ_PATTERN}\s+[RT]X\s.*", rf"\d{{8}}_\d{{4,6}}\s+{_REPORT}\s.*", _UNDATED, _WSPR)
looks_like_decodes = re.compile(
    rf"^[ \t]*(?:{'|'.join((*_SIGNS, _JS8, _DATED, _MSHV, _MSHV_DATE, _DIAL, _SENDING))})[ \t]*$",
    re.IGNORECASE | re.MULTILINE,
).search
_is_program_note = re.compile(r"QSO LOGGED|PARTIAL LOSS OF DATA|JTDX V\d|^\d{8}_\d{6}\.\d+\(\d+\)|^-+$").search
# A decode is written when its period ends, so it can bear a time a little before the line above it.
_LATE_BY_S = 600
_HIGHEST_TONE_HZ = 6000

Line = Record | None


class DecodeLines:
    """Reads lines in order, remembering the dial frequency, the mode, the date and the owner.

    Each transmission that tells something new of the owner is added to `sent`.
    """

    def __init__(self, band: Band = ALL, *, month: str = "") -> None:
        """`month`, as YYYYMM, dates those of MSHV's lines that come before any line with a whole date."""
        self._month = month
        self.owner = self.own_locator = self.mode = self._date = ""
        self.dial_mhz = self._latest_s = math.nan
        self._band = band
        self.sent: list[Record] = []
        readers: dict[str, Callable[..., Line]] = {
            _WSJTX: self._wsjtx,
            _SENDING: self._sending,
            _JTDX: self._jtdx,
            _UNDATED: self._undated,
            _WSPR: self._wspr,
            _MSHV: self._mshv,
            _DIAL: self._dial,
            _JS8: self._js8,
            _DATED: self._dated,
            _MSHV_DATE: self._mshv_date,
        }
        self._readers = [(re.compile(pattern, re.ASCII).fullmatch, read) for pattern, read in readers.items()]

    def parse(self, number: int, line: str) -> Line:
        """Return None for a line that is no record, and raise BadRecord for a decode that is no contact."""
        line = without_terminal_codes(line).replace("\N{NO-BREAK SPACE}", " ")  # as in lines pasted from a web page
        line = line[:LONGEST_LINE].strip().upper()
        for matches, read in self._readers:
            if match := matches(line):
                return read(number, *match.groups(""))
        if _is_program_note(line):
            return None
        raise BadRecord("not a decode line")

    def _wsjtx(self, number: int, date: str, clock: str, dial: str, way: str, mode: str, snr: str, text: str) -> Line:
        if way == "TX":
            return self._note_sent(parse_message(text), date, clock)
        return self._record(number, date, clock, float(dial), mode, parse_message(text), snr)

    def _jtdx(self, number: int, date: str, clock: str, snr: str, symbol: str, text: str) -> Record:
        return self._record(number, date, clock, self.dial_mhz, mode_of(symbol, self.mode), parse_message(text), snr)

    def _undated(self, number: int, clock: str, snr: str, symbol: str, text: str) -> Line:
        """Old files give the date only now and then, so a clock that falls back has passed midnight."""
        time_s, has_clock = parse_moment(self._date, clock)
        if has_clock:
            earliest_s = self._latest_s - _LATE_BY_S
            time_s = self._latest_s = earliest_s + (time_s - earliest_s) % DAY_S
        return self._jtdx(number, self._date, clock, snr, symbol, text)._replace(time_s=time_s)

    def _wspr(self, number: int, date: str, clock: str, snr: str, mhz: str, call: str, word: str) -> Line:
        message = Message(call.strip("<.>"), locator_in(word))
        return self._record(number, date, clock, float(mhz), "WSPR", message, snr)

    def _js8(self, number: int, date: str, clock: str, snr: str, dial: str, directed_snr: str, text: str) -> Line:
        dial_mhz = float(dial) if dial else self.dial_mhz
        return self._record(number, date, clock, dial_mhz, "JS8", _js8_message(text), snr or directed_snr)

    def _dated(self, number: int, date: str, clock: str, snr: str, freq: str, symbol: str, text: str) -> Line:
        is_tone = freq.isdecimal() and int(freq) < _HIGHEST_TONE_HZ
        freq_mhz = self.dial_mhz if is_tone else round(parse_frequency_mhz(freq), 6)
        return self._record(number, date, clock, freq_mhz, mode_of(symbol, ""), parse_message(text), snr)

    def _mshv(self, number: int, day: str, way: str, khz: str, mode: str, rest: str) -> Line:
        """The message is the first cell that reads as one; where it stands depends on the mode."""
        month, cells = self._date[:6] or self._month, rest.split("|")
        date = month + day if day and month else self._date
        clock = cells[0] if cells[0].isdecimal() else ""
        readings = (parse_message(cell) for cell in cells)
        message = next((message for message in readings if message.fault != FREE_TEXT), Message(fault=FREE_TEXT))
        if way == "TX":
            return self._note_sent(message, date, clock)
        if not message.fault and any(cell.strip().startswith("?") for cell in cells):
            message = message._replace(fault=LOW_CONFIDENCE)
        snr = cells[1].strip() if clock and len(cells) > 1 and mode.startswith("FT") else ""
        return self._record(number, date, clock, float(khz) / 1000, mode.strip(), message, snr)

    def _mshv_date(self, _: int, *date: str) -> Line:
        self._date = "".join(date)
        self._latest_s = parse_moment(self._date).time_s
        return None

    def _dial(self, _: int, date: str, clock: str, dial: str, mode: str) -> Line:
        self._set_date(date, clock)
        self.dial_mhz, self.mode = float(dial), mode
        return None

    def _sending(self, _: int, date: str, clock: str, dial: str, text: str) -> Line:
        if date:
            self._set_date(date, clock)
        if dial:
            self.dial_mhz = float(dial)  # old files note a change of band nowhere else
        message = _js8_message(text) if ":" in text else parse_message(text)
        self._note_sent(message, date, clock)
        if "WSPR" in text:
            raise BadRecord(OWN_TRANSMISSION)  # ALL_WSPR.TXT lists these among its spots
        return None

    def _set_date(self, date: str, clock: str) -> None:
        self._latest_s = parse_moment(date, clock).time_s
        self._date = date

    def _note_sent(self, message: Message, date: str, clock: str) -> Line:
        if message.sender and not (message.sender == self.owner and message.locator in ("", self.own_locator)):
            self.owner, self.own_locator = message.sender, message.locator
            moment = parse_moment(date, clock)
            self.sent.append(Record(0, *moment, self.owner, "", self.own_locator, "", math.nan, origin=SENT))
        return None

    def _record(
        self, number: int, date: str, clock: str, freq_mhz: float, mode: str, message: Message, snr: str
    ) -> Record:
        try:
            moment = parse_moment(date, clock)
            if message.fault:
                raise BadRecord(message.fault)
        except BadRecord:
            if freq_mhz > 0 and not self._band.holds(freq_mhz):
                raise BadRecord(out_of_band_reason(self._band)) from None  # whatever else is wrong with it
            raise
        ends = self.owner, message.sender, "", message.locator
        return Record(number, *moment, *ends, freq_mhz, "", mode, DECODED, report=db_report(snr))


def first_month(file_name: str, head: str) -> str:
    """Return the month in which a file of MSHV's starts: as in ALL_2024_06.TXT, or else as its first dates show."""
    if named := re.search(r"ALL_(\d{4})_(\d\d)[^/\\]*$", file_name, re.IGNORECASE):
        return named[1] + named[2]
    dated = re.search(_MSHV_DATE, head, re.IGNORECASE) if "|" in head else None
    first_day = re.search(r"^(\d\d)\|[RT]X", head, re.MULTILINE) if dated else None
    return dated[1] + dated[2] if dated and first_day and first_day[1] <= dated[3] else ""


def mode_of(symbol: str, dial_mode: str) -> str:
    return "MSK144" if symbol == "&" else dial_mode


def _js8_message(text: str) -> Message:
    """JS8Call's messages start with their sender. Only a heartbeat, a CQ or a reply to GRID? gives the locator."""
    sender, colon, rest = text.strip().partition(":")
    if not colon or not is_call(sender):
        return Message(fault=FREE_TEXT)
    words = rest.replace("♢", " ").split()
    gives_locator = {"HEARTBEAT", "HB", "CQ", "GRID"}.intersection(words)
    return Message(sender, locator_in(words[-1]) if gives_locator else "")
