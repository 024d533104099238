"""Lists of decodes, such as ALL.TXT. The usual lines are cut as columns, and DecodeLines reads the rest."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from geo_es.arrays import Array
from geo_es.distinct import are_same, by_distinct, runs_of
from geo_es.model.bands import ALL, Band
from geo_es.readers.batch import BadRecord, Faults, Skips, Unusable, gathered
from geo_es.readers.decoding.cutting import Block, Lines, Words, clocks_s, read_ahead
from geo_es.readers.decoding.source import Source
from geo_es.readers.decoding.text import line_blocks, text_head
from geo_es.readers.logs.decodes.lines import DecodeLines, first_month, mode_of
from geo_es.readers.logs.decodes.message_columns import MessageReader, Messages
from geo_es.readers.logs.decodes.messages import FREE_TEXT, LOW_CONFIDENCE
from geo_es.readers.logs.decodes.shapes import (
    CLOCK_LENGTH,
    UsualLines,
    are_outside,
    heard_outside,
    is_symbol,
    usual_lines,
)
from geo_es.readers.logs.record import DECODED, LogItem, ReadOptions, Record, RecordBlock, out_of_band_reason
from geo_es.readers.values.times import bare_day_s, parse_moment

_BLOCK_CHARS = 3 * 2**20


def read_decodes(source: Source, options: ReadOptions) -> Iterator[LogItem]:
    band = ALL if options.is_survey else options.band
    reader = DecodeLines(band, wants_owner=options.is_survey, month=first_month(source.name, text_head(source)))
    messages = MessageReader()
    finer_locators: dict[str, str] = {}
    for words, outside in read_ahead(_cut_blocks(source, band)):
        if len(outside):
            yield Skips(outside, out_of_band_reason(band))
        reports, others = _quick_decodes(words, reader, messages, band, only_placed=options.is_survey)
        yield from gathered(others, Record, RecordBlock.of)
        if len(reports):
            yield reports if options.is_survey else _with_finer_locators(reports, finer_locators)


def _cut_blocks(source: Source, band: Band) -> Iterator[tuple[Words, Array]]:
    """Yield the words of each block, and the numbers of the lines left out of it as on another band."""
    first_number = 1
    for text in line_blocks(source, _BLOCK_CHARS):
        lines = Lines(Block(text.encode()), first_number)
        first_number += len(lines.numbers)
        is_outside = np.zeros(len(lines.numbers), dtype=bool) if band == ALL else heard_outside(lines, band)
        yield Words(lines.only(~is_outside) if is_outside.any() else lines), lines.numbers[is_outside]


def _quick_decodes(
    words: Words, reader: DecodeLines, message_reader: MessageReader, band: Band, *, only_placed: bool
) -> tuple[RecordBlock, list[LogItem]]:
    """Return what `reader` would make of each line in turn: the reports, and all else."""
    usual, numbers = usual_lines(words), words.lines.numbers
    messages = Messages.between(words, usual.message, usual.stamp + words.count[usual.row] - 1)
    sent = np.flatnonzero(usual.is_sent)
    sent_by, sent_from, _ = message_reader.read(words, messages[sent])
    is_odd = words.count > 0
    is_odd[usual.row] = False
    is_odd[_news_of_owner(usual.row[sent], sent_by, sent_from)] = True
    odd_rows = np.flatnonzero(is_odd)
    items, dial_mhz, owner, dial_mode = _read_in_turn(words.lines, odd_rows, reader)

    wanted = np.flatnonzero(~usual.is_sent & (messages.may_hold_locator(words) if only_placed else True))
    state = np.searchsorted(odd_rows, usual.row[wanted])
    freq_mhz = np.where(usual.is_jtdx[wanted], dial_mhz[state], usual.dial_mhz[wanted])
    is_outside = are_outside(freq_mhz, band)
    if is_outside.any():
        items.append(Skips(numbers[usual.row[wanted[is_outside]]], out_of_band_reason(band)))
        wanted, state, freq_mhz = wanted[~is_outside], state[~is_outside], freq_mhz[~is_outside]

    heard = usual[wanted]
    faults = Faults(numbers[heard.row])
    time_s = _times_s(words, heard.stamp, faults)
    sender, locator, fault = message_reader.read(words, messages[wanted])
    for reason in (FREE_TEXT, LOW_CONFIDENCE):
        faults.add(are_same(fault, reason), reason)
    sound = np.flatnonzero(faults.is_valid)
    reports = RecordBlock.filled(
        numbers[heard.row[sound]],
        time_s=time_s[sound],
        has_clock=True,
        call_a=owner[state[sound]],
        call_b=sender[sound],
        place_a="",
        place_b=locator[sound],
        freq_mhz=freq_mhz[sound],
        mode="" if only_placed else _modes(words, heard[sound], dial_mode[state[sound]]),
        origin=DECODED,
    )
    odd_reports = [item for item in items if isinstance(item, Record)]
    if odd_reports:
        reports = RecordBlock.concatenate([reports, RecordBlock.of(odd_reports)])
    if (np.diff(reports.record) < 0).any():
        reports = reports[np.argsort(reports.record)]
    return reports, [*(item for item in items if not isinstance(item, Record)), *faults.skips]


def _news_of_owner(rows: Array, sender: Array, locator: Array) -> Array:
    """Return the transmissions whose sender or locator differs from the one before. The rest change nothing."""
    named = sender.astype(bool)
    rows, sender, locator = rows[named], sender[named], locator[named]
    is_news = np.ones(len(rows), dtype=bool)
    is_news[1:] = sender[1:] != sender[:-1]
    placed = np.flatnonzero(locator.astype(bool))
    run = np.cumsum(is_news)[placed]
    repeats = np.zeros(len(placed), dtype=bool)
    repeats[1:] = (locator[placed[1:]] == locator[placed[:-1]]) & (run[1:] == run[:-1])
    is_news[placed[~repeats]] = True
    return rows[is_news]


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


def _times_s(words: Words, stamp: Array, faults: Faults) -> Array:
    # The decodes of one period share their stamp.
    stamps = words.cut(stamp)
    firsts, lengths = runs_of(stamps)
    start, end = words.starts[stamp[firsts]], words.ends[stamp[firsts]]
    dates, clocks = words.block.cut(start, end - CLOCK_LENGTH - 1), words.block.cut(end - CLOCK_LENGTH, end)
    time_s = (by_distinct(bare_day_s, dates, float) + clocks_s(clocks)).repeat(lengths)
    odd = np.flatnonzero(np.isnan(time_s))
    time_s[odd] = faults.parsed(_stamp_s, stamps[odd], rows=odd)
    return time_s


def _stamp_s(stamp: str) -> float:
    return parse_moment(stamp[: -CLOCK_LENGTH - 1].upper(), stamp[-CLOCK_LENGTH:].upper()).time_s


def _modes(words: Words, usual: UsualLines, dial_mode: Array) -> Array:
    """WSJT-X names the mode on each line. JTDX has only a symbol, and names it with the dial."""
    word = np.where(usual.is_jtdx, usual.message - 1, usual.stamp + 3)
    named = by_distinct(lambda text: mode_of(text, "") if is_symbol(text) else text.upper(), words.cut(word))
    return np.where(usual.is_jtdx & ~named.astype(bool), dial_mode, named)


def _with_finer_locators(reports: RecordBlock, finer: dict[str, str]) -> RecordBlock:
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
