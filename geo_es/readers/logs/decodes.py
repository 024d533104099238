"""Lists of decodes, such as ALL.TXT. The usual lines are cut as columns, and DecodeLines reads the rest."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from geo_es.arrays import Array, Columns
from geo_es.distinct import are_same, by_distinct
from geo_es.model.bands import ALL, Band
from geo_es.readers.decoding.cutting import Block, Lines, clocks_s, read_ahead
from geo_es.readers.decoding.source import Source
from geo_es.readers.decoding.text import line_blocks
from geo_es.readers.logs.decode_lines import LONGEST_LINE, MHZ_PATTERN, MODE_SYMBOLS, DecodeLines, mode_of
from geo_es.readers.logs.message_columns import MessageReader, may_hold_locator
from geo_es.readers.logs.messages import FREE_TEXT, LOW_CONFIDENCE
from geo_es.readers.logs.report import DECODED, LogItem, ReadOptions, Report, ReportBlock, out_of_band_reason
from geo_es.readers.records import BadRecord, Faults, Skips, Unusable, gathered
from geo_es.readers.values.times import bare_day_s, parse_moment

_BLOCK_CHARS = 3 * 2**19
_CLOCK_LENGTH = 6
# The length of each program's date, and how many words come before its message.
_WSJTX_DATE, _WSJTX_WORDS = 6, 7
_JTDX_DATE, _JTDX_WORDS = 8, 5
_is_dial = re.compile(MHZ_PATTERN, re.ASCII).fullmatch
_is_symbol = re.compile(f"[{MODE_SYMBOLS}]{{1,2}}").fullmatch


@dataclass(frozen=True)
class _Usual(Columns):
    """Lines of a usual shape. `message` is the place of its first word; JTDX has no dial on these lines."""

    row: Array
    message: Array
    dial_mhz: Array
    is_jtdx: Array
    is_sent: Array


def read_decodes(source: Source, options: ReadOptions) -> Iterator[LogItem]:
    band = ALL if options.is_survey else options.band
    reader = DecodeLines(band, wants_owner=options.is_survey)
    messages = MessageReader()
    finer_locators: dict[str, str] = {}
    for lines, usual in read_ahead(_cut_blocks(source)):
        reports, others = quick_decodes(lines, usual, reader, messages, band, only_placed=options.is_survey)
        yield from gathered(others, Report, ReportBlock.of)
        if len(reports):
            yield reports if options.is_survey else _with_finer_locators(reports, finer_locators)


def quick_decodes(
    lines: Lines, usual: _Usual, reader: DecodeLines, messages: MessageReader, band: Band, *, only_placed: bool
) -> tuple[ReportBlock, list[LogItem]]:
    """Return what `reader` would make of each line in turn: the reports, and all else."""
    is_odd = lines.word_count > 0
    is_odd[usual.row] = False
    is_odd[_news_of_owner(lines, usual[usual.is_sent], messages)] = True
    odd_rows = np.flatnonzero(is_odd)
    items, dial_mhz, owner, dial_mode = _read_in_turn(lines, odd_rows, reader)

    is_wanted = ~usual.is_sent
    if only_placed:
        is_wanted &= may_hold_locator(lines, usual.row, usual.message)
    heard = usual[is_wanted]
    state = np.searchsorted(odd_rows, heard.row)
    heard = replace(heard, dial_mhz=np.where(heard.is_jtdx, dial_mhz[state], heard.dial_mhz))
    outside = (heard.dial_mhz > 0) & ((heard.dial_mhz < band.low_mhz) | (heard.dial_mhz > band.high_mhz))
    if outside.any():
        items.append(Skips(lines.first_number + heard.row[outside], out_of_band_reason(band)))
        heard, state = heard[~outside], state[~outside]

    faults = Faults(lines.first_number + heard.row)
    time_s = _times_s(lines, heard, faults)
    sender, locator, fault = messages.read(lines, heard.row, heard.message)
    for reason in (FREE_TEXT, LOW_CONFIDENCE):
        faults.add(are_same(fault, reason), reason)
    reports = ReportBlock.filled(
        lines.first_number + heard.row,
        time_s=time_s,
        has_clock=True,
        call_a=owner[state],
        call_b=sender,
        place_a="",
        place_b=locator,
        freq_mhz=heard.dial_mhz,
        mode="" if only_placed else _modes(lines, heard, dial_mode[state]),
        origin=DECODED,
    )
    reports = reports[faults.sound] if faults.skips else reports
    odd_reports = [item for item in items if isinstance(item, Report)]
    if odd_reports:
        reports = ReportBlock.concatenate([reports, ReportBlock.of(odd_reports)])
        reports = reports[np.argsort(reports.record)]
    return reports, [*(item for item in items if not isinstance(item, Report)), *faults.skips]


def _cut_blocks(source: Source) -> Iterator[tuple[Lines, _Usual]]:
    first_number = 1
    for text in line_blocks(source, _BLOCK_CHARS):
        lines = Lines(Block(text.encode()), first_number)
        yield lines, _usual_lines(lines)
        first_number += len(lines.starts)


def _usual_lines(lines: Lines) -> _Usual:
    rows = _stamped(lines, _WSJTX_DATE, _WSJTX_WORDS)
    first = lines.first_word[rows]
    dial_and_way = lines.block.cut(lines.word_starts[first + 1], lines.word_ends[first + 2])
    dial_mhz, is_sent = by_distinct(_dial_and_way, dial_and_way, (float, 2)).T
    wsjtx = _Usual(rows, first + _WSJTX_WORDS, dial_mhz, np.zeros(len(rows), dtype=bool), is_sent > 0)
    if np.isnan(dial_mhz).any():
        wsjtx = wsjtx[~np.isnan(dial_mhz)]

    if len(rows) == len(lines.starts):
        return wsjtx
    rows = _stamped(lines, _JTDX_DATE, _JTDX_WORDS)
    message = lines.first_word[rows] + _JTDX_WORDS
    yes = np.ones(len(rows), dtype=bool)
    jtdx = _Usual(rows, message, np.full(len(rows), np.nan), yes, ~yes)
    return _Usual.concatenate(
        [wsjtx, jtdx[by_distinct(lambda text: bool(_is_symbol(text)), lines.word(message - 1), bool)]]
    )


def _dial_and_way(text: str) -> tuple[float, bool]:
    """Read '50.313 Rx' as a frequency and whether it was sent; NaN for anything else."""
    dial, way = (*text.split(), "")[:2]
    return (float(dial), way == "Tx") if _is_dial(dial) and way in ("Rx", "Tx") else (np.nan, False)


def _stamped(lines: Lines, date_length: int, words_before_message: int) -> Array:
    """Return the lines that start with a date of this length, an underscore and a clock, and have a message."""
    start = lines.word_starts[lines.first_word]
    fits = lines.word_ends[lines.first_word] - start == date_length + 1 + _CLOCK_LENGTH
    fits &= lines.block.padded[start + date_length] == ord("_")
    fits &= lines.is_plain & (lines.ends - lines.starts <= LONGEST_LINE)
    return np.flatnonzero(fits & (lines.word_count > words_before_message))


def _news_of_owner(lines: Lines, sent: _Usual, messages: MessageReader) -> Array:
    """Return the transmissions whose sender or locator differs from the one before. The rest change nothing."""
    sender, locator, _ = messages.read(lines, sent.row, sent.message)
    named = sender.astype(bool)
    sent, sender, locator = sent[named], sender[named], locator[named]
    is_news = np.ones(len(sent), dtype=bool)
    is_news[1:] = sender[1:] != sender[:-1]
    placed = np.flatnonzero(locator.astype(bool))
    run = np.cumsum(is_news)[placed]
    repeats = np.zeros(len(placed), dtype=bool)
    repeats[1:] = (locator[placed[1:]] == locator[placed[:-1]]) & (run[1:] == run[:-1])
    is_news[placed[~repeats]] = True
    return sent.row[is_news]


def _read_in_turn(lines: Lines, rows: Array, reader: DecodeLines) -> tuple[list[LogItem], Array, Array, Array]:
    """Return what the lines hold, and the dial, the owner and the mode before the first and after each."""
    items: list[LogItem] = []
    states = [(reader.dial_mhz, reader.owner, reader.mode)]
    for number, line in map(lines.numbered, rows.tolist()):
        try:
            item = None if line.isspace() else reader.parse(number, line)
        except BadRecord as fault:
            items.append(Unusable(number, str(fault)))
        else:
            items += [item] if item else []
        states.append((reader.dial_mhz, reader.owner, reader.mode))
    dial_mhz, owner, mode = np.array(states, dtype=object).T
    return items, dial_mhz.astype(float), owner, mode


def _times_s(lines: Lines, usual: _Usual, faults: Faults) -> Array:
    stamp = lines.first_word[usual.row]
    # The decodes of one period share their stamp.
    stamps = lines.word(stamp)
    starts_period = np.ones(len(stamp), dtype=bool)
    head, tail = np.ascontiguousarray(stamps, dtype="S16").view(np.uint64).reshape(-1, 2).T
    starts_period[1:] = (head[1:] != head[:-1]) | (tail[1:] != tail[:-1])
    start, end = lines.word_starts[stamp[starts_period]], lines.word_ends[stamp[starts_period]]
    dates, clocks = lines.block.cut(start, end - _CLOCK_LENGTH - 1), lines.block.cut(end - _CLOCK_LENGTH, end)
    time_s = (by_distinct(bare_day_s, dates, float) + clocks_s(clocks))[np.cumsum(starts_period) - 1]
    odd = np.flatnonzero(np.isnan(time_s))
    time_s[odd] = faults.parsed(_stamp_s, stamps[odd], rows=odd)
    return time_s


def _stamp_s(stamp: str) -> float:
    return parse_moment(stamp[: -_CLOCK_LENGTH - 1].upper(), stamp[-_CLOCK_LENGTH:].upper()).time_s


def _modes(lines: Lines, usual: _Usual, dial_mode: Array) -> Array:
    """WSJT-X names the mode on each line. JTDX has only a symbol, and names it with the dial."""
    word = np.where(usual.is_jtdx, usual.message - 1, lines.first_word[usual.row] + 3)
    named = by_distinct(lambda text: mode_of(text, "") if _is_symbol(text) else text.upper(), lines.word(word))
    return np.where(usual.is_jtdx & ~named.astype(bool), dial_mode, named)


def _with_finer_locators(reports: ReportBlock, finer: dict[str, str]) -> ReportBlock:
    """A call that has sent six characters keeps them while it goes on sending the first four."""
    if not finer and max(map(len, reports.place_b.tolist())) <= 4:
        return reports
    is_fine = by_distinct(len, reports.place_b, int) > 4
    known = finer.keys() | set(reports.call_b[is_fine].tolist())
    places = reports.place_b.copy()
    for row in np.flatnonzero(by_distinct(known.__contains__, reports.call_b, bool)).tolist():
        call, locator = reports.call_b[row], places[row]
        if call and locator and finer.get(call, "").startswith(locator):
            places[row] = finer[call]
        elif call and len(locator) > 4:
            finer[call] = locator
        elif locator:
            finer.pop(call, None)
    return replace(reports, place_b=places)
